"""From the truthful runs to each student's best report, for one student or a cohort."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from statistics import fmean, pstdev

from aceei_desktop.incentives.experiment import derived_seeds
from aceei_desktop.incentives.form import form_of
from aceei_desktop.incentives.mechanisms import DRAFTS
from aceei_desktop.incentives.racing.race import Entrant, Round, race
from aceei_desktop.incentives.racing.reports import TRUTH, reports_from
from aceei_desktop.incentives.racing.screen import screen
from aceei_desktop.incentives.racing.survey import Prospect, Survey
from aceei_desktop.incentives.scoring import Scorer
from aceei_desktop.incentives.significance import weigh

SCREENED_FROM = 50
"""Among fewer students, one bid can move a price too far for the truthful prices to rule anything out."""

_DRAFT_PASSES = 3
_IMPROVEMENT_LEVEL = 0.1
_NOISE_LOTTERIES = 16


@dataclass(frozen=True, kw_only=True)
class Effort:
    """How hard to look, and what that is measured to find. See benchmarks/power.py."""

    rounds: tuple[Round, ...]
    passes: int  # Each pass after the first races changes to the winner.
    least_headroom: float | None  # A student with less is not raced. None rules out no student or report.
    level: float  # The winner is worth checking if its p-value in the race is below this.
    noise_seen: float  # A gain is found once it is this many standard deviations of one lottery's,
    share_seen: float  # and wins a typical miss in this share of lotteries.


THOROUGH = Effort(
    rounds=((32, 8), (16, 16), (8, 32), (3, 64), (1, 128)),
    passes=2,
    least_headroom=None,
    level=0.15,
    noise_seen=0.45,
    share_seen=0.15,
)
QUICK = Effort(
    rounds=((20, 8), (10, 16), (5, 32), (2, 64), (1, 128)),
    passes=1,
    least_headroom=0.005,
    level=0.02,
    noise_seen=0.5,
    share_seen=0.2,
)


@dataclass
class Contest:
    """One student's search. `winners` has one for each pass that improved on the last."""

    prospect: Prospect
    effort: Effort
    considered: int = 0
    entrants: list[Entrant] = field(default_factory=list)
    winners: list[Entrant] = field(default_factory=list)
    is_screened_out: bool = False

    @property
    def could_miss(self) -> float | None:
        """The mean gain, in percent of truthful utility, below which a manipulation may well go unseen."""
        prospect, effort = self.prospect, self.effort
        truths = [score.utility for score in prospect.scores]
        if fmean(truths) <= 0:
            return None
        gaps = [max(0, prospect.ideal.utility - truth) for truth in truths]
        near = [
            better.utility - truth for better, truth in zip(prospect.reachable_scores, truths, strict=True)
        ]
        misses = [miss for miss in near if miss > 0] or [gap for gap in gaps if gap] or [0]
        noises = [
            pstdev(score.utility - truths[at] for at, score in entrant.scores.items())
            for entrant in self.entrants
            if len(entrant.scores) >= _NOISE_LOTTERIES
        ]
        unseen = max(effort.noise_seen * fmean(noises or [0]), effort.share_seen * fmean(misses))
        if self.is_screened_out:
            unseen = (effort.least_headroom or 0) * prospect.unit
        return 100 * min(unseen, fmean(gaps)) / prospect.unit


def hold_contests(
    scorer: Scorer,
    students: Sequence[str],
    seed: int,
    effort: Effort,
    batch: int = 1,
    on_round: Callable[[dict[str, Contest]], None] = lambda contests: None,
) -> dict[str, Contest]:
    """Every step is repeatable, so that a study can be resumed from the scorer's memory."""
    experiment, kept = scorer.experiment, tuple(students)
    seeds = derived_seeds(seed, "race", effort.rounds[-1][1])
    survey, form = Survey(experiment, scorer.truthful_runs(seeds, kept)), form_of(experiment.market)
    prospects = survey.prospects(students)
    contests = {name: Contest(prospect, effort) for name, prospect in prospects.items()}
    least = effort.least_headroom if len(experiment.market.students) >= SCREENED_FROM else None
    for contest in contests.values():
        contest.is_screened_out = least is not None and contest.prospect.headroom < least
    starts = {name: TRUTH for name, c in contests.items() if not (c.is_screened_out or c.prospect.has_ideal)}

    for _ in range(_DRAFT_PASSES if experiment.mechanism in DRAFTS else effort.passes):
        reports = {name: reports_from(start, prospects[name], survey, form) for name, start in starts.items()}
        for name, own in reports.items():
            contests[name].considered += len(own)
        if survey.has_prices:
            screened = screen(survey, prospects, reports, scorer.job)
            reports = {name: first + rest * (least is None) for name, (first, rest) in screened.items()}
        entrants = {
            name: [Entrant(prospects[name], report) for report in own[: effort.rounds[0][0]]]
            for name, own in reports.items()
        }
        for name, entered in entrants.items():
            contests[name].entrants += entered
        winners = race(scorer, entrants, effort.rounds, seeds, kept, batch, lambda: on_round(contests))
        starts = {}
        for name, winner in winners.items():
            if _improves(winner, contests[name]):
                contests[name].winners.append(winner)
                starts[name] = winner.report
    return contests


def _improves(winner: Entrant, contest: Contest) -> bool:
    if not contest.winners:
        return winner.evidence.shows_any_gain(contest.effort.level)
    last = contest.winners[-1].scores
    return weigh(list(last.values()), [winner.scores[at] for at in last]).shows_any_gain(_IMPROVEMENT_LEVEL)

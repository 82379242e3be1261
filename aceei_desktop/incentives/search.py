"""Looks for one student's manipulation, and tests it."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from statistics import fmean
from typing import Literal, NamedTuple, get_args

from aceei_desktop.incentives.climbing import SAMPLES_AN_ESTIMATE, Step, climb
from aceei_desktop.incentives.experiment import Experiment, derived_seeds
from aceei_desktop.incentives.misreport import Weights
from aceei_desktop.incentives.racing.contest import THOROUGH, Contest, hold_contests
from aceei_desktop.incentives.racing.reports import Report
from aceei_desktop.incentives.sampling import Sampler
from aceei_desktop.incentives.scoring import Scorer
from aceei_desktop.incentives.significance import Evidence
from aceei_desktop.incentives.validation import Stage, is_significant, validate
from aceei_desktop.incentives.workers import expect_work
from aceei_desktop.market.model import Market, Student
from aceei_desktop.market.units import WEIGHT_SCALE
from aceei_desktop.support.jobs import Job

Method = Literal["race", "paper"]
METHODS: tuple[Method, ...] = get_args(Method)
METHOD_TITLES: Mapping[Method, str] = {"race": "Many kinds of report", "paper": "The paper's Algorithm 2"}

LEAST_ALLOCATIONS = 300
"""Few searches take less."""

_REPORT_EVERY = 10


class Raced(NamedTuple):
    report: Report
    evidence: Evidence


@dataclass(frozen=True)
class Search:
    """A search so far. `allocations` counts the runs used, of which `not_cleared` did not clear.

    Algorithm 2 leaves a `path`. A race leaves those `raced`, the longest lasting first, of the reports
    `considered`, and its `winners`. `could_miss` is in percent of truthful utility.
    """

    market: Market
    student: Student
    method: Method
    path: tuple[Step, ...] = ()
    considered: int = 0
    raced: tuple[Raced, ...] = ()
    winners: tuple[Raced, ...] = ()
    truthful_mean: float = 0.0
    could_miss: float | None = None
    has_ideal: bool = False
    stages: tuple[Stage, ...] = ()
    allocations: int = 0
    not_cleared: int = 0
    is_finished: bool = False

    @property
    def weights(self) -> Weights:
        if self.winners:
            return self.winners[-1].report.weights
        return self.path[-1].weights if self.path else {}

    @property
    def is_significant(self) -> bool:
        return is_significant(self.stages)


def find_manipulation(
    experiment: Experiment,
    student_id: str,
    seed: int,
    job: Job | None = None,
    report: Callable[[Search], None] = lambda search: None,
    method: Method = "race",
    sampler: Sampler | None = None,
) -> Search:
    """`report` gets the search so far, often. A `sampler` shares truthful runs with other searches."""
    search = Search(experiment.market, experiment.market.student(student_id), method)

    def publish(latest: Search) -> None:
        nonlocal search
        search = replace(latest, allocations=len(scorer.memory), not_cleared=scorer.not_cleared)
        report(search)

    def count() -> None:
        if len(scorer.memory) % _REPORT_EVERY == 0:
            publish(search)

    def add_step(step: Step) -> None:
        publish(replace(search, path=(*search.path, step)))

    def add_round(contests: Mapping[str, Contest]) -> None:
        publish(_with_contest(search, contests[student_id]))

    def add_stage(stage: Stage) -> None:
        publish(replace(search, stages=(*search.stages, stage)))

    expect_work(len(experiment.market.students) * LEAST_ALLOCATIONS)
    scorer = Scorer(experiment, job or Job(), on_trial=count, sampler=sampler)
    if method == "race":
        add_round(hold_contests(scorer, [student_id], seed, THOROUGH, on_round=add_round))
    else:
        climb(scorer, [student_id], derived_seeds(seed, "search", SAMPLES_AN_ESTIMATE), on_step=add_step)
        search = replace(search, has_ideal=search.path[-1].eta == 0)
    if search.weights:
        validate(scorer, student_id, search.weights, seed, on_stage=add_stage)
    return replace(search, is_finished=True)


def _with_contest(search: Search, contest: Contest) -> Search:
    entrants = sorted(contest.entrants, key=lambda entrant: (len(entrant.scores), entrant.gain), reverse=True)
    return replace(
        search,
        considered=contest.considered,
        raced=tuple(Raced(entrant.report, entrant.evidence) for entrant in entrants),
        winners=tuple(Raced(winner.report, winner.evidence) for winner in contest.winners),
        truthful_mean=fmean(score.utility for score in contest.prospect.scores) / WEIGHT_SCALE,
        could_miss=contest.could_miss,
        has_ideal=contest.prospect.has_ideal,
    )

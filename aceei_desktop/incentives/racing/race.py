"""Successive halving: every report gets a few lotteries, and those that do best get twice as many."""

import random
from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from statistics import fmean

from aceei_desktop.incentives.batches import batches
from aceei_desktop.incentives.experiment import Trial
from aceei_desktop.incentives.misreport import Score
from aceei_desktop.incentives.racing.reports import Report
from aceei_desktop.incentives.racing.survey import Prospect
from aceei_desktop.incentives.scoring import Scorer
from aceei_desktop.incentives.significance import Evidence, weigh

Round = tuple[int, int]
"""How many reports run, and how many lotteries each has had by its end."""

_AHEAD_AFTER = 32
"""After so many lotteries, a report that is not ahead of the truth is out."""

_OPEN_SHARE = 2 / 3


@dataclass
class Entrant:
    """`scores` is by the lottery's place among the truthful runs."""

    prospect: Prospect
    report: Report
    scores: dict[int, Score] = field(default_factory=dict)

    @property
    def evidence(self) -> Evidence:
        return weigh([self.prospect.scores[at] for at in self.scores], list(self.scores.values()))

    @property
    def gain(self) -> tuple[float, float]:
        """In requirements and in utility. Near misses and the other lotteries count by their true shares."""
        truths, is_open = self.prospect.scores, self.prospect.is_open
        met = utility = 0.0
        for kind in (True, False):
            if tried := [(score, truths[at]) for at, score in self.scores.items() if is_open[at] == kind]:
                share = is_open.count(kind) / len(is_open)
                met += share * fmean(score.met - truth.met for score, truth in tried)
                utility += share * fmean(score.utility - truth.utility for score, truth in tried)
        return round(met, 9), round(utility, 6)


def race(
    scorer: Scorer,
    entrants: Mapping[str, Sequence[Entrant]],
    rounds: Sequence[Round],
    seeds: Sequence[int],
    kept: tuple[str, ...],
    batch: int,
    on_round: Callable[[], None],
) -> dict[str, Entrant]:
    """The winner of each student who has one. Up to `batch` students try a report in one allocation."""
    running, dice = {name: list(own) for name, own in entrants.items() if own}, random.Random(seeds[0])
    # Students who share allocations must share lotteries too.
    orders = {
        name: _near_misses_first(own[0].prospect) if batch == 1 else range(len(seeds))
        for name, own in running.items()
    }
    done = 0
    for places, lotteries in rounds:
        running = {name: own[:places] for name, own in running.items() if own}
        due: dict[int, dict[str, int]] = defaultdict(dict)
        for name, own in running.items():
            for at in orders[name][done:lotteries]:
                due[at][name] = len(own)
        groups = [(at, group) for at, counts in due.items() for group in batches(counts, batch, dice)]
        trials = [
            Trial(seeds[at], {name: running[name][place].report.weights for name, place in group}, kept)
            for at, group in groups
        ]
        for (at, group), scored in zip(groups, scorer.score(trials), strict=True):
            for name, place in group:
                running[name][place].scores[at] = scored.scores[name]
        done = lotteries
        for own in running.values():
            own.sort(key=lambda entrant: entrant.gain, reverse=True)
            if done >= _AHEAD_AFTER:
                own[:] = [entrant for entrant in own if entrant.gain > (0, 0)]
        on_round()
    return {name: own[0] for name, own in running.items() if own}


def _near_misses_first(prospect: Prospect) -> list[int]:
    """Most early lotteries are ones in which there is something to win."""
    share = max(_OPEN_SHARE, fmean(prospect.is_open))
    turns, taken = [], {True: 0, False: 0}
    for is_open in prospect.is_open:
        taken[is_open] += 1
        turns.append((taken[is_open] - 0.5) / (share if is_open else 1 - share))
    return sorted(range(len(turns)), key=turns.__getitem__)

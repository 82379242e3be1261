"""What the truthful runs show: which sections fill, and what each student only just misses."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from statistics import fmean

import numpy as np

from aceei_desktop.incentives.experiment import Experiment
from aceei_desktop.incentives.misreport import Score, true_score
from aceei_desktop.incentives.sampling import Outcome
from aceei_desktop.market.model import Student

Schedule = tuple[str, ...]

LEAST_REACH = 0.04
"""A schedule is within reach if a budget greater by this share, or by beta, would buy it."""

SHORTFALL = 1.0
"""Sizing a gain needs one number, in which missing the requirements counts as this much of the ideal."""


@dataclass(frozen=True)
class Prospect:
    """One student in each truthful run. With no prices to go by, the ideal is always within reach."""

    student: Student
    ideal: Score
    held: Sequence[Schedule]
    scores: Sequence[Score]
    reachable: Sequence[Schedule]
    reachable_scores: Sequence[Score]
    short_share: float

    @cached_property
    def chances(self) -> Mapping[str, float]:
        return _shares(self.held)

    @cached_property
    def near_misses(self) -> Mapping[str, float]:
        """The share of runs in which a section was within reach, and not held."""
        runs = zip(self.reachable, self.held, self.is_open, strict=True)
        return _shares([tuple(set(better) - set(held)) * is_open for better, held, is_open in runs])

    @cached_property
    def is_open(self) -> list[bool]:
        """For each run, whether anything better was within reach."""
        return [better > score for better, score in zip(self.reachable_scores, self.scores, strict=True)]

    @property
    def has_ideal(self) -> bool:
        return all(score >= self.ideal for score in self.scores)

    @property
    def headroom(self) -> float:
        """What winning every near miss would add, as a share of what the truth gets."""
        pairs = zip(self.reachable_scores, self.scores, strict=True)
        return fmean(max(0, self.worth(better) - self.worth(score)) for better, score in pairs) / self.unit

    @cached_property
    def unit(self) -> float:
        return max(1.0, fmean(score.utility for score in self.scores))

    def worth(self, score: Score) -> float:
        return score.utility + score.met * SHORTFALL * max(1, self.ideal.utility)


class Survey:
    """`runs` are truthful, and hold the students asked about."""

    def __init__(self, experiment: Experiment, runs: Sequence[Outcome]) -> None:
        from aceei_desktop.solver.draft import best_affordable  # They load numba.
        from aceei_desktop.solver.packing import pack

        self.experiment, self.runs, market = experiment, runs, experiment.market
        self.market = market
        self.has_prices = experiment.ends_at_prices and all(run.ending == "cleared" for run in runs)
        packed, free = pack(market, 0), dict.fromkeys(market.section_index, 0)
        self.ideals = packed.schedules(
            best_affordable(packed, free, {}, np.zeros(len(market.students), np.int64))
        )

        capacities = np.array([section.capacity for section in market.sections])
        is_full = [run.enrolled >= capacities for run in runs if run.enrolled is not None]
        self.fills = dict(zip(market.section_index, np.mean(is_full, axis=0).tolist(), strict=True))
        prices = np.mean([run.terms.prices if run.terms else 0 * capacities for run in runs], axis=0)
        self.prices = dict(zip(market.section_index, prices.tolist(), strict=True))
        wanting = Counter(held for ideal in self.ideals.values() for held in ideal)
        self.pressure = {s.id: wanting[s.id] / max(1, s.capacity) for s in market.sections}

    @cached_property
    def wanted_with(self) -> Mapping[str, Counter[str]]:
        """By section: what else those who want it want."""
        together: dict[str, Counter[str]] = defaultdict(Counter)
        for ideal in self.ideals.values():
            for held in ideal:
                together[held].update(ideal)
        return together

    def prospects(self, names: Sequence[str]) -> dict[str, Prospect]:
        market, students = self.market, [self.market.student(name) for name in names]
        within_reach = self.demands(students, len(self.runs), stretched=True) if self.has_prices else {}
        prospects = {}
        for student in students:
            held = [run.schedule(market, student.id) for run in self.runs]
            ideal = self.ideals[student.id]
            reachable = within_reach.get(student.id, [ideal] * len(held))
            scores = {own: true_score(market, student, own) for own in {*held, *reachable, ideal}}
            prospects[student.id] = Prospect(
                *(student, scores[ideal], held, [scores[own] for own in held]),
                *(reachable, [scores[own] for own in reachable]),
                short_share=fmean(not (own and scores[own].met) for own in held),
            )
        return prospects

    def demands(self, bidders: Sequence[Student], runs: int, *, stretched: bool) -> dict[str, list[Schedule]]:
        """What their bids would buy in each of the first runs, if no price moved.

        The budget is the one that they ended with, or else their initial one, stretched by the reach.
        """
        from aceei_desktop.solver.draft import best_affordable
        from aceei_desktop.solver.packing import pack

        packed = pack(self.market.with_students(bidders), 0)
        reach = max(LEAST_REACH, self.experiment.settings.beta)
        bought: dict[str, list[Schedule]] = {student.id: [] for student in bidders}
        for run, prices in zip(self.runs[:runs], self._named_prices, strict=False):
            assert run.terms is not None
            initial, final = run.terms.budgets[[run.row(self.market, s.id) for s in packed.students]].T
            budgets = (initial * (1 + reach)).astype(np.int64) if stretched else final.copy()
            held = best_affordable(packed, prices, run.terms.quota_prices, budgets)
            for name, schedule in packed.schedules(held).items():
                bought[name].append(schedule)
        return bought

    @cached_property
    def _named_prices(self) -> list[dict[str, int]]:
        names = self.market.section_index
        return [dict(zip(names, run.terms.prices.tolist(), strict=True)) for run in self.runs if run.terms]


def _shares(runs: Sequence[Schedule]) -> Mapping[str, float]:
    counts = Counter(section for run in runs for section in run)
    return {section: counts[section] / len(runs) for section in sorted(counts)}

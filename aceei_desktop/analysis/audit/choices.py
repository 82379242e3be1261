"""Exact answers about one student's schedules: the best one, or the cheapest that beats another."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from aceei_desktop.analysis.audit.kernels.arrays import Ints
from aceei_desktop.analysis.audit.kernels.scans import clash_cliques
from aceei_desktop.analysis.audit.kernels.search import OPEN
from aceei_desktop.analysis.audit.pairs import pair_rows, weights_and_pairs
from aceei_desktop.analysis.audit.programme import NO_LIMIT, maximise
from aceei_desktop.market import schedules
from aceei_desktop.market.model import Market, Rule, Student
from aceei_desktop.support.jobs import Job

Merit = tuple[bool, int]
Schedule = tuple[str, ...]

# Far above any lawful budget, and low enough that sums of a doctored file's prices fit in 64 bits.
MOST_MONEY = 10**15
SHORT_OF_REQUIREMENTS: Merit = (False, NO_LIMIT - 1)
"""Beaten by exactly those schedules that meet the requirements."""

_COST, _LOSS, _FIRST_RULE = range(3)


class Catalogue:
    """A market at given prices (none: all free), with the arrays that all its students share."""

    def __init__(self, market: Market, prices: Mapping[str, int] | None = None) -> None:
        self.market = market
        amounts = [_clamped(prices[section.id]) if prices else 0 for section in market.sections]
        self.prices = np.array(amounts, dtype=np.int64)
        self._counts: dict[tuple[str, tuple[str, ...]], Ints] = {}
        self._open_to: dict[str, NDArray[np.bool_]] = {}

    @cached_property
    def in_order_of_id(self) -> Ints:
        return self.positions(sorted(self.market.section_index))

    def open_to(self, student: Student) -> NDArray[np.bool_]:
        if student.group not in self._open_to:
            self._open_to[student.group] = np.fromiter(map(student.may_take, self.market.sections), np.bool_)
        return self._open_to[student.group]

    def counts(self, rule: Rule) -> Ints:
        key = rule.unit, rule.sections
        if key not in self._counts:
            self._counts[key] = np.array([rule.counts(s) for s in self.market.sections], dtype=np.int64)
        return self._counts[key]

    def positions(self, section_ids: Collection[str]) -> Ints:
        index = self.market.section_index
        return np.array([index[section_id] for section_id in section_ids], dtype=np.int64)


class Choices:
    """A student's valid schedules as a 0/1 programme.

    It has a column for each section in `options`, then one for each pair of them with an adjustment.
    Its rows are cost, utility, requirements, limits, clashes and pairs.
    """

    def __init__(
        self,
        catalogue: Catalogue,
        student: Student,
        rules: Sequence[Rule] | None = None,
        *,
        job: Job | None = None,
    ) -> None:
        """`rules` stand in for the student's own. Stopping the `job` ends any search."""
        self._job = job or Job()
        market = catalogue.market
        self.student = student
        self.options = sorted(schedules.choosable(market, student))
        self.column = {option: column for column, option in enumerate(self.options)}
        self.positions = positions = catalogue.positions(self.options)
        self.prices = catalogue.prices[positions]
        rules = sorted(
            market.rules_of(student) if rules is None else rules, key=lambda r: r.kind == "at most"
        )
        self.fixed_utility = schedules.utility(student, student.fixed)
        weights, pairs = weights_and_pairs(student, self.column)
        cliques = clash_cliques(np.ascontiguousarray(market.clashes[positions[:, None], positions]))

        count, first_clique = len(positions), _FIRST_RULE + len(rules)
        self.gains = np.array([*weights, *pairs.values()], dtype=np.int64)
        self._rows = rows = np.zeros((first_clique + len(cliques), len(self.gains)), dtype=np.int64)
        self._limits = limits = np.ones(len(rows), dtype=np.int64)
        self._settled = np.full(len(self.gains), OPEN, dtype=np.int64)
        self._requirements = slice(_FIRST_RULE, _FIRST_RULE + sum(r.kind == "at least" for r in rules))

        rows[_COST, :count], rows[_LOSS], limits[:_FIRST_RULE] = self.prices, -self.gains, NO_LIMIT
        fixed = [market.section_index[held] for held in student.fixed]
        for row, rule in enumerate(rules, _FIRST_RULE):
            counts, sign = catalogue.counts(rule), 1 if rule.kind == "at most" else -1
            rows[row, :count] = sign * counts[positions]
            limits[row] = sign * (rule.amount - sum(counts[held] for held in fixed))
        rows[first_clique:, :count] = cliques
        for held in fixed:
            self._settled[:count][market.clashes[held, positions]] = 0
        if pairs:
            at_most = slice(self._requirements.stop, first_clique)
            links, link_limits = pair_rows(pairs, rows[at_most, :count], limits[at_most])
            self._rows, self._limits = np.concatenate((rows, links)), np.concatenate((limits, link_limits))

    def requirements(self) -> tuple[Ints, Ints]:
        """What each option adds toward each requirement, and what each needs beyond the fixed sections."""
        return -self._rows[self._requirements, : len(self.options)], -self._limits[self._requirements]

    def best(
        self,
        *,
        budget: int | None = None,
        beating: Merit | None = None,
        holding: str | None = None,
        among: Collection[str] | None = None,
        other_than: Sequence[Schedule] = (),
    ) -> Schedule | None:
        """The valid schedule of greatest merit that meets every condition given, if there is one."""
        settled = self._settle(holding, among)
        if settled is None:
            return None
        rows, limits = self._without(other_than)
        for tier, needed in self._tiers(limits, budget, beating):
            if (choice := maximise(rows, tier, self.gains, needed, settled, self._job)) is not None:
                return self._schedule(choice)
        return None

    def cheapest(
        self, *, budget: int, beating: Merit, holding: str | None = None, among: Collection[str] | None = None
    ) -> Schedule | None:
        """The valid schedule of least cost that meets every condition given, if there is one."""
        settled = self._settle(holding, among)
        if settled is None:
            return None
        savings, needed_saving, cheapest = -self._rows[_COST], -_clamped(budget), None
        for tier, needed in self._tiers(self._limits, None, beating):
            tier[_LOSS] = -needed
            if (choice := maximise(self._rows, tier, savings, needed_saving, settled, self._job)) is not None:
                cheapest, needed_saving = choice, int(savings @ choice) + 1
        return None if cheapest is None else self._schedule(cheapest)

    def _tiers(self, limits: Ints, budget: int | None, beating: Merit | None) -> Iterator[tuple[Ints, int]]:
        """Limits and the gain needed: first with the requirements, then, if that could do, without."""
        has_met, needed = (beating[0], beating[1] + 1 - self.fixed_utility) if beating else (False, -NO_LIMIT)
        tier = limits.copy()
        if budget is not None:
            tier[_COST] = _clamped(budget)
        yield tier, needed if has_met else -NO_LIMIT
        if not has_met and beating != SHORT_OF_REQUIREMENTS:
            tier[self._requirements] = NO_LIMIT
            yield tier, needed

    def _settle(self, holding: str | None, among: Collection[str] | None) -> Ints | None:
        settled = self._settled.copy()
        if among is not None:
            settled[[column for option, column in self.column.items() if option not in among]] = 0
        if holding is not None:
            if settled[self.column[holding]] == 0:
                return None
            settled[self.column[holding]] = 1
        return settled

    def _without(self, unwanted: Sequence[Schedule]) -> tuple[Ints, Ints]:
        if not unwanted:
            return self._rows, self._limits
        cuts = np.zeros((len(unwanted), len(self.gains)), dtype=np.int64)
        cuts[:, : len(self.options)] = -1
        for cut, schedule in zip(cuts, unwanted, strict=True):
            cut[[self.column[held] for held in schedule if held in self.column]] = 1
        return np.concatenate((self._rows, cuts)), np.concatenate((self._limits, (cuts > 0).sum(axis=1) - 1))

    def _schedule(self, choice: Ints) -> Schedule:
        chosen = [option for option, taken in zip(self.options, choice.tolist(), strict=False) if taken]
        return tuple(sorted((*self.student.fixed, *chosen)))


def _clamped(money: int) -> int:
    return max(-MOST_MONEY, min(money, MOST_MONEY))

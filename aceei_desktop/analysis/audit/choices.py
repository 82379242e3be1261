"""Exact answers about one student's schedules: the best one, or the cheapest that beats another."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from functools import cached_property

import numpy as np

from aceei_desktop.analysis.audit.catalogue import Catalogue, clamped
from aceei_desktop.analysis.audit.kernels.arrays import Ints
from aceei_desktop.analysis.audit.kernels.scans import clash_cliques
from aceei_desktop.analysis.audit.kernels.search import OPEN
from aceei_desktop.analysis.audit.links import LinkRows
from aceei_desktop.analysis.audit.pairs import pair_rows, weights_and_pairs
from aceei_desktop.analysis.audit.programme import COST, FIRST_RULE, LOSS, NO_LIMIT, maximise
from aceei_desktop.analysis.audit.shortlist import ShortlistSearch
from aceei_desktop.market import schedules
from aceei_desktop.market.model import Rule, Student
from aceei_desktop.support.jobs import Job

Merit = tuple[bool, int]
Schedule = tuple[str, ...]

SHORT_OF_REQUIREMENTS: Merit = (False, NO_LIMIT - 1)
"""Beaten by exactly those schedules that meet the requirements."""


class Choices:
    """A student's valid schedules as a 0/1 programme.

    It has a column for each section in `options`, then one for each pair of them with an adjustment.
    Its rows are cost, utility, requirements, limits, clashes and pairs. For a student with linked
    sections, `ShortlistSearch` adds the clashes and the links.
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
        self._market = market = catalogue.market
        self.student = student
        self.options = catalogue.options(student)
        self.column = {option: column for column, option in enumerate(self.options)}
        self.positions = positions = catalogue.positions(self.options)
        self.prices = catalogue.prices_for(student, positions)
        rules = sorted(
            market.rules_of(student) if rules is None else rules, key=lambda r: r.kind == "at most"
        )
        self.fixed_utility = schedules.utility(student, student.fixed)
        weights, pairs = weights_and_pairs(student, self.column)
        self._in_pairs = [column for both in pairs for column in both]
        self.links = self._link_rows(catalogue)
        self._linked = (
            ShortlistSearch(self.links, catalogue, student, positions, self._job) if self.links else None
        )
        if self._linked:
            cliques = np.zeros((0, len(positions)), dtype=np.bool_)
        else:
            cliques = clash_cliques(np.ascontiguousarray(market.clashes[positions[:, None], positions]))

        count, first_clique = len(positions), FIRST_RULE + len(rules)
        self.gains = np.array([*weights, *pairs.values()], dtype=np.int64)
        self._rows = rows = np.zeros((first_clique + len(cliques), len(self.gains)), dtype=np.int64)
        self._limits = limits = np.ones(len(rows), dtype=np.int64)
        self._settled = np.full(len(self.gains), OPEN, dtype=np.int64)
        self._requirements = slice(FIRST_RULE, FIRST_RULE + sum(r.kind == "at least" for r in rules))

        rows[COST, :count], rows[LOSS], limits[:FIRST_RULE] = self.prices, -self.gains, NO_LIMIT
        fixed = [market.section_index[held] for held in student.fixed]
        for row, rule in enumerate(rules, FIRST_RULE):
            counts, sign = catalogue.counts(rule), 1 if rule.kind == "at most" else -1
            rows[row, :count] = sign * counts[positions]
            limits[row] = sign * (rule.amount - sum(counts[held] for held in fixed))
        rows[first_clique:, :count] = cliques
        for held in fixed:
            self._settled[:count][market.clashes[held, positions]] = 0
        at_most = slice(self._requirements.stop, first_clique)
        self.loads = rows[at_most, :count], limits[at_most]
        """What each option adds toward each limit, and the room that each has beside the fixed sections."""
        if pairs:
            links, link_limits = pair_rows(pairs, *self.loads)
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
        free: Collection[str] = (),
    ) -> Schedule | None:
        """The valid schedule of greatest merit that meets every condition given, if there is one.

        It differs from each of `other_than` in a section that the student bid on. Those `free` cost nothing.
        """
        settled = self._settle(holding, among)
        if settled is None:
            return None
        rows, limits = self._without(other_than)
        if free:
            rows = rows.copy()
            rows[COST, [self.column[option] for option in self.column.keys() & free]] = 0
        cut = [self.column[held] for schedule in other_than for held in schedule if held in self._bid_options]
        for tier, needed in self._tiers(limits, budget, beating):
            if (choice := self._maximise(rows, tier, self.gains, needed, settled, cut)) is not None:
                return self._schedule(choice)
        return None

    def cheapest(
        self, *, budget: int, beating: Merit, holding: str | None = None, among: Collection[str] | None = None
    ) -> Schedule | None:
        """The valid schedule of least cost that meets every condition given, if there is one."""
        settled = self._settle(holding, among)
        if settled is None:
            return None
        savings, needed_saving, cheapest = -self._rows[COST], -clamped(budget), None
        for tier, needed in self._tiers(self._limits, None, beating):
            tier[LOSS] = -needed
            if (choice := self._maximise(self._rows, tier, savings, needed_saving, settled)) is not None:
                cheapest, needed_saving = choice, int(savings @ choice) + 1
        return None if cheapest is None else self._schedule(cheapest)

    @cached_property
    def _bid_options(self) -> Mapping[str, int]:
        return {option: column for option, column in self.column.items() if option in self.student.bids}

    def _link_rows(self, catalogue: Catalogue) -> LinkRows | None:
        market, student = self._market, self.student
        if not market.links or market.links.keys().isdisjoint((*student.bids, *student.fixed)):
            return None
        is_bid = np.fromiter(map(student.bids.__contains__, self.options), np.bool_)
        return LinkRows(catalogue.links, self.positions, is_bid, catalogue.positions(student.fixed))

    def _maximise(
        self, rows: Ints, limits: Ints, gains: Ints, needed: int, settled: Ints, in_cuts: Sequence[int] = ()
    ) -> Ints | None:
        if self._linked is None:
            return maximise(rows, limits, gains, needed, settled, self._job)
        singled_out = np.zeros(len(self.options), dtype=np.bool_)
        singled_out[[*self._in_pairs, *in_cuts]] = True
        return self._linked.maximise(rows, limits, gains, needed, settled, singled_out)

    def _tiers(self, limits: Ints, budget: int | None, beating: Merit | None) -> Iterator[tuple[Ints, int]]:
        """Limits and the gain needed: first with the requirements, then, if that could do, without."""
        has_met, needed = (beating[0], beating[1] + 1 - self.fixed_utility) if beating else (False, -NO_LIMIT)
        tier = limits.copy()
        if budget is not None:
            tier[COST] = clamped(budget)
        yield tier, needed if has_met else -NO_LIMIT
        if not has_met and beating != SHORT_OF_REQUIREMENTS:
            tier[self._requirements] = NO_LIMIT
            yield tier, needed

    def _settle(self, holding: str | None, among: Collection[str] | None) -> Ints | None:
        settled = self._settled.copy()
        if among is not None:
            offered = [self.column[option] for option in self.column.keys() & among]
            settled[: len(self.options)] = 0
            settled[offered] = self._settled[offered]
        if holding is not None:
            if settled[self.column[holding]] == 0:
                return None
            settled[self.column[holding]] = 1
        return settled

    def _without(self, unwanted: Sequence[Schedule]) -> tuple[Ints, Ints]:
        if not unwanted:
            return self._rows, self._limits
        cuts = np.zeros((len(unwanted), len(self.gains)), dtype=np.int64)
        cuts[:, list(self._bid_options.values())] = -1
        for cut, schedule in zip(cuts, unwanted, strict=True):
            cut[[self.column[held] for held in schedule if held in self._bid_options]] = 1
        return np.concatenate((self._rows, cuts)), np.concatenate((self._limits, (cuts > 0).sum(axis=1) - 1))

    def _schedule(self, choice: Ints) -> Schedule:
        chosen = [self.options[column] for column in np.flatnonzero(choice[: len(self.options)])]
        return tuple(sorted((*self.student.fixed, *chosen)))

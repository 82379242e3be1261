"""What each student could hold instead, in one step of finishing, and the search among it."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from aceei_desktop.market import schedules
from aceei_desktop.timetable.finishing.indexed import IndexedMarket
from aceei_desktop.timetable.finishing.kernels.arrays import (
    LOCKED,
    OPEN,
    Costs,
    Flags,
    Found,
    Ints,
    Options,
    Workspace,
)
from aceei_desktop.timetable.finishing.kernels.search import search

_MOST_COURSES_TABULATED = 40


class Searched(NamedTuple):
    found: Found
    nodes: int
    is_exact: bool


@dataclass(frozen=True)
class Scope:
    """The seats on offer beside those held. An unbid one must meet a link, unless it is `standalone`."""

    seats: Ints
    protected: int
    standalone: Ints | None = None
    same_courses: bool = False


class Alternatives:
    """Arrays by option. `options.held` is the one record of who holds what; `hold` changes it."""

    def __init__(self, indexed: IndexedMarket, held: Ints, scope: Scope) -> None:
        self.indexed = indexed
        seats = np.union1d(held, scope.seats)
        group = (indexed.course if scope.same_courses else indexed.slot)[seats % indexed.stride]
        order = np.lexsort((group, seats // indexed.stride))
        self.seat = seats[order]
        self.student, self.section = np.divmod(self.seat, indexed.stride)
        fixed = np.isin(self.seat, indexed.fixed)
        self.is_unbid = ~fixed & ~np.isin(self.seat, indexed.bids)
        standalone = unlinked_seats(indexed, held)
        if scope.standalone is not None:
            standalone = np.union1d(standalone, scope.standalone)
        self.options = Options(
            first=np.searchsorted(self.student, np.arange(len(indexed.students) + 1)),
            section=self.section,
            group=group[order],
            weight=indexed.weight_of(self.seat),
            held=np.isin(self.seat, held),
            fixed=fixed,
            for_link_only=self.is_unbid & ~np.isin(self.seat, standalone),
            protected=scope.protected,
            fills_every_group=scope.same_courses,
        )
        self.access = np.where(fixed, LOCKED, OPEN)
        self.user, self.good = indexed.goods_of(self.seat)
        self.first_good = np.searchsorted(self.user, np.arange(len(self.seat) + 1))
        self.used = np.zeros_like(indexed.capacity)
        self.hold_all(self.options.held)
        may_only_drop = np.isin(self.seat, scope.seats) & ~fixed & (not scope.same_courses)
        self.movers = np.unique(self.student[~self.options.held | may_only_drop])

    @property
    def held(self) -> Ints:
        return np.sort(self.seat[self.options.held])

    def of(self, student: int) -> slice:
        return slice(self.options.first[student], self.options.first[student + 1])

    def hold_all(self, held: Flags) -> None:
        self.options.held[:] = held
        self.used[:] = np.bincount(self.good[held[self.user]], minlength=len(self.used))

    def hold(self, student: int, chosen: Ints) -> None:
        own = self.of(student)
        uses = slice(self.first_good[own.start], self.first_good[own.stop])
        np.subtract.at(self.used, self.good[uses], self.options.held[self.user[uses]].astype(np.int64))
        self.options.held[own] = False
        self.options.held[chosen] = True
        np.add.at(self.used, self.good[uses], self.options.held[self.user[uses]].astype(np.int64))

    def new_costs(self) -> Costs:
        students = len(self.indexed.students)
        return Costs(
            option=np.zeros(len(self.seat)),
            access=self.access.copy(),
            terms=np.zeros((students, 4)),
            limit=np.zeros(students),
            drops_one=np.zeros(students, np.bool_),
        )

    def cheapest(self, costs: Costs, students: Ints, tolerance: float, node_limit: int) -> Searched:
        return self._search(costs, students, tolerance, node_limit, len(students))

    def every(self, costs: Costs, students: Ints, node_limit: int, most: int) -> Searched:
        return self._search(costs, students, -1.0, node_limit, most)

    def _search(self, costs: Costs, students: Ints, tolerance: float, node_limit: int, most: int) -> Searched:
        room = min(most * self._most_groups, len(self.seat) + most * _MOST_COURSES_TABULATED)
        found = Found(_ints(most), _ints(most), _ints(most), np.zeros(most), _ints(most + 1), _ints(room))
        count, nodes, cut = search(
            self.indexed.rules, self.options, costs, students, tolerance, node_limit, found, self._workspace
        )
        student, missing, lost, cost, first, option = found
        kept = Found(
            student[:count],
            missing[:count],
            lost[:count],
            cost[:count],
            first[: count + 1],
            option[: first[count]],
        )
        return Searched(kept, nodes, not cut)

    @cached_property
    def _most_groups(self) -> int:
        starts: Flags = (np.diff(self.options.group, prepend=-1) != 0) | (
            np.diff(self.student, prepend=-1) != 0
        )
        return int(np.bincount(self.student[starts]).max(initial=0))

    @cached_property
    def _workspace(self) -> Workspace:
        sections, depths = self.indexed.stride, self._most_groups + 1
        rules = int(np.diff(self.indexed.rules.first_rule).max(initial=0))
        columns = min(depths, _MOST_COURSES_TABULATED + 1)
        return Workspace(
            order=_ints(sections),
            start=_ints(depths),
            skip_at=_ints(depths),
            held_at=_ints(depths),
            parent_at=_ints(depths),
            depth_of=_ints(sections) - 1,
            chosen=_ints(sections) - 1,
            wanted=np.zeros(sections, np.bool_),
            hope=_ints(sections),
            cost_moved=np.zeros(sections),
            weight_moved=_ints(sections),
            cheapest=np.zeros((2, depths, columns)),
            richest=np.zeros((2, depths, columns)),
            reach=_ints(depths, rules),
            total=_ints(rules),
            floor=_ints(rules),
            ceiling=_ints(rules),
            per_course=_ints(rules),
            path=_ints(depths),
            branch=_ints(depths),
            cost=np.zeros(depths),
            utility=_ints(depths),
            may_drop=_ints(depths),
        )


def unlinked_seats(indexed: IndexedMarket, held: Ints) -> Ints:
    """The held courses that are not fixed, not bid on, and not there to meet a link."""
    unbid = np.setdiff1d(held, np.union1d(indexed.bids, indexed.fixed), assume_unique=True)
    market = indexed.market
    if market.links:
        theirs = indexed.schedules_of(held[np.isin(held // indexed.stride, unbid // indexed.stride)])
        unbid = indexed.seats_of(
            {who: schedules.unwanted(market, market.student(who), own) for who, own in theirs.items()}
        )
    return unbid[indexed.rules.is_course[unbid % indexed.stride]]


def open_seats(indexed: IndexedMarket, students: Ints, sections: Flags) -> Ints:
    """Every seat among `sections` that these students are eligible for."""
    seats = [at * indexed.stride + np.flatnonzero(sections & indexed.open_to(at)) for at in students.tolist()]
    return np.concatenate([_ints(0), *seats])


def _ints(*shape: int) -> Ints:
    return np.zeros(shape, np.int64)

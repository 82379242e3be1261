"""One student at a time takes the best that the free seats allow, and nobody else moves."""

from collections.abc import Collection, Iterable, Mapping

import numpy as np

from aceei_desktop.market import schedules
from aceei_desktop.market.model import Market
from aceei_desktop.timetable.finishing.alternatives import Alternatives, Scope, open_seats
from aceei_desktop.timetable.finishing.effort import Effort
from aceei_desktop.timetable.finishing.indexed import IndexedMarket, ints
from aceei_desktop.timetable.finishing.kernels.arrays import (
    BARRED,
    GAINED,
    LOCKED,
    MERIT,
    MISSING,
    OPEN,
    UTILITY,
    Ints,
)

_NODE_LIMIT = 200_000
_NODES_TO_SPREAD = 5_000
_MOST_QUOTA_SEARCHES = 200


class FreeSeats:
    """Costs are set in `costs`. No section is taken below its minimum."""

    def __init__(self, alternatives: Alternatives, capacity: Ints, effort: Effort | None = None) -> None:
        self.alternatives, self.capacity = alternatives, capacity
        self.costs = alternatives.new_costs()
        self.is_exact = True
        self._effort = effort

    def take_cheapest(self, student: int, tolerance: float, node_limit: int = _NODE_LIMIT) -> bool:
        """Whether the student moved."""
        alternatives, used = self.alternatives, self.alternatives.used
        own = alternatives.of(student)
        held, section = alternatives.options.held[own], alternatives.section[own]
        access = self.costs.access[own]
        access[:] = alternatives.access[own]
        access[held & (used[section] <= alternatives.indexed.minimum[section])] = LOCKED
        access[~held & (used[section] >= self.capacity[section])] = BARRED
        self.costs.limit[student] -= tolerance
        chosen = self._within_quotas(student, tolerance, node_limit)
        self.costs.limit[student] = 0
        if chosen is not None:
            alternatives.hold(student, chosen)
        return chosen is not None

    def take_best_bids(self, student: int) -> bool:
        """The fewest seats missing, and then the most utility."""
        alternatives, rules = self.alternatives, self.alternatives.indexed.rules
        own = alternatives.of(student)
        adjustments = rules.pair[rules.first_pair[student] : rules.first_pair[student + 1], 2]
        self.costs.terms[student, MISSING] = (
            alternatives.options.weight[own].sum() + abs(adjustments).sum() + 1
        )
        self.costs.terms[student, GAINED] = 1
        return self.take_cheapest(student, 0.5)

    def take_fallback(self, student: int) -> bool:
        """The fewest seats missing, the fewest unbid, and those in the classes that most need a student."""
        alternatives = self.alternatives
        own = alternatives.of(student)
        section, held = alternatives.section[own], alternatives.options.held[own]
        others = alternatives.used[section] - held
        fullness = others / np.maximum(self.capacity[section], 1) + (
            others >= alternatives.indexed.minimum[section]
        )
        seat = 4.0 * len(section)
        self.costs.option[own] = np.where(
            alternatives.is_unbid[own], seat + fullness, np.where(held, -0.1, 0.1)
        )
        self.costs.terms[student, MISSING] = seat * seat
        has_moved = self.take_cheapest(student, seat * seat / 2)
        return self.take_cheapest(student, 0.01, _NODES_TO_SPREAD) or has_moved

    def _within_quotas(self, student: int, tolerance: float, node_limit: int) -> Ints | None:
        """The search knows no quotas. Where its answer overruns one, each way to avoid that is searched."""
        alternatives = self.alternatives
        access, held = self.costs.access, alternatives.options.held
        own = alternatives.of(student)
        uses = slice(alternatives.first_good[own.start], alternatives.first_good[own.stop])
        user, good = alternatives.user[uses], alternatives.good[uses]
        has_quotas = len(user) > own.stop - own.start
        if has_quotas:
            room = (
                self.capacity
                - alternatives.used
                + np.bincount(good[held[user]], minlength=len(self.capacity))
            )
            room = np.maximum(room, np.bincount(good[held[user]], minlength=len(room)))
            locked = np.bincount(good[access[user] == LOCKED], minlength=len(room))
            access[user[(room[good] <= locked[good]) & (access[user] == OPEN)]] = BARRED
        best, pending, tries = None, [access[own].copy()], 0
        while pending and (tries := tries + 1) <= _MOST_QUOTA_SEARCHES:
            access[own] = pending.pop()
            found, nodes, is_exact = alternatives.cheapest(self.costs, ints([student]), tolerance, node_limit)
            self.is_exact &= is_exact
            if self._effort:
                self._effort.searched(nodes)
            if not len(found.student):
                continue
            if has_quotas:
                is_taken = np.isin(user, found.option)
                if len(over := np.flatnonzero(np.bincount(good[is_taken], minlength=len(room)) > room)):
                    for option in user[is_taken & (good == over[0]) & (access[user] == OPEN)].tolist():
                        pending.append(
                            np.where(np.arange(own.start, own.stop) == option, BARRED, access[own])
                        )
                    continue
            best = found.option
            self.costs.limit[student] = found.cost[0] - tolerance
        self.is_exact &= not pending
        return best


def place_in_free_seats(
    market: Market,
    held: Mapping[str, Iterable[str]],
    students: Iterable[str],
    *,
    fallback: bool,
    cancelled: Collection[str] = (),
    rearrange: bool = False,
    quota_seats: Mapping[str, int] | None = None,
) -> dict[str, tuple[str, ...]]:
    """The new schedules of those of `students` who gain, served in that order. Nobody else moves.

    Each takes the best that their bids allow; with `fallback`, only what they are short of, bid on or not.
    With `rearrange`, a student may also give up a seat for a schedule that is no worse.
    `quota_seats` overrides the limits of the quotas that it names.
    """
    indexed = IndexedMarket(market.without(cancelled))
    order = [indexed.student_number[student_id] for student_id in students]
    present = {
        who: [each for each in held.get(who, ()) if each in indexed.section_number]
        for who in indexed.student_number
    }
    seats = indexed.seats_of(present)
    capacity = indexed.capacity.copy()
    for good, quota in enumerate(indexed.quotas, len(indexed.sections)):
        capacity[good] = (quota_seats or {}).get(quota.name, quota.seats)
    scope = Scope(indexed.choosable[np.isin(indexed.choosable // indexed.stride, order)], MERIT)
    if fallback:
        missing = indexed.missing(seats)
        order = [student for student in order if missing[student]]
        has_room = (indexed.used(seats) < capacity)[: len(indexed.sections)]
        scope = fallback_scope(indexed, scope.seats, open_seats(indexed, ints(order), has_room))
    alternatives = Alternatives(indexed, seats, scope)
    if not rearrange:
        alternatives.access[alternatives.options.held] = LOCKED
        alternatives.options.for_link_only[alternatives.options.held] = False
    free = FreeSeats(alternatives, capacity)
    for student in order:
        who = indexed.students[student]
        if schedules.broken_links(indexed.market, who, present[who.id]):
            free.costs.limit[student] = np.inf
        (free.take_fallback if fallback else free.take_best_bids)(student)
    after = alternatives.held
    moved = np.setxor1d(seats, after) // indexed.stride
    changed = indexed.schedules_of(after[np.isin(after // indexed.stride, moved)])
    in_order = (indexed.students[student].id for student in order)
    return {student_id: changed[student_id] for student_id in in_order if student_id in changed}


def fallback_scope(indexed: IndexedMarket, bid_on: Ints, unbid: Ints) -> Scope:
    standalone = unbid[indexed.rules.is_course[unbid % indexed.stride]]
    return Scope(np.concatenate([bid_on, unbid]), UTILITY, standalone)

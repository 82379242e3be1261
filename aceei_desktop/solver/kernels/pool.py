"""Each student's pool: the few schedules that matter near the present prices, best first.

Reading a pool costs far less than a search. `refresh` makes it exact: for every budget in the
student's range, the pool then holds a best affordable schedule.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from aceei_desktop.solver.kernels.arrays import (
    ABANDON,
    BONUS,
    CUT_SHORT,
    UNAFFORDABLE,
    Bids,
    Indices,
    Ints,
    int64,
    ints,
)
from aceei_desktop.solver.kernels.demand import (
    Workspace,
    best_schedule,
    empty_merit,
    has_links,
    list_goods,
    load,
    seat_price,
)
from aceei_desktop.solver.kernels.forest import keep_multipliers
from aceei_desktop.solver.kernels.shaping import scramble
from aceei_desktop.support.jit import by_reference, inner_kernel, lean_kernel

Schedules = NDArray[np.uint16]
"""Goods in rising order along the last axis, padded with the number of goods. A quota may repeat."""

EMPTY = 0
"""The slot of the empty schedule, which every pool keeps."""

FOR_EVER = 1 << 62


@by_reference
class Pools(NamedTuple):
    """By student, then slot. `ranking[i, :size[i]]` lists the slots in use; the rest of it, the free."""

    min_budget: Ints
    max_budget: Ints
    exact_until: Ints  # The round from which the student may be offered options with a violation.
    size: Ints
    ranking: NDArray[np.uint16]
    merit: Ints
    cost: Ints
    used: NDArray[np.int32]  # The last round in which the schedule mattered.
    schedules: Schedules
    choice: Ints
    refreshed_at: Ints  # How far the prices of the student's bids had then travelled; -1 for never.


class SearchParams(NamedTuple):
    """What a refresh is to do."""

    now: int
    margin: float  # Search beyond each end of the budget range by this share of the budget.
    explores: bool  # Also learn what each would take without one of their sections.


def new_pools(bids: Bids, min_budget: Ints, max_budget: Ints, slots: int) -> Pools:
    students, width = len(min_budget), bids.most_goods
    return Pools(
        min_budget=min_budget,
        max_budget=max_budget,
        exact_until=ints(students),
        size=ints(students),
        ranking=np.tile(np.arange(slots, dtype=np.uint16), (students, 1)),
        merit=ints(students, slots),
        cost=ints(students, slots),
        used=np.zeros((students, slots), np.int32),
        schedules=np.full((students, slots, width), bids.goods, np.uint16),
        choice=ints(students),
        refreshed_at=ints(students) - 1,
    )


def enlarged(pools: Pools, bids: Bids) -> Pools:
    slots = pools.merit.shape[1]
    larger = new_pools(bids, pools.min_budget, pools.max_budget, 2 * slots)
    for name in Pools._fields:
        old, new = getattr(pools, name), getattr(larger, name)
        new[tuple(map(slice, old.shape))] = old
    return larger


@inner_kernel
def price_of(schedule: Schedules, prices: Ints) -> int:
    cost = 0
    for at in range(len(schedule)):
        cost += prices[schedule[at]]
    return cost


@inner_kernel
def _forget(pools: Pools, student: int, before: int) -> None:
    ranking, kept = pools.ranking[student], 0
    for rank in range(pools.size[student]):
        slot = ranking[rank]
        if pools.used[student, slot] >= before or slot == EMPTY or slot == pools.choice[student]:
            ranking[rank], ranking[kept] = ranking[kept], slot
            kept += 1
    pools.size[student] = kept


@inner_kernel
def _remember(
    pools: Pools, student: int, merit: int, prices: Ints, now: int, found: Indices, size: int
) -> int:
    """Add a schedule of these goods, unless it is known. Returns its slot, or -1 if the pool is full."""
    ranking, schedules, padding = pools.ranking[student], pools.schedules[student], len(prices) - 1
    width = schedules.shape[1]
    oldest = now
    for rank in range(pools.size[student]):
        slot = ranking[rank]
        if pools.merit[student, slot] == merit:
            is_same = True
            for at in range(width):
                is_same &= schedules[slot, at] == (found[at] if at < size else padding)
            if is_same:
                return int64(slot)
        if slot != EMPTY and slot != pools.choice[student]:
            oldest = min(oldest, pools.used[student, slot])
    if pools.size[student] == len(ranking):
        if oldest == now:
            return -1
        _forget(pools, student, oldest + 1)

    rank = pools.size[student]
    slot = ranking[rank]
    while rank > 0 and pools.merit[student, ranking[rank - 1]] < merit:
        ranking[rank] = ranking[rank - 1]
        rank -= 1
    ranking[rank] = slot
    pools.size[student] += 1
    for at in range(width):
        schedules[slot, at] = found[at] if at < size else padding
    pools.merit[student, slot] = merit
    pools.cost[student, slot] = price_of(schedules[slot], prices)
    return int64(slot)


@inner_kernel
def best_known(pools: Pools, student: int, budget: int) -> int:
    """The slot of the best schedule within budget, at the costs last noted; of equals, the cheapest."""
    best = int64(-1)
    for rank in range(pools.size[student]):
        slot = int64(pools.ranking[student, rank])
        if best >= 0 and pools.merit[student, slot] < pools.merit[student, best]:
            break
        if pools.cost[student, slot] <= budget:
            best, budget = slot, pools.cost[student, slot] - 1
    return best


@inner_kernel
def _bar_some(bids: Bids, student: int, schedule: Schedules, now: int, workspace: Workspace) -> None:
    """Put a random half of the schedule out of the loaded student's reach."""
    luck = scramble(student, now)
    for bid in range(bids.first_bid[student + 1] - bids.first_bid[student]):
        for at in range(len(schedule)):
            if schedule[at] == bids.section[bids.first_bid[student] + bid] and (luck >> (at % 30)) & 1:
                workspace.price[bid] = UNAFFORDABLE


@lean_kernel
def refresh(
    bids: Bids,
    pools: Pools,
    students: Ints,
    prices: Ints,
    travel: Ints,
    params: SearchParams,
    workspace: Workspace,
) -> int:
    """Make these students' pools exact. Returns how many lacked the room.

    `prices` and `travel` have one more entry than there are goods: 0, for the padding.
    """
    overflowed, now = 0, params.now
    for student in students:
        if workspace.interrupt[0] == ABANDON:
            break
        travelled = 0
        for bid in range(bids.first_bid[student], bids.first_bid[student + 1]):
            travelled += seat_price(bids, bid, travel)
        if travelled == pools.refreshed_at[student]:
            continue
        pools.refreshed_at[student] = travelled
        cuts, max_budget = workspace.tally[CUT_SHORT], pools.max_budget[student]
        margin = int64(params.margin * max_budget)
        if pools.size[student] == 0:
            pools.size[student], pools.merit[student, EMPTY] = 1, empty_merit(bids, student)
        for rank in range(pools.size[student]):
            slot = pools.ranking[student, rank]
            pools.cost[student, slot] = price_of(pools.schedules[student, slot], prices)
        load(bids, student, prices, workspace)

        budget, above = max_budget + margin, int64(-1)
        while budget >= max(0, pools.min_budget[student] - margin):
            best = best_known(pools, student, budget)
            # The first search also accepts an equal, which brings in ties that have become cheap.
            beat = pools.merit[student, best] - (above < 0)
            merit = best_schedule(bids, student, budget, beat, workspace)
            if merit > beat:
                slot = _remember(
                    pools, student, merit, prices, now, workspace.found, list_goods(bids, student, workspace)
                )
                if slot < 0:
                    overflowed += 1
                    pools.refreshed_at[student] = -1
                    break
                pools.used[student, slot] = now
                best = best_known(pools, student, budget)
            if above >= 0 and pools.merit[student, above] == merit:
                pools.used[student, above] = now - 1
            pools.used[student, best] = now
            budget, above = pools.cost[student, best] - 1, best
        if has_links(bids, student):
            keep_multipliers(bids, student, workspace.forest)
        if params.explores:
            _bar_some(bids, student, pools.schedules[student, pools.choice[student]], now, workspace)
            merit = best_schedule(bids, student, max_budget, int64(-BONUS), workspace)
            slot = _remember(
                pools, student, merit, prices, now, workspace.found, list_goods(bids, student, workspace)
            )
            if slot >= 0:
                pools.used[student, slot] = now
        if workspace.tally[CUT_SHORT] > cuts:
            pools.refreshed_at[student] = -1
    return overflowed

"""A student's menu: the schedules in their pool that are best for some budget they may be given."""

from typing import NamedTuple

import numpy as np

from aceei_desktop.solver.kernels.arrays import Indices, Ints, indices, ints
from aceei_desktop.solver.kernels.pool import Pools, best_known, price_of
from aceei_desktop.support.jit import inner_kernel, lean_kernel


class Menus(NamedTuple):
    """Student i's options are `first[i]:first[i + 1]`, best first."""

    first: Ints
    owner: Indices
    slot: Indices
    cost: Ints
    better_cost: Ints  # No better schedule costs less than this, which is at most the ceiling plus 1.
    chosen: Ints  # By student: an option.
    excess: Ints  # By section: demand less seats. One more entry absorbs the padding.


def new_menus(pools: Pools, sections: int) -> Menus:
    students, options = len(pools.size), pools.merit.size
    return Menus(
        first=ints(students + 1),
        owner=indices(options),
        slot=indices(options),
        cost=ints(options),
        better_cost=ints(options),
        chosen=ints(students),
        excess=ints(sections + 1),
    )


@lean_kernel
def draw_up(
    pools: Pools, prices: Ints, seats: Ints, initial: Ints, thrift: float, now: int, menus: Menus
) -> None:
    """List the menus. A student keeps their choice if they can, or takes the best at their initial budget.

    Of equally good schedules, only those within `thrift` times the ceiling of the cheapest are offered.
    """
    for section in range(len(seats)):
        menus.excess[section] = -seats[section]
    option = 0
    for student in range(len(pools.size)):
        floor, ceiling, size = pools.floor[student], pools.ceiling[student], pools.size[student]
        ranking, merits, costs = pools.ranking[student], pools.merit[student], pools.cost[student]
        schedules = pools.schedules[student]
        better_cost, chosen, rank = ceiling + 1, -1, 0
        while rank < size and better_cost > floor:
            cheapest, equal = better_cost, rank
            while rank < size and merits[ranking[rank]] == merits[ranking[equal]]:
                cost = costs[ranking[rank]] = price_of(schedules[ranking[rank]], prices)
                cheapest = min(cheapest, cost)
                rank += 1
            if cheapest < better_cost:
                dearest = min(better_cost - 1, cheapest + np.int64(thrift * ceiling))
                for slot in ranking[equal:rank]:
                    if costs[slot] <= dearest:
                        menus.owner[option], menus.slot[option] = student, slot
                        menus.cost[option], menus.better_cost[option] = costs[slot], better_cost
                        if slot == pools.choice[student]:
                            chosen = option
                        option += 1
            better_cost = cheapest
        if chosen < 0:
            chosen = option - 1
            if chosen > menus.first[student]:
                natural = best_known(pools, student, initial[student])
                while chosen > menus.first[student] and menus.slot[chosen] != natural:
                    chosen -= 1
            pools.choice[student] = menus.slot[chosen]
        menus.first[student + 1], menus.chosen[student] = option, chosen
        schedule = schedules[menus.slot[chosen]]
        pools.used[student, menus.slot[chosen]] = now
        for at in range(len(schedule)):
            menus.excess[schedule[at]] += 1


@inner_kernel
def clipped(excess: int, price: int) -> int:
    return excess if price > 0 else max(excess, 0)

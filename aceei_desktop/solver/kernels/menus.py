"""A student's menu: the schedules in their pool that are best for some budget they may be given."""

from typing import NamedTuple

from aceei_desktop.solver.kernels.arrays import UNAFFORDABLE, Indices, Ints, indices, int64, ints
from aceei_desktop.solver.kernels.pool import Pools, best_known, price_of
from aceei_desktop.support.jit import inner_kernel, lean_kernel


class Menus(NamedTuple):
    """Student i's options are `first[i]:first[i + 1]`, best first."""

    first: Ints
    owner: Indices
    slot: Indices
    cost: Ints
    better_cost: Ints  # No better schedule costs less than this, which is at most the ceiling plus 1.
    strain: Ints  # By how much prices must change before the option is truly a best one; mostly 0.
    chosen: Ints  # By student: an option.
    safe_until: Ints  # By student: the `moved` at which their menu may change.
    excess: Ints  # By section: demand less seats. One more entry absorbs the padding.


def new_menus(pools: Pools, sections: int) -> Menus:
    students, options = len(pools.size), pools.merit.size
    return Menus(
        first=ints(students + 1),
        owner=indices(options),
        slot=indices(options),
        cost=ints(options),
        better_cost=ints(options),
        strain=ints(options),
        chosen=ints(students),
        safe_until=ints(students),
        excess=ints(sections + 1),
    )


@lean_kernel
def draw_up(
    pools: Pools,
    prices: Ints,
    seats: Ints,
    initial: Ints,
    thrift: float,
    give: float,
    now: int,
    moved: int,
    menus: Menus,
) -> None:
    """List the menus. A student keeps their choice if they can, or takes the best at their initial budget.

    Of equally good schedules, only those within `thrift` of the cheapest are offered. Schedules that
    miss by no more than `give` are offered too, with a strain. Both are shares of the ceiling.

    `moved` bounds how far any cost has drifted since a call where it was 0. A student whose only option
    is safe from that much keeps it unexamined, with its costs not brought up to date.
    """
    for section in range(len(seats)):
        menus.excess[section] = -seats[section]
    option = 0
    for student in range(len(pools.size)):
        if 0 < moved < menus.safe_until[student]:
            menus.slot[option], menus.strain[option], chosen = pools.choice[student], 0, option
            option += 1
        else:
            floor, ceiling, size = pools.floor[student], pools.ceiling[student], pools.size[student]
            ranking, merits, costs = pools.ranking[student], pools.merit[student], pools.cost[student]
            schedules, most_strain = (
                pools.schedules[student],
                int64(give * ceiling) * (now >= pools.stiff_until[student]),
            )
            better_cost, chosen, rank = ceiling + 1, -1, 0
            nearest_better, safety = UNAFFORDABLE, 0
            while rank < size and better_cost > floor - most_strain:
                cheapest, equal = UNAFFORDABLE, rank
                while rank < size and merits[ranking[rank]] == merits[ranking[equal]]:
                    cost = costs[ranking[rank]] = price_of(schedules[ranking[rank]], prices)
                    cheapest = min(cheapest, cost)
                    rank += 1
                if cheapest < better_cost + most_strain:
                    dearest = min(better_cost + most_strain - 1, cheapest + int64(thrift * ceiling))
                    for slot in ranking[equal:rank]:
                        if costs[slot] <= dearest:
                            menus.owner[option], menus.slot[option] = student, slot
                            menus.cost[option], menus.better_cost[option] = costs[slot], better_cost
                            menus.strain[option] = max(0, max(floor, costs[slot]) + 1 - better_cost)
                            if slot == pools.choice[student]:
                                chosen = option
                            option += 1
                safety = (min(nearest_better - ceiling, floor - cheapest) - most_strain) * (rank == equal + 1)
                nearest_better, better_cost = min(nearest_better, cheapest), min(better_cost, cheapest)
            menus.safe_until[student] = moved + safety
            if chosen < 0:
                chosen = option - 1
                if chosen > menus.first[student]:
                    natural = best_known(pools, student, initial[student])
                    while chosen > menus.first[student] and menus.slot[chosen] != natural:
                        chosen -= 1
                pools.choice[student] = menus.slot[chosen]
        menus.first[student + 1], menus.chosen[student] = option, chosen
        pools.used[student, menus.slot[chosen]] = now
        for at in range(pools.schedules.shape[2]):
            menus.excess[pools.schedules[student, menus.slot[chosen], at]] += 1


@inner_kernel
def clipped(excess: int, price: int) -> int:
    return excess if price > 0 else max(excess, 0)

"""A student's menu: the schedules in their pool that are best for some budget they may be given."""

from typing import NamedTuple

from aceei_desktop.solver.kernels.arrays import UNAFFORDABLE, Indices, Ints, indices, int64, ints
from aceei_desktop.solver.kernels.pool import Pools, best_known, price_of
from aceei_desktop.support.jit import by_reference, inner_kernel, lean_kernel


@by_reference
class Menus(NamedTuple):
    """Student i's options are `first[i]:first[i + 1]`, best first."""

    first: Ints
    owner: Indices
    slot: Indices
    cost: Ints
    better_cost: Ints  # No better schedule costs less than this, which is at most `max_budget` plus 1.
    violation: Ints  # How far its cost is from those at which it is truly a best option; mostly 0.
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
        violation=ints(options),
        chosen=ints(students),
        safe_until=ints(students),
        excess=ints(sections + 1),
    )


@lean_kernel
def list_menus(
    pools: Pools,
    prices: Ints,
    seats: Ints,
    initial: Ints,
    tie_margin: float,
    budget_slack: float,
    now: int,
    moved: int,
    menus: Menus,
) -> None:
    """List the menus. A student keeps their choice if they can, or takes the best at their initial budget.

    Of equally good schedules, only those within `tie_margin` of the cheapest are offered. Schedules that
    miss by no more than `budget_slack` are offered too, with a violation. Both are shares of the budget.

    `moved` bounds how far any cost has drifted since a call where it was 0. A student whose only option
    is safe from that much keeps it unexamined, with its costs not brought up to date.
    """
    for section in range(len(seats)):
        menus.excess[section] = -seats[section]
    option = 0
    for student in range(len(pools.size)):
        if 0 < moved < menus.safe_until[student]:
            menus.slot[option], menus.violation[option], chosen = pools.choice[student], 0, option
            option += 1
        else:
            min_budget, max_budget, size = (
                pools.min_budget[student],
                pools.max_budget[student],
                pools.size[student],
            )
            ranking, merits, costs = pools.ranking[student], pools.merit[student], pools.cost[student]
            schedules, most_violation = (
                pools.schedules[student],
                int64(budget_slack * max_budget) * (now >= pools.exact_until[student]),
            )
            better_cost, chosen, rank = max_budget + 1, -1, 0
            nearest_better, safety = UNAFFORDABLE, 0
            while rank < size and better_cost > min_budget - most_violation:
                cheapest, equal = UNAFFORDABLE, rank
                while rank < size and merits[ranking[rank]] == merits[ranking[equal]]:
                    cost = costs[ranking[rank]] = price_of(schedules[ranking[rank]], prices)
                    cheapest = min(cheapest, cost)
                    rank += 1
                if cheapest < better_cost + most_violation:
                    dearest = min(better_cost + most_violation - 1, cheapest + int64(tie_margin * max_budget))
                    for slot in ranking[equal:rank]:
                        if costs[slot] <= dearest:
                            menus.owner[option], menus.slot[option] = student, slot
                            menus.cost[option], menus.better_cost[option] = costs[slot], better_cost
                            menus.violation[option] = max(0, max(min_budget, costs[slot]) + 1 - better_cost)
                            if slot == pools.choice[student]:
                                chosen = option
                            option += 1
                safety = (min(nearest_better - max_budget, min_budget - cheapest) - most_violation) * (
                    rank == equal + 1
                )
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

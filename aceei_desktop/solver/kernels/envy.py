"""Finds envy: a student who would rather pick from the schedule of someone ranked below them."""

from typing import NamedTuple

from aceei_desktop.solver.kernels.arrays import ABANDON, BONUS, UNAFFORDABLE, Bids, Desk, Ints, int64, ints
from aceei_desktop.solver.kernels.menus import Menus
from aceei_desktop.solver.kernels.pool import Pools, Schedules
from aceei_desktop.solver.kernels.search import best_schedule, load
from aceei_desktop.support.jit import inner_kernel, lean_kernel


class Shelves(NamedTuple):
    """Distinct schedules, each known by its lowest-ranked holder's option, and filed by dearest section.

    The last shelf is for schedules with no section so dear that whoever envies them must have bid on it.
    """

    first: Ints
    option: Ints
    cost: Ints
    rank: Ints
    next_holder: Ints  # By option: the next one up the lottery with the same schedule, or -1.
    lowest_holder: Ints
    shelf: Ints
    table: Ints
    wanted_price: Ints  # By section, for the student in hand.
    wanted_weight: Ints
    offer: Ints


def new_shelves(options: int, sections: int) -> Shelves:
    return Shelves(
        first=ints(sections + 3),
        option=ints(options),
        cost=ints(options),
        rank=ints(options),
        next_holder=ints(options),
        lowest_holder=ints(options),
        shelf=ints(options),
        table=ints(2 * options + 1),
        wanted_price=ints(sections + 1),
        wanted_weight=ints(sections + 1),
        offer=ints(sections + 1),
    )


@lean_kernel
def shelve(
    pools: Pools, menus: Menus, options: Ints, rank: Ints, prices: Ints, dear: int, shelves: Shelves
) -> None:
    """File the options, which come in falling order of their owners' rank."""
    sections, table, first = len(prices) - 1, shelves.table[: 2 * len(options) + 1], shelves.first
    for at in range(len(table)):
        table[at] = -1
    for at in range(len(first)):
        first[at] = 0
    for option in options:
        schedule = pools.schedules[menus.owner[option], menus.slot[option]]
        key, shelf, highest = 0, sections, dear
        for section in schedule:
            key = (key * 1_000_003 + section) % 2_147_483_647
            if prices[section] > highest:
                shelf, highest = int64(section), prices[section]
        at = key % len(table)
        while table[at] >= 0 and not _holds(pools, menus, table[at], schedule):
            at = (at + 1) % len(table)
        first[shelf + 2] += table[at] < 0
        shelves.next_holder[option], shelves.shelf[option], table[at] = table[at], shelf, option
    for shelf in range(sections + 1):
        first[shelf + 2] += first[shelf + 1]
    for option in table:
        if option >= 0:
            at = first[shelves.shelf[option] + 1]
            first[shelves.shelf[option] + 1] += 1
            shelves.option[at], shelves.cost[at] = option, menus.cost[option]
            shelves.rank[at] = rank[menus.owner[option]]
            holder = option
            while holder >= 0:
                shelves.lowest_holder[holder], holder = option, shelves.next_holder[holder]


@inner_kernel
def _holds(pools: Pools, menus: Menus, option: int, schedule: Schedules) -> bool:
    is_same = True
    for at in range(len(schedule)):
        is_same &= schedule[at] == pools.schedules[menus.owner[option], menus.slot[option], at]
    return is_same


@lean_kernel
def find_envy(
    bids: Bids,
    pools: Pools,
    menus: Menus,
    shelves: Shelves,
    suspects: Ints,
    rank: Ints,
    prices: Ints,
    contested: bool,
    shortcuts: bool,
    pairs: Ints,
    desk: Desk,
) -> int:
    """Count the (suspect option, shelved option) pairs with envy, and write as many as fit to `pairs`.

    The shortcuts pass over a schedule whose wanted part is too cheap, or too light, to be envied.
    """
    wanted_price, wanted_weight, offer = shelves.wanted_price, shelves.wanted_weight, shelves.offer
    count, sections = 0, len(prices) - 1
    for suspect in suspects:
        if desk.hurry[0] == ABANDON:
            break
        student = int64(menus.owner[suspect])
        if menus.strain[suspect]:
            continue
        merit = pools.merit[student, menus.slot[suspect]]
        threshold = menus.better_cost[suspect] if shortcuts else 0
        wanted = bids.section[bids.first_bid[student] : bids.first_bid[student + 1]]
        free_weight = 0
        for bid, section in enumerate(wanted):
            weight = max(0, bids.hope[bids.first_bid[student] + bid])
            is_free = contested and prices[section] == 0
            free_weight += weight * is_free
            wanted_price[section], wanted_weight[section] = prices[section], weight * (not is_free)
            offer[section] = 0 if is_free else UNAFFORDABLE

        for bid in range(len(wanted) + 1):
            shelf = int64(wanted[bid]) if bid < len(wanted) else sections
            for at in range(shelves.first[shelf], shelves.first[shelf + 1]):
                if (shelves.cost[at] < threshold) | (shelves.rank[at] >= rank[student]):
                    continue
                option = shelves.option[at]
                schedule = pools.schedules[menus.owner[option], menus.slot[option]]
                price, weight = 0, free_weight
                for held in schedule:
                    price += wanted_price[held]
                    weight += wanted_weight[held]
                if shortcuts and (price < threshold or BONUS + weight <= merit):
                    continue
                for held in schedule:
                    offer[held] = 0
                load(bids, student, offer, desk)
                for held in schedule:
                    offer[held] = 0 if contested and prices[held] == 0 else UNAFFORDABLE
                if best_schedule(bids, student, int64(0), merit, desk) > merit:
                    if count < len(pairs):
                        pairs[count, 0], pairs[count, 1] = suspect, option
                    count += 1
        for section in wanted:
            wanted_price[section] = wanted_weight[section] = 0
    return count


@lean_kernel
def part_ranges(pools: Pools, menus: Menus, shelves: Shelves, pairs: Ints, rank: Ints, initial: Ints) -> None:
    """Narrow the budget ranges so that no envious student can again be poorer than those they envied."""
    for pair in range(len(pairs)):
        envious, envied = menus.owner[pairs[pair, 0]], pairs[pair, 1]
        cost = menus.cost[envied]
        while envied >= 0 and rank[menus.owner[envied]] < rank[envious]:
            holder = menus.owner[envied]
            boundary = min(max(cost, initial[holder]), initial[envious])
            pools.floor[envious] = max(pools.floor[envious], boundary)
            pools.ceiling[holder] = min(pools.ceiling[holder], boundary)
            pools.is_pliant[envious] = pools.is_pliant[holder] = False
            envied = shelves.next_holder[envied]


@lean_kernel
def trade(pools: Pools, menus: Menus, shelves: Shelves, luckiest_first: Ints, rank: Ints) -> int:
    """Let each student swap for a better schedule held lower down, if both are on both menus.

    Enrolments stay as they are. Every option must have been shelved. Returns how many swapped.
    """
    swaps, chosen = 0, menus.chosen
    for student in luckiest_first:
        merits = pools.merit[student]
        for option in range(menus.first[student], chosen[student]):
            own = chosen[student]
            if merits[menus.slot[option]] <= merits[menus.slot[own]]:
                break
            held = shelves.lowest_holder[option]
            while rank[menus.owner[held]] < rank[student] and chosen[student] == own:
                holder = menus.owner[held]
                if chosen[holder] == held:
                    for other in range(menus.first[holder], menus.first[holder + 1]):
                        if (
                            shelves.lowest_holder[other] == shelves.lowest_holder[own]
                            and not menus.strain[other]
                        ):
                            chosen[holder], pools.choice[holder] = other, menus.slot[other]
                            chosen[student], pools.choice[student] = option, menus.slot[option]
                            swaps += 1
                held = shelves.next_holder[held]
    return swaps

"""Finds envy: a student who would rather pick from the schedule of someone ranked below them."""

from typing import NamedTuple

from aceei_desktop.solver.kernels.arrays import ABANDON, BONUS, UNAFFORDABLE, Bids, Flags, Ints, int64
from aceei_desktop.solver.kernels.demand import Workspace, best_schedule, load, seat_price
from aceei_desktop.solver.kernels.menus import Menus
from aceei_desktop.solver.kernels.pool import FOR_EVER, Pools, Schedules
from aceei_desktop.support.jit import inner_kernel, lean_kernel


class Holders(NamedTuple):
    """By option: who else has the same schedule, and its two dearest sections."""

    lowest: Ints  # The option of the lowest-ranked student with this schedule.
    above: Ints  # The next such option up the lottery, or -1.
    dearest: Ints  # These two are the padding where no section is dear enough; see `link_holders`.
    next_dearest: Ints


class ScheduleIndex(NamedTuple):
    """Each distinct schedule once, by its lowest holder, in order of dearest and next dearest section."""

    first: Ints  # By dearest section.
    option: Ints
    next_dearest: Ints
    run_end: Ints  # Where the schedules with the same two dearest sections end.
    cost: Ints
    rank: Ints


@lean_kernel
def link_holders(
    pools: Pools,
    menus: Menus,
    options: Ints,
    prices: Ints,
    matters: Flags,
    sections: int,
    dear: int,
    table: Ints,
    holders: Holders,
) -> None:
    """The options come in falling order of rank. `table` is a hash table of -1, with room to spare.

    Schedules count as the same if they differ only in goods that are not marked in `matters`.
    Whoever envies a schedule has bid on each of its sections that is priced above `dear`.
    """
    for option in options:
        schedule = pools.schedules[menus.owner[option], menus.slot[option]]
        key, dearest, next_dearest = 0, len(prices) - 1, len(prices) - 1
        for section in schedule:
            if matters[section]:
                key = (key * 1_000_003 + int64(section) + 1) % 2_147_483_647
            if section >= sections:
                continue
            if prices[section] > max(dear, prices[dearest]):
                dearest, next_dearest = int64(section), dearest
            elif prices[section] > max(dear, prices[next_dearest]):
                next_dearest = int64(section)
        at = key % len(table)
        while table[at] >= 0:
            known = pools.schedules[menus.owner[table[at]], menus.slot[table[at]]]
            if _is_within(schedule, known, matters) and _is_within(known, schedule, matters):
                break
            at = (at + 1) % len(table)
        holders.dearest[option], holders.next_dearest[option] = dearest, next_dearest
        holders.above[option], table[at] = table[at], option
    for lowest in table:
        holder = lowest
        while holder >= 0:
            holders.lowest[holder], holder = lowest, holders.above[holder]


@inner_kernel
def _is_within(part: Schedules, whole: Schedules, matters: Flags) -> bool:
    at = 0
    for section in part:
        while at < len(whole) - 1 and whole[at] < section:
            at += 1
        if whole[at] != section and matters[section]:
            return False
    return True


@lean_kernel
def find_envy(
    bids: Bids,
    pools: Pools,
    menus: Menus,
    index: ScheduleIndex,
    suspects: Ints,
    rank: Ints,
    prices: Ints,
    contested: bool,
    shortcuts: bool,
    pairs: Ints,
    work: Ints,
    workspace: Workspace,
) -> int:
    """Count the (suspect option, indexed option) pairs with envy, and write as many as fit to `pairs`.

    A seat is on offer unless quotas make it dearer for the suspect than for its holder.
    The shortcuts pass over a schedule whose wanted part is too cheap, or too light, to be envied.
    `work` is three rows of zeros, each as long as the prices.
    """
    wanted_price, wanted_weight, offer = work[0], work[1], work[2]
    count, sections = 0, len(prices) - 1
    for suspect in suspects:
        if workspace.interrupt[0] == ABANDON:
            break
        student = int64(menus.owner[suspect])
        if menus.violation[suspect]:
            continue
        merit = pools.merit[student, menus.slot[suspect]]
        threshold = menus.better_cost[suspect] if shortcuts else 0
        wanted = bids.section[bids.first_bid[student] : bids.first_bid[student + 1]]
        free_weight = 0
        for bid, section in enumerate(wanted):
            weight = max(0, bids.max_gain[bids.first_bid[student] + bid])
            wanted_price[section] = seat_price(bids, bids.first_bid[student] + bid, prices)
            is_free = contested and wanted_price[section] == 0
            free_weight += weight * is_free
            wanted_weight[section] = weight * (not is_free)
            offer[section] = 0 if is_free else UNAFFORDABLE

        for bid in range(len(wanted) + 1):
            dearest_section = int64(wanted[bid]) if bid < len(wanted) else sections
            following = index.first[dearest_section]
            while following < index.first[dearest_section + 1]:
                at, following = following, following + 1
                if wanted_price[index.next_dearest[at]] == 0 and index.next_dearest[at] != sections:
                    following = index.run_end[at]
                    continue
                if (index.cost[at] < threshold) | (index.rank[at] >= rank[student]):
                    continue
                option = index.option[at]
                schedule = pools.schedules[menus.owner[option], menus.slot[option]]
                price, weight = 0, free_weight
                for held in schedule:
                    price += wanted_price[held]
                    weight += wanted_weight[held]
                if shortcuts and (price < threshold or BONUS + weight <= merit):
                    continue
                for held in schedule:
                    if wanted_price[held] <= prices[held] or wanted_price[held] <= _paid(
                        bids, int64(menus.owner[option]), int64(held), prices
                    ):
                        offer[held] = 0
                load(bids, student, offer, workspace)
                for held in schedule:
                    if held < len(bids.clashes) and not (contested and wanted_price[held] == 0):
                        offer[held] = UNAFFORDABLE
                if best_schedule(bids, student, int64(0), merit, workspace) > merit:
                    if count < len(pairs):
                        pairs[count, 0], pairs[count, 1] = suspect, option
                    count += 1
        for section in wanted:
            wanted_price[section] = wanted_weight[section] = 0
    return count


@inner_kernel
def _paid(bids: Bids, holder: int, section: int, prices: Ints) -> int:
    bid = bids.first_bid[holder]
    while bids.section[bid] != section:
        bid += 1
    return seat_price(bids, bid, prices)


@lean_kernel
def narrow_ranges(
    pools: Pools, menus: Menus, holders: Holders, pairs: Ints, rank: Ints, initial: Ints
) -> None:
    """Narrow the budget ranges so that no envious student can again be poorer than those they envied."""
    for pair in range(len(pairs)):
        envious, envied = menus.owner[pairs[pair, 0]], pairs[pair, 1]
        cost = menus.cost[envied]
        while envied >= 0 and rank[menus.owner[envied]] < rank[envious]:
            holder = menus.owner[envied]
            boundary = min(max(cost, initial[holder]), initial[envious])
            pools.min_budget[envious] = max(pools.min_budget[envious], boundary)
            pools.max_budget[holder] = min(pools.max_budget[holder], boundary)
            pools.exact_until[envious] = pools.exact_until[holder] = FOR_EVER
            envied = holders.above[envied]

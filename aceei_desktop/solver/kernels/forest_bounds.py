"""Bounds on a linked student's best schedule, by dynamic programming over their forest.

Each leaves out the clashes between parts: the most weight, the least cost, the least use of each row,
and a Lagrangian bound that charges for money, rows and time slots. Any multipliers that are not
negative give a true bound, so their tuning affects speed alone.
"""

from aceei_desktop.solver.kernels.arrays import BONUS, int64
from aceei_desktop.solver.kernels.forest import (
    CURRENT,
    LARGEST,
    LEAST,
    LIMIT,
    MONEY,
    NEW_BIDS,
    NEW_MULTIPLIERS,
    OWN,
    ROWS,
    SLOPE,
    SPARE,
    TRIAL,
    VALUE,
    Forest,
)
from aceei_desktop.solver.kernels.places import charge_for_places, is_worth_holding
from aceei_desktop.support.jit import inner_kernel

ROUNDING = 1e-15
"""Several times the relative error of one floating-point addition."""

FEW_SECTIONS = 4

HELD, UNDECIDED, EXCLUDED = range(3)


@inner_kernel
def state_of(bid: int, forest: Forest) -> int:
    option = forest.options[forest.bids[bid].option]
    if not forest.bids[bid].is_open or option.count == 0:
        return EXCLUDED
    return HELD if forest.parts[option.part].count == 1 else UNDECIDED


@inner_kernel
def use_multipliers(source: int, forest: Forest) -> None:
    search = forest.search[0]
    for term in range(search.terms):
        forest.multipliers[CURRENT, term] = forest.multipliers[source, term]
    for at in range(search.options):
        forest.options[at].is_stale |= NEW_MULTIPLIERS
    for at in range(search.parts):
        forest.parts[at].is_stale = 1


@inner_kernel
def _scan_bids(at: int, forest: Forest) -> None:
    option, charges, slots = forest.options[at], forest.multipliers[CURRENT], forest.slots
    has_new_bids, option.is_stale = option.is_stale & NEW_BIDS, 0
    per_weight, per_tick = charges[VALUE], charges[MONEY]
    if option.is_roomy and not has_new_bids:
        option.own_relaxed = per_weight * option.own_max_gain - per_tick * option.own_cost
        return
    option.is_roomy = 0
    if at == forest.parts[option.part].first_option:
        option.open_bids, option.own_max_gain, option.own_cost, option.own_relaxed = 1, 0, 0, 0.0
        return
    count, max_gain, cost, relaxed, leader = 0, -BONUS, BONUS, -1e300, -1
    least_gain, most_cost = BONUS, 0
    for number in range(option.first_bid, option.end_bid):
        bid = forest.bids[number]
        if bid.is_open:
            reduced = per_weight * bid.max_gain - per_tick * bid.price
            for slot in range(slots.shape[1]):
                reduced -= charges[slots[bid.section, slot]]
            bid.reduced = reduced
            count, max_gain, cost = count + 1, max(max_gain, bid.max_gain), min(cost, bid.price)
            least_gain, most_cost = min(least_gain, bid.max_gain), max(most_cost, bid.price)
            if reduced > relaxed:
                relaxed, leader = reduced, number
    option.open_bids, option.own_max_gain, option.own_cost = count, max_gain, cost
    option.own_relaxed, option.leader = relaxed, leader
    if (
        count > FEW_SECTIONS
        and least_gain == max_gain
        and most_cost == cost
        and not forest.search[0].is_thorough
    ):
        option.is_roomy, option.own_relaxed = (
            1,
            per_weight * max_gain - per_tick * cost,
        )  # No charge for slots.


@inner_kernel
def _update_part(number: int, forest: Forest) -> None:
    part, rows = forest.parts[number], forest.search[0].rows
    usage, set_usage, pool = forest.usage, forest.set_usage, forest.pool
    part.is_stale = part.count = part.live = 0
    for at in range(part.first_option, part.end_option):
        option = forest.options[at]
        option.count = 0
        if not option.is_open:
            continue
        if option.is_stale:
            _scan_bids(at, forest)
        count, max_gain, cost, relaxed = (
            option.open_bids,
            option.own_max_gain,
            option.own_cost,
            option.own_relaxed,
        )
        for row in range(rows):
            usage[at, row, LEAST] = usage[at, row, OWN]
            relaxed -= forest.multipliers[CURRENT, ROWS + row] * usage[at, row, OWN]
        for edge in range(option.first_edge, option.first_link):
            below = forest.sets[pool[edge]]
            if not below.is_feasible:
                count = 0
                break
            max_gain, cost, relaxed = max_gain + below.max_gain, cost + below.cost, relaxed + below.relaxed
            for row in range(rows):
                usage[at, row, LEAST] += set_usage[pool[edge], row]
        if count:
            option.count, option.max_gain, option.cost, option.relaxed = count, max_gain, cost, relaxed
            part.count, part.live, part.sole = part.count + count, part.live + 1, at

    for at in range(part.first_set, part.end_set):
        listed = forest.sets[at]
        listed.is_feasible, listed.max_gain, listed.cost, listed.relaxed = 0, -BONUS, BONUS, -1e300
        for row in range(rows):
            set_usage[at, row] = BONUS
        for member in range(listed.first, listed.end):
            option = forest.options[pool[member]]
            if option.count:
                listed.is_feasible = 1
                listed.max_gain, listed.cost = (
                    max(listed.max_gain, option.max_gain),
                    min(listed.cost, option.cost),
                )
                if option.relaxed > listed.relaxed:
                    listed.relaxed, listed.leader = option.relaxed, pool[member]
                for row in range(rows):
                    set_usage[at, row] = min(set_usage[at, row], usage[pool[member], row, LEAST])


@inner_kernel
def update_bounds(forest: Forest) -> bool:
    """Returns whether what is still open may hold a schedule that beats the best so far."""
    search, limits, charges = forest.search[0], forest.limits, forest.multipliers[CURRENT]
    max_gain, money, relaxed, is_feasible = -search.best - 1, search.budget, 0.0, True
    for row in range(search.rows):
        is_enforced = search.required or limits[row, LIMIT] >= 0
        limits[row, SPARE] = limits[row, LIMIT] if is_enforced else BONUS
    undecided = int64(0)
    for at in range(search.parts - 1, -1, -1):
        part = forest.parts[at]
        if part.is_stale:
            _update_part(at, forest)
            if part.parent >= 0:
                forest.parts[part.parent].is_stale = 1
        if part.parent < 0:
            root, part.is_rival = forest.sets[part.first_set], 0
            forest.rivals[undecided] = at
            undecided += part.live > 1 and forest.options[part.first_option].count > 0
            is_feasible &= root.is_feasible != 0
            if is_feasible:
                max_gain, money, relaxed = max_gain + root.max_gain, money - root.cost, relaxed + root.relaxed
                for row in range(search.rows):
                    limits[row, SPARE] -= forest.set_usage[part.first_set, row]
    for row in range(search.rows):
        is_feasible &= limits[row, SPARE] >= 0
    if not is_feasible:
        return False
    lost_gain, lost_relaxed = charge_for_places(undecided, forest)
    max_gain, relaxed = max_gain - lost_gain, relaxed - lost_relaxed

    known = 0
    for pair in range(search.pairs):
        if state_of(forest.pairs[pair, 0], forest) == HELD:
            adjustment, partner = forest.pairs[pair, 2], state_of(forest.pairs[pair, 1], forest)
            known += min(0, adjustment) * (partner == HELD) - max(0, adjustment) * (partner == EXCLUDED)
    allowance = charges[MONEY] * search.budget
    for term in range(ROWS + len(limits), search.terms):
        allowance += charges[term]
    size = allowance + charges[VALUE] * (search.magnitude + abs(search.best))
    for row in range(search.rows):
        allowance += charges[ROWS + row] * limits[row, LIMIT]
        size += charges[ROWS + row] * (limits[row, LARGEST] + abs(limits[row, LIMIT]))
    slack = ROUNDING * size * (search.parts + 2) * (search.parts + search.terms)
    search.spare_max_gain, search.spare_money = max_gain + known, money
    search.spare_relaxed = relaxed + allowance + charges[VALUE] * (known - search.best - 1) + slack
    return bool(search.spare_max_gain >= 0 and money >= 0 and search.spare_relaxed >= 0)


@inner_kernel
def set_of(number: int, forest: Forest) -> int:
    """The set that a part chooses from, once its parent has a pick."""
    part = forest.parts[number]
    if part.parent < 0:
        return int64(part.first_set)
    return int64(forest.pool[forest.options[forest.parts[part.parent].pick].first_edge + part.edge])


@inner_kernel
def _find_slope(forest: Forest) -> None:
    """By how much the Lagrangian bound's own schedule passes each limit."""
    search, slope = forest.search[0], forest.multipliers[SLOPE]
    slope[VALUE], slope[MONEY] = 0.0, -search.budget
    for term in range(ROWS, search.terms):
        slope[term] = -1.0
    for row in range(search.rows):
        slope[ROWS + row] = -forest.limits[row, LIMIT]
    for at in range(search.parts):
        part = forest.parts[at]
        part.pick = forest.sets[set_of(at, forest)].leader
        if part.is_rival and not is_worth_holding(at, forest):
            part.pick = part.first_option
        if part.pick != part.first_option:
            bid = forest.bids[forest.options[part.pick].leader]
            slope[MONEY] += bid.price
            for row in range(search.rows):
                slope[ROWS + row] += forest.usage[part.pick, row, OWN]
            for slot in range(0 if forest.options[part.pick].is_roomy else forest.slots.shape[1]):
                slope[forest.slots[bid.section, slot]] += 1.0
    slope[search.terms - 1] = 0.0  # The padding of `slots`.


@inner_kernel
def _scale_of(term: int, forest: Forest) -> float:
    search = forest.search[0]
    if term == MONEY:
        return float(forest.multipliers[CURRENT, VALUE] * (6.0 / max(1, search.budget)) ** 2)
    if ROWS <= term < ROWS + search.rows:
        is_enforced = search.required or forest.limits[term - ROWS, LIMIT] >= 0
        return float((4.0 if is_enforced else 0.0) / float(forest.limits[term - ROWS, LARGEST]) ** 2)
    return 1.0


@inner_kernel
def tune(rounds: int, keep_in: int, forest: Forest) -> bool:
    """Lower the Lagrangian bound by subgradient steps, from the multipliers in row `keep_in`.

    Leaves the best ones there and in use, and returns what `update_bounds` then does.
    """
    search, multipliers = forest.search[0], forest.multipliers
    trial, slope = multipliers[TRIAL], multipliers[SLOPE]
    lowest, pace, source = 1e300, 1.0, keep_in
    for round_ in range(rounds + 1):
        use_multipliers(source if round_ < rounds else keep_in, forest)
        is_open = update_bounds(forest)
        if not is_open or search.spare_relaxed < lowest:
            lowest = search.spare_relaxed
            for term in range(search.terms):
                multipliers[keep_in, term] = multipliers[CURRENT, term]
        else:
            pace *= 1 - 3 / (rounds + 4)
        if not is_open or round_ == rounds:
            return is_open
        _find_slope(forest)
        steepness = 0.0
        for term in range(search.terms):
            if slope[term] > 0 or multipliers[CURRENT, term] > 0:
                steepness += _scale_of(term, forest) * slope[term] ** 2
        if steepness == 0:
            return True
        step = pace * (1.2 * search.spare_relaxed + 1) / steepness
        for term in range(search.terms):
            trial[term] = max(0.0, multipliers[CURRENT, term] + step * _scale_of(term, forest) * slope[term])
        source = int64(TRIAL)
    return True

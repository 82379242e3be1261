"""Closes the bids and options that the decisions so far rule out, and opens them again on the way back.

A *choice* names a bid by its number, and an option by its number plus the number of bids.
"""

from aceei_desktop.solver.kernels.arrays import int64
from aceei_desktop.solver.kernels.forest import LEAST, NEW_BIDS, SPARE, Forest
from aceei_desktop.solver.kernels.forest_bounds import update_bounds
from aceei_desktop.solver.kernels.places import best_after_toll
from aceei_desktop.support.jit import inner_kernel

TIGHT_OPTIONS, EVERY_OPTION = 1, 2
"""How far clashes are followed. A roomy option can mostly be seated whatever else is held."""


@inner_kernel
def _set_open(choice: int, is_open: int, forest: Forest) -> None:
    bids = forest.search[0].bids
    option = forest.options[forest.bids[choice].option if choice < bids else choice - bids]
    if choice < bids:
        forest.bids[choice].is_open, option.is_stale = is_open, NEW_BIDS
    else:
        option.is_open = is_open
    forest.parts[option.part].is_stale = 1


@inner_kernel
def close(choice: int, forest: Forest) -> None:
    search = forest.search[0]
    forest.trail[search.trail_size] = choice
    search.trail_size += 1
    _set_open(choice, int64(0), forest)


@inner_kernel
def undo(trail_size: int, forest: Forest) -> None:
    search = forest.search[0]
    while search.trail_size > trail_size:
        search.trail_size -= 1
        choice = forest.trail[search.trail_size]
        if choice < 0:
            forest.bids[~choice].propagated -= 1
        else:
            _set_open(choice, int64(1), forest)


@inner_kernel
def take(choice: int, forest: Forest) -> None:
    """Close everything else in its part."""
    bids = forest.search[0].bids
    kept = forest.bids[choice].option if choice < bids else choice - bids
    option = forest.options[kept]
    part = forest.parts[option.part]
    for other in range(part.first_option, part.end_option):
        if other != kept and forest.options[other].is_open:
            close(bids + other, forest)
    if choice < bids:
        for other in range(option.first_bid, option.end_bid):
            if other != choice and forest.bids[other].is_open:
                close(other, forest)


@inner_kernel
def propagate(forest: Forest) -> bool:
    """Returns whether a better schedule may still be found."""
    while update_bounds(forest):
        if not (_close_options(forest) or _close_clashes(forest) or _follow_links(forest)):
            return True
    return False


@inner_kernel
def _mark_allowed(number: int, allowed: int, forest: Forest) -> None:
    part, listed = forest.parts[number], forest.sets[allowed]
    for at in range(part.first_option, part.end_option):
        forest.options[at].is_allowed = 0
    for member in range(listed.first, listed.end):
        forest.options[forest.pool[member]].is_allowed = 1


@inner_kernel
def _close_options(forest: Forest) -> bool:
    """Those that the parent's only option forbids, and those that fail a bound. True if a bound may move."""
    search, has_changed = forest.search[0], False
    for number in range(search.parts):
        part = forest.parts[number]
        part.firm_set = part.first_set
        if part.parent >= 0:
            parent = forest.parts[part.parent]
            is_firm = parent.firm_set >= 0 and parent.live == 1
            part.firm_set = forest.pool[forest.options[parent.sole].first_edge + part.edge] if is_firm else -1
        if part.firm_set < 0 or part.live == 1:
            continue
        _mark_allowed(number, part.firm_set, forest)
        listed = forest.sets[part.firm_set]
        max_gain, relaxed = (
            best_after_toll(number, forest) if part.is_rival else (listed.max_gain, listed.relaxed)
        )
        for at in range(part.first_option, part.end_option):
            option = forest.options[at]
            if not option.count:
                continue
            pays = part.is_rival * (at != part.first_option)
            fails = (
                max_gain - option.max_gain + pays * search.gain_toll > search.spare_max_gain
                or option.cost - listed.cost > search.spare_money
                or relaxed - option.relaxed + pays * search.relaxed_toll > search.spare_relaxed
            )
            for row in range(search.rows):
                extra = forest.usage[at, row, LEAST] - forest.set_usage[part.firm_set, row]
                fails |= extra > forest.limits[row, SPARE]
            if fails or not option.is_allowed:
                has_changed |= option.is_allowed != 0 or search.pairs > 0
                part.count, part.live, option.count = part.count - option.count, part.live - 1, 0
                close(search.bids + at, forest)
            else:
                part.sole = at
    return has_changed


@inner_kernel
def _close_clashes(forest: Forest) -> bool:
    """With each bid that is newly the last of its part."""
    search = forest.search[0]
    has_changed = False
    for number in range(search.parts):
        part = forest.parts[number]
        if part.count != 1 or part.sole == part.first_option:
            continue
        held = forest.options[part.sole].leader
        if forest.bids[held].propagated >= search.reach:
            continue
        while forest.bids[held].propagated < search.reach:
            forest.bids[held].propagated += 1
            forest.trail[search.trail_size] = ~held
            search.trail_size += 1
        clashing = forest.clashes[forest.bids[held].section]
        for at in range(search.options):
            option = forest.options[at]
            if option.count and (not option.is_roomy or search.reach == EVERY_OPTION):
                first, end = option.first_bid, option.end_bid
                if option.count == 1 and first < end:
                    first, end = option.leader, option.leader + 1
                for other in range(first, end):
                    if clashing[forest.bids[other].section] and forest.bids[other].is_open:
                        close(other, forest)
                        has_changed = True
    return has_changed


@inner_kernel
def _follow_links(forest: Forest) -> bool:
    """A link of a held option that only one part can still meet confines that part."""
    search, has_changed = forest.search[0], False
    for number in range(search.parts):
        part = forest.parts[number]
        if part.live != 1 or part.sole == part.first_option:
            continue
        for link in range(forest.options[part.sole].first_link, forest.options[part.sole].end_link):
            listed, target, members = forest.sets[forest.pool[link]], -1, 0
            for member in range(listed.first, listed.end):
                option = forest.options[forest.pool[member]]
                if option.count:
                    target = option.part if members == 0 or target == option.part else -1
                    members += 1
            if members == 0:
                close(search.bids + part.sole, forest)
                return True
            if target >= 0 and members < forest.parts[target].live:
                _mark_allowed(int64(target), forest.pool[link], forest)
                for at in range(forest.parts[target].first_option, forest.parts[target].end_option):
                    if forest.options[at].is_open and not forest.options[at].is_allowed:
                        close(search.bids + at, forest)
                has_changed = True
    return has_changed


@inner_kernel
def close_bids(forest: Forest) -> bool:
    """Those that would fail a bound. Returns whether there were any."""
    search = forest.search[0]
    before = search.trail_size
    for at in range(search.options):
        option = forest.options[at]
        if option.count > 1 and not option.is_roomy and forest.parts[option.part].firm_set >= 0:
            listed = forest.sets[forest.parts[option.part].firm_set]
            lightest = option.own_max_gain + listed.max_gain - option.max_gain - search.spare_max_gain
            dearest = option.own_cost + listed.cost - option.cost + search.spare_money
            poorest = option.own_relaxed + listed.relaxed - option.relaxed - search.spare_relaxed
            for number in range(option.first_bid, option.end_bid):
                bid = forest.bids[number]
                if bid.is_open and (bid.max_gain < lightest or bid.price > dearest or bid.reduced < poorest):
                    close(number, forest)
    return bool(search.trail_size > before)

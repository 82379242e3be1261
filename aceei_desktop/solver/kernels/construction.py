"""Builds a schedule greedily from what is open, checks it, and says what to branch on."""

from aceei_desktop.solver.kernels.arrays import BONUS, int64
from aceei_desktop.solver.kernels.forest import CURRENT, LEAST, LIMIT, MONEY, OWN, Forest
from aceei_desktop.solver.kernels.forest_bounds import UNDECIDED, set_of, state_of
from aceei_desktop.support.jit import inner_kernel

DEAD_END, IMPROVED, VALID = -1, -2, -3
"""Outcomes that name no choice to branch on."""


@inner_kernel
def construct(forest: Forest) -> int:
    """IMPROVED if the picks are the best schedule so far; otherwise a choice to branch on, or DEAD_END.

    Roomy options are seated only for a schedule that would then be the best.
    """
    search = forest.search[0]
    search.was_seated = 1
    for at in range(search.options):
        search.was_seated &= not (forest.options[at].count and forest.options[at].is_roomy)
    while True:
        failed = _pick_all(forest)
        if failed >= 0:
            search.was_seated = 1
            forest.parts[failed].failures += 1
            return _most_constrained(failed, forest)
        choice = _check_links(forest)
        if choice != VALID:
            return choice
        value = _utility(forest)
        if value <= search.best:
            return _greatest_regret(forest)
        if search.was_seated:
            search.best = value
            return IMPROVED
        search.was_seated = 1


@inner_kernel
def _pick_all(forest: Forest) -> int:
    """The parts with the least room go first. Returns one that nothing fits, or -1."""
    search = forest.search[0]
    for at in range(search.parts):
        forest.parts[at].pick = -1
    size, picked, tightness = int64(0), 0, 1
    while picked < search.parts:
        for at in range(search.parts):
            part = forest.parts[at]
            is_ready = part.pick < 0 and (part.parent < 0 or forest.parts[part.parent].pick >= 0)
            if is_ready and part.count <= tightness * (1 + part.failures):
                if not _pick(at, size, forest):
                    return at
                picked += 1
                if part.pick_bid >= 0 and (search.was_seated or not forest.options[part.pick].is_roomy):
                    forest.held[size] = forest.bids[part.pick_bid].section
                    size += 1
        tightness += 1 + tightness // 2
    return -1


@inner_kernel
def _pick(number: int, size: int, forest: Forest) -> bool:
    """The best of a part that clashes with nothing held. Notes its best of all, and what was given up."""
    search, part, allowed = forest.search[0], forest.parts[number], set_of(number, forest)
    listed = forest.sets[allowed]
    best = favourite = (-1e300, int64(0), int64(0))
    for member in range(listed.first, listed.end):
        at = forest.pool[member]
        option = forest.options[at]
        if not option.count:
            continue
        if at == part.first_option:
            best = favourite = (option.relaxed, option.max_gain, -option.cost)
            part.pick, part.pick_bid, part.favourite = at, -1, search.bids + at
        relaxed, max_gain = option.relaxed - option.own_relaxed, option.max_gain - option.own_max_gain
        cost, place = option.cost - option.own_cost, option.first_bid + option.scan_from
        tries, beside = option.end_bid - option.first_bid, size
        if option.is_roomy and not search.was_seated:
            place, tries, beside = option.leader - 1, 1, 0
        for _ in range(tries):
            place = place + 1 if place + 1 < option.end_bid else option.first_bid
            bid = forest.bids[place]
            score = (
                relaxed + (option.own_relaxed if option.is_roomy else bid.reduced),
                max_gain + bid.max_gain,
                -cost - bid.price,
            )
            if bid.is_open and _is_better(score, best):
                if _is_better(score, favourite):
                    favourite, part.favourite = score, place
                fitting = 0
                while fitting < beside and not forest.clashes[forest.held[fitting], bid.section]:
                    fitting += 1
                if fitting == beside:
                    best, part.pick, part.pick_bid = score, at, place
                    if option.is_roomy:
                        break
    if part.pick < 0:
        return False
    per_tick = max(forest.multipliers[CURRENT, MONEY], 1e-12)
    part.regret = (
        8 * (favourite[0] - best[0]) + (listed.max_gain - best[1]) + per_tick * (-best[2] - listed.cost)
    )
    for row in range(search.rows):
        part.regret += 1e-3 * (forest.usage[part.pick, row, LEAST] > forest.set_usage[allowed, row])
    return True


@inner_kernel
def _is_better(score: tuple[float, int, int], other: tuple[float, int, int]) -> bool:
    if score[0] != other[0]:
        return score[0] > other[0]
    return score[1] > other[1] if score[1] != other[1] else score[2] > other[2]


@inner_kernel
def _most_constrained(failed: int, forest: Forest) -> int:
    tightest = forest.parts[failed]
    for at in range(forest.search[0].parts):
        part = forest.parts[at]
        is_tighter = part.count * (1 + tightest.failures) < tightest.count * (1 + part.failures)
        if part.pick >= 0 and part.count > 1 and is_tighter:
            tightest = part
    return int64(tightest.favourite)


@inner_kernel
def _held_members(link: int, forest: Forest) -> tuple[int, int]:
    """How many picks meet a link, and the last of them; if none does, an option that could."""
    listed, count, last = forest.sets[forest.pool[link]], 0, DEAD_END
    for member in range(listed.first, listed.end):
        at = forest.pool[member]
        is_held = forest.parts[forest.options[at].part].pick == at
        if is_held or (count == 0 and forest.options[at].count):
            count, last = count + is_held, at
    return count, last


@inner_kernel
def _check_links(forest: Forest) -> int:
    """VALID if the picks break no link and hold nothing unwanted, as `market.schedules` defines those."""
    search = forest.search[0]
    for at in range(search.parts):
        part = forest.parts[at]
        option = forest.options[part.pick]
        part.is_wanted = option.is_bid or part.pick == part.first_option
        if part.pick != part.first_option:
            for link in range(option.first_link, option.end_link):
                count, member = _held_members(link, forest)
                if count == 0:
                    culprit = part.pick if part.live > 1 else member
                    return int64(search.bids + culprit if culprit >= 0 else DEAD_END)

    has_changed = True
    while has_changed:
        has_changed = False
        for at in range(search.parts):
            part = forest.parts[at]
            # The links of fixed seats are listed under an option of holding none.
            for owner in (part.first_option, part.pick if part.is_wanted else part.first_option):
                for link in range(forest.options[owner].first_link, forest.options[owner].end_link):
                    count, member = _held_members(link, forest)
                    if count == 1 and not forest.parts[forest.options[member].part].is_wanted:
                        forest.parts[forest.options[member].part].is_wanted = 1
                        has_changed |= forest.options[member].part <= at

    for at in range(search.parts):
        part = forest.parts[at]
        if not part.is_wanted:
            other = at if part.live > 1 else part.component
            while other < search.parts and forest.parts[other].component == part.component:
                if forest.parts[other].live > 1:
                    return int64(search.bids + forest.parts[other].pick)
                other += 1
            return DEAD_END
    return VALID


@inner_kernel
def _is_picked(bid: int, forest: Forest) -> bool:
    return bool(forest.parts[forest.options[forest.bids[bid].option].part].pick_bid == bid)


@inner_kernel
def _utility(forest: Forest) -> int:
    """Of the picks; or less than any, if they pass the budget or a row."""
    search, value, cost = forest.search[0], 0, 0
    for at in range(search.parts):
        if forest.parts[at].pick_bid >= 0:
            bid = forest.bids[forest.parts[at].pick_bid]
            value, cost = value + bid.weight, cost + bid.price
    for pair in range(search.pairs):
        if _is_picked(forest.pairs[pair, 0], forest) and _is_picked(forest.pairs[pair, 1], forest):
            value += forest.pairs[pair, 2]
    for row in range(search.rows):
        used, limit = 0, forest.limits[row, LIMIT]
        for at in range(search.parts):
            used += forest.usage[forest.parts[at].pick, row, OWN]
        if used > limit and (search.required or limit >= 0):
            return -2 * BONUS
    return value if cost <= search.budget else -2 * BONUS


@inner_kernel
def _greatest_regret(forest: Forest) -> int:
    """The choice that does most to keep the picks from reaching the bounds."""
    search = forest.search[0]
    for pair in range(search.pairs):
        carrier, partner, adjustment = forest.pairs[pair, 0], forest.pairs[pair, 1], forest.pairs[pair, 2]
        if _is_picked(carrier, forest) and _is_picked(partner, forest) == (adjustment < 0):
            for end in (carrier, partner):
                if state_of(end, forest) == UNDECIDED:
                    return int64(end)
    choice, greatest = DEAD_END, -1e300
    for at in range(search.parts):
        part = forest.parts[at]
        if part.count > 1 and part.regret > greatest:
            choice, greatest = part.favourite, part.regret
    return choice

"""Mechanisms in which students take turns. Each fills `held`, one padded row of goods a student."""

from aceei_desktop.solver.kernels.arrays import BONUS, SIZE, UNAFFORDABLE, Bids, Ints, int64
from aceei_desktop.solver.kernels.demand import Workspace, best_schedule, has_links, list_goods, load
from aceei_desktop.solver.kernels.forest import Forest
from aceei_desktop.solver.kernels.linked_search import best_linked_utility
from aceei_desktop.solver.kernels.pool import Schedules
from aceei_desktop.support.jit import inner_kernel, lean_kernel

UTILITY, HAS_PASSED = range(2)
"""The columns of a draft's progress."""

IS_OWN, IS_REACHED = range(2)
"""The rows of its marks, which are by option."""


@lean_kernel
def pick_schedules(
    bids: Bids, order: Ints, seats: Ints, prices: Ints, budgets: Ints, held: Schedules, workspace: Workspace
) -> int:
    """In turn, each swaps for the best affordable schedule of their own and the empty seats, if it is better.

    Returns how many swapped.
    """
    swaps = 0
    for student in order:
        own, first = held[student], bids.first_bid[student]
        release(bids, student, own, seats)
        merit = before = -BONUS
        for is_own_only in (True, False):
            load(bids, student, prices, workspace)
            for bid in range(first, bids.first_bid[student + 1]):
                if not (holds(own, int64(bids.section[bid])) if is_own_only else _has_seat(bids, bid, seats)):
                    workspace.price[bid - first] = UNAFFORDABLE
            before, merit = merit, best_schedule(bids, student, budgets[student], merit, workspace)
        if merit > before:
            swaps += 1
            write_found(bids, student, own, workspace)
        occupy(own, seats)
    return swaps


@inner_kernel
def holds(own: Schedules, section: int) -> bool:
    at = 0
    while at < len(own) - 1 and own[at] < section:
        at += 1
    return bool(own[at] == section)


@inner_kernel
def _has_seat(bids: Bids, bid: int, seats: Ints) -> bool:
    has_seat = seats[bids.section[bid]] > 0
    for quota in bids.quotas[bid]:
        has_seat &= quota == len(seats) or seats[quota] > 0
    return bool(has_seat)


@inner_kernel
def release(bids: Bids, student: int, own: Schedules, seats: Ints) -> None:
    """Give the student's seats back, and limit their rows for quotas to what is then left."""
    for good in own:
        if good < len(seats):
            seats[good] += 1
    for row in range(bids.first_row[student], bids.first_row[student + 1]):
        if bids.row_quota[row]:
            bids.row_limit[row] = seats[bids.row_quota[row]]


@inner_kernel
def occupy(own: Schedules, seats: Ints) -> None:
    for good in own:
        if good < len(seats):
            seats[good] -= 1


@inner_kernel
def write_found(bids: Bids, student: int, own: Schedules, workspace: Workspace) -> None:
    size = list_goods(bids, student, workspace)
    for at in range(len(own)):
        own[at] = workspace.found[at] if at < size else bids.goods


@lean_kernel
def pick_sections(
    bids: Bids,
    order: Ints,
    seats: Ints,
    free: Ints,
    held: Schedules,
    progress: Ints,
    marks: Ints,
    workspace: Workspace,
) -> None:
    """One section a turn, with what its links name. The order is reversed each round."""
    for turn in range(held.shape[1]):
        for place in range(len(order)):
            student = order[place if turn % 2 == 0 else len(order) - 1 - place]
            if progress[student, HAS_PASSED] or turn >= bids.width[student]:
                continue
            own = held[student]
            release(bids, student, own, seats)
            if has_links(bids, student):
                load(bids, student, free, workspace)
                has_added = _add_linked(bids, student, own, seats, progress[student], marks, workspace)
            else:
                has_added = _add_section(bids, student, own, seats, workspace)
            if has_added:
                write_found(bids, student, own, workspace)
            progress[student, HAS_PASSED] = not has_added
            occupy(own, seats)


@inner_kernel
def room_left(bids: Bids, row: int, own: Schedules) -> int:
    room = bids.row_limit[row]
    for kept in own:
        if kept < len(bids.clashes):
            room -= bids.coefficients[bids.row_kind[row], kept]
    return int64(room)


@inner_kernel
def _is_needed(bids: Bids, student: int, section: int, own: Schedules) -> bool:
    """Whether a section serves a requirement that is still unmet."""
    is_needed = False
    for row in range(bids.first_row[student], bids.first_row[student + 1]):
        is_needed |= bids.coefficients[bids.row_kind[row], section] < 0 and room_left(bids, row, own) < 0
    return is_needed


@inner_kernel
def _add_section(bids: Bids, student: int, own: Schedules, seats: Ints, workspace: Workspace) -> bool:
    """The valid section that adds most utility. One that adds none must serve an unmet requirement."""
    first = bids.first_bid[student]
    best, best_gain, size = -1, -BONUS, 0
    for bid in range(first, bids.first_bid[student + 1]):
        section = int64(bids.section[bid])
        if holds(own, section):
            workspace.found[size], size = bid - first, size + 1
        elif bids.max_gain[bid] > best_gain or bids.first_pair[student] < bids.first_pair[student + 1]:
            fits, gain = _has_seat(bids, bid, seats), bids.weight[bid]
            for kept in own:
                fits &= kept >= len(bids.clashes) or not bids.clashes[kept, section]
            for row in range(bids.first_row[student], bids.first_row[student + 1]):
                fits &= bids.coefficients[bids.row_kind[row], section] <= max(0, room_left(bids, row, own))
            for pair in range(bids.first_pair[student], bids.first_pair[student + 1]):
                one, other = first + bids.pair_carrier[pair], first + bids.pair_partner[pair]
                if bid in (one, other) and holds(own, int64(bids.section[one + other - bid])):
                    gain += bids.pair_adjustment[pair]
            if fits and gain > best_gain and (gain > 0 or _is_needed(bids, student, section, own)):
                best, best_gain = bid - first, gain
    workspace.found[size], workspace.tally[SIZE] = max(0, best), size + 1
    return best >= 0


@inner_kernel
def _add_linked(
    bids: Bids, student: int, own: Schedules, seats: Ints, progress: Ints, marks: Ints, workspace: Workspace
) -> bool:
    """The same, for a section together with those that its unmet links lead to."""
    forest, first = workspace.forest, bids.first_bid[student]
    search, best = forest.search[0], -BONUS
    for at in range(search.options):
        marks[IS_OWN, at] = 0
    for at in range(search.bids):
        if holds(own, forest.bids[at].section):
            marks[IS_OWN, forest.bids[at].option] = 1 + at
            forest.parts[forest.options[forest.bids[at].option].part].is_needed = 1
    for lead in range(search.options):
        option = forest.options[lead]
        part = forest.parts[option.part]
        if part.is_needed or option.first_bid == option.end_bid or not _may_lead(lead, forest):
            continue
        _mark_reached(lead, marks, forest)
        for at in range(search.bids):
            of = forest.bids[at].option
            is_own = marks[IS_OWN, of] == 1 + at
            is_offered = is_own or (marks[IS_REACHED, of] and _has_seat(bids, first + at, seats))
            workspace.price[at] = 0 if is_offered else UNAFFORDABLE
        is_needed = _is_needed(bids, student, forest.bids[option.first_bid].section, own)
        beat = best if is_needed else max(best, progress[UTILITY])
        part.is_needed = 1
        utility = best_linked_utility(
            int64(0),
            lead < 0,
            beat,
            workspace.price,
            workspace.interrupt,
            workspace.tally,
            workspace.found,
            forest,
        )
        part.is_needed = 0
        best = utility if utility > beat else best
    progress[UTILITY] = best
    return best > -BONUS


@inner_kernel
def _may_lead(lead: int, forest: Forest) -> bool:
    """A section that is only accepted leads a turn where a fixed seat's link may name it."""
    option = forest.options[lead]
    fixed = forest.options[forest.parts[forest.parts[option.part].component].first_option]
    return bool(option.is_bid or fixed.end_link > fixed.first_link)


@inner_kernel
def _mark_reached(lead: int, marks: Ints, forest: Forest) -> None:
    options, reached = forest.search[0].options, marks[IS_REACHED]
    for at in range(options):
        reached[at] = at == lead
    at = lead
    while at < options:
        if reached[at] != 1:
            at += 1
            continue
        reached[at], option = 2, forest.options[at]
        for link in range(option.first_link, option.end_link):
            members = forest.pool[forest.sets[forest.pool[link]].first : forest.sets[forest.pool[link]].end]
            is_met = False
            for member in members:
                is_met |= marks[IS_OWN, member] > 0 or member == lead
            for member in members:
                part = forest.options[member].part
                is_taken = forest.parts[part].is_needed or part == forest.options[lead].part
                if not (is_met or is_taken or reached[member]):
                    reached[member], at = 1, min(at, member)

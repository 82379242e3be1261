"""Mechanisms in which students take turns. Each fills `held`, one padded row a student."""

from aceei_desktop.solver.kernels.arrays import BONUS, SIZE, UNAFFORDABLE, Bids, Desk, Ints, int64
from aceei_desktop.solver.kernels.pool import Schedules
from aceei_desktop.solver.kernels.search import best_schedule, load
from aceei_desktop.support.jit import inner_kernel, lean_kernel


@lean_kernel
def pick_schedules(
    bids: Bids,
    order: Ints,
    seats: Ints,
    prices: Ints,
    budgets: Ints,
    held: Schedules,
    offer: Ints,
    desk: Desk,
) -> int:
    """In turn, each swaps for the best affordable schedule of their own and the empty seats, if it is better.

    Returns how many swapped.
    """
    swaps, padding = 0, len(seats)
    for student in order:
        own = held[student]
        wanted = bids.section[bids.first_bid[student] : bids.first_bid[student + 1]]
        merit = -BONUS
        for is_own_only in (True, False):
            for section in wanted:
                offer[section] = UNAFFORDABLE if is_own_only or seats[section] <= 0 else prices[section]
            for kept in own:
                offer[kept] = prices[kept]
            load(bids, student, offer, desk)
            before, merit = merit, best_schedule(bids, student, budgets[student], merit, desk)
        if merit > before:
            swaps += 1
            for at in range(len(own)):
                if own[at] != padding:
                    seats[own[at]] += 1
                own[at] = padding
                if at < desk.tally[SIZE]:
                    own[at] = desk.found[at]
                    seats[own[at]] -= 1
    return swaps


@lean_kernel
def pick_sections(bids: Bids, order: Ints, seats: Ints, held: Schedules) -> None:
    """One section a turn, the order reversed each round."""
    for turn in range(held.shape[1]):
        for place in range(len(order)):
            student = order[place if turn % 2 == 0 else len(order) - 1 - place]
            if turn < bids.width[student] and (turn == 0 or held[student, turn - 1] != len(seats)):
                section = _best_addition(bids, student, held[student, :turn], seats)
                if section >= 0:
                    held[student, turn] = section
                    seats[section] -= 1


@inner_kernel
def _best_addition(bids: Bids, student: int, own: Schedules, seats: Ints) -> int:
    """The valid section that adds most utility. One that adds none must serve an unmet requirement."""
    first = bids.first_bid[student]
    best, best_gain = -1, -BONUS
    for bid in range(first, bids.first_bid[student + 1]):
        section = int64(bids.section[bid])
        if bids.hope[bid] <= best_gain and bids.first_pair[student] == bids.first_pair[student + 1]:
            break
        fits, is_needed, gain = seats[section] > 0, False, bids.weight[bid]
        for kept in own:
            fits &= kept != section and not bids.clashes[kept, section]
        for row in range(bids.first_row[student], bids.first_row[student + 1]):
            coefficients, room = bids.coefficients[bids.row_kind[row]], bids.row_limit[row]
            for kept in own:
                room -= coefficients[kept]
            fits &= coefficients[section] <= max(0, room)
            is_needed |= room < 0 and coefficients[section] < 0
        for pair in range(bids.first_pair[student], bids.first_pair[student + 1]):
            one, other = first + bids.pair_carrier[pair], first + bids.pair_partner[pair]
            if bid in (one, other):
                for kept in own:
                    gain += bids.pair_adjustment[pair] * (kept == bids.section[one + other - bid])
        if fits and gain > best_gain and (gain > 0 or is_needed):
            best, best_gain = section, gain
    return best

"""A student's demand: exact depth-first branch and bound over their bids."""

import numpy as np

from aceei_desktop.solver.kernels.arrays import BONUS, CUT_SHORT, SIZE, STAMP, Bids, Desk, Ints, int64
from aceei_desktop.solver.kernels.relaxation import bound_candidates, tune
from aceei_desktop.support.jit import inner_kernel

PLAIN_NODES = 60
"""Most searches end sooner than the Lagrangian bound could be tuned, so they first try without."""

HURRIED_NODES = 20_000
ROUNDING = 1e-12
"""Far above the relative error of the bound's floating-point sums."""


@inner_kernel
def load(bids: Bids, student: int, prices: Ints, desk: Desk) -> None:
    """Put a student on the desk. Of bids that they value equally, the cheaper is tried first."""
    first = bids.first_bid[student]
    items = bids.first_bid[student + 1] - first
    section, hope, price, order = bids.section[first:], bids.hope[first:], desk.price, desk.order
    for bid in range(items):
        price[bid] = prices[section[bid]]
        place = bid
        while place > 0 and hope[place - 1] == hope[bid] and price[order[place - 1]] > price[bid]:
            order[place] = order[place - 1]
            place -= 1
        order[place] = bid
    for row in range(bids.first_row[student + 1] - bids.first_row[student]):
        kind = bids.row_kind[bids.first_row[student] + row]
        least, most = BONUS, 0
        for bid in range(items):
            coefficient = bids.coefficients[kind, section[bid]]
            desk.coefficient[row, bid] = coefficient
            least, most = min(least, abs(coefficient)), max(most, abs(coefficient))
        desk.least[row], desk.most[row] = least, most


@inner_kernel
def _settle_rows(bids: Bids, student: int, required: bool, depth: int, desk: Desk) -> None:
    """Drop the candidates that no longer fit a row, or all of them if a requirement is out of reach."""
    candidates, count = desk.candidates[depth], desk.length[depth]
    for row in range(bids.first_row[student + 1] - bids.first_row[student]):
        room, coefficient = desk.room[depth, row], desk.coefficient[row]
        if bids.row_limit[bids.first_row[student] + row] >= 0:
            if room < desk.least[row] * desk.slots[depth]:
                desk.slots[depth] = room // desk.least[row]
            if room < desk.most[row]:
                kept = 0
                for at in range(count):
                    candidates[kept] = candidates[at]
                    kept += coefficient[candidates[at]] <= room
                count = kept
        elif required and room < 0:
            within_reach = 0
            for at in range(count):
                within_reach -= coefficient[candidates[at]]
            if min(within_reach, desk.slots[depth] * desk.most[row]) < -room:
                count = 0
    desk.length[depth] = count


@inner_kernel
def _pair_values(bids: Bids, student: int, depth: int, desk: Desk) -> int:
    """What pairs add now that `taken[depth]` is held. Notes what held carriers may yet bring."""
    for level in range(depth + 1):
        desk.held[desk.taken[level]] = 1
    for at in range(desk.position[depth], desk.length[depth]):
        desk.held[desk.candidates[depth, at]] = 2
    gained = pending = 0
    for pair in range(bids.first_pair[student], bids.first_pair[student + 1]):
        carrier, partner = bids.pair_carrier[pair], bids.pair_partner[pair]
        if desk.held[carrier] == 1:
            if desk.held[partner] == 2:
                pending += max(0, bids.pair_adjustment[pair])
            elif desk.held[partner] == 1 and (carrier == desk.taken[depth] or partner == desk.taken[depth]):
                gained += bids.pair_adjustment[pair]
    for level in range(depth + 1):
        desk.held[desk.taken[level]] = 0
    for at in range(desk.position[depth], desk.length[depth]):
        desk.held[desk.candidates[depth, at]] = 0
    desk.pending[depth + 1] = pending
    return gained


@inner_kernel
def _descend(
    bids: Bids, student: int, required: bool, best: int, slack: float, nodes: int, desk: Desk
) -> tuple[int, bool]:
    """Improve on utility `best` within so many nodes. A `slack` of 0 leaves the Lagrangian bound out."""
    first = bids.first_bid[student]
    section, weight, hope, clique = (
        bids.section[first:],
        bids.weight[first:],
        bids.hope[first:],
        bids.clique[first:],
    )
    rows = bids.first_row[student + 1] - bids.first_row[student]
    has_pairs = bids.first_pair[student + 1] > bids.first_pair[student]
    price, seen = desk.price, desk.clique_stamp
    stamp, visited = desk.tally[STAMP], 0
    desk.position[0] = 0
    depth = int64(0)
    if slack > 0:
        bound_candidates(bids, student, depth, desk)

    while depth >= 0 and visited < nodes and not (visited > HURRIED_NODES and desk.hurry[0]):
        level = np.uint64(depth)
        candidates, at, count = desk.candidates[level], desk.position[level], desk.length[level]
        wanted = best - desk.value[level] - desk.pending[level]
        if at >= count or (slack > 0 and desk.relaxed[level, at] + slack < wanted + 1):
            depth -= 1
            continue
        stamp += 1
        reach, slots = 0, desk.slots[level]
        for later in range(at, count):
            bid = candidates[np.uint64(later)]
            if seen[clique[bid]] != stamp:
                seen[clique[bid]] = stamp
                reach += max(0, hope[bid])
                slots -= 1
                if slots <= 0 or reach > wanted:
                    break
        if reach <= wanted:
            depth -= 1
            continue

        bid = candidates[at]
        desk.position[level] = at + 1
        if slack > 0 and desk.relaxed[level, at + 1] + desk.reduced[bid] + slack < wanted + 1:
            continue
        visited += 1
        desk.taken[level] = bid
        value = desk.value[level] + weight[bid]
        money = desk.money[level] - price[bid]
        below = level + np.uint64(1)
        desk.pending[below] = 0
        if has_pairs:
            value += _pair_values(bids, student, depth, desk)
        is_met = True
        for row in range(rows):
            desk.room[below, row] = desk.room[level, row] - desk.coefficient[row, bid]
            is_met &= desk.room[below, row] >= 0
        if value > best and (is_met or not required):
            best = value
            desk.tally[SIZE] = depth + 1
            for place in range(depth + 1):
                desk.found[place] = section[desk.taken[place]]
        if desk.slots[level] == 1:
            continue

        clashing, next_candidates, kept = bids.clashes[section[bid]], desk.candidates[below], np.uint64(0)
        for later in range(at + 1, count):
            other = candidates[np.uint64(later)]
            next_candidates[kept] = other
            kept += np.uint64((price[other] <= money) & ~clashing[section[other]])
        desk.length[below], desk.position[below] = kept, 0
        desk.value[below], desk.money[below], desk.slots[below] = value, money, desk.slots[level] - 1
        depth += 1
        if rows:
            _settle_rows(bids, student, required, depth, desk)
        if slack > 0:
            bound_candidates(bids, student, depth, desk)

    desk.tally[STAMP] = stamp
    return best, depth < 0


@inner_kernel
def _best_utility(bids: Bids, student: int, budget: int, required: bool, best: int, desk: Desk) -> int:
    rows = bids.first_row[student + 1] - bids.first_row[student]
    count = 0
    for at in range(bids.first_bid[student + 1] - bids.first_bid[student]):
        desk.candidates[0, count] = desk.order[at]
        count += desk.price[desk.order[at]] <= budget
    desk.length[0], desk.money[0], desk.slots[0] = count, budget, bids.width[student]
    for row in range(rows):
        desk.room[0, row] = bids.row_limit[bids.first_row[student] + row]
    _settle_rows(bids, student, required, int64(0), desk)
    for term in range(rows + 2):
        desk.multipliers[term] = 0.0

    slack, nodes, rounds = 0.0, int64(PLAIN_NODES), int64(6)
    while True:
        best, is_proved = _descend(bids, student, required, best, slack, nodes, desk)
        if is_proved:
            return best
        if nodes > HURRIED_NODES and desk.hurry[0]:
            desk.tally[CUT_SHORT] += 1
            return best
        slack = ROUNDING * tune(bids, student, required, best, rounds, desk) + 1e-6
        nodes, rounds = nodes * 16, min(rounds * 6, 1000)


@inner_kernel
def empty_merit(bids: Bids, student: int) -> int:
    for row in range(bids.first_row[student], bids.first_row[student + 1]):
        if bids.row_limit[row] < 0:
            return 0
    return BONUS


@inner_kernel
def best_schedule(bids: Bids, student: int, budget: int, beat: int, desk: Desk) -> int:
    """The greatest merit within budget of the loaded student, or `beat` if nothing beats that.

    A schedule that does is left in `desk.found`.
    """
    empty = empty_merit(bids, student)
    if empty > beat:
        beat = empty
        desk.tally[SIZE] = 0
    lowest = -1
    for pair in range(bids.first_pair[student], bids.first_pair[student + 1]):
        lowest += min(0, bids.pair_adjustment[pair])
    for bid in range(bids.first_bid[student + 1] - 1, bids.first_bid[student] - 1, -1):
        lowest += min(0, bids.weight[bid])

    for bonus in (BONUS, 0):
        to_beat = max(beat - bonus, lowest)
        best = _best_utility(bids, student, budget, bonus > 0, to_beat, desk)
        if best > to_beat:
            return best + bonus
        if beat > BONUS // 2:
            break
    return beat

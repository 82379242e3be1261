"""The demand of a student without links: exact depth-first branch and bound over their bids."""

import numpy as np

from aceei_desktop.solver.kernels.arrays import BONUS, CUT_SHORT, SIZE, STAMP, Bids, PlainWorkspace, int64
from aceei_desktop.solver.kernels.relaxation import bound_candidates, tune
from aceei_desktop.support.jit import inner_kernel

PLAIN_NODES = 60
"""Most searches end sooner than the Lagrangian bound could be tuned, so they first try without."""

NODES_WHEN_INTERRUPTED = 20_000
ROUNDING = 1e-12
"""Far above the relative error of the bound's floating-point sums."""


@inner_kernel
def arrange(bids: Bids, student: int, work: PlainWorkspace) -> None:
    """Prepare for searches at the prices noted. Of bids valued equally, the cheaper is tried first."""
    first = bids.first_bid[student]
    items = bids.first_bid[student + 1] - first
    section, max_gain, price, order = bids.section[first:], bids.max_gain[first:], work.price, work.order
    for bid in range(items):
        place = bid
        while place > 0 and max_gain[place - 1] == max_gain[bid] and price[order[place - 1]] > price[bid]:
            order[place] = order[place - 1]
            place -= 1
        order[place] = bid
    for row in range(bids.first_row[student + 1] - bids.first_row[student]):
        kind = bids.row_kind[bids.first_row[student] + row]
        least, most = BONUS, 0
        for bid in range(items):
            coefficient = bids.coefficients[kind, section[bid]]
            work.coefficient[row, bid] = coefficient
            least, most = min(least, abs(coefficient)), max(most, abs(coefficient))
        work.least[row], work.most[row] = least, most


@inner_kernel
def _settle_rows(bids: Bids, student: int, required: bool, depth: int, work: PlainWorkspace) -> None:
    """Drop the candidates that no longer fit a row, or all of them if a requirement is out of reach."""
    candidates, count = work.candidates[depth], work.length[depth]
    for row in range(bids.first_row[student + 1] - bids.first_row[student]):
        room, coefficient = work.room[depth, row], work.coefficient[row]
        if bids.row_limit[bids.first_row[student] + row] >= 0:
            if room < work.least[row] * work.slots[depth]:
                work.slots[depth] = room // work.least[row]
            if room < work.most[row]:
                kept = 0
                for at in range(count):
                    candidates[kept] = candidates[at]
                    kept += coefficient[candidates[at]] <= room
                count = kept
        elif required and room < 0:
            within_reach = 0
            for at in range(count):
                within_reach -= coefficient[candidates[at]]
            if min(within_reach, work.slots[depth] * work.most[row]) < -room:
                count = 0
    work.length[depth] = count


@inner_kernel
def _settle_money(bids: Bids, student: int, required: bool, depth: int, work: PlainWorkspace) -> None:
    """By the cheapest bid of each clique: limit the slots, and drop what a requirement cannot spare."""
    clique, price = bids.clique[bids.first_bid[student] :], work.price
    candidates, count, money = work.candidates[depth], work.length[depth], work.money[depth]
    cheapest_bid, cheapest = work.clique_leader, work.cheapest
    for at in range(count):
        cheapest_bid[clique[candidates[at]]] = candidates[at]
    for at in range(count):
        bid = candidates[at]
        if price[bid] < price[cheapest_bid[clique[bid]]]:
            cheapest_bid[clique[bid]] = bid
    listed = 0
    for at in range(count):
        bid, place = candidates[at], listed
        if cheapest_bid[clique[bid]] == bid:
            while place > 0 and cheapest[place - 1] > price[bid]:
                cheapest[place] = cheapest[place - 1]
                place -= 1
            cheapest[place], listed = price[bid], min(listed + 1, work.slots[depth])
    slots = total = needed = 0
    while slots < listed and total + cheapest[slots] <= money:
        slots, total = slots + 1, total + cheapest[slots]
    work.slots[depth] = slots
    for row in range(bids.first_row[student + 1] - bids.first_row[student]):
        if required and work.room[depth, row] < 0:
            needed = max(needed, -(work.room[depth, row] // max(1, work.most[row])))
    if needed > slots:
        work.length[depth] = 0
    elif needed > 1:
        for at in range(needed):
            money -= cheapest[at]
        kept = 0
        for at in range(count):
            bid = candidates[kept] = candidates[at]
            kept += price[bid] - min(cheapest[needed - 1], price[cheapest_bid[clique[bid]]]) <= money
        work.length[depth] = kept


@inner_kernel
def _pair_values(bids: Bids, student: int, depth: int, work: PlainWorkspace) -> int:
    """What pairs add now that `taken[depth]` is held. Notes what held carriers may yet bring."""
    for level in range(depth + 1):
        work.held[work.taken[level]] = 1
    for at in range(work.position[depth], work.length[depth]):
        work.held[work.candidates[depth, at]] = 2
    gained = pending = 0
    for pair in range(bids.first_pair[student], bids.first_pair[student + 1]):
        carrier, partner = bids.pair_carrier[pair], bids.pair_partner[pair]
        if work.held[carrier] == 1:
            if work.held[partner] == 2:
                pending += max(0, bids.pair_adjustment[pair])
            elif work.held[partner] == 1 and (carrier == work.taken[depth] or partner == work.taken[depth]):
                gained += bids.pair_adjustment[pair]
    for level in range(depth + 1):
        work.held[work.taken[level]] = 0
    for at in range(work.position[depth], work.length[depth]):
        work.held[work.candidates[depth, at]] = 0
    work.pending[depth + 1] = pending
    return gained


@inner_kernel
def _descend(
    bids: Bids, student: int, required: bool, best: int, slack: float, nodes: int, work: PlainWorkspace
) -> tuple[int, bool]:
    """Improve on utility `best` within so many nodes. A `slack` of 0 leaves the Lagrangian bound out."""
    first = bids.first_bid[student]
    section, weight, max_gain, clique = (
        bids.section[first:],
        bids.weight[first:],
        bids.max_gain[first:],
        bids.clique[first:],
    )
    rows = bids.first_row[student + 1] - bids.first_row[student]
    has_pairs = bids.first_pair[student + 1] > bids.first_pair[student]
    price, seen = work.price, work.clique_stamp
    stamp, visited = work.tally[STAMP], 0
    work.position[0] = 0
    depth = int64(0)
    if slack > 0:
        bound_candidates(bids, student, depth, work)

    while depth >= 0 and visited < nodes and not (visited > NODES_WHEN_INTERRUPTED and work.interrupt[0]):
        level = np.uint64(depth)
        candidates, at, count = work.candidates[level], work.position[level], work.length[level]
        wanted = best - work.value[level] - work.pending[level]
        if at >= count or (slack > 0 and work.relaxed[level, at] + slack < wanted + 1):
            depth -= 1
            continue
        stamp += 1
        reach, slots = 0, work.slots[level]
        for later in range(at, count):
            bid = candidates[np.uint64(later)]
            if seen[clique[bid]] != stamp:
                seen[clique[bid]] = stamp
                reach += max(0, max_gain[bid])
                slots -= 1
                if slots <= 0 or reach > wanted:
                    break
        if reach <= wanted:
            depth -= 1
            continue

        bid = candidates[at]
        work.position[level] = at + 1
        if slack > 0 and work.relaxed[level, at + 1] + work.reduced[bid] + slack < wanted + 1:
            continue
        visited += 1
        work.taken[level] = bid
        value = work.value[level] + weight[bid]
        money = work.money[level] - price[bid]
        below = level + np.uint64(1)
        work.pending[below] = 0
        if has_pairs:
            value += _pair_values(bids, student, depth, work)
        is_met = True
        for row in range(rows):
            work.room[below, row] = work.room[level, row] - work.coefficient[row, bid]
            is_met &= work.room[below, row] >= 0
        if value > best and (is_met or not required):
            best = value
            work.tally[SIZE] = depth + 1
            for place in range(depth + 1):
                work.found[place] = work.taken[place]
        if work.slots[level] == 1:
            continue

        clashing, next_candidates, kept = bids.clashes[section[bid]], work.candidates[below], np.uint64(0)
        for later in range(at + 1, count):
            other = candidates[np.uint64(later)]
            next_candidates[kept] = other
            kept += np.uint64((price[other] <= money) & ~clashing[section[other]])
        work.length[below], work.position[below] = kept, 0
        work.value[below], work.money[below], work.slots[below] = value, money, work.slots[level] - 1
        depth += 1
        if rows:
            _settle_rows(bids, student, required, depth, work)
        if slack > 0:
            _settle_money(bids, student, required, depth, work)
            bound_candidates(bids, student, depth, work)

    work.tally[STAMP] = stamp
    return best, depth < 0


@inner_kernel
def best_utility(
    bids: Bids, student: int, budget: int, required: bool, best: int, work: PlainWorkspace
) -> int:
    rows = bids.first_row[student + 1] - bids.first_row[student]
    count = 0
    for at in range(bids.first_bid[student + 1] - bids.first_bid[student]):
        work.candidates[0, count] = work.order[at]
        count += work.price[work.order[at]] <= budget
    work.length[0], work.money[0], work.slots[0] = count, budget, bids.width[student]
    for row in range(rows):
        work.room[0, row] = bids.row_limit[bids.first_row[student] + row]
    _settle_rows(bids, student, required, int64(0), work)
    for term in range(rows + 2):
        work.multipliers[term] = 0.0

    slack, nodes, rounds = 0.0, int64(PLAIN_NODES), int64(6)
    while True:
        best, is_proved = _descend(bids, student, required, best, slack, nodes, work)
        if is_proved:
            return best
        if nodes > NODES_WHEN_INTERRUPTED and work.interrupt[0]:
            work.tally[CUT_SHORT] += 1
            return best
        _settle_money(bids, student, required, int64(0), work)
        if work.length[0] == 0:
            return best
        slack = ROUNDING * tune(bids, student, required, best, rounds, work) + 1e-6
        nodes, rounds = nodes * 16, min(rounds * 6, 1000)

"""A Lagrangian bound on a student's best schedule: money, slots and rows are charged for, not enforced.

Any multipliers that are not negative give a true bound, so their tuning affects speed alone.
"""

from aceei_desktop.solver.kernels.arrays import Bids, Desk, Floats
from aceei_desktop.support.jit import inner_kernel

MONEY, SLOTS, ROWS = range(3)


@inner_kernel
def _reduce_weights(bids: Bids, student: int, multipliers: Floats, desk: Desk) -> None:
    first = bids.first_bid[student]
    items = bids.first_bid[student + 1] - first
    hope, reduced = bids.hope[first:], desk.reduced
    for bid in range(items):
        reduced[bid] = hope[bid] - multipliers[MONEY] * desk.price[bid] - multipliers[SLOTS]
    for row in range(bids.first_row[student + 1] - bids.first_row[student]):
        charge = multipliers[ROWS + row]
        if charge > 0:
            for bid in range(items):
                reduced[bid] -= charge * desk.coefficient[row, bid]


@inner_kernel
def tune(bids: Bids, student: int, required: bool, beat: int, rounds: int, desk: Desk) -> float:
    """Lower the bound at the search's root by subgradient steps. Returns the size of its terms."""
    clique = bids.clique[bids.first_bid[student] :]
    rows = bids.first_row[student + 1] - bids.first_row[student]
    count, slots, budget = desk.length[0], desk.slots[0], desk.money[0]
    trial, slope, scale, ranked, reduced = desk.trial, desk.slope, desk.scale, desk.ranked, desk.reduced

    dearest = 1.0
    for at in range(count):
        dearest = max(dearest, desk.price[desk.candidates[0, at]])
    scale[MONEY] = 4.0 / (dearest * dearest)
    for row in range(rows):
        is_enforced = required or bids.row_limit[bids.first_row[student] + row] >= 0
        scale[ROWS + row] = is_enforced / max(1.0, float(desk.most[row])) ** 2
    for term in range(ROWS + rows):
        trial[term] = desk.multipliers[term]

    lowest, pace = 1e300, 1.0
    for _ in range(rounds):
        trial[SLOTS] = 0.0
        _reduce_weights(bids, student, trial, desk)
        for at in range(count):
            bid = desk.candidates[0, at]
            if reduced[bid] > desk.clique_best[clique[bid]]:
                desk.clique_best[clique[bid]] = reduced[bid]
                desk.clique_leader[clique[bid]] = bid
        leaders = 0
        for at in range(count):
            bid = desk.candidates[0, at]
            if desk.clique_best[clique[bid]] > 0 and desk.clique_leader[clique[bid]] == bid:
                desk.clique_best[clique[bid]] = 0.0
                place = leaders
                while place > 0 and reduced[ranked[place - 1]] < reduced[bid]:
                    ranked[place] = ranked[place - 1]
                    place -= 1
                ranked[place] = bid
                leaders = min(leaders + 1, slots + 1)
        # The slots' multiplier needs no search: it lies between the last bid in and the first bid out.
        if leaders > slots:
            trial[SLOTS] = (reduced[ranked[slots - 1]] + reduced[ranked[slots]]) / 2
            leaders = slots

        bound = trial[MONEY] * budget
        slope[MONEY] = -budget
        for at in range(leaders):
            bound += reduced[ranked[at]]
            slope[MONEY] += desk.price[ranked[at]]
        for row in range(rows):
            bound += trial[ROWS + row] * desk.room[0, row]
            slope[ROWS + row] = -desk.room[0, row]
            for at in range(leaders):
                slope[ROWS + row] += desk.coefficient[row, ranked[at]]
        if bound < lowest:
            lowest = bound
            for term in range(ROWS + rows):
                desk.multipliers[term] = trial[term]
        else:
            pace *= 1 - 3 / (rounds + 3)

        steepness = 0.0
        for term in range(ROWS + rows):
            if slope[term] > 0 or trial[term] > 0:
                steepness += scale[term] * slope[term] ** 2
        if steepness == 0 or bound < beat + 0.9:
            break
        for term in range(ROWS + rows):
            trial[term] = max(
                0.0, trial[term] + pace * (bound - beat) / steepness * scale[term] * slope[term]
            )

    _reduce_weights(bids, student, desk.multipliers, desk)
    size = (
        desk.multipliers[MONEY] * budget + desk.multipliers[SLOTS] + abs(bids.hope[bids.first_bid[student]])
    )
    for row in range(rows):
        size += desk.multipliers[ROWS + row] * (desk.most[row] + abs(desk.room[0, row]))
    return float(size * (count + 1))


@inner_kernel
def bound_candidates(bids: Bids, student: int, depth: int, desk: Desk) -> None:
    """Set `relaxed[depth, at]` to the most that the candidates from `at` on can add to the schedule."""
    clique = bids.clique[bids.first_bid[student] :]
    candidates, relaxed, clique_best = desk.candidates[depth], desk.relaxed[depth], desk.clique_best
    total = desk.multipliers[MONEY] * desk.money[depth] + desk.multipliers[SLOTS] * desk.slots[depth]
    for row in range(bids.first_row[student + 1] - bids.first_row[student]):
        total += desk.multipliers[ROWS + row] * desk.room[depth, row]
    count = desk.length[depth]
    relaxed[count] = total
    for at in range(count - 1, -1, -1):
        bid = candidates[at]
        before = clique_best[clique[bid]]
        after = max(before, desk.reduced[bid])
        clique_best[clique[bid]] = after
        total += after - before
        relaxed[at] = total
    for at in range(count):
        clique_best[clique[candidates[at]]] = 0.0

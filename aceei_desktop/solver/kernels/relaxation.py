"""A Lagrangian bound on a student's best schedule: money, slots and rows are charged for, not enforced.

Any multipliers that are not negative give a true bound, so their tuning affects speed alone.
"""

from aceei_desktop.solver.kernels.arrays import Bids, Floats, PlainWorkspace
from aceei_desktop.support.jit import inner_kernel

MONEY, SLOTS, ROWS = range(3)


@inner_kernel
def _reduce_weights(bids: Bids, student: int, multipliers: Floats, work: PlainWorkspace) -> None:
    first = bids.first_bid[student]
    items = bids.first_bid[student + 1] - first
    max_gain, reduced = bids.max_gain[first:], work.reduced
    for bid in range(items):
        reduced[bid] = max_gain[bid] - multipliers[MONEY] * work.price[bid] - multipliers[SLOTS]
    for row in range(bids.first_row[student + 1] - bids.first_row[student]):
        charge = multipliers[ROWS + row]
        if charge > 0:
            for bid in range(items):
                reduced[bid] -= charge * work.coefficient[row, bid]


@inner_kernel
def tune(bids: Bids, student: int, required: bool, beat: int, rounds: int, work: PlainWorkspace) -> float:
    """Lower the bound at the search's root by subgradient steps. Returns the size of its terms."""
    clique = bids.clique[bids.first_bid[student] :]
    rows = bids.first_row[student + 1] - bids.first_row[student]
    count, slots, budget = work.length[0], work.slots[0], work.money[0]
    trial, slope, scale, ranked, reduced = work.trial, work.slope, work.scale, work.ranked, work.reduced

    dearest = 1.0
    for at in range(count):
        dearest = max(dearest, work.price[work.candidates[0, at]])
    scale[MONEY] = 4.0 / (dearest * dearest)
    for row in range(rows):
        is_enforced = required or bids.row_limit[bids.first_row[student] + row] >= 0
        scale[ROWS + row] = is_enforced / max(1.0, float(work.most[row])) ** 2
    for term in range(ROWS + rows):
        trial[term] = work.multipliers[term]

    lowest, pace = 1e300, 1.0
    for _ in range(rounds):
        trial[SLOTS] = 0.0
        _reduce_weights(bids, student, trial, work)
        for at in range(count):
            bid = work.candidates[0, at]
            if reduced[bid] > work.clique_best[clique[bid]]:
                work.clique_best[clique[bid]] = reduced[bid]
                work.clique_leader[clique[bid]] = bid
        leaders = 0
        for at in range(count):
            bid = work.candidates[0, at]
            if work.clique_best[clique[bid]] > 0 and work.clique_leader[clique[bid]] == bid:
                work.clique_best[clique[bid]] = 0.0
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
            slope[MONEY] += work.price[ranked[at]]
        for row in range(rows):
            bound += trial[ROWS + row] * work.room[0, row]
            slope[ROWS + row] = -work.room[0, row]
            for at in range(leaders):
                slope[ROWS + row] += work.coefficient[row, ranked[at]]
        if bound < lowest:
            lowest = bound
            for term in range(ROWS + rows):
                work.multipliers[term] = trial[term]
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

    _reduce_weights(bids, student, work.multipliers, work)
    size = (
        work.multipliers[MONEY] * budget
        + work.multipliers[SLOTS]
        + abs(bids.max_gain[bids.first_bid[student]])
    )
    for row in range(rows):
        size += work.multipliers[ROWS + row] * (work.most[row] + abs(work.room[0, row]))
    return float(size * (count + 1))


@inner_kernel
def bound_candidates(bids: Bids, student: int, depth: int, work: PlainWorkspace) -> None:
    """Set `relaxed[depth, at]` to the most that the candidates from `at` on can add to the schedule."""
    clique = bids.clique[bids.first_bid[student] :]
    candidates, relaxed, clique_best = work.candidates[depth], work.relaxed[depth], work.clique_best
    total = work.multipliers[MONEY] * work.money[depth] + work.multipliers[SLOTS] * work.slots[depth]
    for row in range(bids.first_row[student + 1] - bids.first_row[student]):
        total += work.multipliers[ROWS + row] * work.room[depth, row]
    count = work.length[depth]
    relaxed[count] = total
    for at in range(count - 1, -1, -1):
        bid = candidates[at]
        before = clique_best[clique[bid]]
        after = max(before, work.reduced[bid])
        clique_best[clique[bid]] = after
        total += after - before
        relaxed[at] = total
    for at in range(count):
        clique_best[clique[candidates[at]]] = 0.0

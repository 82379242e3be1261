"""Branch and bound for `maximise gains . x` subject to `rows @ x <= limits`, with each x 0 or 1.

Solutions are checked in integers, and a branch is cut only by integers or by a proven bound.
"""

import math

import numpy as np

from aceei_desktop.analysis.audit.kernels.arrays import Floats, Ints
from aceei_desktop.analysis.audit.kernels.simplex import pivot_to_optimum, proven_bound, start_from_slacks
from aceei_desktop.support.jit import kernel, lean_kernel

NONE, FOUND, GAVE_UP = 0, 1, 2
OPEN = -1
PIVOTS_BEFORE_RESTART = 2000
FEWEST_PIVOTS = 100


@kernel
def maximise(rows: Ints, limits: Ints, gains: Ints, needed: int, choice: Ints, effort: int) -> int:
    """Fill in the OPEN entries of `choice` with the best solution that gains at least `needed`.

    Gives up after about `effort` arithmetic steps.
    """
    if not _propagate(rows, limits, choice):
        return NONE
    columns = np.empty(len(choice), np.int64)
    width = unit = 0
    for column in range(len(choice)):
        if choice[column] == OPEN:
            columns[width] = column
            width += 1
            unit = math.gcd(unit, gains[column])
        else:
            needed -= gains[column] * choice[column]
    unit = max(unit, 1)
    open_gains = np.empty(width, np.int64)
    for column in range(width):
        open_gains[column] = gains[columns[column]] // unit

    # Keep the rows that can still be broken, each divided by its common factor and rounded down.
    open_rows = np.empty((2 * len(limits), width), np.int64)
    open_limits = np.empty(2 * len(limits), np.int64)
    height = 0
    for row in range(len(limits)):
        room, most, factor = limits[row], 0, 0
        for column in range(len(choice)):
            if choice[column] == 1:
                room -= rows[row, column]
        for column in range(width):
            entry = open_rows[height, column] = rows[row, columns[column]]
            most += max(entry, 0)
            if factor != 1 and entry != 0:
                factor = math.gcd(factor, entry)
        if most > room:
            if factor == 0:
                return NONE
            if factor > 1:
                for column in range(width):
                    open_rows[height, column] //= factor
            open_limits[height] = room // factor
            height += 1
            height += _add_count_row(open_rows, open_limits, height)

    best = np.empty(width, np.int64)
    status = _branch(open_rows[:height], open_limits[:height], open_gains, -(-needed // unit), best, effort)
    if status == FOUND:
        for column in range(width):
            choice[columns[column]] = best[column]
    return status


@lean_kernel
def _add_count_row(rows: Ints, limits: Ints, new: int) -> int:
    """From the row before `new`: at most so many of its entries fit, or at least so many are needed.

    Without it, the relaxation makes do with 4.1 courses where it takes 5. Returns the rows added.
    """
    source, width = new - 1, rows.shape[1]
    least = most = 0
    for column in range(width):
        least, most = min(least, rows[source, column]), max(most, rows[source, column])
        rows[new, column] = 0
    if least < 0 < most or most - least <= 1:
        return 0
    sign, total, count = 1 if most > 0 else -1, 0, 0
    while (total <= limits[source]) == (sign > 0):  # Take the lowest entries until the limit is crossed.
        lowest = -1
        for column in range(width):
            is_left = rows[source, column] != 0 and rows[new, column] == 0
            if is_left and (lowest < 0 or rows[source, column] < rows[source, lowest]):
                lowest = column
        if lowest < 0:
            return 0
        rows[new, lowest] = sign
        total += rows[source, lowest]
        count += 1
    for column in range(width):
        rows[new, column] = sign if rows[source, column] != 0 else 0
    limits[new] = count - 1 if sign > 0 else -count
    return 1


@lean_kernel
def _propagate(rows: Ints, limits: Ints, choice: Ints) -> bool:
    """Settle the entries that a row leaves no room to choose. False if a row is already broken."""
    for row in range(len(limits)):
        room, largest = limits[row], 0
        for column in range(len(choice)):
            entry, is_open = rows[row, column], choice[column] == OPEN
            room -= min(entry, 0) if is_open else entry * choice[column]
            largest = max(largest, abs(entry) if is_open else 0)
        if room < 0:
            return False
        if largest > room:
            for column in range(len(choice)):
                if choice[column] == OPEN and abs(rows[row, column]) > room:
                    choice[column] = 1 if rows[row, column] < 0 else 0
    return True


@lean_kernel
def _scale(rows: Ints, limits: Ints, scaled: Floats, scaled_limits: Floats, high: Floats) -> None:
    """Bring each row's largest entry to 1, and box its slack."""
    height, width = rows.shape
    for row in range(height):
        largest, most_slack = 1, limits[row]
        for column in range(width):
            largest = max(largest, abs(rows[row, column]))
            most_slack -= min(rows[row, column], 0)
        for column in range(width):
            scaled[row, column] = rows[row, column] / largest
        scaled_limits[row] = limits[row] / largest
        high[width + row] = max(most_slack, 0) / largest


@kernel
def _branch(rows: Ints, limits: Ints, gains: Ints, needed: int, best: Ints, effort: int) -> int:
    height, width = rows.shape
    if height * width * FEWEST_PIVOTS > effort:
        return GAVE_UP
    scaled, table = np.empty((height, width)), np.empty((width + 1, height + 1))
    vectors = np.zeros((8, width + height + 1))
    low, high, point, scratch = vectors[0], vectors[1], vectors[2], vectors[3]
    scaled_limits, real_gains, multipliers, reduced = vectors[4], vectors[5], vectors[6], vectors[7]
    basis, outside = np.empty(height, np.int64), np.empty(width, np.int64)
    stack, rounded = np.empty((width + 2, width), np.int64), np.empty(width, np.int64)
    _scale(rows, limits, scaled, scaled_limits, high)
    for column in range(width):
        stack[0, column] = OPEN
        real_gains[column] = gains[column]

    status, depth, age = NONE, 0, PIVOTS_BEFORE_RESTART
    while depth >= 0:
        if effort < 0:
            return GAVE_UP
        choice = stack[depth]
        depth -= 1
        if not _propagate(rows, limits, choice):
            continue
        if age >= PIVOTS_BEFORE_RESTART:
            start_from_slacks(scaled, scaled_limits, real_gains, table, basis, outside)
            age = 0
        for column in range(width):
            low[column], high[column] = max(choice[column], 0), abs(choice[column])
        pivots, stuck = pivot_to_optimum(table, basis, outside, low, high, point, scratch)
        age += pivots
        effort -= (pivots + 3) * (height + 4) * (width + 4)

        # A row that cannot be met gives multipliers that prove it; otherwise the reduced gains give them.
        source = height if stuck < 0 else stuck
        sign = 1.0 if stuck >= 0 and point[basis[stuck]] < low[basis[stuck]] else -1.0
        for row in range(height):
            multipliers[row] = 0.0
        if stuck >= 0 and basis[stuck] >= width:
            multipliers[basis[stuck] - width] = sign
        for column in range(width):
            reduced[column] = real_gains[column] if stuck < 0 else 0.0
            if outside[column] >= width:
                multipliers[outside[column] - width] = sign * table[column, source]
        bound = proven_bound(scaled, scaled_limits, multipliers, low, high, reduced)
        if bound < (needed if stuck < 0 else 0):
            continue
        if stuck >= 0:
            bound = math.inf

        split, doubt, gain = -1, -1.0, 0
        for column in range(width):
            if choice[column] == OPEN and bound - abs(reduced[column]) < needed:
                choice[column] = 1 if reduced[column] > 0 else 0
            rounded[column] = choice[column]
            if choice[column] == OPEN:
                rounded[column] = 1 if point[column] > 0.5 else 0
                weighted = abs(point[column] - rounded[column]) * (abs(real_gains[column]) + 1)
                if split < 0 or weighted > doubt:
                    split, doubt = column, weighted
            gain += gains[column] * rounded[column]
        if gain >= needed and _propagate(rows, limits, rounded):
            status, needed = FOUND, gain + 1
            for column in range(width):
                best[column] = rounded[column]
        if split >= 0 and not bound < needed:
            depth += 2
            for column in range(width):
                stack[depth, column] = choice[column]
            choice[split], stack[depth, split] = 0, 1
    return status

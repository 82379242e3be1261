"""A dense dual simplex for `maximise gains . x` subject to `rows @ x + slack = limits`.

Every variable is boxed, slacks too, so any basis is a valid start and none is ever restored.
Variables are numbered columns first, then slacks. `table[c]` says how the basic variables fall as
the nonbasic variable `outside[c]` rises; its last row holds their values when all those are 0, and
its last column the nonbasic variables' reduced gains.

The simplex only proposes multipliers. `proven_bound` holds for any multipliers, so rounding
errors here can cost time but never change an answer.
"""

from aceei_desktop.analysis.audit.kernels.arrays import Floats, Ints
from aceei_desktop.support.jit import lean_kernel

TOLERANCE = 1e-9
ROUNDING = 2.3e-16


@lean_kernel
def start_from_slacks(
    rows: Floats, limits: Floats, gains: Floats, table: Floats, basis: Ints, outside: Ints
) -> None:
    height, width = rows.shape
    for column in range(width):
        outside[column] = column
        # Far less than one unit in all, and enough to stop equal gains from cycling.
        table[column, height] = gains[column] + 0.01 * (column * 0.6180339887 % 1 + 0.1) / width
        for row in range(height):
            table[column, row] = rows[row, column]
    for row in range(height):
        basis[row] = width + row
        table[width, row] = limits[row]


@lean_kernel
def pivot_to_optimum(
    table: Floats, basis: Ints, outside: Ints, low: Floats, high: Floats, point: Floats, scratch: Floats
) -> tuple[int, int]:
    """Leaves the solution in `point`. Returns the pivots made, and a row that cannot be met or -1."""
    width, height = len(outside), len(basis)
    most = 20 + 2 * (width + height)
    for pivots in range(most):
        for row in range(height):
            scratch[row] = table[width, row]
        for column in range(width):
            variable = outside[column]
            value = point[variable] = high[variable] if table[column, height] > 0 else low[variable]
            if value != 0:
                for row in range(height):
                    scratch[row] -= table[column, row] * value
        leaving, excess, direction = -1, TOLERANCE, 0.0
        for row in range(height):
            variable = basis[row]
            value = point[variable] = scratch[row]
            if value - high[variable] > excess:
                leaving, excess, direction = row, value - high[variable], 1.0
            elif low[variable] - value > excess:
                leaving, excess, direction = row, low[variable] - value, -1.0
        if leaving < 0:
            return pivots, -1

        # The long-step ratio test: pass each variable whose whole range does not absorb the excess.
        for column in range(width):
            slope, gain, variable = table[column, leaving] * direction, table[column, height], outside[column]
            helps = slope < -TOLERANCE if gain > 0 else slope > TOLERANCE
            scratch[column] = abs(gain / slope) if helps and high[variable] > low[variable] else -1.0
        entering = -1
        while excess > TOLERANCE / 2:
            entering, least = -1, 1e300
            for column in range(width):
                if 0 <= scratch[column] < least:
                    entering, least = column, scratch[column]
            if entering < 0:
                return pivots, leaving
            excess -= abs(table[entering, leaving]) * (high[outside[entering]] - low[outside[entering]])
            scratch[entering] = -1.0

        inverse = 1 / table[entering, leaving]
        for row in range(height + 1):
            scratch[row] = table[entering, row] * inverse
            table[entering, row] = -scratch[row]
        table[entering, leaving] = inverse
        for column in range(width + 1):
            factor = table[column, leaving]
            if factor != 0 and column != entering:
                for row in range(height + 1):
                    table[column, row] -= factor * scratch[row]
                table[column, leaving] = factor * inverse
        basis[leaving], outside[entering] = outside[entering], basis[leaving]
    return most, -1


@lean_kernel
def proven_bound(
    rows: Floats, limits: Floats, multipliers: Floats, low: Floats, high: Floats, reduced: Floats
) -> float:
    """The Lagrangian bound, rounded up past any floating-point error.

    `reduced` comes in as the gains, and goes out as what is left of them. No entry of `rows` exceeds 1.
    """
    height, width = rows.shape
    bound = size = 0.0
    for column in range(width):
        size += abs(reduced[column])
    for row in range(height):
        multiplier = multipliers[row]
        if multiplier != 0:
            bound += multiplier * limits[row] + max(0.0, -multiplier * high[width + row])
            size += abs(multiplier) * (abs(limits[row]) + high[width + row] + width)
            for column in range(width):
                reduced[column] -= multiplier * rows[row, column]
    for column in range(width):
        bound += reduced[column] * (high[column] if reduced[column] > 0 else low[column])
    return float(bound + size * (width + height + 8) * ROUNDING)

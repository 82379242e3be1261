"""Chooses among options by simulated annealing, while budgets can keep the order of the lottery.

Nobody then holds a schedule that costs as much as one which a luckier student would prefer. That is the
paper's first shortcut for ruling out envy.
"""

import math
from typing import NamedTuple

from aceei_desktop.solver.kernels.arrays import UNAFFORDABLE, Flags, Ints, int64
from aceei_desktop.solver.kernels.pool import Schedules
from aceei_desktop.support.jit import inner_kernel, lean_kernel

HOPELESS = 14.0
"""A move that adds so many temperatures to the error is refused with no draw."""


class Options(NamedTuple):
    """By option. Students are numbered by rank, from the least lucky."""

    goods: Schedules
    student: Ints
    cost: Ints
    better_cost: Ints


@lean_kernel
def anneal(
    options: Options,
    chosen: Ints,
    excess: Ints,
    is_priced: Flags,
    hot: float,
    cold: float,
    moves: int,
    random: int,
    work: Ints,
    interrupt: Ints,
) -> None:
    """Leave in `chosen` the options of least squared error seen. `random` is a seed from 1 to 2 ** 31 - 2.

    The last good is the padding. `work` has three rows, each one longer than `chosen`.
    """
    students, dearest_below, cheapest_above, best = len(chosen), work[0], work[1], work[2]
    dearest_below[0], cheapest_above[students] = 0, UNAFFORDABLE
    for up in range(students):
        down = students - 1 - up
        dearest_below[up + 1] = max(dearest_below[up], options.cost[chosen[up]])
        cheapest_above[down] = min(cheapest_above[down + 1], options.better_cost[chosen[down]])
    excess[len(excess) - 1], error = -UNAFFORDABLE, 0
    for good in range(len(excess)):
        error += excess[good] ** 2 if is_priced[good] or excess[good] > 0 else 0
    least, is_saved = error, False

    for move in range(moves):
        if error == 0 or interrupt[0]:
            break
        random = random * 48_271 % 2_147_483_647
        new = random * len(options.cost) >> 31
        student = options.student[new]
        old = chosen[student]
        if new == old or options.cost[new] >= cheapest_above[student + 1]:
            continue
        if options.better_cost[new] <= dearest_below[student]:
            continue
        change = _enrol(options.goods[old], int64(-1), excess, is_priced)
        change += _enrol(options.goods[new], int64(1), excess, is_priced)
        if change > 0:
            barrier, random = change / (hot + (cold - hot) * move / moves), random * 48_271 % 2_147_483_647
            if barrier > HOPELESS or random > 2.0**31 * math.exp(-barrier):
                for at in range(options.goods.shape[1]):
                    excess[options.goods[old, at]] += 1
                    excess[options.goods[new, at]] -= 1
                continue
            if not is_saved:
                for at in range(students):
                    best[at] = chosen[at]
                is_saved = True
        chosen[student], error = new, error + change
        if error < least:
            least, is_saved = error, False
        for up in range(student, students):
            dearest = max(dearest_below[up], options.cost[chosen[up]])
            if dearest == dearest_below[up + 1]:
                break
            dearest_below[up + 1] = dearest
        for down in range(student, -1, -1):
            cheapest = min(cheapest_above[down + 1], options.better_cost[chosen[down]])
            if cheapest == cheapest_above[down]:
                break
            cheapest_above[down] = cheapest
    for at in range(students * (error > least)):
        chosen[at] = best[at]


@inner_kernel
def _enrol(goods: Schedules, sign: int, excess: Ints, is_priced: Flags) -> int:
    """Add a student to these goods, or with -1 remove one. Returns the change in squared error."""
    change = 0
    for good in goods:
        before_and_after = 2 * excess[good] + sign
        change += sign * before_and_after * (is_priced[good] | (before_and_after > 0))
        excess[good] += sign
    return change

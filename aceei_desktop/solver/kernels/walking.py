"""The price steps of `auto`, taken on the pools alone."""

from typing import NamedTuple

import numpy as np

from aceei_desktop.solver.kernels.arrays import Floats, Ints
from aceei_desktop.solver.kernels.choosing import FIRST_QUOTA, Board, choose
from aceei_desktop.solver.kernels.easing import ease, relieve
from aceei_desktop.solver.kernels.menus import Menus, clipped, draw_up
from aceei_desktop.solver.kernels.pool import Pools
from aceei_desktop.support.jit import inner_kernel, lean_kernel

UNBALANCED_BUDGETS = 3.0
"""Prices move together only once demand is worth this many budgets more, or less, than the seats."""


class Gait(NamedTuple):
    """The fields of a Plan that the kernels need. A `rate` above 0 makes the step a warm one."""

    rate: float
    reach: float
    momentum: float
    inflation: float
    handover: float
    growth: float
    shrinkage: float
    shortest: float
    longest: float
    power: float
    thrift: float
    effort: float
    focus: float
    heat: float
    give: float
    endurance: float


class Path(NamedTuple):
    """Where prices are, and how they have been moving."""

    prices: Ints
    seats: Ints
    previous: Ints
    stride: Floats  # By section: its own step size.
    velocity: Floats
    heading: Ints  # By section: the sign of its last excess.
    pace: Floats  # One entry: the last step of all prices together, signed.
    fatigue: Floats  # By student: how long they have lately been strained.
    typical_budget: int
    top_price: int


@lean_kernel
def walk(
    pools: Pools,
    menus: Menus,
    board: Board,
    path: Path,
    initial: Ints,
    gait: Gait,
    now: int,
    steps: int,
    hurry: Ints,
) -> tuple[int, int]:
    """Choose among the menus after each of so many price steps, or once if there are none.

    Returns the L1 error plus the number of strained choices, and how many steps were taken.
    """
    prices = path.prices
    error = taken = moved = 0
    for _ in range(max(1, steps)):
        if steps:
            for section in range(len(path.seats)):
                path.previous[section] = prices[section]
            if gait.give > 0 and relieve(pools, menus, initial, gait.endurance, now, path.fatigue):
                ease(pools, menus.excess, prices, gait.give, board.tight)
            _move_together(path, menus.excess, gait.inflation)
            _move_each(path, menus.excess, gait)
            total = largest = 0
            for section in range(len(path.seats)):
                change = abs(prices[section] - path.previous[section])
                repeats = 1 if section < board.counters[FIRST_QUOTA] else pools.schedules.shape[2]
                total, largest = total + change * repeats, max(largest, change)
            moved += min(total, largest * pools.schedules.shape[2])
            taken += 1
        draw_up(pools, prices, path.seats, initial, gait.thrift, gait.give, now, moved, menus)
        error = choose(pools, menus, prices, gait.effort, gait.focus, gait.heat, gait.give, board)
        if error == 0 or hurry[0]:
            break
    return error, taken


@inner_kernel
def _move_together(path: Path, excess: Ints, most: float) -> None:
    """Correct the level of prices, which steps of single prices are slowest to find."""
    prices, overspent, worth = path.prices, 0.0, 1.0
    for section in range(len(path.seats)):
        overspent += float(prices[section]) * excess[section]
        worth += float(prices[section]) * (path.seats[section] + max(0, excess[section]))
    beyond = abs(overspent) - UNBALANCED_BUDGETS * path.typical_budget
    if beyond > 0:
        last = path.pace[0] * np.sign(overspent)
        pace = min(most, 1.3 * last + 1e-4 if last > 0 else -last / 2 if last < 0 else most)
        path.pace[0] = pace * np.sign(overspent)
        for section in range(len(path.seats)):
            if path.seats[section]:
                prices[section] = min(
                    path.top_price, int(prices[section] * (1 + path.pace[0] * beyond / worth))
                )


@inner_kernel
def _move_each(path: Path, excesses: Ints, gait: Gait) -> None:
    prices, stride, velocity = path.prices, path.stride, path.velocity
    for section in range(len(path.seats)):
        excess = clipped(excesses[section], prices[section])
        if gait.rate > 0:
            size = path.seats[section] + 3
            velocity[section] *= gait.momentum * (prices[section] > 0)
            velocity[section] += min(gait.reach, excess / size)
            stride[section] = gait.handover * gait.rate / size
            move = gait.rate * velocity[section]
        elif excess:
            sign = 1 if excess > 0 else -1
            stride[section] *= gait.growth if sign == path.heading[section] else gait.shrinkage
            stride[section] = max(gait.shortest, min(gait.longest, stride[section]))
            path.heading[section] = sign
            move = sign * stride[section] * abs(excess) ** gait.power
        else:
            continue
        ticks = int(move * max(path.typical_budget, prices[section])) + np.sign(excess)
        prices[section] = max(0, min(path.top_price, prices[section] + ticks))

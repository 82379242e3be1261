"""The price steps of `auto`, taken on the pools alone."""

from typing import NamedTuple

import numpy as np

from aceei_desktop.solver.kernels.arrays import Floats, Ints
from aceei_desktop.solver.kernels.choosing import Board, choose
from aceei_desktop.solver.kernels.menus import Menus, clipped, draw_up
from aceei_desktop.solver.kernels.pool import Pools
from aceei_desktop.support.jit import inner_kernel, lean_kernel


class Gait(NamedTuple):
    """How to step. Step sizes are shares of a typical budget, or of the section's price if that is more."""

    rate: float  # Above 0, the warm start: every section steps by this times its relative excess.
    handover: float  # A section's own step size starts as this times its warm step for one seat.
    growth: float  # Multiplies it while the section's excess keeps its sign,
    shrinkage: float  # and when that flips.
    shortest: float
    longest: float
    power: float  # A step is its size times the excess to this power.
    thrift: float  # See `draw_up`.
    effort: float  # Local search makes this many moves for each student with a choice,
    focus: float  # or this many for each section in error, if that is fewer.
    heat: float  # The chance of accepting a move that adds 1 to the error.


class Path(NamedTuple):
    """By section."""

    prices: Ints
    seats: Ints
    stride: Floats
    heading: Ints  # The sign of the last excess.
    typical_budget: int
    top_price: int


@lean_kernel
def walk(
    pools: Pools, menus: Menus, board: Board, path: Path, initial: Ints, gait: Gait, now: int, steps: int
) -> int:
    """Choose among the menus after each of so many price steps, or once if none. Returns the L1 error."""
    error = 0
    for _ in range(max(1, steps)):
        if steps:
            _step(path, menus.excess, gait)
        draw_up(pools, path.prices, path.seats, initial, gait.thrift, now, menus)
        error = choose(pools, menus, path.prices, gait.effort, gait.focus, gait.heat, board)
        if error == 0:
            break
    return error


@inner_kernel
def _step(path: Path, excesses: Ints, gait: Gait) -> None:
    prices, stride = path.prices, path.stride
    for section in range(len(path.seats)):
        excess = clipped(excesses[section], prices[section])
        if gait.rate > 0:
            stride[section] = gait.handover * gait.rate / (path.seats[section] + 3)
            move = gait.rate * max(-1.0, min(1.0, excess / (path.seats[section] + 3)))
        elif excess:
            sign = 1 if excess > 0 else -1
            stride[section] *= gait.growth if sign == path.heading[section] else gait.shrinkage
            stride[section] = max(gait.shortest, min(gait.longest, stride[section]))
            path.heading[section] = sign
            move = sign * stride[section] * abs(excess) ** gait.power
        else:
            continue
        ticks = np.int64(move * max(path.typical_budget, prices[section])) + np.sign(excess)
        prices[section] = max(0, min(path.top_price, prices[section] + ticks))

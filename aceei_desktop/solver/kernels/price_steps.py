"""The price steps of `auto`'s tatonnement, which read the pools and make no search."""

from typing import NamedTuple

import numpy as np

from aceei_desktop.solver.kernels.arrays import Floats, Ints
from aceei_desktop.solver.kernels.local_search import FIRST_QUOTA, ChoiceParams, LocalSearch, choose
from aceei_desktop.solver.kernels.menus import Menus, clipped, list_menus
from aceei_desktop.solver.kernels.pool import Pools
from aceei_desktop.solver.kernels.projection import project, reset_violators
from aceei_desktop.support.jit import by_reference, inner_kernel, lean_kernel

UNBALANCED_BUDGETS = 3.0
"""Prices move together only once demand is worth this many budgets more, or less, than the seats."""


class StepParams(NamedTuple):
    """Steps are in shares of a typical budget. Each good has its own delta, as in Rprop."""

    growth: float = 1.33  # Delta grows so while the excess keeps its sign, and halves when that flips.
    min_delta: float = 5e-6
    max_delta: float = 0.04
    power: float = 0.35  # A step is delta times the excess to this power.
    level_rate: float = 0.4  # All prices also move together, by up to this times the share overspent.
    # Above 0, the step is one of the warm start: this rate times the excess for each seat.
    warm_rate: float = 0.0
    max_excess: float = 1.5  # The excess for each seat counts up to this.


@by_reference
class PricePath(NamedTuple):
    """Where prices are, and how they have been moving. The arrays are by good."""

    prices: Ints
    seats: Ints
    previous: Ints
    delta: Floats
    last_sign: Ints
    level_step: Floats  # One entry: the last step of all prices together, signed.
    violation_steps: Floats  # By student: for how many recent steps their choice has had a violation.
    typical_budget: int
    top_price: int


@lean_kernel
def take_steps(
    pools: Pools,
    menus: Menus,
    search: LocalSearch,
    path: PricePath,
    initial: Ints,
    step: StepParams,
    choice: ChoiceParams,
    now: int,
    steps: int,
    interrupt: Ints,
) -> tuple[int, int]:
    """Choose among the menus after each of so many price steps, or once if there are none.

    Returns the L1 error plus the number of choices with a violation, and how many steps were taken.
    """
    prices, slack = path.prices, choice.budget_slack
    error = taken = moved = 0
    for _ in range(max(1, steps)):
        if steps:
            for good in range(len(path.seats)):
                path.previous[good] = prices[good]
            if slack > 0 and reset_violators(pools, menus, initial, now, path.violation_steps):
                project(pools, menus.excess, prices, slack, search.tight)
            _move_together(path, menus.excess, step.level_rate)
            _move_each(path, menus.excess, step)
            total = largest = 0
            for good in range(len(path.seats)):
                change = abs(prices[good] - path.previous[good])
                repeats = 1 if good < search.counters[FIRST_QUOTA] else pools.schedules.shape[2]
                total, largest = total + change * repeats, max(largest, change)
            moved += min(total, largest * pools.schedules.shape[2])
            taken += 1
        list_menus(pools, prices, path.seats, initial, choice.tie_margin, slack, now, moved, menus)
        error = choose(pools, menus, prices, choice, search)
        if error == 0 or interrupt[0]:
            break
    return error, taken


@inner_kernel
def _move_together(path: PricePath, excess: Ints, most: float) -> None:
    """Correct the level of prices, which steps of single prices are slowest to find."""
    prices, overspent, worth = path.prices, 0.0, 1.0
    for good in range(len(path.seats)):
        overspent += float(prices[good]) * excess[good]
        worth += float(prices[good]) * (path.seats[good] + max(0, excess[good]))
    beyond = abs(overspent) - UNBALANCED_BUDGETS * path.typical_budget
    if beyond > 0:
        last = path.level_step[0] * np.sign(overspent)
        rate = min(most, 1.3 * last + 1e-4 if last > 0 else -last / 2 if last < 0 else most)
        path.level_step[0] = rate * np.sign(overspent)
        for good in range(len(path.seats)):
            if path.seats[good]:
                prices[good] = min(
                    path.top_price, int(prices[good] * (1 + path.level_step[0] * beyond / worth))
                )


@inner_kernel
def _move_each(path: PricePath, excesses: Ints, step: StepParams) -> None:
    prices, delta = path.prices, path.delta
    for good in range(len(path.seats)):
        excess = clipped(excesses[good], prices[good])
        if step.warm_rate > 0:
            size = path.seats[good] + 3
            delta[good] = 0.5 * step.warm_rate / size
            move = step.warm_rate * min(step.max_excess, excess / size)
        elif excess:
            sign = 1 if excess > 0 else -1
            delta[good] *= step.growth if sign == path.last_sign[good] else 0.5
            delta[good] = max(step.min_delta, min(step.max_delta, delta[good]))
            path.last_sign[good] = sign
            move = sign * delta[good] * abs(excess) ** step.power
        else:
            continue
        ticks = int(move * max(path.typical_budget, prices[good])) + np.sign(excess)
        prices[good] = max(0, min(path.top_price, prices[good] + ticks))

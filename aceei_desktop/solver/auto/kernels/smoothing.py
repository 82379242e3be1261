"""Demand when each budget is drawn from a window. That is continuous in prices, and so has slopes."""

import math
from typing import NamedTuple

import numpy as np

from aceei_desktop.solver.kernels.arrays import UNAFFORDABLE, Floats, Ints, int64, ints
from aceei_desktop.solver.kernels.pool import Pools
from aceei_desktop.support.jit import inner_kernel, lean_kernel

TIE_SCALE = 0.25
"""Of two equally good schedules, one dearer by this share of the window is taken e times less often."""

NEGLIGIBLE_TIE = 6.0
LEAST_USE = 0.01
"""A schedule stays in its pool while it is taken this often."""


class SmoothedDemand(NamedTuple):
    """By good, with one more entry for the padding."""

    excess: Floats
    slopes: Floats  # [j, k]: how much demand for k falls for each tick on the price of j.
    # Working space for one student's equally good schedules. By rank in the pool:
    share: Floats
    own_slope: Floats  # How the logarithm of the share falls with the schedule's cost,
    better_slope: Floats  # and rises with the cost of the next better schedule.
    # The goods in any of them; then, by good, sums over them.
    goods: Ints
    mean: Floats
    mean_slope: Floats


def new_smoothed_demand(pools: Pools, goods: int) -> SmoothedDemand:
    slots, size = pools.merit.shape[1], goods + 1
    return SmoothedDemand(
        excess=np.zeros(size),
        slopes=np.zeros((size, size)),
        share=np.zeros(slots),
        own_slope=np.zeros(slots),
        better_slope=np.zeros(slots),
        goods=ints(size),
        mean=np.zeros(size),
        mean_slope=np.zeros(size),
    )


@lean_kernel
def smooth_demand(
    pools: Pools, prices: Ints, seats: Floats, budgets: Ints, window: float, now: int, demand: SmoothedDemand
) -> None:
    """A student takes a schedule when they can afford it, and no better one in their pool.

    `window` is the share by which a budget may lie to either side.
    """
    for good in range(len(prices)):
        demand.excess[good] = -seats[good] if good < len(seats) else 0.0
        for other in range(len(prices)):
            demand.slopes[good, other] = 0.0
    for student in range(len(budgets)):
        ranking, merits, costs = pools.ranking[student], pools.merit[student], pools.cost[student]
        budget, size, width = budgets[student], pools.size[student], window * budgets[student]
        rank, better, better_cost = int64(0), int64(0), int64(UNAFFORDABLE)
        while rank < size and better_cost > max(0, budget - width):
            first, cheapest = rank, int64(ranking[rank])
            while rank < size and merits[ranking[rank]] == merits[ranking[first]]:
                slot, cost = int64(ranking[rank]), 0
                for good in pools.schedules[student, slot]:
                    cost += prices[good]
                costs[slot], rank = cost, rank + 1
                cheapest = slot if cost < costs[cheapest] else cheapest
            if costs[cheapest] < min(better_cost, budget + width):
                _add_equals(
                    pools, student, first, rank, cheapest, better, better_cost, budget, width, now, demand
                )
                better, better_cost = cheapest, costs[cheapest]
    demand.excess[len(seats)] = 0.0


@inner_kernel
def _too_dear(cost: int, budget: int, width: float) -> tuple[float, float]:
    """The chance that the cost exceeds a budget from the window, and the density there (Epanechnikov's)."""
    place = max(-1.0, min(1.0, (cost - budget) / width))
    return 0.5 + 0.75 * place - 0.25 * place**3, 0.75 * (1 - place**2) / width


@inner_kernel
def _add_equals(
    pools: Pools,
    student: int,
    first: int,
    end: int,
    cheapest: int,
    better: int,
    better_cost: int,
    budget: int,
    width: float,
    now: int,
    demand: SmoothedDemand,
) -> None:
    """Add the schedules of ranks `first` to `end`. The cheaper, and more often affordable, take more."""
    ranking, costs, schedules = pools.ranking[student], pools.cost[student], pools.schedules[student]
    share, slopes = demand.share, demand.slopes
    unplaced, better_density = _too_dear(better_cost, budget, width)
    too_dear, density = _too_dear(costs[cheapest], budget, width)
    chance, total, total_better_slope = unplaced - too_dear, 0.0, 0.0
    for rank in range(first, end):
        dearer, share[rank] = (costs[ranking[rank]] - costs[cheapest]) / (TIE_SCALE * width), 0.0
        too_dear, own_density = _too_dear(costs[ranking[rank]], budget, width)
        if dearer < NEGLIGIBLE_TIE and too_dear < unplaced:
            share[rank] = math.exp(-dearer) * (unplaced - too_dear)
            demand.own_slope[rank] = 1 / (TIE_SCALE * width) + own_density / (unplaced - too_dear)
            demand.better_slope[rank] = better_density / (unplaced - too_dear)
            total += share[rank]
            total_better_slope += share[rank] * demand.better_slope[rank]

    listed = 0
    for rank in range(first, end):
        if share[rank] == 0:
            continue
        part, schedule = share[rank] / total, schedules[ranking[rank]]
        if part * chance > LEAST_USE:
            pools.used[student, ranking[rank]] = now
        gained = part * (better_density + chance * (demand.better_slope[rank] - total_better_slope / total))
        lost = part * chance * demand.own_slope[rank]
        for good in schedule:
            demand.excess[good] += part * chance
            for place in range(len(schedule)):
                slopes[schedules[cheapest, place], good] += part * density
                slopes[schedules[better, place], good] -= gained
            if total > chance:
                for other in schedule:
                    slopes[other, good] += lost
                if demand.mean[good] == 0:
                    demand.goods[listed], listed = good, listed + 1
                demand.mean[good] += part
                demand.mean_slope[good] += lost
    # What one of these schedules loses to its cost, the others share.
    for other in demand.goods[:listed]:
        for good in demand.goods[:listed]:
            slopes[other, good] -= demand.mean_slope[other] * demand.mean[good]
    for good in demand.goods[:listed]:
        demand.mean[good] = demand.mean_slope[good] = 0.0

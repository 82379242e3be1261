"""Damped Newton steps on smoothed demand, within a trust region."""

import math

import numpy as np

from aceei_desktop.solver.auto.kernels.linear import solve_linear
from aceei_desktop.solver.auto.kernels.smoothing import SmoothedDemand, new_smoothed_demand, smooth_demand
from aceei_desktop.solver.kernels.arrays import Floats
from aceei_desktop.solver.state import MarketState

STEPS = 3
"""Between two searches."""

MAX_RADIUS = 0.1
"""No step moves a price by more than this share of a budget."""

CLOSE_ENOUGH = 0.1
LINEAR_ITERATIONS = 100


class Newton:
    """Moves the state's prices toward those at which smoothed demand equals `target`."""

    def __init__(self, state: MarketState) -> None:
        self.target = state.seats.astype(float)
        self._state = state
        self._basis = np.zeros((2, min(len(state.seats), LINEAR_ITERATIONS), len(state.padded_prices)))
        self._radius = self._max_radius = MAX_RADIUS
        self._window, self._first_error = 0.0, math.inf

    def take_steps(self, window: float) -> float:
        """Returns the error before them, which shows how much the last search added to the pools."""
        state, prices = self._state, self._state.padded_prices
        demand = self._demand(window)
        error = self._length(demand.excess, demand)
        # The pools lack the schedules of prices far away, so a long move can look better than it is.
        if window == self._window:
            has_misled = error > 1.3 * self._first_error + 1
            limit = max(window / 4, self._max_radius / 3) if has_misled else 1.5 * self._max_radius
            self._max_radius = min(MAX_RADIUS, limit)
        self._window, self._first_error = window, error
        for _ in range(STEPS):
            if error < CLOSE_ENOUGH:
                break
            self._radius = min(self._max_radius, max(self._radius, window / 30))
            before = prices.copy()
            prices[:] = (prices + self._step(demand, error)).round().clip(0, state.top_price)
            predicted = demand.excess - np.einsum("j,jk->k", prices - before, demand.slopes)
            trial = self._demand(window)
            miss, trial_error = (
                self._length(trial.excess - predicted, trial) / error,
                self._length(trial.excess, trial),
            )
            if miss > 1 and trial_error > error:
                prices[:] = before
                self._radius /= 3
            else:
                demand, error = trial, trial_error
                self._radius *= 2 if miss < 0.4 else 1 if miss < 0.7 else 0.7
        return self._first_error

    def _demand(self, window: float) -> SmoothedDemand:
        state = self._state
        state.deadline.check()
        demand = new_smoothed_demand(state.pools, len(state.seats))
        smooth_demand(
            state.pools, state.padded_prices, self.target, state.initial, window, state.round, demand
        )
        return demand

    def _length(self, by_good: Floats, demand: SmoothedDemand) -> float:
        """Over the goods that count toward the clearing error."""
        counted = by_good[(self._state.padded_prices > 0) | (demand.excess > 0)]
        return math.sqrt((counted * counted).sum())

    def _step(self, demand: SmoothedDemand, error: float) -> Floats:
        """Heavily damped, this is the paper's step: delta times the excess. Undamped, it is Newton's."""
        prices = self._state.padded_prices
        radius = self._radius * max(
            self._state.typical_budget, int(prices[:-1][self._state.seats > 0].max(initial=0))
        )
        damping = error / radius
        scale = 1 / (np.abs(demand.slopes.diagonal()) + damping)
        is_free = (prices == 0) & (demand.excess <= 0)
        for _ in range(3):
            step = np.where(is_free, -prices, 0.0)
            residual = (demand.excess - np.einsum("j,jk->k", step, demand.slopes)) * ~is_free
            solve_linear(demand.slopes, damping, residual, scale * ~is_free, self._basis, step)
            if (prices + step >= 0).all():
                break
            is_free |= prices + step < 0
        shortened: Floats = step * min(1, radius / max(1, np.abs(step).max()))
        return shortened

"""The paper's Algorithm 3: tabu search over prices, at the initial budgets."""

import hashlib
import math
from collections.abc import Iterator

import numpy as np

from aceei_desktop.market.units import TICKS
from aceei_desktop.solver.history import History
from aceei_desktop.solver.kernels.arrays import Ints
from aceei_desktop.solver.state import MarketState

GRADIENT_NEIGHBOURS = 12
INDIVIDUAL_NEIGHBOURS = 35
PRICE_CUT = TICKS // 100
PATIENCE = 100
"""The paper searches until time runs out. This ends after so many steps with no new best."""


def run_tabu(state: MarketState, history: History) -> bool:
    random = np.random.default_rng(state.settings.seed)
    prices = (TICKS * random.uniform(1, 1 + state.settings.beta, len(state.seats))).astype(np.int64)
    visited: set[bytes] = set()
    least, idle = math.inf, 0
    while idle < PATIENCE:
        state.evaluate(prices)
        visited.add(_demand_digest(state))
        error = history.record()
        if error == 0:
            return True
        least, idle = min(least, error), 0 if error < least else idle + 1
        best_error = math.inf
        for neighbour in [*_gradient_neighbours(state, random), *_individual_neighbours(state, random)]:
            state.evaluate(neighbour)
            if state.error() < best_error and _demand_digest(state) not in visited:
                prices, best_error = neighbour, state.error()
    return False


def _demand_digest(state: MarketState) -> bytes:
    """Prices are equivalent if they give the same demand and, since error is clipped, the same error."""
    return hashlib.blake2b(state.held().tobytes() + state.excess().tobytes(), digest_size=16).digest()


def _gradient_neighbours(state: MarketState, random: np.random.Generator) -> Iterator[Ints]:
    excess = state.excess()
    longest = TICKS * random.uniform(0.5, 1) / np.abs(excess).max()
    for halvings in range(GRADIENT_NEIGHBOURS):
        yield np.maximum(0, state.prices + (longest / 2**halvings * excess).astype(np.int64))


def _individual_neighbours(state: MarketState, random: np.random.Generator) -> Iterator[Ints]:
    prices, excess, held = state.prices.copy(), state.excess(), state.held()
    adjusted = np.maximum(0, prices - PRICE_CUT) * random.integers(2, size=len(prices))
    for section in np.flatnonzero(excess > 0).tolist():
        adjusted[section] = _price_for_one_fewer(
            state, prices, section, np.flatnonzero((held == section).any(1))
        )
    wrong = random.permutation(np.flatnonzero(excess))
    for merged in np.array_split(wrong, min(len(wrong), INDIVIDUAL_NEIGHBOURS)):
        neighbour = prices.copy()
        neighbour[merged] = adjusted[merged]
        yield neighbour


def _price_for_one_fewer(state: MarketState, prices: Ints, section: int, holders: Ints) -> int:
    """Raise the price past one holder's budget at a time, until one of them gives the section up."""
    prices = prices.copy()
    state.evaluate(prices, holders)
    while (state.pools.schedules[holders, state.pools.choice[holders]] == section).any(1).all():
        spare = state.initial[holders] - state.menus.cost[state.menus.chosen[holders]]
        prices[section] += spare.min() + 1
        state.evaluate(prices, holders[spare == spare.min()])
    return int(prices[section])

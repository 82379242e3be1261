"""The second and third stages of the paper's Remark 1, which follow `tabu` when it does not clear."""

import numpy as np

from aceei_desktop.solver.kernels.arrays import Flags, Ints, ints
from aceei_desktop.solver.kernels.demand import new_workspace
from aceei_desktop.solver.kernels.picking import pick_schedules
from aceei_desktop.solver.kernels.pool import Schedules
from aceei_desktop.solver.packing import pack
from aceei_desktop.solver.state import MarketState

BACKFILL_BONUS = 0.1
RAISES_A_SEARCH = 30
RAISE_GROWTH = 1.08
OVERRUN = (0.0, 0.35, 3.0, 4.0)
LEAST_RAISE = (1e-5, 0.02, 0.02, 1.0)
"""The smallest raise at each degree of overrun, as a share of a budget. The last empties many seats."""


def remove_oversubscription(state: MarketState, prices: Ints) -> None:
    """Raise the prices of overfull sections until none is. Each student keeps a best affordable schedule."""
    state.evaluate(prices)
    raises = ints(len(prices))
    while (is_overfull := _overfull(state)).any():
        # Only a student who holds a raised section can come to want another schedule.
        is_concerned = np.zeros(len(state.initial), np.bool_)
        for _ in range(RAISES_A_SEARCH):
            is_concerned |= is_overfull[state.held()].any(1)
            state.prices[:] = _raised(state, is_overfull, raises)
            raises += is_overfull[:-1]
            state.list_menus()
            if not (is_overfull := _overfull(state)).any():
                break
        state.evaluate(state.prices, np.flatnonzero(is_concerned))


def _overfull(state: MarketState) -> Flags:
    return np.append(state.menus.excess[:-1] > 0, False)


def _raised(state: MarketState, is_overfull: Flags, raises: Ints) -> Ints:
    held, overfull = state.held(), np.flatnonzero(is_overfull)
    holder, place = np.nonzero(is_overfull[held])
    section, excess = held[holder, place], state.menus.excess[overfull]
    budget = state.pools.max_budget[holder]
    spare = budget - state.menus.cost[state.menus.chosen[holder]]
    first = np.searchsorted(np.sort(section), overfull)
    # Just enough that half of those too many must choose again,
    enough = spare[np.lexsort((spare, section))][first + (excess - 1) // 2] + 1
    # and never past the price at which those too many could not buy it even alone.
    highest = budget[np.lexsort((budget, section))][first + excess - 1] + 1
    # Sections that trade the same students would otherwise outbid each other by a tick at a time.
    share = np.exp(np.interp(state.deadline.overrun, OVERRUN, np.log(LEAST_RAISE)))
    least = highest * share * RAISE_GROWTH ** np.minimum(raises[overfull], 150)
    prices = state.prices.copy()
    prices[overfull] = np.minimum(prices[overfull] + np.maximum(enough, least), highest)
    return prices


def backfilled(state: MarketState) -> Schedules:
    """In lottery order, students spend a larger budget on empty seats, until nobody wants to."""
    packed = pack(state.packed.market, state.settings.seed or 0, strict=True, in_turns=True)
    held, seats = state.held(), -state.menus.excess[:-1]
    budgets = (state.initial * (1 + BACKFILL_BONUS)).astype(np.int64)
    workspace = new_workspace(packed.bids, state.deadline.interrupt)
    while pick_schedules(
        packed.bids, state.luckiest_first, seats, state.padded_prices, budgets, held, workspace
    ):
        if state.deadline.overrun > 1:
            break
    return held

"""The second and third stages of the paper's Remark 1, for a market that did not clear."""

import numpy as np

from aceei_desktop.solver.exchange import Exchange
from aceei_desktop.solver.kernels.arrays import Ints, ints
from aceei_desktop.solver.kernels.picking import pick_schedules
from aceei_desktop.solver.kernels.pool import Schedules

BACKFILL_BONUS = 0.1
GRACE_SECONDS = 0.5
"""After a stop, raises grow to a whole budget over this time, so that the solve ends within a second."""


def remove_oversubscription(exchange: Exchange, prices: Ints, budgets: Ints) -> None:
    """Raise the prices of overfull sections until none is. Each student keeps a best affordable schedule."""
    exchange.allow_budgets(budgets, budgets)
    exchange.evaluate(prices)
    raised = ints(len(prices))
    while (excess := exchange.excess()).max(initial=0) > 0:
        held, overfull = exchange.held(), np.flatnonzero(excess > 0)
        holder, place = np.nonzero(np.append(excess > 0, False)[held])
        section = held[holder, place]
        spare = (budgets - exchange.menus.cost[exchange.menus.chosen])[holder]
        first = np.searchsorted(np.sort(section), overfull)
        # Just enough that half of those too many must choose again,
        enough = spare[np.lexsort((spare, section))][first + (excess[overfull] - 1) // 2] + 1
        # and never past the price at which those too many could not buy it even alone.
        highest = budgets[holder][np.lexsort((budgets[holder], section))][first + excess[overfull] - 1] + 1
        # Sections that trade the same students would otherwise outbid each other by a tick at a time.
        haste = min(1.0, exchange.watch.overtime / GRACE_SECONDS)
        least = highest * np.maximum(1e-5 * 1.1 ** np.minimum(raised[overfull], 125), haste**6)
        prices = exchange.prices.copy()
        prices[overfull] = np.minimum(prices[overfull] + np.maximum(enough, least), highest)
        raised[overfull] += 1
        exchange.evaluate(prices, np.flatnonzero(np.append(prices, 0)[held].sum(1) > budgets))


def backfilled(exchange: Exchange) -> Schedules:
    """In lottery order, students spend a larger budget on empty seats, until nobody wants to."""
    held, seats = exchange.held(), -exchange.menus.excess[:-1]
    budgets = (exchange.initial * (1 + BACKFILL_BONUS)).astype(np.int64)
    order, prices = exchange.luckiest_first, exchange.padded_prices
    while pick_schedules(
        exchange.bids, order, seats, prices, budgets, held, ints(len(prices)), exchange.desks[0]
    ):
        if exchange.watch.overtime > GRACE_SECONDS:
            break
    return held

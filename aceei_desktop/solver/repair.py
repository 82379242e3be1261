"""The second and third stages of the paper's Remark 1, for a market that did not clear."""

import numpy as np

from aceei_desktop.solver.exchange import Exchange
from aceei_desktop.solver.kernels.arrays import Flags, Ints, ints
from aceei_desktop.solver.kernels.choosing import choose
from aceei_desktop.solver.kernels.demand import new_desk
from aceei_desktop.solver.kernels.picking import pick_schedules
from aceei_desktop.solver.kernels.pool import Schedules
from aceei_desktop.solver.packing import pack

BACKFILL_BONUS = 0.1
RAISES_A_SEARCH = 30
RAISE_GROWTH = 1.08
HASTE = (0.0, 0.35, 3.0, 4.0)
LEAST_RAISE = (1e-5, 0.02, 0.02, 1.0)
"""The smallest raise at each degree of haste, as a share of a budget. The last empties many seats."""


def remove_oversubscription(exchange: Exchange, prices: Ints, floor: Ints, ceiling: Ints) -> None:
    """Raise the prices of overfull sections until none is. Each student keeps a best affordable schedule.

    Budgets stay free to move within their ranges: without that, each student who is priced out of one
    section overfills two more, and prices run away.
    """
    exchange.allow_budgets(floor, ceiling)
    exchange.evaluate(prices)
    if exchange.excess().clip(0).sum() > len(prices):  # So far off, ranges cost more searches than they save.
        exchange.allow_budgets(exchange.initial, exchange.initial)
        exchange.draw_up()
    raises = ints(len(prices))
    while (is_overfull := _overfull(exchange)).any():
        # Only a student with a raised section on their menu can come to want another schedule.
        is_concerned = np.zeros(len(floor), np.bool_)
        for _ in range(RAISES_A_SEARCH):
            options = exchange.options()
            is_concerned[
                exchange.menus.owner[options[is_overfull[exchange.schedules_of(options)].any(1)]]
            ] = True
            exchange.prices[:] = _raised(exchange, is_overfull, raises)
            raises += is_overfull[:-1]
            exchange.draw_up()
            if not (is_overfull := _overfull(exchange)).any():
                break
        exchange.evaluate(exchange.prices, np.flatnonzero(is_concerned))


def _overfull(exchange: Exchange) -> Flags:
    """Choose among the menus against every error; then, as if all were free, against overfilling alone."""
    for prices in (exchange.padded_prices, ints(len(exchange.padded_prices))):
        choose(exchange.pools, exchange.menus, prices, 1.0, 20.0, 0.05, 0.0, exchange.board())
    return np.append(exchange.menus.excess[:-1] > 0, False)


def _raised(exchange: Exchange, is_overfull: Flags, raises: Ints) -> Ints:
    held, overfull = exchange.held(), np.flatnonzero(is_overfull)
    holder, place = np.nonzero(is_overfull[held])
    section, excess = held[holder, place], exchange.menus.excess[overfull]
    budget = exchange.pools.ceiling[holder]
    spare = budget - exchange.menus.cost[exchange.menus.chosen[holder]]
    first = np.searchsorted(np.sort(section), overfull)
    # Just enough that half of those too many must choose again,
    enough = spare[np.lexsort((spare, section))][first + (excess - 1) // 2] + 1
    # and never past the price at which those too many could not buy it even alone.
    highest = budget[np.lexsort((budget, section))][first + excess - 1] + 1
    # Sections that trade the same students would otherwise outbid each other by a tick at a time.
    share = np.exp(np.interp(exchange.watch.haste, HASTE, np.log(LEAST_RAISE)))
    least = highest * share * RAISE_GROWTH ** np.minimum(raises[overfull], 150)
    prices = exchange.prices.copy()
    prices[overfull] = np.minimum(prices[overfull] + np.maximum(enough, least), highest)
    return prices


def backfilled(exchange: Exchange) -> Schedules:
    """In lottery order, students spend a larger budget on empty seats, until nobody wants to."""
    packed = pack(exchange.packed.market, exchange.settings.seed or 0, strict=True, in_turns=True)
    held, seats = exchange.held(), -exchange.menus.excess[:-1]
    budgets = (exchange.initial * (1 + BACKFILL_BONUS)).astype(np.int64)
    desk = new_desk(packed.bids, exchange.watch.hurry)
    while pick_schedules(
        packed.bids, exchange.luckiest_first, seats, exchange.padded_prices, budgets, held, desk
    ):
        if exchange.watch.haste > 1:
            break
    return held

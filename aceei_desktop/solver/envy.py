"""The EF-TB condition, checked on the exchange's menus."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from aceei_desktop.solver.exchange import Exchange
from aceei_desktop.solver.kernels.arrays import UNAFFORDABLE, Ints, ints
from aceei_desktop.solver.kernels.envy import Shelves, find_envy, new_shelves, part_ranges, shelve, trade


class Conflicts(NamedTuple):
    """In each pair, the first option envies the second, and its other holders ranked below the first."""

    pairs: Ints
    shelves: Shelves

    def holders(self, option: int) -> Iterator[int]:
        """The options with this one's schedule, from this one up the lottery."""
        while option >= 0:
            yield option
            option = int(self.shelves.next_holder[option])


def conflicts(exchange: Exchange, envious: Ints, envied: Ints, *, shortcuts: bool = True) -> Conflicts:
    """Envy by any of the first options toward any of the second, under the settings' rule."""
    menus, rank, prices = exchange.menus, exchange.rank, exchange.padded_prices
    if exchange.settings.envy == "none":
        return Conflicts(ints(0, 2), new_shelves(0, 0))
    if shortcuts:
        richest_below = np.maximum.accumulate(exchange.pools.ceiling[exchange.luckiest_first[::-1]])
        envious = envious[menus.better_cost[envious] <= richest_below[rank[menus.owner[envious]]]]
    # An envied schedule costs at most two leeways more than the part of it that is wanted.
    dear = 2 * int(exchange.leeway.max(initial=0)) if shortcuts else UNAFFORDABLE
    shelves = _shelved(exchange, envied, dear)
    contested = exchange.settings.envy == "contested"
    pairs = ints(8 * len(envious), 2)
    while True:
        count = find_envy(
            exchange.bids,
            exchange.pools,
            menus,
            shelves,
            envious,
            rank,
            prices,
            contested,
            shortcuts,
            pairs,
            exchange.desks[0],
        )
        exchange.watch.check()
        if count <= len(pairs):
            return Conflicts(pairs[:count], shelves)
        pairs = ints(count, 2)


def present_conflicts(exchange: Exchange) -> Conflicts:
    return conflicts(exchange, exchange.menus.chosen, exchange.menus.chosen)


def rule_out_envy(exchange: Exchange) -> bool:
    """Returns whether there was envy. If so, students trade, and the ranges of any still at odds narrow."""
    found = present_conflicts(exchange)
    if len(found.pairs):
        part_envious(exchange, present_conflicts(exchange) if trade_up(exchange) else found)
    return len(found.pairs) > 0


def part_envious(exchange: Exchange, found: Conflicts) -> None:
    part_ranges(exchange.pools, exchange.menus, found.shelves, found.pairs, exchange.rank, exchange.initial)


def trade_up(exchange: Exchange) -> int:
    shelves = _shelved(exchange, exchange.options(), UNAFFORDABLE)
    return trade(exchange.pools, exchange.menus, shelves, exchange.luckiest_first, exchange.rank)


def _shelved(exchange: Exchange, options: Ints, dear: int) -> Shelves:
    menus, rank = exchange.menus, exchange.rank
    shelves = new_shelves(int(menus.first[-1]), len(exchange.seats))
    luckiest_first = options[np.argsort(-rank[menus.owner[options]], kind="stable")]
    shelve(exchange.pools, menus, luckiest_first, rank, exchange.padded_prices, dear, shelves)
    return shelves

"""The EF-TB condition, checked on the exchange's menus."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from aceei_desktop.solver.exchange import Exchange
from aceei_desktop.solver.kernels.arrays import UNAFFORDABLE, Ints, ints
from aceei_desktop.solver.kernels.envy import Shelves, find_envy, new_shelves, part_ranges, shelve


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
    shelves = new_shelves(int(menus.first[-1]), len(exchange.seats))
    if exchange.settings.envy == "none":
        return Conflicts(ints(0, 2), shelves)
    if shortcuts:
        richest_below = np.maximum.accumulate(exchange.pools.ceiling[exchange.luckiest_first[::-1]])
        envious = envious[menus.better_cost[envious] <= richest_below[rank[menus.owner[envious]]]]
    # An envied schedule costs at most two leeways more than the part of it that is wanted.
    dear = 2 * int(exchange.leeway.max(initial=0)) if shortcuts else UNAFFORDABLE
    shelve(
        exchange.pools,
        menus,
        envied[np.argsort(-rank[menus.owner[envied]], kind="stable")],
        rank,
        prices,
        dear,
        shelves,
    )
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
    """Narrow the budget ranges of all who envy or are envied now. Returns whether there were any."""
    pairs, shelves = present_conflicts(exchange)
    part_ranges(exchange.pools, exchange.menus, shelves, pairs, exchange.rank, exchange.initial)
    return len(pairs) > 0

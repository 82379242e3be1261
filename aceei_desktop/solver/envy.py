"""The EF-TB condition, checked on the exchange's menus."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from aceei_desktop.solver.exchange import Exchange
from aceei_desktop.solver.kernels.arrays import UNAFFORDABLE, Ints, ints
from aceei_desktop.solver.kernels.demand import Desk
from aceei_desktop.solver.kernels.envy import Holders, Shelves, find_envy, link_holders, part_ranges, trade


class Conflicts(NamedTuple):
    """In each pair, the first option envies the second, and its other holders ranked below the first."""

    pairs: Ints
    links: Holders

    def holders(self, option: int) -> Iterator[int]:
        """The options with this one's schedule, from this one up the lottery."""
        while option >= 0:
            yield option
            option = int(self.links.above[option])


def conflicts(exchange: Exchange, envious: Ints, envied: Ints, *, shortcuts: bool = True) -> Conflicts:
    """Envy by any of the first options toward any of the second, under the settings' rule."""
    menus, rank, prices = exchange.menus, exchange.rank, exchange.padded_prices
    if exchange.settings.envy == "none":
        return Conflicts(ints(0, 2), Holders(*ints(4, 0)))
    if shortcuts:
        richest_below = np.maximum.accumulate(exchange.pools.ceiling[exchange.luckiest_first[::-1]])
        envious = envious[menus.better_cost[envious] <= richest_below[rank[menus.owner[envious]]]]
    # An envied schedule costs at most two leeways more than the part of it that is wanted.
    dear = 2 * int(exchange.leeway.max(initial=0)) if shortcuts else UNAFFORDABLE
    contested = exchange.settings.envy == "contested"
    links = _linked(exchange, envied, contested and shortcuts, dear)
    shelves = _shelved(exchange, envied, links)
    state = exchange.bids, exchange.pools, menus, shelves

    def search(suspects: Ints, desk: Desk) -> Ints:
        pairs = ints(8 * len(suspects), 2)
        while True:
            work = ints(3, len(prices))
            count = find_envy(*state, suspects, rank, prices, contested, shortcuts, pairs, work, desk)
            if count <= len(pairs):
                return pairs[:count]
            pairs = ints(count, 2)

    seconds = len(envious) * len(shelves.option) * 1e-9
    found = exchange.crew.share(search, envious, seconds)
    exchange.watch.check()
    return Conflicts(np.concatenate(found), links)


def present_conflicts(exchange: Exchange) -> Conflicts:
    return conflicts(exchange, exchange.menus.chosen, exchange.menus.chosen)


def rule_out_envy(exchange: Exchange) -> bool:
    """Returns whether there was envy. If so, students trade, and the ranges of any still at odds narrow."""
    found = present_conflicts(exchange)
    if len(found.pairs):
        part_envious(exchange, present_conflicts(exchange) if trade_up(exchange) else found)
    return len(found.pairs) > 0


def part_envious(exchange: Exchange, found: Conflicts) -> None:
    part_ranges(exchange.pools, exchange.menus, found.links, found.pairs, exchange.rank, exchange.initial)


def trade_up(exchange: Exchange) -> bool:
    """Swap schedules until no luckier student wants to. Returns whether any did."""
    links, rounds = _linked(exchange, exchange.options(), False, UNAFFORDABLE), 0
    while trade(exchange.pools, exchange.menus, links, exchange.luckiest_first, exchange.rank):
        exchange.watch.check()
        rounds += 1
    return rounds > 0


def _linked(exchange: Exchange, options: Ints, priced_only: bool, dear: int) -> Holders:
    menus, bids, prices = exchange.menus, exchange.bids, exchange.padded_prices
    matters = (prices > 0) | (not priced_only)
    if bids.quotas.size:
        matters[bids.section[prices[bids.quotas].any(1)]] = True
    links, table = Holders(*ints(4, menus.first[-1])), ints(2 * len(options) + 1) - 1
    luckiest_first = options[np.argsort(-exchange.rank[menus.owner[options]], kind="stable")]
    link_holders(
        exchange.pools, menus, luckiest_first, prices, matters, len(bids.clashes), dear, table, links
    )
    return links


def _shelved(exchange: Exchange, options: Ints, links: Holders) -> Shelves:
    menus, base = exchange.menus, len(exchange.padded_prices)
    distinct = options[links.lowest[options] == options]
    keys = links.dearest[distinct] * base + links.next_dearest[distinct]
    order = np.argsort(keys, kind="stable")
    distinct, keys = distinct[order], keys[order]
    return Shelves(
        first=np.searchsorted(keys, np.arange(base + 1) * base),
        option=distinct,
        next_dearest=links.next_dearest[distinct],
        run_end=np.searchsorted(keys, keys, "right"),
        cost=menus.cost[distinct],
        rank=exchange.rank[menus.owner[distinct]],
    )

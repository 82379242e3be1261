"""The EF-TB condition, checked on the state's menus."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from aceei_desktop.solver.kernels.arrays import UNAFFORDABLE, Ints, ints
from aceei_desktop.solver.kernels.demand import Workspace
from aceei_desktop.solver.kernels.envy import (
    Holders,
    ScheduleIndex,
    find_envy,
    link_holders,
    narrow_ranges,
)
from aceei_desktop.solver.state import MarketState


class Conflicts(NamedTuple):
    """In each pair, the first option envies the second, and its other holders ranked below the first."""

    pairs: Ints
    links: Holders

    def holders(self, option: int) -> Iterator[int]:
        """The options with this one's schedule, from this one up the lottery."""
        while option >= 0:
            yield option
            option = int(self.links.above[option])


def conflicts(state: MarketState, envious: Ints, envied: Ints, *, shortcuts: bool = True) -> Conflicts:
    """Envy by any of the first options toward any of the second, under the settings' rule."""
    menus, rank, prices = state.menus, state.rank, state.padded_prices
    if state.settings.envy == "none":
        return Conflicts(ints(0, 2), Holders(*ints(4, 0)))
    if shortcuts:
        richest_below = np.maximum.accumulate(state.pools.max_budget[state.luckiest_first[::-1]])
        envious = envious[menus.better_cost[envious] <= richest_below[rank[menus.owner[envious]]]]
    # An envied schedule costs at most two epsilons more than the part of it that is wanted.
    dear = 2 * int(state.epsilon.max(initial=0)) if shortcuts else UNAFFORDABLE
    contested = state.settings.envy == "contested"
    links = _linked(state, envied, contested and shortcuts, dear)
    index = _indexed(state, envied, links)
    arrays = state.bids, state.pools, menus, index

    def search(suspects: Ints, workspace: Workspace) -> Ints:
        pairs = ints(8 * len(suspects), 2)
        while True:
            work = ints(3, len(prices))
            count = find_envy(*arrays, suspects, rank, prices, contested, shortcuts, pairs, work, workspace)
            if count <= len(pairs):
                return pairs[:count]
            pairs = ints(count, 2)

    seconds = len(envious) * len(index.option) * 1e-9
    found = state.workers.share(search, envious, seconds)
    state.deadline.check()
    return Conflicts(np.concatenate(found), links)


def present_conflicts(state: MarketState) -> Conflicts:
    return conflicts(state, state.menus.chosen, state.menus.chosen)


def rule_out_envy(state: MarketState) -> bool:
    """Returns whether there was envy. If so, the budget ranges of the students concerned narrow."""
    found = present_conflicts(state)
    if len(found.pairs):
        narrow_budgets(state, found)
    return len(found.pairs) > 0


def narrow_budgets(state: MarketState, found: Conflicts) -> None:
    narrow_ranges(state.pools, state.menus, found.links, found.pairs, state.rank, state.initial)


def _linked(state: MarketState, options: Ints, priced_only: bool, dear: int) -> Holders:
    menus, bids, prices = state.menus, state.bids, state.padded_prices
    matters = (prices > 0) | (not priced_only)
    if bids.quotas.size:
        matters[bids.section[prices[bids.quotas].any(1)]] = True
    links, table = Holders(*ints(4, menus.first[-1])), ints(2 * len(options) + 1) - 1
    luckiest_first = options[np.argsort(-state.rank[menus.owner[options]], kind="stable")]
    link_holders(state.pools, menus, luckiest_first, prices, matters, len(bids.clashes), dear, table, links)
    return links


def _indexed(state: MarketState, options: Ints, links: Holders) -> ScheduleIndex:
    menus, base = state.menus, len(state.padded_prices)
    distinct = options[links.lowest[options] == options]
    keys = links.dearest[distinct] * base + links.next_dearest[distinct]
    order = np.argsort(keys, kind="stable")
    distinct, keys = distinct[order], keys[order]
    return ScheduleIndex(
        first=np.searchsorted(keys, np.arange(base + 1) * base),
        option=distinct,
        next_dearest=links.next_dearest[distinct],
        run_end=np.searchsorted(keys, keys, "right"),
        cost=menus.cost[distinct],
        rank=state.rank[menus.owner[distinct]],
    )

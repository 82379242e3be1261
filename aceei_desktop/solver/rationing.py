"""Makes a timetable of prices that do not clear: rations what is overfull, then gives out the empty seats.

Every schedule stays valid and affordable. Some may not be the best that their budgets buy.
"""

import numpy as np

from aceei_desktop.solver.kernels.arrays import FINISH, UNAFFORDABLE, Ints, ints
from aceei_desktop.solver.kernels.augmenting import augment, new_paths
from aceei_desktop.solver.kernels.demand import new_workspace
from aceei_desktop.solver.kernels.picking import pick_schedules
from aceei_desktop.solver.kernels.pool import Schedules
from aceei_desktop.solver.packing import pack
from aceei_desktop.solver.state import MarketState, Solution

TOLERATED = 0.01
"""Prices are cut only if more than this share of the seats would otherwise be lost."""

MOST_GAIN = 3
"""And for at most this many seats for each one lost, so that a near miss stays near."""


def ration(state: MarketState, start: Solution) -> Solution:
    rationing = _Rationing(state, start.held.copy())
    prices, sections = np.append(start.prices, 0), len(state.packed.sections)
    demand = state.enrolled(start.held)[:sections]
    capacity = state.seats[:sections]
    expected = max(
        demand.sum(), np.where(prices[:sections] > 0, capacity, np.minimum(demand, capacity)).sum()
    )

    displaced = rationing.displace_unluckiest()
    max_budget = state.initial + state.epsilon
    rationing.choose_again(displaced, prices, np.maximum(start.budgets, state.initial))
    rationing.augment(displaced, prices, max_budget, expected)
    lost = int(expected) - state.seats_filled(rationing.held)
    if lost > TOLERATED * expected:
        unlimited = np.full(len(max_budget), UNAFFORDABLE - 1)
        has_links = np.diff(state.bids.first_tree) > 0
        rationing.choose_again(state.luckiest_first[has_links[state.luckiest_first]], prices * 0, unlimited)
        rationing.augment(state.luckiest_first, prices * 0, unlimited, MOST_GAIN * lost)
        prices = _affordable(prices, rationing.held, max_budget)
    return Solution(
        prices[:-1], np.maximum(start.budgets, prices[rationing.held].sum(axis=1)), rationing.held
    )


class _Rationing:
    """Students take their turns luckiest first."""

    def __init__(self, state: MarketState, held: Schedules) -> None:
        self.held, self._state = held, state

    def displace_unluckiest(self) -> Ints:
        """Each holder of a seat that does not exist gives up their schedule. Returns who did."""
        state, order = self._state, self._state.luckiest_first
        goods = self.held[order].ravel()
        by_good = np.argsort(goods, kind="stable")
        place = np.arange(len(goods)) - np.searchsorted(goods[by_good], goods[by_good])
        is_too_many = place >= np.append(state.seats, len(goods))[goods[by_good]]
        displaced: Ints = order[np.unique(by_good[is_too_many] // self.held.shape[1])]
        self.held[displaced] = len(state.seats)
        return displaced

    def choose_again(self, students: Ints, prices: Ints, budgets: Ints) -> None:
        """Each takes the best affordable schedule of their own and the empty seats."""
        state, bids = self._state, self._state.bids
        if state.packed.quotas:
            bids = pack(state.packed.market, state.settings.seed or 0, in_turns=True).bids
        workspace = new_workspace(bids, ints(1) + FINISH)
        pick_schedules(bids, students, self._seats_left(), prices, budgets, self.held, workspace)

    def augment(self, students: Ints, prices: Ints, budgets: Ints, most: int) -> None:
        """One more section a turn, for as long as an augmenting path leads to an empty seat."""
        bids, seats = self._state.bids, self._seats_left()
        paths, workspace = new_paths(bids), new_workspace(bids, ints(1))
        while gained := augment(
            bids, students, seats, prices, budgets, self.held, int(most), paths, workspace
        ):
            most -= gained

    def _seats_left(self) -> Ints:
        return self._state.seats - self._state.enrolled(self.held)


def _affordable(prices: Ints, held: Schedules, budgets: Ints) -> Ints:
    """Cut each price by the largest share by which one of its holders is over budget."""
    shares = np.ones(len(prices))
    cost = prices[held].sum(axis=1)
    over = np.flatnonzero(cost > budgets)
    np.minimum.at(shares, held[over], ((budgets[over] - 1) / cost[over])[:, None])
    return (prices * shares).astype(np.int64)

"""The two mechanisms that A-CEEI is compared with. Students take turns in the order of their draws."""

from collections.abc import Mapping

import numpy as np

from aceei_desktop.market.model import Market
from aceei_desktop.solver.kernels.arrays import BONUS, Ints, ints
from aceei_desktop.solver.kernels.demand import new_workspace
from aceei_desktop.solver.kernels.picking import pick_schedules, pick_sections
from aceei_desktop.solver.kernels.pool import Schedules
from aceei_desktop.solver.packing import PackedMarket, pack


def hbs_draft(market: Market, seed: int) -> dict[str, tuple[str, ...]]:
    """Each takes their best valid section with a seat, and its links; the order reverses every round."""
    packed = pack(market, seed, in_turns=True)
    bids, held = packed.bids, packed.nothing_held()
    order, progress = np.argsort(-packed.draws), ints(len(held), 2)
    free, workspace = ints(bids.goods + 1), new_workspace(bids, ints(1))
    pick_sections(
        bids, order, packed.seats.copy(), free, held, progress, ints(2, bids.forest_size), workspace
    )
    return packed.schedules(held)


def serial_dictatorship(market: Market, seed: int) -> dict[str, tuple[str, ...]]:
    """Each takes their best whole schedule from the seats that are left."""
    packed = pack(market, seed, in_turns=True)
    free, budgets = ints(len(packed.seats) + 1), ints(len(packed.students))
    return packed.schedules(_in_turn(packed, packed.seats.copy(), free, budgets))


def best_affordable(
    packed: PackedMarket, prices: Mapping[str, int], quota_prices: Mapping[str, int], budgets: Ints
) -> Schedules:
    """Each student's best schedule at these prices, however few the seats."""
    listed = [prices[s.id] for s in packed.sections] + [quota_prices.get(q.name, 0) for q in packed.quotas]
    return _in_turn(packed, ints(len(listed)) + BONUS, np.array([*listed, 0], np.int64), budgets)


def _in_turn(packed: PackedMarket, seats: Ints, prices: Ints, budgets: Ints) -> Schedules:
    held, workspace = packed.nothing_held(), new_workspace(packed.bids, ints(1))
    pick_schedules(packed.bids, np.argsort(-packed.draws), seats, prices, budgets, held, workspace)
    return held

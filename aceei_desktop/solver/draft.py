"""The two mechanisms that A-CEEI is compared with. Students take turns in the order of their draws."""

import numpy as np

from aceei_desktop.market.model import Market
from aceei_desktop.solver.kernels.arrays import ints, new_desk
from aceei_desktop.solver.kernels.picking import pick_schedules, pick_sections
from aceei_desktop.solver.packing import pack


def hbs_draft(market: Market, seed: int) -> dict[str, tuple[str, ...]]:
    """Each takes their best valid section with a seat; the order reverses every round."""
    packed = pack(market, seed)
    held = packed.nothing_held()
    pick_sections(packed.bids, np.argsort(-packed.draws), packed.seats.copy(), held)
    return packed.schedules(held)


def serial_dictatorship(market: Market, seed: int) -> dict[str, tuple[str, ...]]:
    """Each takes their best whole schedule from the seats that are left."""
    packed = pack(market, seed)
    held, desk = packed.nothing_held(), new_desk(packed.bids, ints(1))
    free, offer = ints(2, len(packed.sections) + 1)
    order = np.argsort(-packed.draws)
    pick_schedules(packed.bids, order, packed.seats.copy(), free, ints(len(order)), held, offer, desk)
    return packed.schedules(held)

"""The arrays that the kernels share. Sections and students are numbered in the order of their IDs.

The goods are the sections, then the quotas.
"""

from collections.abc import Callable
from typing import Any, NamedTuple, cast

import numpy as np
from numpy.typing import NDArray

from aceei_desktop.support.jit import by_reference

Ints = NDArray[np.int64]
Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]
Indices = NDArray[np.uint32]
"""Unsigned, so that numba does not test each look-up for a negative index."""

int64 = cast(Callable[[Any], int], np.int64)
"""Widens an index or a literal, so that numba compiles one version of a kernel and sums stay integers."""

BONUS = 1 << 61
"""The paper's B. A schedule's merit is its utility, plus this if it meets every requirement."""

UNAFFORDABLE = 1 << 50
"""A price above every budget."""


@by_reference
class Bids(NamedTuple):
    """Each student's choice problem, with their fixed sections already taken into account.

    Student i owns `first_bid[i]:first_bid[i + 1]` of the bid arrays, and likewise for rows and pairs.
    A row says that the sum of `coefficients[row_kind]` over a schedule is at most `row_limit`. An
    `at least` rule is a row of negated numbers, so requirements are the rows with a negative limit.

    A student with links has trees, which `forest` describes. Their bids are in the order of its options.
    """

    clashes: Flags
    coefficients: Ints
    width: Ints  # No valid schedule holds more sections than this.
    first_bid: Ints
    section: Indices
    weight: Ints
    max_gain: Ints  # The weight, plus the positive pairs that this bid carries. Bids descend by it.
    clique: Indices  # A student's bids with the same number all clash. With trees, it is their option.
    first_row: Ints
    row_kind: Ints
    row_limit: Ints
    row_quota: Ints  # Where students take turns: the quota whose seats left are the limit, or 0.
    first_pair: Ints
    pair_carrier: Ints  # The two ends of a pair, counted from the student's first bid.
    pair_partner: Ints
    pair_adjustment: Ints
    goods: int
    most_goods: int  # In one schedule, which holds a quota once for each seat that counts toward it.
    quotas: NDArray[np.uint16]  # By bid: the quotas that it counts toward, padded with `goods`.
    first_tree: Ints
    trees: Ints  # Where each student's trees begin, then the trees themselves.
    forest_size: int
    slots: NDArray[np.uint16]  # By section: the multipliers of its time slots, padded with the last one.
    multipliers: Floats  # By student: where their next search over trees starts tuning.


@by_reference
class PlainWorkspace(NamedTuple):
    """For one search of a student without links."""

    interrupt: Ints  # One entry, which another thread may set: RUN, FINISH or ABANDON.
    price: Ints
    order: Indices
    coefficient: Ints  # By row, then bid.
    least: Ints  # By row: its smallest and largest coefficient, in size.
    most: Ints
    held: Ints
    cheapest: Ints  # The least prices of the cliques, in rising order.
    # By depth in the search.
    candidates: Indices
    length: Ints
    position: Ints
    taken: Indices
    value: Ints
    pending: Ints
    money: Ints
    slots: Ints
    room: Ints
    relaxed: Floats
    # The Lagrangian bound.
    multipliers: Floats  # Money, slots, then rows.
    trial: Floats
    slope: Floats
    scale: Floats
    reduced: Floats
    clique_best: Floats
    clique_leader: Indices
    clique_stamp: Ints
    ranked: Indices
    # The answer: how many bids, and which.
    tally: Ints
    found: Indices


SIZE, STAMP, CUT_SHORT = range(3)
"""The entries of `PlainWorkspace.tally`."""

RUN, FINISH, ABANDON = range(3)
"""Past RUN, a long search settles for the best schedule seen. At ABANDON, work is dropped half done."""


def new_plain_workspace(bids: Bids, interrupt: Ints) -> PlainWorkspace:
    items = int(np.diff(bids.first_bid).max(initial=0)) + 1
    rows = int(np.diff(bids.first_row).max(initial=0))
    depths = int(bids.width.max(initial=0)) + 1
    return PlainWorkspace(
        interrupt=interrupt,
        price=ints(items),
        order=indices(items),
        coefficient=ints(rows, items),
        least=ints(rows),
        most=ints(rows),
        held=ints(items),
        cheapest=ints(items),
        candidates=indices(depths, items),
        length=ints(depths),
        position=ints(depths),
        taken=indices(depths),
        value=ints(depths),
        pending=ints(depths),
        money=ints(depths),
        slots=ints(depths),
        room=ints(depths, rows),
        relaxed=np.zeros((depths, items)),
        multipliers=np.zeros(rows + 2),
        trial=np.zeros(rows + 2),
        slope=np.zeros(rows + 2),
        scale=np.zeros(rows + 2),
        reduced=np.zeros(items),
        clique_best=np.zeros(items),
        clique_leader=indices(items),
        clique_stamp=ints(items),
        ranked=indices(items + 1),
        tally=ints(3),
        found=indices(bids.most_goods + 1),
    )


def ints(*shape: int) -> Ints:
    return np.zeros(shape, np.int64)


def indices(*shape: int) -> Indices:
    return np.zeros(shape, np.uint32)

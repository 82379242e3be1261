"""The choice problem of a student whose sections have links, as a forest.

A *part* is a set of bids of which at most one is held, such as the labs of a course. Its *options* are
groups of bids that links and rules treat alike; the first option is to hold none. Linked parts form a
tree, in which each option of a parent allows a *set* of the options of each child.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from aceei_desktop.solver.kernels.arrays import Bids, Flags, Floats, Indices, Ints, ints
from aceei_desktop.solver.kernels.shaping import scramble
from aceei_desktop.support.jit import by_reference, inner_kernel

Records = Any
"""A NumPy array of one of the record types below."""

VALUE, MONEY, ROWS = range(3)
"""The terms of the Lagrangian bound. Time slots follow the rows."""

CURRENT, TRIAL, SLOPE, NODE, OPTIONAL_ROOT, REQUIRED_ROOT = range(6)
"""The rows of `Forest.multipliers`. The last two are for a search without, and with, the requirements."""


def _record(whole: str, real: str = "") -> np.dtype[Any]:
    fields = [(name, "i8") for name in whole.split()] + [(name, "f8") for name in real.split()]
    return np.dtype((np.record, fields))


_BID = _record("section option weight max_gain price is_open propagated", "reduced")

_OPTION = _record(
    "part is_bid first_bid end_bid "  # Without `is_bid`, its sections are only accepted for a link.
    "first_edge first_link end_link "  # In `pool`: the set that it allows each child, then its links' sets.
    "scan_from is_open is_stale is_allowed "
    "is_roomy "  # It has many open bids, of one weight and price, so it is seated last.
    "open_bids leader own_max_gain own_cost "  # The best of its own open bids.
    "count max_gain cost",  # With the subtree below. A count of 0 means that it cannot be held.
    "own_relaxed relaxed",
)

_SET = _record("first end is_feasible leader max_gain cost", "relaxed")

_PART = _record(
    "parent edge component "  # It is its parent's child number `edge`.
    "first_option end_option first_set end_set "
    "is_needed is_stale failures "
    "count live sole "  # How many bids and options remain, and the last such option.
    "is_rival "  # Whether it is a root that competes for the places left; see `places`.
    "firm_set "  # The set that it must choose from, or -1 while its parent may yet change that.
    "pick pick_bid favourite is_wanted",  # The schedule last built.
    "regret",
)

_SEARCH = _record(
    "student bids options parts rows pairs terms "
    "places gain_toll "
    "budget required best trail_size reach is_thorough was_seated "
    "spare_max_gain spare_money",  # By how much each bound passes its test.
    "spare_relaxed relaxed_toll magnitude",
)


@by_reference
class Forest(NamedTuple):
    """One thread's working space. Every number is counted from the loaded student's first."""

    search: Records  # One record.
    bids: Records
    options: Records
    sets: Records
    parts: Records
    pool: Ints
    pairs: Ints  # Carrier, partner, adjustment.
    limits: Ints  # By row: its limit, its largest coefficient in size, and the room that is spare.
    usage: Ints  # By option, then row: its own coefficient, and the least with the subtree below.
    set_usage: Ints
    multipliers: Floats
    trail: Ints  # What has been closed: a bid, or the number of bids plus an option; ~bid for propagated.
    stack: Ints
    held: Indices
    rivals: Ints
    gains: Floats
    clashes: Flags
    slots: NDArray[np.uint16]


LIMIT, LARGEST, SPARE = range(3)
OWN, LEAST = range(2)

NEW_MULTIPLIERS, NEW_BIDS = 1, 2
"""Why an option is stale."""


def new_forest(bids: Bids) -> Forest:
    size = bids.forest_size
    rows, pairs = (int(np.diff(first).max(initial=0)) for first in (bids.first_row, bids.first_pair))
    search = np.zeros(1, _SEARCH)
    search["student"] = -1
    return Forest(
        search=search,
        bids=np.zeros(size, _BID),
        options=np.zeros(size, _OPTION),
        sets=np.zeros(size, _SET),
        parts=np.zeros(size, _PART),
        pool=ints(size),
        pairs=ints(pairs, 3),
        limits=ints(rows, 3),
        usage=ints(size, rows, 2),
        set_usage=ints(size, rows),
        multipliers=np.zeros((REQUIRED_ROOT + 1, bids.multipliers.shape[2])),
        trail=ints(4 * size),
        stack=ints(2 * size, 5),
        held=np.zeros(size, np.uint32),
        rivals=ints(size),
        gains=np.zeros(size + 1),
        clashes=bids.clashes,
        slots=bids.slots,
    )


@inner_kernel
def load_forest(bids: Bids, student: int, forest: Forest) -> None:
    search = forest.search[0]
    if search.student != student:
        search.student, search.terms = student, forest.multipliers.shape[1]
        _copy_trees(bids, student, forest)
        _copy_bids(bids, student, forest)
    for at in range(search.parts):
        forest.parts[at].is_needed = forest.parts[at].failures = forest.parts[at].is_rival = 0
    for row in range(search.rows):
        forest.limits[row, LIMIT] = bids.row_limit[bids.first_row[student] + row]
    for required in range(2):
        for term in range(search.terms):
            forest.multipliers[OPTIONAL_ROOT + required, term] = bids.multipliers[student, required, term]


@inner_kernel
def keep_multipliers(bids: Bids, student: int, forest: Forest) -> None:
    """Prices change little from round to round, so the student's next search starts from these."""
    for required in range(2):
        for term in range(forest.search[0].terms):
            bids.multipliers[student, required, term] = forest.multipliers[OPTIONAL_ROOT + required, term]


@inner_kernel
def _copy_trees(bids: Bids, student: int, forest: Forest) -> None:
    """Reads what `link_trees.encode` wrote."""
    trees, pool = bids.trees, forest.pool
    parts = options = sets = pooled = 0
    for component in range(bids.first_tree[student], bids.first_tree[student + 1]):
        at, first_part, first_option, first_set = trees[component], parts, options, sets
        part_count, at = trees[at], at + 1
        for _ in range(part_count):
            part = forest.parts[parts]
            part.parent = trees[at] + first_part if trees[at] >= 0 else -1
            part.edge, part.component = trees[at + 1], first_part
            part.first_option, part.end_option = options, options + trees[at + 2]
            part.first_set, part.end_set = first_set + trees[at + 3], first_set + trees[at + 4]
            at += 5
            while options < part.end_option:
                option, options = forest.options[options], options + 1
                option.part, option.is_bid, option.first_bid, option.end_bid = parts, trees[at], 0, 0
                option.first_edge, option.first_link = pooled, pooled + trees[at + 1]
                option.end_link = option.first_link + trees[at + 2]
                at += 3
                while pooled < option.end_link:
                    pool[pooled], pooled, at = first_set + trees[at], pooled + 1, at + 1
            parts += 1
        set_count, at = trees[at], at + 1
        for _ in range(set_count):
            listed = forest.sets[sets]
            listed.first, listed.end, at, sets = pooled, pooled + trees[at], at + 1, sets + 1
            while pooled < listed.end:
                pool[pooled], pooled, at = first_option + trees[at], pooled + 1, at + 1
    forest.search[0].parts, forest.search[0].options = parts, options


@inner_kernel
def _copy_bids(bids: Bids, student: int, forest: Forest) -> None:
    search, first = forest.search[0], bids.first_bid[student]
    search.bids = bids.first_bid[student + 1] - first
    search.rows = bids.first_row[student + 1] - bids.first_row[student]
    search.pairs = bids.first_pair[student + 1] - bids.first_pair[student]
    for at in range(search.bids):
        bid = forest.bids[at]
        bid.section, bid.option = bids.section[first + at], bids.clique[first + at]
        bid.weight, bid.max_gain = bids.weight[first + at], bids.max_gain[first + at]
        option = forest.options[bid.option]
        if option.end_bid == 0:
            option.first_bid = at
        option.end_bid = at + 1
    for row in range(search.rows):
        forest.limits[row, LARGEST] = 1
    for at in range(search.options):
        option = forest.options[at]
        size = option.end_bid - option.first_bid
        # Students who are indifferent between sections spread over them.
        option.scan_from = scramble(student, at) % max(1, size)
        for row in range(search.rows):
            kind, own = bids.row_kind[bids.first_row[student] + row], 0
            if size:
                own = bids.coefficients[kind, forest.bids[option.first_bid].section]
            forest.usage[at, row, OWN] = own
            forest.limits[row, LARGEST] = max(forest.limits[row, LARGEST], abs(own))
    for pair in range(search.pairs):
        source = bids.first_pair[student] + pair
        forest.pairs[pair, 0], forest.pairs[pair, 1] = bids.pair_carrier[source], bids.pair_partner[source]
        forest.pairs[pair, 2] = bids.pair_adjustment[source]

"""Augmenting paths, as in bipartite matching: a student gains a seat, and others move to free it."""

from typing import NamedTuple

import numpy as np

from aceei_desktop.solver.kernels.arrays import SIZE, Bids, Flags, Floats, Ints, int64, ints
from aceei_desktop.solver.kernels.demand import Workspace, has_links, seat_price
from aceei_desktop.solver.kernels.picking import holds, occupy, release, room_left, write_found
from aceei_desktop.solver.kernels.pool import Schedules, price_of
from aceei_desktop.support.jit import inner_kernel, lean_kernel

NONE = -1


class Paths(NamedTuple):
    """A breadth-first search over full sections. A move is a bid to take, and a bid to give up or NONE."""

    owner: Ints  # By bid.
    by_section: Ints  # The bids in order of section,
    first: Ints  # and where those of each section begin.
    queue: Ints
    moves: Ints  # By section: the move that wants a seat in it.
    is_seen: Flags  # A section stays so once no path from it has been found.
    best: Ints  # The best move yet to an empty seat,
    loss: Floats  # and what it loses, as a share of the student's greatest weight.


def new_paths(bids: Bids) -> Paths:
    sections, by_section = len(bids.clashes), np.argsort(bids.section, kind="stable")
    return Paths(
        owner=np.repeat(np.arange(len(bids.width)), np.diff(bids.first_bid)),
        by_section=by_section,
        first=np.searchsorted(bids.section[by_section], np.arange(sections + 1)),
        queue=ints(sections),
        moves=ints(sections, 2),
        is_seen=np.zeros(sections, np.bool_),
        best=ints(2),
        loss=np.zeros(1),
    )


@lean_kernel
def augment(
    bids: Bids,
    order: Ints,
    seats: Ints,
    prices: Ints,
    budgets: Ints,
    held: Schedules,
    most: int,
    paths: Paths,
    workspace: Workspace,
) -> int:
    """In turn, each gains one section by a shortest path, until `most` have. Returns how many did.

    Of the last moves on offer, the one that loses least weight is made. Students with links stay put.
    """
    gained, best = 0, paths.best
    for student in order:
        if gained >= most:
            break
        paths.loss[0], head = np.inf, 0
        tail = _list_moves(bids, student, int64(NONE), held, seats, prices, budgets, int64(0), paths)
        while head < tail and paths.loss[0] == np.inf:
            section, head = paths.queue[head], head + 1
            for old in paths.by_section[paths.first[section] : paths.first[section + 1]]:
                if holds(held[paths.owner[old]], section):
                    tail = _list_moves(bids, paths.owner[old], old, held, seats, prices, budgets, tail, paths)
        if paths.loss[0] == np.inf:
            continue
        for section in paths.queue[:tail]:
            paths.is_seen[section] = False
        # From the empty seat back. A student who is on the path twice may be unable to make both moves.
        new, old, mover = best[0], best[1], paths.owner[best[0]]
        while _may_move(bids, mover, new, old, held[mover], seats, prices, budgets[mover]):
            _move(bids, mover, new, old, held[mover], seats, workspace)
            if old == NONE:
                gained += 1
                break
            new, old = paths.moves[bids.section[old], 0], paths.moves[bids.section[old], 1]
            mover = paths.owner[new]
    return gained


@inner_kernel
def _list_moves(
    bids: Bids,
    student: int,
    old: int,
    held: Schedules,
    seats: Ints,
    prices: Ints,
    budgets: Ints,
    tail: int,
    paths: Paths,
) -> int:
    """Queue the full sections that the student could move to, and note a better move to an empty seat."""
    if has_links(bids, student):
        return tail
    first = bids.first_bid[student]
    for new in range(first, bids.first_bid[student + 1]):
        section = bids.section[new]
        if paths.is_seen[section] and seats[section] <= 0:
            continue
        if not _may_move(bids, student, new, old, held[student], seats, prices, budgets[student]):
            continue
        loss = ((bids.weight[old] if old != NONE else 0) - bids.weight[new]) / bids.max_gain[first]
        if seats[section] <= 0:
            paths.is_seen[section], paths.queue[tail], tail = True, section, tail + 1
            paths.moves[section, 0], paths.moves[section, 1] = new, old
        elif loss < paths.loss[0]:
            paths.best[0], paths.best[1], paths.loss[0] = new, old, loss
    return tail


@inner_kernel
def _may_move(
    bids: Bids, student: int, new: int, old: int, own: Schedules, seats: Ints, prices: Ints, budget: int
) -> bool:
    """Whether the schedule stays valid, affordable and as near its requirements, given a seat."""
    section, sections = int64(bids.section[new]), len(bids.clashes)
    leaving = int64(bids.section[old]) if old != NONE else sections
    size = 0
    for kept in own:
        if kept < sections and kept != leaving:
            size += 1
            if kept == section or bids.clashes[kept, section]:
                return False
    refund = seat_price(bids, old, prices) if old != NONE else 0
    if size >= bids.width[student] or bids.weight[new] <= 0 or new == old:
        return False
    if price_of(own, prices) - refund + seat_price(bids, new, prices) > budget:
        return False
    for quota in bids.quotas[new]:
        has_seat = quota == bids.goods or seats[quota] > 0
        for at in range(bids.quotas.shape[1] * (old != NONE)):
            has_seat |= bids.quotas[old, at] == quota
        if not has_seat:
            return False
    for row in range(bids.first_row[student], bids.first_row[student + 1]):
        coefficients = bids.coefficients[bids.row_kind[row]]
        added = coefficients[section] - (coefficients[leaving] if old != NONE else 0)
        if added > max(0, room_left(bids, row, own)):
            return False
    first = bids.first_bid[student]
    for pair in range(bids.first_pair[student], bids.first_pair[student + 1]):
        one, other = first + bids.pair_carrier[pair], first + bids.pair_partner[pair]
        if bids.pair_adjustment[pair] < 0 and new in (one, other):
            partner = one + other - new
            if partner != old and holds(own, int64(bids.section[partner])):
                return False
    return True


@inner_kernel
def _move(
    bids: Bids, student: int, new: int, old: int, own: Schedules, seats: Ints, workspace: Workspace
) -> None:
    first, size = bids.first_bid[student], 0
    for bid in range(first, bids.first_bid[student + 1]):
        if bid == new or (bid != old and holds(own, int64(bids.section[bid]))):
            workspace.found[size], size = bid - first, size + 1
    workspace.tally[SIZE] = size
    release(bids, student, own, seats)
    write_found(bids, student, own, workspace)
    occupy(own, seats)

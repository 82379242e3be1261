"""A student's demand, by the search that suits them."""

from typing import NamedTuple

from aceei_desktop.solver.kernels.arrays import (
    BONUS,
    SIZE,
    Bids,
    Indices,
    Ints,
    PlainWorkspace,
    int64,
    new_plain_workspace,
)
from aceei_desktop.solver.kernels.forest import Forest, load_forest, new_forest
from aceei_desktop.solver.kernels.linked_search import best_linked_utility
from aceei_desktop.solver.kernels.search import arrange, best_utility
from aceei_desktop.support.jit import by_reference, inner_kernel


@by_reference
class Workspace(NamedTuple):
    """One thread's working space for one student's search. The first four are those of `plain`."""

    interrupt: Ints
    price: Ints
    tally: Ints
    found: Indices
    plain: PlainWorkspace
    forest: Forest


def new_workspace(bids: Bids, interrupt: Ints) -> Workspace:
    plain = new_plain_workspace(bids, interrupt)
    return Workspace(interrupt, plain.price, plain.tally, plain.found, plain, new_forest(bids))


@inner_kernel
def has_links(bids: Bids, student: int) -> bool:
    return bool(bids.first_tree[student + 1] > bids.first_tree[student])


@inner_kernel
def seat_price(bids: Bids, bid: int, prices: Ints) -> int:
    """The section's price, and that of each quota that this student's seat counts toward."""
    price = prices[bids.section[bid]]
    for at in range(bids.quotas.shape[1]):
        price += prices[bids.quotas[bid, at]]
    return int64(price)


@inner_kernel
def load(bids: Bids, student: int, prices: Ints, workspace: Workspace) -> None:
    """Prepare a student's searches. `prices` has one more entry than there are goods: 0, for the padding."""
    first = bids.first_bid[student]
    for bid in range(first, bids.first_bid[student + 1]):
        workspace.price[bid - first] = seat_price(bids, bid, prices)
    if has_links(bids, student):
        load_forest(bids, student, workspace.forest)
    else:
        arrange(bids, student, workspace.plain)


@inner_kernel
def empty_merit(bids: Bids, student: int) -> int:
    for row in range(bids.first_row[student], bids.first_row[student + 1]):
        if bids.row_limit[row] < 0:
            return 0
    return BONUS


@inner_kernel
def best_schedule(bids: Bids, student: int, budget: int, beat: int, workspace: Workspace) -> int:
    """The greatest merit within budget of the loaded student, or `beat` if nothing beats that.

    The bids of a schedule that does are left in `workspace.found`.
    """
    empty = empty_merit(bids, student)
    if empty > beat:
        beat = empty
        workspace.tally[SIZE] = 0
    lowest = -1
    for pair in range(bids.first_pair[student], bids.first_pair[student + 1]):
        lowest += min(0, bids.pair_adjustment[pair])
    for bid in range(bids.first_bid[student + 1] - 1, bids.first_bid[student] - 1, -1):
        lowest += min(0, bids.weight[bid])

    for bonus in (BONUS, 0):
        to_beat = max(beat - bonus, lowest)
        if has_links(bids, student):
            best = best_linked_utility(
                budget,
                bonus > 0,
                to_beat,
                workspace.price,
                workspace.interrupt,
                workspace.tally,
                workspace.found,
                workspace.forest,
            )
        else:
            best = best_utility(bids, student, budget, bonus > 0, to_beat, workspace.plain)
        if best > to_beat:
            return best + bonus
        if beat > BONUS // 2:
            break
    return beat


@inner_kernel
def list_goods(bids: Bids, student: int, workspace: Workspace) -> int:
    """Turn the bids in `workspace.found` into their goods, in rising order. Returns how many those are."""
    found, size = workspace.found, workspace.tally[SIZE]
    for at in range(workspace.tally[SIZE]):
        bid = bids.first_bid[student] + found[at]
        found[at] = bids.section[bid]
        for quota in bids.quotas[bid]:
            found[size] = quota
            size += quota != bids.goods
    for at in range(1, size):
        while at > 0 and found[at - 1] > found[at]:
            found[at - 1], found[at] = found[at], found[at - 1]
            at -= 1
    return int64(size)

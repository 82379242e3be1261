"""The demand of a student whose sections have links: exact branch and bound over their forest.

It decides which courses are held before it seats any part, so no combination of parts is tried for
a set of courses that is too light or too dear.
"""

from aceei_desktop.solver.kernels.arrays import CUT_SHORT, SIZE, Indices, Ints, int64
from aceei_desktop.solver.kernels.construction import DEAD_END, IMPROVED, construct
from aceei_desktop.solver.kernels.forest import CURRENT, MONEY, NEW_BIDS, NODE, OPTIONAL_ROOT, VALUE, Forest
from aceei_desktop.solver.kernels.forest_bounds import FEW_SECTIONS, tune, use_multipliers
from aceei_desktop.solver.kernels.places import is_worth_holding
from aceei_desktop.solver.kernels.propagation import (
    EVERY_OPTION,
    TIGHT_OPTIONS,
    close,
    close_bids,
    propagate,
    take,
    undo,
)
from aceei_desktop.support.jit import inner_kernel

FIRST_NODES = 40
"""Most searches end this soon on the multipliers of the student's last one."""

THOROUGH_NODES = 600
"""A search this long is misled by clashes, so it seats lectures early and takes no option for roomy."""

NODES_WHEN_INTERRUPTED = 1_000

CHOICE, TAKES, TRAIL_SIZE, IS_SEATING, REACH = range(5)
"""The columns of `Forest.stack`, each row of which is a branch not yet taken."""


@inner_kernel
def best_linked_utility(
    budget: int,
    required: bool,
    best: int,
    price: Ints,
    interrupt: Ints,
    tally: Ints,
    found: Indices,
    forest: Forest,
) -> int:
    """Improve on utility `best`. A schedule that does is left in `found`."""
    search = forest.search[0]
    search.budget, search.required, search.best, search.trail_size = budget, required, best, 0
    magnitude = 0
    for at in range(search.bids):
        bid = forest.bids[at]
        bid.price, bid.is_open, bid.propagated = price[at], price[at] <= budget, 0
        magnitude = max(magnitude, abs(bid.max_gain))
    for pair in range(search.pairs):
        magnitude += abs(forest.pairs[pair, 2])
    search.magnitude = magnitude
    for at in range(search.options):
        part = forest.parts[forest.options[at].part]
        forest.options[at].is_open = at != part.first_option or not part.is_needed
        forest.options[at].is_stale = NEW_BIDS
    search.is_thorough = 0

    root = OPTIONAL_ROOT + int64(required)
    forest.multipliers[root, VALUE] = 1.0
    nodes, rounds = int64(FIRST_NODES), int64(0)
    while tune(3 * rounds, root, forest) and not _descend(nodes, rounds, interrupt, tally, found, forest):
        if nodes > NODES_WHEN_INTERRUPTED and interrupt[0]:
            tally[CUT_SHORT] += 1
            break
        undo(int64(0), forest)
        nodes, rounds = nodes * 4, min(rounds + 6, 30)
        search.is_thorough = nodes >= THOROUGH_NODES
        for at in range(search.options):
            forest.options[at].is_stale = NEW_BIDS
    return int64(search.best)


@inner_kernel
def _descend(nodes: int, rounds: int, interrupt: Ints, tally: Ints, found: Indices, forest: Forest) -> bool:
    """Returns whether the search ended within so many nodes. `rounds` is of tuning, at a node that seats."""
    search, stack = forest.search[0], forest.stack
    depth, is_retuned, is_seating = 0, False, False
    search.reach = EVERY_OPTION if search.is_thorough else TIGHT_OPTIONS
    for visited in range(nodes):
        if visited > NODES_WHEN_INTERRUPTED and interrupt[0]:
            break
        choice, takes, is_tightened = DEAD_END, True, False
        while propagate(forest):
            choice, takes = _undecided_course(forest)
            is_seating = choice == DEAD_END
            if not is_seating:
                break
            choice = construct(forest)
            if choice == IMPROVED:
                tally[SIZE] = 0
                for at in range(search.parts):
                    if forest.parts[at].pick_bid >= 0:
                        found[tally[SIZE]] = forest.parts[at].pick_bid
                        tally[SIZE] += 1
            elif choice != DEAD_END and search.reach == TIGHT_OPTIONS and search.was_seated:
                search.reach = EVERY_OPTION
            elif choice == DEAD_END or is_tightened:
                break
            else:
                is_tightened = True
                if rounds:
                    _aim_multipliers(forest)
                    is_retuned = True
                    if not tune(rounds, int64(NODE), forest):
                        choice = DEAD_END
                        break
                if not close_bids(forest) and not rounds:
                    break
            choice = DEAD_END

        if choice != DEAD_END:
            stack[depth, CHOICE], stack[depth, TAKES] = choice, not takes
            stack[depth, TRAIL_SIZE], stack[depth, IS_SEATING] = search.trail_size, is_seating
            stack[depth, REACH] = search.reach
            depth += 1
        elif depth == 0:
            return True
        else:
            depth -= 1
            choice, takes = stack[depth, CHOICE], stack[depth, TAKES] != 0
            undo(stack[depth, TRAIL_SIZE], forest)
            search.reach = stack[depth, REACH]
            if is_retuned and not stack[depth, IS_SEATING]:
                use_multipliers(OPTIONAL_ROOT + search.required, forest)
                is_retuned = False
        if takes:
            take(choice, forest)
        else:
            close(choice, forest)
    return False


@inner_kernel
def _undecided_course(forest: Forest) -> tuple[int, bool]:
    """A choice on the heaviest root that may or may not be held, and whether to take it first."""
    search, heaviest, max_gain = forest.search[0], -1, 0
    for at in range(search.parts):
        part = forest.parts[at]
        is_undecided = part.parent < 0 and part.live > 1 and forest.options[part.first_option].count > 0
        if is_undecided and (heaviest < 0 or forest.sets[part.first_set].max_gain > max_gain):
            heaviest, max_gain = at, forest.sets[part.first_set].max_gain
    if heaviest < 0:
        return DEAD_END, True
    part = forest.parts[heaviest]
    is_held = is_worth_holding(heaviest, forest)
    if is_held and search.is_thorough and part.count <= FEW_SECTIONS:
        return int64(forest.options[forest.sets[part.first_set + 1].leader].leader), True
    return int64(search.bids + part.first_option), not is_held


@inner_kernel
def _aim_multipliers(forest: Forest) -> None:
    """Once every open schedule weighs the same, only money and time can rule them out: bound those alone."""
    search, current, node = forest.search[0], forest.multipliers[CURRENT], forest.multipliers[NODE]
    is_level = True
    for at in range(search.options):
        option = forest.options[at]
        part = forest.parts[option.part]
        if option.count and part.count > 1:
            is_level &= option.own_max_gain == forest.options[part.sole].own_max_gain
            for number in range(option.first_bid, option.first_bid if option.is_roomy else option.end_bid):
                is_level &= (
                    forest.bids[number].max_gain == option.own_max_gain or not forest.bids[number].is_open
                )
    source = current
    if not is_level and current[VALUE] == 0:
        source = forest.multipliers[OPTIONAL_ROOT + search.required]
    is_fresh = is_level and current[VALUE] > 0
    for term in range(search.terms):
        node[term] = 0.0 if is_fresh else source[term]
    if is_fresh:
        node[MONEY] = 1.0

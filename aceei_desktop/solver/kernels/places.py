"""Tightens the forest's bounds where a row, such as Max courses, has room for only so many more roots."""

from aceei_desktop.solver.kernels.arrays import BONUS, int64
from aceei_desktop.solver.kernels.forest import SPARE, Forest
from aceei_desktop.support.jit import inner_kernel


@inner_kernel
def _extra_usage(root: int, row: int, forest: Forest) -> int:
    """The least that holding a root adds to a row."""
    first = forest.parts[root].first_set
    return int64(forest.set_usage[first + 1, row] - forest.set_usage[first, row])


@inner_kernel
def charge_for_places(undecided: int, forest: Forest) -> tuple[int, float]:
    """The roots that the most crowded row counts are rivals, and each pays a toll for a place.

    The best toll lies between the gains of the last one in and the first one out.
    Returns what it takes off each bound.
    """
    search, crowded, most = forest.search[0], int64(-1), int64(0)
    for row in range(search.rows):
        rivals, least = int64(0), int64(BONUS)
        for root in forest.rivals[:undecided]:
            extra = _extra_usage(root, row, forest)
            if extra > 0:
                rivals += 1
                least = min(least, extra)
        fitting = forest.limits[row, SPARE] // least
        if rivals - fitting > most:
            crowded, most, search.places = row, rivals - fitting, fitting
    if crowded < 0:
        return 0, 0.0
    for root in forest.rivals[:undecided]:
        forest.parts[root].is_rival = _extra_usage(root, crowded, forest) > 0

    ranked, places = forest.gains, search.places
    for is_relaxed in (False, True):
        count = 0
        for root in forest.rivals[:undecided]:
            if forest.parts[root].is_rival:
                held, none = (
                    forest.sets[forest.parts[root].first_set + 1],
                    forest.options[forest.parts[root].first_option],
                )
                gain = held.relaxed - none.relaxed if is_relaxed else float(held.max_gain - none.max_gain)
                place = count
                while place > 0 and ranked[place - 1] < gain:
                    ranked[place] = ranked[place - 1]
                    place -= 1
                ranked[place], count = gain, min(count + 1, places + 1)
        toll = max(0.0, (ranked[places] + ranked[max(0, places - 1)]) / 2)
        if is_relaxed:
            search.relaxed_toll = toll
        else:
            search.gain_toll = int64(toll)

    lost_gain, lost_relaxed = -places * search.gain_toll, -places * search.relaxed_toll
    for root in forest.rivals[:undecided]:
        max_gain, relaxed = best_after_toll(root, forest)
        lost_gain += forest.sets[forest.parts[root].first_set].max_gain - max_gain
        lost_relaxed += forest.sets[forest.parts[root].first_set].relaxed - relaxed
    return lost_gain, lost_relaxed


@inner_kernel
def best_after_toll(root: int, forest: Forest) -> tuple[int, float]:
    search, part = forest.search[0], forest.parts[root]
    held, none = forest.sets[part.first_set + 1], forest.options[part.first_option]
    return (
        max(none.max_gain, held.max_gain - part.is_rival * search.gain_toll),
        max(none.relaxed, held.relaxed - part.is_rival * search.relaxed_toll),
    )


@inner_kernel
def is_worth_holding(root: int, forest: Forest) -> bool:
    """In the Lagrangian bound."""
    return bool(best_after_toll(root, forest)[1] > forest.options[forest.parts[root].first_option].relaxed)

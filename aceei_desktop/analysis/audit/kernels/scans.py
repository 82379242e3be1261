"""The two scans that are too slow in Python."""

import numpy as np

from aceei_desktop.analysis.audit.kernels.arrays import Flags, Ints
from aceei_desktop.support.jit import kernel


@kernel
def clash_cliques(clashes: Flags) -> Flags:
    """Rows that each mark sections which all clash with one another. Every clash is in some row."""
    count = len(clashes)
    covered = np.zeros((count, count), np.bool_)
    cliques = np.zeros((count, count), np.bool_)
    members = np.empty(count, np.int64)
    found = 0
    for first in range(count):
        for second in range(first + 1, count):
            if covered[first, second] or not clashes[first, second]:
                continue
            members[0], members[1], size = first, second, 2
            for sweep in range(2):  # Clashes that are not yet covered get the first chance.
                for other in range(count):
                    joins = sweep == 1 or not covered[first, other]
                    member = 0
                    while joins and member < size:
                        joins = clashes[members[member], other]
                        member += 1
                    if joins:
                        members[size] = other
                        size += 1
            if found == len(cliques):
                grown = np.zeros((2 * found, count), np.bool_)
                for row in range(found):
                    for column in range(count):
                        grown[row, column] = cliques[row, column]
                cliques = grown
            for member in range(size):
                cliques[found, members[member]] = True
                for other in range(size):
                    covered[members[member], members[other]] = True
            found += 1
    return cliques[:found]


@kernel
def bundles_reaching(
    starts: Ints, holders: Ints, sections: Ints, values: Ints, needs: Ints, count: int
) -> Ints:
    """Those of the first `count` bundles in which `sections` add up to every row's need.

    The bundles that hold section s are `holders[starts[s] : starts[s + 1]]`, in rising order.
    """
    kept = np.empty(count, np.int64)
    totals = np.empty(count, np.int64)
    for bundle in range(count):
        kept[bundle] = bundle
    left = count
    for row in range(len(needs)):
        for bundle in range(count):
            totals[bundle] = 0
        for column in range(len(sections)):
            value = values[row, column]
            if value != 0:
                for at in range(starts[sections[column]], starts[sections[column] + 1]):
                    if holders[at] >= count:
                        break
                    totals[holders[at]] += value
        before, left = left, 0
        for at in range(before):
            if totals[kept[at]] >= needs[row]:
                kept[left] = kept[at]
                left += 1
        if left == 0:
            break
    return kept[:left]

"""Pair adjustments as further columns of a student's programme, and the rows that tie them to sections."""

from collections import defaultdict
from collections.abc import Mapping
from itertools import repeat

import numpy as np

from aceei_desktop.analysis.audit.kernels.arrays import Ints
from aceei_desktop.market.model import Student

Pairs = dict[tuple[int, int], int]
"""The adjustment for holding the sections of two columns."""


def weights_and_pairs(student: Student, column: Mapping[str, int]) -> tuple[list[int], Pairs]:
    """A pair with a fixed section is part of the other section's weight."""
    weights = list(map(student.bids.get, column, repeat(0)))
    pairs: Pairs = defaultdict(int)
    for pair in student.pairs:
        first, second = sorted((pair.first, pair.second))
        if first in column and second in column:
            pairs[column[first], column[second]] += pair.adjustment
        elif first in column and second in student.fixed:
            weights[column[first]] += pair.adjustment
        elif second in column and first in student.fixed:
            weights[column[second]] += pair.adjustment
    return weights, dict(sorted(pairs.items()))


def pair_rows(pairs: Pairs, loads: Ints, load_limits: Ints) -> tuple[Ints, Ints]:
    """A bonus needs both sections, and both sections bring a penalty. `loads` are the `at most` rows."""
    count = loads.shape[1]
    entries: list[tuple[dict[int, int], int]] = []
    bonuses = defaultdict(list)
    for own, (both, adjustment) in enumerate(pairs.items(), count):
        if adjustment < 0:
            entries.append(({**dict.fromkeys(both, 1), own: -1}, 1))
        elif adjustment > 0:
            for section in both:
                entries.append(({own: 1, section: -1}, 0))
                bonuses[section].append(own)

    # A section has only so many companions. This changes no answer, but tightens the bounds.
    fitting = (np.cumsum(np.sort(loads), axis=1) <= load_limits[:, None]).sum(axis=1)
    companions = max(0, int(fitting.min(initial=count)) - 1)
    for section, owns in bonuses.items():
        if len(owns) > companions:
            entries.append(({**dict.fromkeys(owns, 1), section: -companions}, 0))

    rows = np.zeros((len(entries), count + len(pairs)), dtype=np.int64)
    for row, (entry, _) in zip(rows, entries, strict=True):
        row[list(entry)] = list(entry.values())
    return rows, np.array([limit for _, limit in entries], dtype=np.int64)

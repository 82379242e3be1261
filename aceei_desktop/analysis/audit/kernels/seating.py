"""Picks one section of each part of a schedule, so that none clash. It proves nothing when it fails."""

import numpy as np

from aceei_desktop.analysis.audit.kernels.arrays import Flags, Ints
from aceei_desktop.support.jit import kernel


@kernel
def seat_parts(starts: Ints, sections: Ints, clashes: Flags, burdens: Ints, room: Ints, effort: int) -> Ints:
    """For each part p, a place in `sections` from `starts[p]` up to `starts[p + 1]`; or an empty array.

    Each row of `burdens` sums to no more than its `room`. The part with the fewest places left goes first.
    """
    parts, count = len(starts) - 1, len(sections)
    taken = np.full(parts, -1, np.int64)
    order, trying = np.empty(parts, np.int64), np.empty(parts, np.int64)
    ruled_out_at = np.full(count, parts, np.int64)
    least, spare = np.empty((len(room), parts), np.int64), np.empty(len(room), np.int64)
    depth, is_new = 0, True
    while depth >= 0 and effort > 0:
        effort -= count
        if is_new:
            for row in range(len(room)):
                spare[row] = room[row]
                for part in range(parts):
                    lowest = 2**52
                    for place in range(starts[part], starts[part + 1]):
                        if ruled_out_at[place] == parts and (taken[part] < 0 or taken[part] == place):
                            lowest = min(lowest, burdens[row, place])
                    least[row, part] = lowest
                    spare[row] -= lowest
            tightest, fewest = -1, count + 1
            for part in range(parts):
                left = 0
                for place in range(starts[part], starts[part + 1] if taken[part] < 0 else 0):
                    for row in range(len(room)):
                        if burdens[row, place] - least[row, part] > spare[row]:
                            ruled_out_at[place] = min(ruled_out_at[place], depth - 1)
                    left += ruled_out_at[place] == parts
                if taken[part] < 0 and left < fewest:
                    tightest, fewest = part, left
            if tightest < 0:
                return taken
            order[depth], trying[depth] = tightest, starts[tightest]

        part = order[depth]
        for place in range(count):
            if ruled_out_at[place] >= depth:
                ruled_out_at[place] = parts
        place = trying[depth]
        while place < starts[part + 1] and ruled_out_at[place] < parts:
            place += 1
        is_new = place < starts[part + 1]
        if not is_new:
            taken[part] = -1
            depth -= 1
            continue
        taken[part], trying[depth] = place, place + 1
        for other in range(count):
            if ruled_out_at[other] == parts and clashes[sections[place], sections[other]]:
                ruled_out_at[other] = depth
        depth += 1
    return taken[:0]

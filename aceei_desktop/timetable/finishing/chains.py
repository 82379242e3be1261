"""Splits a step's moves into the smallest groups that can each be made, or taken back, alone."""

from collections import defaultdict
from collections.abc import Hashable, Mapping, Sequence
from typing import TypeVar

Good = TypeVar("Good", bound=Hashable)


def chains(uses: Sequence[Mapping[Good, int]]) -> list[list[int]]:
    """`uses` holds each student's change in seats, by good. Returns their positions, by chain.

    Whoever takes a seat is joined to one who gives it up, so no chain moves a count against the whole step.
    """
    takers, givers = defaultdict[Good, list[int]](list), defaultdict[Good, list[int]](list)
    for at, own in enumerate(uses):
        for good, more in own.items():
            (takers if more > 0 else givers)[good].extend([at] * abs(more))
    leader = list(range(len(uses)))

    def find(at: int) -> int:
        while leader[at] != at:
            leader[at] = leader[leader[at]]
            at = leader[at]
        return at

    for good, taking in takers.items():
        for taker, giver in zip(taking, givers[good], strict=False):
            leader[find(taker)] = find(giver)
    members = defaultdict(list)
    for at in range(len(uses)):
        members[find(at)].append(at)
    return list(members.values())

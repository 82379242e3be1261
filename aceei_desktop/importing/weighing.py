"""Chooses among rival readings by how much of a file each explains, or finds that it cannot."""

from collections.abc import Hashable, Iterable, Mapping
from typing import TypeVar

Rival = TypeVar("Rival")

CLEAR_LEAD = 1.5
"""A reading is taken unasked only if it explains this many times as much as the next."""


def leaders(explained: Mapping[Rival, float]) -> list[Rival]:
    """The best reading, and those that it does not clearly beat, in their given order."""
    most = max(explained.values(), default=0)
    return [rival for rival, share in explained.items() if share * CLEAR_LEAD > most]


def clearly_best(explained: Mapping[Rival, float]) -> Rival | None:
    best = leaders(explained)
    return best[0] if len(best) == 1 else None


def share(outcomes: Iterable[object]) -> float:
    """How many are true; 0 if there are none."""
    every = list(map(bool, outcomes))
    return sum(every) / len(every) if every else 0.0


def determines(pairs: Iterable[tuple[Hashable, Hashable]]) -> bool:
    """Whether the first of each pair fixes the second, so that the second only describes it."""
    seen: dict[Hashable, Hashable] = {}
    return all(seen.setdefault(first, second) == second for first, second in pairs)

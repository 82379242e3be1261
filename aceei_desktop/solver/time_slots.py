"""Sets of sections that are all in session at one moment, so that a student holds at most one of each."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from datetime import date
from functools import reduce
from operator import or_
from typing import TypeVar

from aceei_desktop.market.sections import Section

Key = TypeVar("Key")

MOST_SLOTS = 300
MOST_SLOTS_A_SECTION = 6
"""Slots only tighten a bound, so any may be left out."""


def time_slots(sections: Sequence[Section]) -> list[list[int]]:
    """The numbers of each section's slots."""
    meetings = _masks(section.meetings for section in sections)
    periods = _masks(map(str.casefold, section.periods) for section in sections)
    terms = _masks(map(str.casefold, section.terms or [""]) for section in sections)
    spans = _masks([(section.starts or date.min, section.ends or date.max)] for section in sections)

    times = [
        _union(
            mask for other, mask in meetings.items() if other.day == day and other.start <= start < other.end
        )
        for day, start in {meeting[:2] for meeting in meetings}
    ]
    dates = [
        _union(mask for (first, last), mask in spans.items() if first <= start <= last)
        for start in {first for first, _ in spans}
    ]
    slots = _largest([*periods.values(), *times])
    for masks in (_largest(mask | terms.get("", 0) for mask in terms.values()), _largest(dates)):
        slots = _largest(slot & mask for slot in slots for mask in masks)
    own: list[list[int]] = [[] for _ in sections]
    for number, slot in enumerate(slots):
        for at, digit in enumerate(reversed(f"{slot:b}")):
            if digit == "1" and len(own[at]) < MOST_SLOTS_A_SECTION:
                own[at].append(number)
    return own


def _masks(keys_by_section: Iterable[Iterable[Key]]) -> dict[Key, int]:
    """A mask has one bit for each section."""
    masks: dict[Key, int] = defaultdict(int)
    for at, keys in enumerate(keys_by_section):
        for key in keys:
            masks[key] |= 1 << at
    return masks


def _union(masks: Iterable[int]) -> int:
    return reduce(or_, masks, 0)


def _largest(masks: Iterable[int]) -> list[int]:
    """Without those that lie within another."""
    kept: list[int] = []
    for mask in sorted(set(masks), key=lambda mask: (-mask.bit_count(), mask)):
        if mask and len(kept) < MOST_SLOTS and all(mask & ~larger for larger in kept):
            kept.append(mask)
    return kept

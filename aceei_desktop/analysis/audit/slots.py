"""Notices when a schedule has more parts than the week has times for, which no search proves quickly."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from aceei_desktop.analysis.audit.kernels.arrays import Ints
from aceei_desktop.analysis.audit.links import numbered
from aceei_desktop.market.sections import Section, clash_matrix


def time_slots(sections: Sequence[Section]) -> Ints:
    """A number for each section. Any two with the same number clash."""
    times, examples = numbered(
        (s.meetings, s.periods, s.terms, s.starts, s.ends) if s.meetings or s.periods else s.course
        for s in sections
    )
    overlap = clash_matrix([replace(sections[at], course=str(at)) for at in examples])
    slots = np.full(len(examples), -1, dtype=np.int64)
    for first in range(len(slots)):
        if slots[first] < 0:
            slots[first], joins = first, overlap[first] & (slots < 0)
            while joins.any():
                slots[other := joins.argmax()] = first
                joins &= overlap[other]
    return slots[times]


def too_few_slots(parts: Sequence[Sequence[int]]) -> set[int]:
    """Some slots to which more parts are confined than they number; none if each part can have its own."""
    holder: dict[int, int] = {}
    own: dict[int, int] = {}
    for first in range(len(parts)):
        reached_from: dict[int, int] = {}
        queue, free = [first], None
        for part in queue:
            new = [slot for slot in parts[part] if slot not in reached_from]
            reached_from |= dict.fromkeys(new, part)
            if (free := next((slot for slot in new if slot not in holder), None)) is not None:
                break
            queue += (holder[slot] for slot in new)
        if free is None:
            return set(reached_from)
        while free is not None:
            part = holder[free] = reached_from[free]
            own[part], free = free, own.get(part)
    return set()

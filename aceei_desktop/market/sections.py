"""Sections, when they meet, and which of them clash."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from aceei_desktop.market.units import CREDIT_SCALE

DAY_NAMES = ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun")


class Meeting(NamedTuple):
    """One weekly meeting: day 0 is Monday, and times are minutes after midnight."""

    day: int
    start: int
    end: int


@dataclass(frozen=True, slots=True)
class Section:
    id: str
    capacity: int
    course: str = ""
    title: str = ""
    credits: int = CREDIT_SCALE
    terms: tuple[str, ...] = ()
    meetings: tuple[Meeting, ...] = ()
    starts: date | None = None
    ends: date | None = None
    tags: tuple[str, ...] = ()
    instructor: str = ""
    room: str = ""
    open_to: tuple[str, ...] = ()
    periods: tuple[str, ...] = ()
    min_students: int = 0
    take_with: tuple[str, ...] = ()
    prerequisites: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        if not self.course:
            object.__setattr__(self, "course", self.id)

    @property
    def names(self) -> frozenset[str]:
        """What a rule or a quota may call it."""
        return frozenset((self.id, self.course, *self.tags, *self.periods))

    @property
    def instructors(self) -> tuple[str, ...]:
        return instructor_names(self.instructor)

    @property
    def is_course(self) -> bool:
        """A linked part of no credits, such as a lab, is not counted as a course."""
        return bool(self.credits or not self.take_with)


def instructor_names(text: str) -> tuple[str, ...]:
    """Semicolons part two names, since a comma may stand within one."""
    return tuple(dict.fromkeys(filter(None, map(str.strip, text.split(";")))))


def clash_matrix(sections: Sequence[Section]) -> NDArray[np.bool_]:
    patterns = {pattern: index for index, pattern in enumerate(dict.fromkeys(s.meetings for s in sections))}
    pattern_of = np.array([patterns[section.meetings] for section in sections], dtype=np.intp)
    clash: NDArray[np.bool_] = _overlapping(list(patterns))[pattern_of][:, pattern_of]

    if any(section.periods for section in sections):
        clash |= _sharing([section.periods for section in sections])
    if any(section.terms for section in sections):
        always = np.array([not section.terms for section in sections])
        clash &= always[:, None] | always | _sharing([section.terms for section in sections])
    if any(section.starts or section.ends for section in sections):
        first = np.array([(section.starts or date.min).toordinal() for section in sections])
        last = np.array([(section.ends or date.max).toordinal() for section in sections])
        clash &= (first[:, None] <= last) & (first <= last[:, None])

    course = np.unique([section.course for section in sections], return_inverse=True)[1]
    clash |= course[:, None] == course
    np.fill_diagonal(clash, False)
    clash.flags.writeable = False
    return clash


def _overlapping(patterns: Sequence[tuple[Meeting, ...]]) -> NDArray[np.bool_]:
    rows = [(index, *meeting) for index, pattern in enumerate(patterns) for meeting in pattern]
    owner, day, start, end = np.array(rows, dtype=np.intp).reshape(-1, 4).T
    overlap = np.zeros((len(patterns), len(patterns)), dtype=np.bool_)
    for index, on, begins, finishes in rows:
        overlap[index, owner[(day == on) & (start < finishes) & (begins < end)]] = True
    return overlap


def _sharing(labels: Sequence[tuple[str, ...]]) -> NDArray[np.bool_]:
    members = defaultdict(list)
    for index, own in enumerate(labels):
        for label in own:
            members[label.casefold()].append(index)
    shared = np.zeros((len(labels), len(labels)), dtype=np.bool_)
    for indices in members.values():
        shared[np.ix_(indices, indices)] = True
    return shared

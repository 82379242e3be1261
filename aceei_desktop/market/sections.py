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

    def __post_init__(self) -> None:
        if not self.course:
            object.__setattr__(self, "course", self.id)


def clash_matrix(sections: Sequence[Section]) -> NDArray[np.bool_]:
    patterns = {pattern: index for index, pattern in enumerate(dict.fromkeys(s.meetings for s in sections))}
    pattern_of = np.array([patterns[section.meetings] for section in sections], dtype=np.intp)
    clash: NDArray[np.bool_] = _overlapping(list(patterns))[pattern_of][:, pattern_of]

    if any(section.terms for section in sections):
        clash &= _sharing_a_term(sections)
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


def _sharing_a_term(sections: Sequence[Section]) -> NDArray[np.bool_]:
    members = defaultdict(list)
    for index, section in enumerate(sections):
        for term in section.terms:
            members[term.casefold()].append(index)
    always = np.array([not section.terms for section in sections])
    shared: NDArray[np.bool_] = always[:, None] | always
    for indices in members.values():
        shared[np.ix_(indices, indices)] = True
    return shared

"""What differs between two points of a timetable's history, as students and instructors would see it."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from aceei_desktop.market.model import Student
from aceei_desktop.market.sections import Section
from aceei_desktop.support.errors import InputError
from aceei_desktop.timetable.changes import Step
from aceei_desktop.timetable.model import Timetable

_SEEN = ("title", "credits", "terms", "meetings", "periods", "starts", "ends", "instructor", "room")


class StudentDifference(NamedTuple):
    """`altered` are sections that they keep, but whose time, room, teacher or the like has changed."""

    dropped: tuple[str, ...]
    added: tuple[str, ...]
    altered: tuple[str, ...]


@dataclass(frozen=True)
class Difference:
    """Only the net effect: a seat that was dropped and taken again is no difference."""

    earlier: Timetable
    later: Timetable

    @cached_property
    def altered(self) -> Mapping[str, tuple[str, ...]]:
        """By section ID, the fields that a schedule shows and that have changed."""
        old = self.earlier.market
        kept = (section for section in self.later.market.sections if section.id in old.section_index)
        every = {new.id: _altered(old.section(new.id), new) for new in kept}
        return {section_id: fields for section_id, fields in every.items() if fields}

    @cached_property
    def students(self) -> Mapping[str, StudentDifference]:
        """Those with any difference, in the market's order. A newcomer always has one; leavers come last."""
        found = {}
        for student_id in {**self.later.schedules, **self.earlier.schedules}:
            old, new = (set(each.schedules.get(student_id, ())) for each in (self.earlier, self.later))
            parts = (old - new, new - old, old.intersection(new, self.altered))
            if any(parts) or student_id not in self.earlier.schedules:
                found[student_id] = StudentDifference(*(tuple(sorted(part)) for part in parts))
        return found

    @cached_property
    def moved(self) -> tuple[str, ...]:
        """The students who are there at both points, and hold other seats."""
        both = self.earlier.schedules.keys() & self.later.schedules.keys()
        return tuple(s for s, each in self.students.items() if s in both and (each.dropped or each.added))

    @cached_property
    def sections(self) -> tuple[str, ...]:
        """Those whose roster or details differ, in the market's order. Those that are gone come last."""
        changed = {name for each in self.students.values() for name in (*each.dropped, *each.added)}
        every = {**self.later.rosters, **self.earlier.rosters}
        return tuple(name for name in every if name in changed or name in self.altered)

    @cached_property
    def reasons(self) -> Mapping[tuple[str, str], str]:
        """By student and section, the note of the last move between the two points that names them."""
        return {seat: note for seat, (_, note) in self._last_moves.items()}

    @cached_property
    def forced(self) -> Mapping[tuple[str, str], str]:
        """Only the reasons that an edit gave. A student may be told those."""
        return {seat: note for seat, (step, note) in self._last_moves.items() if step == "edit"}

    @cached_property
    def _last_moves(self) -> Mapping[tuple[str, str], tuple[Step, str]]:
        return {
            (move.student, name): (change.step, move.note)
            for change in self.later.changes[len(self.earlier.changes) :]
            for move in change.moves
            for name in (move.dropped, move.added)
            if name
        }

    def section(self, section_id: str) -> Section:
        """As it is now, or as it last was."""
        later = self.later.market
        return (later if section_id in later.section_index else self.earlier.market).section(section_id)

    def student(self, student_id: str) -> Student:
        later = self.later.market
        return (later if student_id in later.student_index else self.earlier.market).student(student_id)


def since(timetable: Timetable, count: int) -> Difference:
    """What has changed since this many amendments had been made. 0 is the timetable as first published."""
    if not 0 <= count <= len(timetable.amendments):
        raise InputError(
            f"There is no amendment {count}. Give a number from 0, for the timetable before any, "
            f"to {len(timetable.amendments)}."
        )
    return Difference(timetable.as_of(count), timetable)


def _altered(old: Section, new: Section) -> tuple[str, ...]:
    return tuple(field for field in _SEEN if getattr(old, field) != getattr(new, field))

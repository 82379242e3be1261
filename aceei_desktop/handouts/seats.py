"""The seats that an export lists, and how each came to be held."""

from collections.abc import Iterator
from typing import Literal, NamedTuple

from aceei_desktop.analysis.audit.ledger import check_names, check_sections
from aceei_desktop.market.model import Student
from aceei_desktop.market.sections import Section
from aceei_desktop.support.errors import InputError
from aceei_desktop.timetable.changes import check_changes
from aceei_desktop.timetable.model import Timetable

Source = Literal["allocated", "fixed", "by hand"]


class Seat(NamedTuple):
    student: Student
    section: Section
    source: Source


def exportable(timetable: Timetable) -> Timetable:
    """Every export starts here, so that none overfills a room or is of another market."""
    market, allocation = timetable.market, timetable.allocation
    overfilled = (found for found in check_sections(market, allocation) if found.kind == "over capacity")
    if fault := next(check_names(market, allocation), None) or next(overfilled, None):
        raise InputError(f"This result cannot be handed out: {fault.message} Solve the market again.")
    check_changes(market, allocation, timetable.changes)
    return timetable


def seat_of(timetable: Timetable, student_id: str, section_id: str) -> Seat:
    student, section = timetable.market.student(student_id), timetable.market.section(section_id)
    if timetable.placed_by_hand(student_id, section_id):
        return Seat(student, section, "by hand")
    return Seat(student, section, "fixed" if section_id in student.fixed else "allocated")


def all_seats(timetable: Timetable) -> Iterator[Seat]:
    """Student by student, in the market's order."""
    for student in timetable.market.students:
        for held in timetable.schedules[student.id]:
            yield seat_of(timetable, student.id, held)

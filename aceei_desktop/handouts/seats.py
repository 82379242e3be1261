"""The seats that an export lists, and how each came to be held."""

from collections.abc import Iterator
from typing import NamedTuple

from aceei_desktop.analysis.audit.ledger import check_names, check_sections
from aceei_desktop.market.model import Student
from aceei_desktop.market.sections import Section
from aceei_desktop.support.errors import InputError
from aceei_desktop.timetable.changes import Step
from aceei_desktop.timetable.model import Timetable

SOURCES: dict[Step, str] = {
    "rescue": "rescue",
    "place": "placing",
    "release": "released seat",
    "fallback": "fallback",
    "balance": "balance",
    "hand": "by hand",
    "edit": "edit",
    "request": "request",
    "waitlist": "waitlist",
    "outside": "another program",
}
"""Records systems read these, so they do not follow the window's wording."""


class Seat(NamedTuple):
    """`source` is "allocated", "fixed", or one of SOURCES."""

    student: Student
    section: Section
    source: str


def exportable(timetable: Timetable) -> Timetable:
    """Every export starts here, so that none overfills a room or is of another market."""
    market, allocation = timetable.solved_market, timetable.allocation
    overfilled = (found for found in check_sections(market, allocation) if found.kind == "over capacity")
    if fault := next(check_names(market, allocation), None) or next(overfilled, None):
        raise InputError(f"This result cannot be handed out: {fault.message} Solve the market again.")
    timetable.check()
    return timetable


def seat_of(timetable: Timetable, student_id: str, section_id: str) -> Seat:
    student, section = timetable.market.student(student_id), timetable.market.section(section_id)
    step = timetable.step_of(student_id, section_id)
    if step == "hand" or (step and section_id not in student.fixed):
        return Seat(student, section, SOURCES[step])
    return Seat(student, section, "fixed" if section_id in student.fixed else "allocated")


def all_seats(timetable: Timetable) -> Iterator[Seat]:
    """Student by student, in the market's order."""
    for student in timetable.market.students:
        for held in timetable.schedules[student.id]:
            yield seat_of(timetable, student.id, held)

"""The seats that an export lists, and how each came to be held."""

from collections.abc import Iterable, Iterator
from typing import Literal, NamedTuple

from aceei_desktop.analysis.audit.ledger import check_names, check_sections
from aceei_desktop.analysis.changes import Change, check_changes
from aceei_desktop.analysis.outcome import Outcome
from aceei_desktop.market.allocation import Allocation
from aceei_desktop.market.model import Market, Student
from aceei_desktop.market.sections import Section
from aceei_desktop.support.errors import InputError

Source = Literal["allocated", "fixed", "by hand"]


class Seat(NamedTuple):
    student: Student
    section: Section
    source: Source


def exportable(market: Market, allocation: Allocation, changes: Iterable[Change] = ()) -> Outcome:
    """Every export starts here, so that none overfills a room or is of another market."""
    changes = tuple(changes)
    overfilled = (found for found in check_sections(market, allocation) if found.kind == "over capacity")
    if fault := next(check_names(market, allocation), None) or next(overfilled, None):
        raise InputError(f"This result cannot be handed out: {fault.message} Solve the market again.")
    check_changes(market, allocation, changes)
    return Outcome(market, allocation, changes)


def seat_of(outcome: Outcome, student_id: str, section_id: str) -> Seat:
    student, section = outcome.market.student(student_id), outcome.market.section(section_id)
    if outcome.placed_by_hand(student_id, section_id):
        return Seat(student, section, "by hand")
    return Seat(student, section, "fixed" if section_id in student.fixed else "allocated")


def all_seats(outcome: Outcome) -> Iterator[Seat]:
    """Student by student, in the market's order."""
    for student in outcome.market.students:
        for held in outcome.schedules[student.id]:
            yield seat_of(outcome, student.id, held)

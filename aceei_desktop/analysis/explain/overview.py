"""A result as two tables: a row for each student, and a row for each section."""

from collections.abc import Sequence

from aceei_desktop.analysis.listing import Cell, Figure, Listing, money, weight
from aceei_desktop.market import schedules
from aceei_desktop.market.units import CREDIT_SCALE, WEIGHT_SCALE
from aceei_desktop.timetable.model import Timetable


def student_overview(timetable: Timetable) -> Listing:
    market, allocation, unmet = timetable.market, timetable.allocation, timetable.unmet
    changed = {change.student for change in timetable.moves}
    rows: list[Sequence[Cell]] = []
    for student in market.students:
        held, placement = timetable.schedules[student.id], allocation.students[student.id]
        credits = sum(market.section(section_id).credits for section_id in held)
        notes = (("Nothing", not held), ("Short", student.id in unmet), ("By hand", student.id in changed))
        rows.append(
            (
                *(student.id, student.name, len(held), ", ".join(note for note, applies in notes if applies)),
                *(student.group, weight(credits * WEIGHT_SCALE // CREDIT_SCALE)),
                weight(schedules.utility(student, held)),
                money(market, schedules.cost(student, placement.sections, allocation.prices)),
                money(market, placement.budget),
                ", ".join(held),
            )
        )
    header = (
        "Student",
        "Name",
        "Courses",
        "Note",
        "Group",
        "Credits",
        "Utility",
        "Spent",
        "Budget",
        "Sections",
    )
    return Listing("Students", header, rows)


def section_overview(timetable: Timetable) -> Listing:
    market, enrolled = timetable.market, timetable.enrolled
    rows = [
        (
            *(section.id, money(market, timetable.allocation.prices[section.id])),
            *(enrolled[section.id], section.capacity),
            Figure(100 * enrolled[section.id] // section.capacity) if section.capacity else None,
            *(section.title, section.instructor),
        )
        for section in market.sections
    ]
    return Listing("Sections", ("Section", "Price", "Taken", "Seats", "% full", "Title", "Instructor"), rows)

"""The whole result as one workbook, for the registrar. It holds budgets and utilities."""

from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import Any

from aceei_desktop.analysis.audit import AuditReport, Violation
from aceei_desktop.analysis.school import SchoolFigures, school_figures
from aceei_desktop.files.outputs import require_suffix
from aceei_desktop.files.xlsx import Cell, Column, Styled, Worksheet, write_xlsx
from aceei_desktop.handouts.cells import (
    Money,
    marked,
    number_format,
    source_cell,
    text_columns,
    when,
    who,
)
from aceei_desktop.handouts.price_list import price_sheet
from aceei_desktop.handouts.seats import all_seats, exportable
from aceei_desktop.handouts.summary_sheet import summary_sheet
from aceei_desktop.market import schedules
from aceei_desktop.market.cells import format_list
from aceei_desktop.market.model import Market
from aceei_desktop.market.units import CREDIT_SCALE, WEIGHT_SCALE
from aceei_desktop.support.jobs import Job
from aceei_desktop.support.version import VERSION
from aceei_desktop.timetable.model import Timetable

_NAMES_LISTED = 30


def write_results(*arguments: Any, **options: Any) -> None:
    """Also takes (market, allocation, report, path, changes, job), until every caller gives a Timetable."""
    if isinstance(arguments[0], Market):
        market, allocation, report, path, *rest = arguments
        arguments = (Timetable(market, allocation, tuple(rest[0]) if rest else ()), report, path, *rest[1:])
    _write_results(*arguments, **options)


def _write_results(
    timetable: Timetable,
    report: AuditReport,
    path: Path | str,
    job: Job | None = None,
    *,
    version: str = VERSION,
) -> None:
    """Write the results workbook. `report` is the timetable's audit, and `version` what solved it."""
    require_suffix(Path(path), ".xlsx")
    exportable(timetable)
    figures = school_figures(timetable, job)
    sheets = [
        summary_sheet(timetable, report, version),
        _schedules(timetable),
        _enrolments(timetable),
        price_sheet(timetable),
        _groups(figures),
        _short_students(timetable, figures),
        *([_changes(timetable)] if timetable.changes else []),
        *_findings(report),
    ]
    write_xlsx(sheets, Path(path), job)


def _schedules(timetable: Timetable) -> Worksheet:
    market, money = timetable.market, Money(timetable.market)
    columns = [
        *text_columns("Student", "Name", "Group", "Sections"),
        *map(Column, ("Courses", "Credits", "Utility")),
        Column("Requirements met", "@"),
        *map(money.column, ("Initial budget", "Budget", "Spent")),
        Column("By hand", "@"),
    ]
    changed = {change.student for change in timetable.moves}
    rows = []
    for student in market.students:
        held, placement = timetable.schedules[student.id], timetable.allocation.students[student.id]
        spent = schedules.cost(student, placement.sections, timetable.allocation.prices)
        rows.append(
            [
                *(*who(student), format_list(held), len(held)),
                sum(market.section(section_id).credits for section_id in held) / CREDIT_SCALE,
                schedules.utility(student, held) / WEIGHT_SCALE,
                marked("no") if student.id in timetable.unmet else "yes",
                *map(money.cell, (placement.initial_budget, placement.budget, spent)),
                marked("changed") if student.id in changed else None,
            ]
        )
    return Worksheet("Schedules", columns, rows, frozen_columns=1)


def _enrolments(timetable: Timetable) -> Worksheet:
    columns = [*text_columns("Student", "Name", "Group", "Section", "Title"), Column("Credits")]
    columns += text_columns("When", "Room", "Instructor", "Seat")
    about: dict[str, list[Cell]] = {
        s.id: [s.id, s.title, s.credits / CREDIT_SCALE, when(s), s.room, s.instructor]
        for s in timetable.market.sections
    }
    rows = [[*who(seat.student), *about[seat.section.id], source_cell(seat)] for seat in all_seats(timetable)]
    return Worksheet("Enrolments", columns, rows, frozen_columns=1)


def _groups(figures: SchoolFigures) -> Worksheet:
    """A column a group prints on one page, unless every student is nearly a group of their own."""
    measures = figures.measures()
    if len(figures.groups) > len(measures):
        columns = [Column(m.title, number_format(m.decimals), note=m.meaning) for m in measures]
        by_group: list[list[Cell]] = [
            [group.name, *(m.of(group) for m in measures)] for group in figures.groups
        ]
        return Worksheet("Groups", [Column("Group", "@"), *columns], by_group, frozen_columns=1)
    columns = [Column("Figure"), *(Column(group.name) for group in figures.groups), Column("Meaning")]
    rows: list[list[Cell]] = [
        [m.title, *(Styled(m.of(group), number_format(m.decimals)) for group in figures.groups), m.meaning]
        for m in measures
    ]
    return Worksheet("Groups", columns, rows, frozen_columns=1)


def _short_students(timetable: Timetable, figures: SchoolFigures) -> Worksheet:
    columns = text_columns("Student", "Name", "Group", "Lacks", "Cause", "Why", "Free seats that fit")
    rows = [
        [
            *who(timetable.market.student(shortage.student)),
            *(shortage.lacks, shortage.cause, shortage.text),
            _some(shortage.free_sections),
        ]
        for shortage in figures.shortages
    ]
    return Worksheet("Short students", columns, rows, frozen_columns=1)


def _changes(timetable: Timetable) -> Worksheet:
    columns = [
        Column("Order"),
        *text_columns("Student", "Name", "Group", "Change", "Dropped", "Added", "Note"),
    ]
    rows = [
        [order, *who(timetable.market.student(c.student)), c.kind, c.dropped, c.added, c.note]
        for order, c in enumerate(timetable.moves, 1)
    ]
    return Worksheet("Changes by hand", columns, rows)


def _findings(report: AuditReport) -> Iterator[Worksheet]:
    def sheet(name: str, findings: Iterable[Violation], even_if_empty: bool) -> Iterator[Worksheet]:
        rows = [[f.kind, f.message, _some(f.students), _some(f.sections)] for f in findings]
        if rows or even_if_empty:
            yield Worksheet(name, text_columns("Finding", "Detail", "Students", "Sections"), rows)

    own_sheets = {"empty priced seats": "Empty priced seats", "envy": "Envy"}
    for kind, name in own_sheets.items():
        was_checked = not report.cleared and kind not in report.unchecked
        yield from sheet(name, (f for f in report.shortfalls if f.kind == kind), was_checked)
    yield from sheet(
        "Given up by backfill", (f for f in report.shortfalls if f.kind not in own_sheets), False
    )
    yield from sheet("Audit violations", report.violations, False)


def _some(names: Sequence[str]) -> str:
    more = len(names[_NAMES_LISTED:])
    return format_list(names[:_NAMES_LISTED]) + (f" and {more:,} more" if more else "")

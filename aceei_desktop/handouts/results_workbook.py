"""The whole result as one workbook, for the registrar. It holds budgets and utilities."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from pathlib import Path

from aceei_desktop.analysis.audit import AuditReport, Violation
from aceei_desktop.analysis.explain.background import background_of
from aceei_desktop.analysis.school import SchoolFigures, school_figures
from aceei_desktop.analysis.tally import ChoiceTally, tally_listing, tally_timetable
from aceei_desktop.files.listings import listing_sheet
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
    without_blank_columns,
)
from aceei_desktop.handouts.history_sheets import history_sheets
from aceei_desktop.handouts.price_list import price_sheet, quota_sheets
from aceei_desktop.handouts.seats import SOURCES, all_seats, exportable
from aceei_desktop.handouts.summary_sheet import summary_sheet
from aceei_desktop.market import schedules
from aceei_desktop.market.cells import format_list
from aceei_desktop.market.units import CREDIT_SCALE, WEIGHT_SCALE
from aceei_desktop.support.jobs import Job
from aceei_desktop.support.version import VERSION
from aceei_desktop.timetable.changes import Step
from aceei_desktop.timetable.model import Timetable

_NAMES_LISTED = 30


def write_results(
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
    tally = tally_timetable(timetable)
    sheets = [
        summary_sheet(timetable, report, version, tally.summary),
        _schedules(timetable),
        _enrolments(timetable),
        price_sheet(timetable),
        _groups(figures),
        _short_students(timetable, figures),
        _choices(tally),
        *quota_sheets(timetable),
        *history_sheets(timetable),
        *_findings(report),
    ]
    write_xlsx(sheets, Path(path), job)


def _schedules(timetable: Timetable) -> Worksheet:
    market, money = timetable.market, Money(timetable.solved_market)
    columns = [
        *text_columns("Student", "Name", "Group", "Sections"),
        *map(Column, ("Courses", "Credits", "Utility")),
        Column("Requirements met", "@"),
        *map(money.column, ("Initial budget", "Budget", "Spent")),
        *text_columns("By hand", "Changed by"),
    ]
    steps: defaultdict[str, dict[Step, None]] = defaultdict(dict)
    for change in timetable.changes:
        for move in change.moves:
            steps[move.student][change.step] = None
    rows = []
    for student in market.students:
        held = timetable.schedules[student.id]
        sections = list(map(market.section, held))
        rows.append(
            [
                *(*who(student), format_list(held), sum(section.is_course for section in sections)),
                sum(section.credits for section in sections) / CREDIT_SCALE,
                schedules.utility(student, held) / WEIGHT_SCALE,
                marked("no") if student.id in timetable.unmet else "yes",
                *(list(map(money.cell, _money_of(timetable, student.id))) or [None] * 3),
                marked("changed") if "hand" in steps[student.id] else None,
                ", ".join(SOURCES[step] for step in steps[student.id] if step != "hand"),
            ]
        )
    return Worksheet("Schedules", *without_blank_columns(columns, rows, ["Changed by"]), frozen_columns=1)


def _money_of(timetable: Timetable, student_id: str) -> tuple[int, ...]:
    """The initial budget, the budget and the spending. Nothing for a student who came late."""
    if (placement := timetable.allocation.students.get(student_id)) is None:
        return ()
    return placement.initial_budget, placement.budget, background_of(timetable).spent(student_id) or 0


def _enrolments(timetable: Timetable) -> Worksheet:
    columns = [*text_columns("Student", "Name", "Group", "Section", "Title"), Column("Credits")]
    columns += text_columns("When", "Room", "Instructor", "Seat")
    about: dict[str, list[Cell]] = {
        s.id: [s.id, s.title, s.credits / CREDIT_SCALE, when(s), s.room, s.instructor]
        for s in timetable.market.sections
    }
    rows = [[*who(seat.student), *about[seat.section.id], source_cell(seat)] for seat in all_seats(timetable)]
    return Worksheet("Enrolments", columns, rows, frozen_columns=1)


def _choices(tally: ChoiceTally) -> Worksheet:
    """Like every table here, it starts in the first row, for scripts to read."""
    listing = tally_listing(tally)
    sheet = listing_sheet(listing)
    return replace(
        sheet, title=(), columns=[replace(sheet.columns[0], note=listing.note), *sheet.columns[1:]]
    )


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
    yield from sheet("Overruled by hand", report.overruled, False)
    yield from sheet("Audit violations", report.violations, False)


def _some(names: Sequence[str]) -> str:
    more = len(names[_NAMES_LISTED:])
    return format_list(names[:_NAMES_LISTED]) + (f" and {more:,} more" if more else "")

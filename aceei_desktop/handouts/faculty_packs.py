"""A workbook for each instructor: rosters, and a sheet to send back. None holds a bid or a budget."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from aceei_desktop.analysis.explain.moves import last_known_student
from aceei_desktop.files.outputs import file_names, new_folder
from aceei_desktop.files.workbook import worksheet_of
from aceei_desktop.files.xlsx import Cell, Column, Worksheet, write_xlsx
from aceei_desktop.handouts.cells import (
    COUNT,
    marked,
    standing,
    text_columns,
    when,
    who,
    without_blank_columns,
)
from aceei_desktop.handouts.labels import cautions
from aceei_desktop.handouts.seats import Seat, seat_of
from aceei_desktop.market.model import Market
from aceei_desktop.market.sections import Section
from aceei_desktop.market.unbuild import tables_of
from aceei_desktop.market.units import MAX_CAPACITY
from aceei_desktop.support.jobs import Job
from aceei_desktop.timetable.changes import Schedules
from aceei_desktop.timetable.model import Timetable

NO_INSTRUCTOR = "No instructor"
_HOW_TO_CHANGE = "To change a capacity or a time, edit the sheet Changes and send this file back."
_NOTES = {
    "Section": "Leave this as it is: it tells the registrar which section you mean.",
    "Capacity": "The number of seats.",
    "Meetings": "Days and 24-hour times, such as Mon Wed 10:15-11:45; Fri 09:00-10:00",
}


def write_faculty_packs(timetable: Timetable, folder: Path, job: Job | None = None) -> None:
    job = job or Job()
    taught = _sections_by_instructor(timetable.market)
    dropped = _drops(timetable)
    published = timetable.as_of(0).schedules
    with new_folder(folder) as scratch:
        for done, (instructor, name) in enumerate(zip(taught, file_names(taught), strict=True)):
            job.advance(done, len(taught))
            sections = taught[instructor]
            sheets = [
                _overview(timetable, instructor, sections),
                _changes_sheet(sections),
                *(_roster(timetable, s, published) for s in sections if s.id not in timetable.cancelled),
                *_dropped(timetable, sections, dropped),
            ]
            write_xlsx(sheets, scratch / f"{name}.xlsx", Job(lambda *_: job.check()))
        job.check()


def _sections_by_instructor(market: Market) -> dict[str, list[Section]]:
    """Semicolons and line breaks part co-teachers. Commas do not, as in "Surname, Name"."""
    taught = defaultdict(list)
    for section in market.sections:
        names = dict.fromkeys(" ".join(name.split()) for name in re.split("[;\n]", section.instructor))
        for name in list(filter(None, names)) or [NO_INSTRUCTOR]:
            taught[name].append(section)
    return dict(sorted(taught.items()))


def _overview(timetable: Timetable, instructor: str, sections: Sequence[Section]) -> Worksheet:
    columns, rows = without_blank_columns(
        [
            *text_columns("Section", "Title", "When", "Room"),
            Column("Seats", COUNT),
            Column("Enrolled", COUNT),
            Column("Note", "@"),
        ],
        [
            [
                s.id,
                s.title,
                when(s),
                s.room,
                s.capacity,
                timetable.enrolled[s.id],
                marked(standing(timetable, s)),
            ]
            for s in sections
        ],
        optional=("Title", "When", "Room", "Note"),
    )
    title = [f"Rosters: {instructor}", *cautions(timetable), _HOW_TO_CHANGE]
    return Worksheet("Overview", columns, rows, title)


def _changes_sheet(sections: Sequence[Section]) -> Worksheet:
    sheet = worksheet_of("Sections", tables_of(Market(tuple(sections), ()))["Sections"])
    columns = [
        replace(
            column,
            note=_NOTES.get(column.header, ""),
            between=(0, MAX_CAPACITY) if column.header == "Capacity" else None,
        )
        for column in sheet.columns
    ]
    return replace(sheet, name="Changes", columns=columns)


def _roster(timetable: Timetable, section: Section, published: Schedules) -> Worksheet:
    def source(seat: Seat) -> Cell:
        """Which step of finishing gave a seat would tell the instructor who did not choose the section."""
        if seat.source == "by hand":
            return marked(seat.source)
        if section.id not in published.get(seat.student.id, ()) and timetable.amendments:
            return marked("added later")
        return "fixed" if seat.source == "fixed" else "allocated"

    seats = [seat_of(timetable, student_id, section.id) for student_id in timetable.rosters[section.id]]
    seats.sort(key=lambda seat: seat.student.name.casefold())
    columns, rows = without_blank_columns(
        text_columns("Student", "Name", "Group", "Seat"),
        [[*who(seat.student), source(seat)] for seat in seats],
        optional=("Name", "Group"),
    )
    facts = [
        when(section),
        section.room and f"room {section.room}",
        f"{len(seats):,} of {section.capacity:,} seats taken",
    ]
    title = [f"{section.id} {section.title}".strip(), "; ".join(filter(None, facts))]
    return Worksheet(
        f"Roster {section.id}", columns, rows, [*title, *cautions(timetable, with_changes=False)]
    )


def _drops(timetable: Timetable) -> dict[str | None, dict[str, str]]:
    """How each student left, by section. Nobody saw the seats that finishing took away."""
    drops: dict[str | None, dict[str, str]] = defaultdict(dict)
    before_amendments = len(timetable.changes_in(0))
    for number, change in enumerate(timetable.changes):
        if change.step == "hand" or number >= before_amendments:
            for move in change.moves:
                if move.dropped not in timetable.schedules.get(move.student, ()):
                    drops[move.dropped][move.student] = "by hand" if change.step == "hand" else "later"
    return drops


def _dropped(
    timetable: Timetable, sections: Sequence[Section], drops: dict[str | None, dict[str, str]]
) -> list[Worksheet]:
    """Leaves out the registrar's note, and where the student went."""
    rows = [
        [*who(last_known_student(timetable, student_id)), section.id, marked(f"dropped {how}")]
        for section in sections
        for student_id, how in drops[section.id].items()
    ]
    columns = text_columns("Student", "Name", "Group", "Section", "Seat")
    return (
        [Worksheet("Dropped" if timetable.amendments else "Dropped by hand", columns, rows)] if rows else []
    )

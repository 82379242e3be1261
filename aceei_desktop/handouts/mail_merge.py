"""One row a student, under one row of headers, for the school's own letters."""

from collections.abc import Callable
from pathlib import Path

from aceei_desktop.files.xlsx import Cell, Worksheet, write_xlsx
from aceei_desktop.handouts.cells import text_columns, when, who
from aceei_desktop.handouts.labels import result_label
from aceei_desktop.handouts.plain_schedule import PlainSchedule, by_class_and_name, name_of, teachers_of
from aceei_desktop.handouts.slots import Slots
from aceei_desktop.market.sections import Section
from aceei_desktop.support.jobs import Job
from aceei_desktop.timetable.model import Timetable


def write_mail_merge(timetable: Timetable, path: Path, job: Job | None = None) -> None:
    """Every field is there even if it is blank, so that one letter serves from term to term."""
    job, slots, label = job or Job(), Slots(timetable), result_label(timetable)
    fields: dict[str, Callable[[Section], str]] = {
        "": name_of,
        "section": lambda section: section.id,
        "when": when,
        "room": lambda section: section.room,
        "teacher": teachers_of,
    }
    headers = [f"{slot} {field}".strip() for slot in slots.names for field in (*fields, "choice")]
    rows: list[list[Cell]] = []
    for student in sorted(timetable.market.students, key=by_class_and_name):
        job.check()
        plain = PlainSchedule(timetable, student)
        cells = [
            " / ".join(filter(None, map(field, held)))
            for held in slots.of(student.id)
            for field in (*fields.values(), plain.choice)
        ]
        rows.append([*who(student), " ".join(plain.notes()), label, *cells])
    columns = text_columns("Student", "Name", "Group", "Note", "Result", *headers)
    write_xlsx([Worksheet("Students", columns, rows, frozen_columns=1, filtered=False)], path, job)

"""A sheet for each class, or Group, that says where each of its students is in each period."""

from collections.abc import Sequence
from itertools import groupby
from pathlib import Path

from aceei_desktop.files.xlsx import Cell, Worksheet, write_xlsx
from aceei_desktop.handouts.cells import marked, text_columns, when, who, without_blank_columns
from aceei_desktop.handouts.labels import cautions
from aceei_desktop.handouts.plain_schedule import by_class_and_name, name_of
from aceei_desktop.handouts.slots import Slots
from aceei_desktop.market.model import Student
from aceei_desktop.market.sections import Section
from aceei_desktop.market.wording import counted, group_name
from aceei_desktop.support.jobs import Job
from aceei_desktop.timetable.model import Timetable

_MOST_SHEETS = 100


def write_class_lists(timetable: Timetable, path: Path, job: Job | None = None) -> None:
    """The first sheet has everyone."""
    slots, students = Slots(timetable), sorted(timetable.market.students, key=by_class_and_name)
    rows = {student.id: _row(timetable, slots, student) for student in students}

    def sheet(name: str, members: Sequence[Student], with_group: bool) -> Worksheet:
        columns, cells = without_blank_columns(
            text_columns("Student", "Name", "Group", *slots.names, "Note"),
            [[*who(s)[:2], s.group * with_group, *rows[s.id]] for s in members],
            optional=("Name", "Group", "Note"),
        )
        title = [f"{name}: {counted(len(members), 'student')}", *cautions(timetable, with_changes=False)]
        return Worksheet(name, columns, cells, title, frozen_columns=1 + any(s.name for s in members))

    classes = {group: list(members) for group, members in groupby(students, lambda student: student.group)}
    sheets = [sheet("Everyone", students, True)]
    if 1 < len(classes) <= _MOST_SHEETS:
        sheets += [sheet(group_name(group), members, False) for group, members in classes.items()]
    write_xlsx(sheets, path, job)


def _row(timetable: Timetable, slots: Slots, student: Student) -> list[Cell]:
    def entry(section: Section) -> str:
        time = ", ".join(section.terms) if slots.are_times else when(section)
        by_hand = "by hand" * timetable.placed_by_hand(student.id, section.id)
        facts = "; ".join(filter(None, [time, section.room, by_hand]))
        return f"{name_of(section)} ({facts})" if facts else name_of(section)

    is_short = student.id in timetable.unmet or not timetable.schedules[student.id]
    return [
        *("\n".join(map(entry, held)) for held in slots.of(student.id)),
        marked("not complete" * is_short),
    ]

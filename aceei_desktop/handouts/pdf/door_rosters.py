"""A page for each section, to pin to its door. Anyone may read it, so it holds names and classes alone."""

from collections import Counter
from pathlib import Path

from aceei_desktop.handouts.cells import when
from aceei_desktop.handouts.labels import footer_label
from aceei_desktop.handouts.pdf import rich_text
from aceei_desktop.handouts.pdf.pages import Handout, write_pdf
from aceei_desktop.handouts.plain_schedule import by_class_and_name, name_of, teachers_of
from aceei_desktop.handouts.slots import WeekOrder
from aceei_desktop.market.sections import Section
from aceei_desktop.market.wording import counted, student_label
from aceei_desktop.support.jobs import Job
from aceei_desktop.timetable.model import Timetable

_ONE_COLUMN = 22
_LARGE_PRINT = 44
_TWO_COLUMNS = 70


def write_door_rosters(timetable: Timetable, path: Path, job: Job | None = None) -> None:
    market = timetable.market
    sections = WeekOrder(market).sorted(s for s in market.sections if timetable.enrolled[s.id])
    namesakes = Counter((student.name, student.group) for student in market.students)

    def roster(section: Section) -> Handout:
        students = sorted(map(market.student, timetable.rosters[section.id]), key=by_class_and_name)
        names = [
            (s.name if s.name and namesakes[s.name, s.group] == 1 else student_label(s), s.group)
            for s in students
        ]
        teachers = teachers_of(section)
        facts = [when(section), section.room, teachers and f"with {teachers}", counted(len(names), "student")]
        opening = rich_text.title(name_of(section), 34)
        opening += rich_text.paragraph(" \N{MIDDLE DOT} ".join(filter(None, facts)), bold=True)
        footer = f"for {section.id} {footer_label(timetable)}"
        return Handout(opening, _columns(names), footer, font_pixels=16 if len(names) <= _LARGE_PRINT else 11)

    write_pdf("Rosters", sections, roster, path, job or Job(), "No section has any students.")


def _columns(names: list[tuple[str, str]]) -> str:
    """Down each column, and then across."""
    across = 1 + (len(names) > _ONE_COLUMN) + (len(names) > _TWO_COLUMNS)
    down = -(-len(names) // across)
    entries = [(str(number), *entry) for number, entry in enumerate(names, 1)]
    entries += [("", "", "")] * (across * down - len(names))
    rows = [[cell for entry in entries[row::down] for cell in entry] for row in range(down)]
    headers, widths = ["", "Name", "Class"] * across, {"": 5}
    return rich_text.table(headers, rows, right=("",), widths=widths, roomy=len(names) <= _LARGE_PRINT)

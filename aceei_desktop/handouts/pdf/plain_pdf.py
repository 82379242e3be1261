"""Plain schedules as PDF: what, when, where and with whom. They print class by class."""

from pathlib import Path

from aceei_desktop.analysis.week import weekly_blocks
from aceei_desktop.handouts.cells import when
from aceei_desktop.handouts.labels import footer_label
from aceei_desktop.handouts.pdf import rich_text
from aceei_desktop.handouts.pdf.pages import Handout, write_pdf, write_pdf_each
from aceei_desktop.handouts.pdf.week_drawing import WeekDrawing
from aceei_desktop.handouts.plain_schedule import PlainSchedule, by_class_and_name, name_of, teachers_of
from aceei_desktop.handouts.slots import WeekOrder
from aceei_desktop.market.sections import Section
from aceei_desktop.support.jobs import Job
from aceei_desktop.timetable.model import Timetable

_HEADERS = ("When", "What", "Code", "Where", "With", "Choice")
_LARGE_PRINT_ROWS = 8


def write_plain_pages(timetable: Timetable, path: Path, job: Job | None = None) -> None:
    write_pdf("Schedules", _ids(timetable), PlainLayout(timetable).page, path, job or Job())


def write_plain_slips(timetable: Timetable, path: Path, job: Job | None = None) -> None:
    write_pdf("Schedules", _ids(timetable), PlainLayout(timetable).slip, path, job or Job())


def write_plain_files(timetable: Timetable, folder: Path, job: Job | None = None) -> None:
    write_pdf_each(_ids(timetable), PlainLayout(timetable).page, folder, job or Job())


def _ids(timetable: Timetable) -> list[str]:
    return [student.id for student in sorted(timetable.market.students, key=by_class_and_name)]


class PlainLayout:
    def __init__(self, timetable: Timetable) -> None:
        self._timetable, self._order = timetable, WeekOrder(timetable.market)
        self._label = footer_label(timetable)

    def page(self, student_id: str) -> Handout:
        held = self._held(student_id)
        blocks = weekly_blocks(held)
        # One day's meetings read better as the table alone.
        week = WeekDrawing(blocks, name_of) if len({block.meeting.day for block in blocks}) > 1 else None
        pixels = 15 if len(held) <= _LARGE_PRINT_ROWS and not week else 12
        footer = f"for {self._timetable.market.student(student_id).name or student_id} {self._label}"
        return Handout(self._opening(student_id, 26), self._details(student_id), footer, week, pixels)

    def slip(self, student_id: str) -> Handout:
        group = self._timetable.market.student(student_id).group
        opening, details = self._opening(student_id, 17), self._details(student_id)
        return Handout(opening, details, f"{group} {self._label}", font_pixels=12, pile=group)

    def _held(self, student_id: str) -> list[Section]:
        return self._order.sorted(map(self._timetable.market.section, self._timetable.schedules[student_id]))

    def _opening(self, student_id: str, pixels: int) -> str:
        student = self._timetable.market.student(student_id)
        about = ["Your schedule", student.group, student.id * (student.name not in ("", student.id))]
        line = " \N{MIDDLE DOT} ".join(filter(None, about))
        return rich_text.title(student.name or student.id, pixels) + rich_text.paragraph(line)

    def _details(self, student_id: str) -> str:
        plain = PlainSchedule(self._timetable, self._timetable.market.student(student_id))
        rows = [
            [when(s), name_of(s), _code(s), s.room, teachers_of(s), plain.choice(s)]
            for s in self._held(student_id)
        ]
        unbroken = ("When", "Code", "Where", "Choice")
        table = rich_text.table(_HEADERS, rows, unbroken=unbroken, bold=("What",), roomy=True)
        return table + "".join(map(rich_text.paragraph, plain.notes()))


def _code(section: Section) -> str:
    """The ID, where it says more than the title does."""
    return "" if name_of(section).casefold() in section.id.casefold() else section.id

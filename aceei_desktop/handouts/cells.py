"""Columns and cells that several exports share."""

from collections.abc import Sequence

from aceei_desktop.files.xlsx import Cell, Column, Styled
from aceei_desktop.handouts.seats import Seat
from aceei_desktop.market.model import Market, Student
from aceei_desktop.market.sections import Section
from aceei_desktop.market.wording import counted, money_decimals, when_text
from aceei_desktop.timetable.model import Timetable

COUNT = "#,##0"
_MARKED = "FFF2CC"


def text_columns(*headers: str) -> list[Column]:
    return [Column(header, "@") for header in headers]


def number_format(decimals: int) -> str:
    return f"{COUNT}.{'0' * decimals}" if decimals else COUNT


def marked(text: str) -> Cell:
    return Styled(text, bold=True, fill=_MARKED) if text else None


def source_cell(seat: Seat) -> Cell:
    return marked(seat.source) if seat.source == "by hand" else seat.source


def who(student: Student) -> list[Cell]:
    """Under the headers Student, Name and Group."""
    return [student.id, student.name, student.group]


def when(section: Section) -> str:
    """Such as "Fall: Mon Wed 10:15-11:45 (from 2027-09-01)", or "Period A"."""
    dates = " ".join(f"{word} {day}" for word, day in (("from", section.starts), ("to", section.ends)) if day)
    times = ": ".join(filter(None, [", ".join(section.terms), when_text(section)]))
    return f"{times} ({dates})" if times and dates else times or dates


def standing(timetable: Timetable, section: Section) -> str:
    """Blank for a section that runs as planned."""
    if section.id in timetable.cancelled:
        return "cancelled"
    if section.id in timetable.below_minimum:
        return f"below its minimum of {section.min_students:,}"
    return counted(chairs, "added chair") if (chairs := timetable.chairs.get(section.id)) else ""


def without_blank_columns(
    columns: Sequence[Column], rows: Sequence[Sequence[Cell]], optional: Sequence[str]
) -> tuple[list[Column], list[list[Cell]]]:
    """For sheets that people read: drops those of the `optional` columns that this school does not use."""
    kept = [
        index
        for index, column in enumerate(columns)
        if column.header not in optional or any(row[index] not in ("", None) for row in rows)
    ]
    return [columns[index] for index in kept], [[row[index] for index in kept] for row in rows]


class Money:
    """Ticks in the school's Budget unit. A cell keeps the exact amount, whatever its format shows."""

    def __init__(self, market: Market) -> None:
        self._market, self._decimals = market, money_decimals(market)

    def column(self, header: str) -> Column:
        return Column(header, number_format(self._decimals))

    def cell(self, ticks: int) -> Cell:
        amount, decimals = self._market.money(ticks), self._decimals
        while ticks and not round(amount, decimals):  # A small price must not look free.
            decimals += 1
        return amount if decimals == self._decimals else Styled(amount, number_format(decimals))

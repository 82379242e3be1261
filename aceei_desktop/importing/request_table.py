"""Reading drop/add requests: a table of Student, Drop and Add, or else a form's answers."""

import re
from pathlib import Path

from aceei_desktop.files.sheets import Sheet, read_sheets
from aceei_desktop.market.headers import header_key
from aceei_desktop.market.model import Market
from aceei_desktop.market.names import Names, loose
from aceei_desktop.support.errors import InputError
from aceei_desktop.timetable.amendments import Request
from aceei_desktop.timetable.changes import Schedules

HEADERS = ("Student", "Drop", "Add")
_ROWS_ABOVE_HEADER = 20
_MOST_ERRORS = 50
_OF_A_FORM = re.compile(r"\b(add|drop|timestamp)(\b|\d)")
_BLANKS = {"", "-", "none", "nothing", "n/a"}


def read_requests(
    path: Path, market: Market, held: Schedules | None = None
) -> tuple[tuple[Request, ...], list[str]]:
    """The requests in the order of their rows, and what the reader should be told of the file."""
    sheets = [sheet for sheet in read_sheets(path) if not sheet.hidden]
    tables = [(sheet, *found) for sheet in sheets if (found := _header(sheet))]
    if not tables:
        from aceei_desktop.importing.requests import requests_from_form  # A table needs none of its imports.

        return requests_from_form(path, market, held)
    reader = _Reader(market)
    requests = tuple(request for table in tables for request in reader.requests(*table))
    if errors := reader.errors:
        more = [f"There are {len(errors) - _MOST_ERRORS:,} more."] * (len(errors) > _MOST_ERRORS)
        raise InputError("\n".join([f"Nothing was changed. Mend {path}:", *errors[:_MOST_ERRORS], *more]))
    notes = [note for sheet, _, _ in tables for note in sheet.notes]
    if len(tables) > 1:
        notes.append(f"Requests were read from the sheets {', '.join(sheet.name for sheet, _, _ in tables)}.")
    return requests, notes


def _header(sheet: Sheet) -> tuple[int, dict[str, int]] | None:
    """The row of the headers, and their columns. A further column such as "Add 2" makes it a form."""
    known = {header_key(name): name for name in HEADERS} | {"studentid": "Student"}
    for row, cells in enumerate(sheet.rows[:_ROWS_ABOVE_HEADER]):
        found = [(known[header_key(text)], at) for at, text in enumerate(cells) if header_key(text) in known]
        columns = dict(found)
        if "Student" in columns and len(columns) > 1:
            others = (text for at, text in enumerate(cells) if at not in columns.values())
            is_form = any(_OF_A_FORM.search(loose(text)) for text in others)
            return None if is_form or len(columns) < len(found) else (row, columns)
    return None


class _Reader:
    def __init__(self, market: Market) -> None:
        self._names = {"student": Names(market.student_index), "section": Names(market.section_index)}
        self.errors: list[str] = []

    def requests(self, sheet: Sheet, header: int, columns: dict[str, int]) -> list[Request]:
        found = []
        for row in range(header + 1, len(sheet.rows)):
            if sheet.rows[row] == sheet.rows[header]:
                continue
            student, drop, add = (
                self._id("student" if name == "Student" else "section", sheet, row, columns.get(name))
                for name in HEADERS
            )
            if student and (drop or add):
                found.append(Request(student, drop, add))
            elif drop or add:
                self._complain(
                    sheet, row, columns["Student"], "the student is missing. Give their ID in each row."
                )
        return found

    def _id(self, kind: str, sheet: Sheet, row: int, column: int | None) -> str | None:
        """None for a blank. An unknown name comes back as it is, with an error noted."""
        if column is None:
            return None
        text, names = sheet.rows[row][column].strip(), self._names[kind]
        if fault := sheet.faults.get((row, column)):
            self._complain(sheet, row, column, f"the cell {fault}. Type the {kind}'s ID there.")
        elif found := names.find(text):
            return found
        elif loose(text) in _BLANKS:
            return None
        else:
            nearest = None if "," in text else names.nearest(text)
            remedy = (
                f"Did you mean {nearest!r}?" if nearest else f"Give one ID from the {kind.title()}s sheet."
            )
            self._complain(sheet, row, column, f"there is no {kind} {text[:80]!r}. {remedy}")
        return text

    def _complain(self, sheet: Sheet, row: int, column: int, message: str) -> None:
        self.errors.append(f"{sheet.name}!{sheet.cell(row, column)}: {message}")

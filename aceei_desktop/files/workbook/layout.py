"""Finds the header and the columns of one sheet, and reads the rows below it."""

from collections.abc import Sequence
from operator import itemgetter

from aceei_desktop.files.sheets import Sheet
from aceei_desktop.market.checks.page import Severity, quoted
from aceei_desktop.market.headers import REQUIRED_COLUMNS, header_key, resembled
from aceei_desktop.market.names import loose
from aceei_desktop.market.origin import SheetOrigin, column_letters
from aceei_desktop.market.problems import Problem
from aceei_desktop.market.tables import COLUMNS, SCHOOL_COLUMNS, Table

HEADER_DEPTH = 50
"""How many filled rows are searched for the header."""


class Layout:
    """`header` indexes the sheet's rows, and `columns` says where each of the table's columns is."""

    def __init__(self, name: str, sheet: Sheet) -> None:
        self.name, self.sheet = name, sheet
        self.problems: list[Problem] = []
        top = sheet.rows[:HEADER_DEPTH]
        self.header = max(range(len(top)), key=lambda row: self._likeness(top[row]), default=0)
        self.headers = top[self.header] if top else []
        self.columns = matched_columns(name, self.headers)

    @property
    def missing(self) -> list[str]:
        return [column for column in REQUIRED_COLUMNS[self.name] if column not in self.columns]

    def table(self) -> Table:
        known = COLUMNS[self.name]
        if not self.sheet.rows:
            return Table(known)
        self.check_rows_above(list(self.columns.values()))
        own = self._own_columns()
        for column in self.missing:
            self._report_missing(column, own)
        places = self.columns | own
        blank = len(self.headers)
        pick = itemgetter(*(places.get(column, blank) for column in (*known, *own)))
        rows = tuple(pick([*row, ""]) for row in self.sheet.rows[self.header + 1 :])
        origin = SheetOrigin(
            header_row=self.sheet.numbers[self.header] - 1,
            rows=[number - 1 for number in self.sheet.numbers[self.header + 1 :]],
            columns=places,
            problems=self.problems,
        )
        return Table((*known, *own), rows, origin)

    def check_rows_above(self, columns: Sequence[int]) -> None:
        """Sorting a sheet together with its header leaves data above it."""
        for row, cells in enumerate(self.sheet.rows[: self.header]):
            if len(columns) > 1 and len({cells[column] for column in columns} - {""}) > 1:
                header = self.sheet.numbers[self.header]
                message = f"This row is not read, as it is above the header in row {header}."
                remedy = "If it holds data, move the header to the top."
                self.report("warning", row, min(columns), "above-header", message, remedy)

    def report(
        self, severity: Severity, row: int, index: int, code: str, message: str, remedy: str, column: str = ""
    ) -> None:
        self.problems.append(
            Problem(
                severity=severity,
                code=code,
                sheet=self.name,
                column=column,
                cell=self.sheet.cell(row, index),
                value=self.sheet.rows[row][index],
                message=message,
                remedy=remedy,
            )
        )

    def _likeness(self, cells: list[str]) -> tuple[int, int]:
        """A title such as "Students" loses to the header "Student"."""
        columns = matched_columns(self.name, cells)
        return len(columns), sum(loose(cells[index]) == loose(name) for name, index in columns.items())

    def _own_columns(self) -> dict[str, int]:
        own: dict[str, int] = {}
        body = self.sheet.rows[self.header + 1 :]
        read = {header_key(name): name for name in self.columns}
        for index, header in enumerate(self.headers):
            if index in self.columns.values():
                continue
            is_filled = any(row[index] for row in body)
            twin = read.get(header_key(header))
            if twin and any(row[index] not in ("", row[self.columns[twin]]) for row in body):
                first = self.sheet.cell(self.header, self.columns[twin])
                message = f"{quoted(header)} names the same column as {first}, but their cells differ."
                is_same = loose(header) == loose(self.headers[self.columns[twin]])
                may_be_own = twin in SCHOOL_COLUMNS.get(self.name, ())
                severity: Severity = "error" if is_same and not may_be_own else "warning"
                remedy = f"Only {first} is read. Rename or delete one of the two."
                self.report(severity, self.header, index, "duplicate-column", message, remedy, twin)
            elif is_filled and not header:
                message = f"Column {column_letters(index)} has no header, so it is not read."
                self.report("warning", self.header, index, "unnamed-column", message, "Give it a header.")
            if header or is_filled:
                name = header or f"Column {column_letters(index)}"
                while name in own or name in COLUMNS[self.name] or (twin and name == header):
                    name += f" ({column_letters(index)})"
                own[name] = index
        return own

    def _report_missing(self, column: str, own: dict[str, int]) -> None:
        near = next((header for header in own if resembled(header, [column])), None)
        remedy = f"The header row must name {', '.join(REQUIRED_COLUMNS[self.name])}."
        if near:
            remedy = f"If {quoted(near)} is that column, name it {column}."
        index = own[near] if near else next(i for i, header in enumerate(self.headers) if header)
        self.report(
            "error", self.header, index, "missing-column", f"There is no {column} column.", remedy, column
        )


def matched_columns(name: str, headers: list[str]) -> dict[str, int]:
    """Where each of the table's columns is. The closest spelling wins, and then the leftmost."""
    exact = {loose(text): index for index, text in reversed(list(enumerate(headers)))}
    near = {header_key(text): index for index, text in reversed(list(enumerate(headers)))}
    columns = {}
    for column in COLUMNS[name]:
        index = exact.get(loose(column), near.get(header_key(column)))
        if index is None and column in ("Student", "Section"):
            index = near.get(header_key(f"{column} ID"))
        if index is not None:
            columns[column] = index
    return columns

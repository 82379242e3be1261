"""One table being read: its cells as values, and the problems found in it."""

from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import replace
from decimal import ROUND_HALF_UP, Decimal
from typing import Literal, NamedTuple, TypeVar

from aceei_desktop.market.cells import CellError, parse_count, parse_number, spreadsheet_fault
from aceei_desktop.market.names import Names
from aceei_desktop.market.origin import SheetOrigin, cell_name
from aceei_desktop.market.problems import Problem
from aceei_desktop.market.tables import COLUMNS, Table
from aceei_desktop.market.units import CREDIT_SCALE, MAX_CAPACITY, MAX_CREDITS, MAX_WEIGHT, WEIGHT_SCALE

Value = TypeVar("Value")
Severity = Literal["error", "warning"]

MOST_OF_A_KIND = 10_000
_FLOAT_NOISE = Decimal("1e-12")


class Quantity(NamedTuple):
    scale: int
    lowest: int
    highest: int


COUNT = Quantity(1, 0, MAX_CAPACITY)
CREDITS = Quantity(CREDIT_SCALE, 0, MAX_CREDITS)
WEIGHT = Quantity(WEIGHT_SCALE, 0, MAX_WEIGHT)
ADJUSTMENT = Quantity(WEIGHT_SCALE, -MAX_WEIGHT, MAX_WEIGHT)


def quoted(text: str) -> str:
    """A user's text, fit for a one-line message."""
    shown = text if len(text) <= 80 else text[:77] + "..."
    if not shown.isprintable():
        shown = "".join(char if char.isprintable() else ascii(char)[1:-1] for char in shown)
    return f'"{shown}"'


class Page:
    def __init__(self, sheet: str, table: Table) -> None:
        self.sheet = sheet
        self.table = table
        self.origin = table.origin if isinstance(table.origin, SheetOrigin) else None
        self.position = {column: index for index, column in enumerate(COLUMNS[sheet])}
        self.faulty_rows: set[int] = set()
        self._problems: list[Problem] = []
        self._counts: Counter[tuple[Severity, str]] = Counter()
        self._amounts: dict[tuple[str, Quantity], tuple[int, bool]] = {}
        self._said: set[tuple[str, ...]] = set()

    def rows(self) -> Iterator[int]:
        """The rows that are not blank."""
        width = len(self.position)
        return (index for index, row in enumerate(self.table.rows) if "".join(row[:width]).strip())

    def text(self, row: int, column: str) -> str:
        return self.table.rows[row][self.position[column]].strip()

    def cell(self, row: int, column: str) -> str:
        if self.table.origin:
            return self.table.origin.cell(row, column)
        return cell_name(row + 1, self.position[column])

    def lacks(self, column: str) -> bool:
        """Whether the file has no such column."""
        return self.origin is not None and column not in self.origin.columns

    def required(self, row: int, column: str, remedy: str = "Fill it in, or delete the row.") -> str:
        text = self.text(row, column)
        if not text:
            self.faulty_rows.add(row)
            reported = self.origin and any(p.column in ("", column) for p in self.origin.problems)
            if not (reported and self.lacks(column)):
                self.error(row, column, "blank", f"{column} is blank.", remedy)
        return text

    def parsed(self, row: int, column: str, parse: Callable[[str], Value]) -> Value | None:
        """None for a blank cell, or a faulty one."""
        text = self.text(row, column)
        try:
            return parse(text) if text else None
        except CellError as error:
            self.error(row, column, error.code, f"{column} {quoted(text)} {error.fault}.", error.remedy)
            return None

    def amount(self, row: int, column: str, quantity: Quantity) -> int | None:
        """The cell's number, in the quantity's integer units."""
        text = self.text(row, column)
        if not text:
            return None
        known = self._amounts.get((text, quantity)) or self.parsed(
            row, column, lambda t: _scaled(t, quantity)
        )
        if known is None:
            return None
        amount, is_rounded = self._amounts[text, quantity] = known
        if is_rounded and self._first_time("rounded", column):
            places = len(str(quantity.scale)) - 1
            message = f"{column} {quoted(text)} is read as {Decimal(amount) / quantity.scale}."
            remedy = f"Every {column} is rounded to {places} decimals; round them yourself to choose how."
            self.warn(row, column, "rounded", message, remedy)
        return amount

    def optional_count(self, row: int, column: str) -> int | None:
        """For a column that a school may have had as its own, so that a faulty cell is only a warning."""
        text = self.text(row, column)
        try:
            return _scaled(text, COUNT)[0] if text else None
        except CellError as error:
            message = f"{column} {quoted(text)} {error.fault}, and is not read."
            self.warn(row, column, error.code, message, error.remedy)
            return None

    def find(self, row: int, column: str, text: str, names: Names) -> str | None:
        """The name that `text` means. Says so where it is spelt differently."""
        name = names.find(text)
        if name is not None and name != text:
            self.respelt(row, column, text, name)
        return name

    def respelt(self, row: int, column: str, text: str, name: str) -> None:
        if self._first_time("respelt", column, text):
            message = f"{quoted(text)} is read as {quoted(name)}, throughout this column."
            self.warn(row, column, "respelt", message, "If they differ, give them different names.", text)

    def error(
        self, row: int | None, column: str, code: str, message: str, remedy: str, value: str = ""
    ) -> None:
        if row is not None:
            self.faulty_rows.add(row)
        self._add("error", row, column, code, message, remedy, value)

    def warn(
        self, row: int | None, column: str, code: str, message: str, remedy: str, value: str = ""
    ) -> None:
        self._add("warning", row, column, code, message, remedy, value)

    def report(
        self, severity: Severity, cell: str, *, column: str, code: str, message: str, remedy: str
    ) -> None:
        """A problem with a column as a whole."""
        place = Problem(severity=severity, code=code, sheet=self.sheet, message=message, remedy=remedy)
        self._problems.append(replace(place, column=column, cell=cell, value=column))

    def problems(self) -> list[Problem]:
        """Layout first, then by row."""
        found = sorted(self._problems, key=lambda p: -1 if p.row is None else p.row)
        for (severity, code), count in self._counts.items():
            if count > MOST_OF_A_KIND:
                message = f"{count - MOST_OF_A_KIND:,} more of the kind {quoted(code)} are not listed."
                remedy = "Mend those above, and check again."
                found.append(
                    Problem(severity=severity, code=code, sheet=self.sheet, message=message, remedy=remedy)
                )
        return [*(self.origin.problems if self.origin else ()), *found]

    def _first_time(self, *what: str) -> bool:
        is_new = what not in self._said
        self._said.add(what)
        return is_new

    def _add(
        self,
        severity: Severity,
        row: int | None,
        column: str,
        code: str,
        message: str,
        remedy: str,
        value: str,
    ) -> None:
        if self._counts[severity, code] >= MOST_OF_A_KIND:
            self._counts[severity, code] += 1
            return
        cell, text = ("", "") if row is None else (self.cell(row, column), self.text(row, column))
        if text.startswith(("#", "Err:")) and (fault := spreadsheet_fault(text)):
            code, message, remedy = fault.code, f"{column} {fault.fault}.", fault.remedy
        if self._first_time(
            cell, message
        ):  # Many bids of a grid share one cell for their student or section.
            self._counts[severity, code] += 1
            self._problems.append(
                Problem(
                    severity=severity,
                    code=code,
                    sheet=self.sheet,
                    row=row,
                    column=column,
                    cell=cell,
                    value=value or text,
                    message=message,
                    remedy=remedy,
                )
            )


def _scaled(text: str, quantity: Quantity) -> tuple[int, bool]:
    """The amount, and whether more than floating-point noise was rounded away."""
    scale, lowest, highest = quantity
    exact = parse_count(text) if scale == 1 else parse_number(text) * scale
    if exact < 0 <= lowest:
        raise CellError("negative", "is negative", "Give 0 or more.")
    if not lowest <= exact <= highest:
        remedy = f"Give a number from {lowest // scale:,} to {highest // scale:,}."
        raise CellError("too-large", "is past the limit", remedy)
    amount = int(exact.to_integral_value(ROUND_HALF_UP))
    is_rounded = abs(exact - amount) > abs(exact) * _FLOAT_NOISE
    if is_rounded and scale == 1:
        raise CellError("not-whole", "is not a whole number", f"Give {int(exact)} or {int(exact) + 1}.")
    if is_rounded and amount == 0:
        remedy = f"Give 0 if you mean 0, and otherwise at least {Decimal(1) / scale}."
        raise CellError("too-small", "is so small that it would be read as 0", remedy)
    return amount, is_rounded

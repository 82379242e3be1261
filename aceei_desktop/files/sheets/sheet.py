"""A sheet's cells as text, and the collector that every format's reader fills."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

from aceei_desktop.files.sheets import limits
from aceei_desktop.market.origin import cell_name

NO_VALUE = "#NO VALUE"
"""The text of a formula that was saved without its result."""


@dataclass(frozen=True, eq=False)
class Sheet:
    """`rows` leaves out empty rows, so `numbers` says what each is called. Every row starts at column A."""

    name: str
    rows: list[list[str]]
    numbers: list[int]
    faults: Mapping[tuple[int, int], str] = field(default_factory=dict)
    """What is wrong with a cell, by row and column index. Such a cell is never blank."""
    hidden: bool = False
    separator: str = ""
    """Empty unless the sheet is a text file."""
    notes: tuple[str, ...] = ()
    """What had to be inferred, such as a code page."""
    encoding: str = ""
    """The code page in which it was read. Blank for Unicode and for workbooks, which leave no choice."""

    def cell(self, row: int, column: int) -> str:
        return cell_name(self.numbers[row] - 1, column)


Watch = Callable[[Sheet], None]
"""Is shown the start of a long sheet, now and then, so that it can refuse it before all is read."""

_FIRST_LOOK = 15_000


class Collector:
    """Takes cells in any order, and refuses a sheet as soon as it passes a limit."""

    def __init__(self, name: str, *, hidden: bool = False, watch: Watch | None = None) -> None:
        self._watch, self._next_look = watch, _FIRST_LOOK
        self._name = name
        self._hidden = hidden
        self._rows: dict[int, list[str]] = {}
        self._width = 0
        self._faults: dict[tuple[int, int], str] = {}
        self._merges: list[tuple[int, int, int, int]] = []

    def put(self, number: int, column: int, text: str) -> None:
        if not text:
            return
        row = self._rows.get(number)
        if row is None or column >= self._width:
            self._make_room(number, column)
            row = self._rows.setdefault(number, [])
        if column == len(row):
            row.append(text)
        else:
            row.extend([""] * (column + 1 - len(row)))
            row[column] = text

    def put_row(self, number: int, texts: list[str]) -> None:
        while texts and not texts[-1]:
            texts.pop()
        if texts:
            self._make_room(number, len(texts) - 1)
            self._rows[number] = texts

    def put_fault(self, number: int, column: int, error: str = NO_VALUE) -> None:
        self.put(number, column, error)
        self._faults[number, column] = (
            "holds a formula with no saved value" if error == NO_VALUE else f"holds the error {error}"
        )

    def merge(self, first_number: int, first_column: int, last_number: int, last_column: int) -> None:
        self._merges.append((first_number, first_column, last_number, last_column))

    def sheet(self, separator: str = "") -> Sheet:
        self._fill_merges()
        numbers = sorted(self._rows)
        rows = [self._rows[number] for number in numbers]
        for row in rows:
            if len(row) < self._width:
                row.extend([""] * (self._width - len(row)))
        index = {number: position for position, number in enumerate(numbers)} if self._faults else {}
        faults = {(index[number], column): fault for (number, column), fault in self._faults.items()}
        return Sheet(self._name, rows, numbers, faults, self._hidden, separator)

    def _make_room(self, number: int, column: int) -> None:
        if self._watch and len(self._rows) >= self._next_look:
            self._next_look *= 7
            rows = [row + [""] * (self._width - len(row)) for row in self._rows.values()]
            self._watch(Sheet(self._name, rows, list(self._rows), hidden=self._hidden))
        if column >= self._width:
            self._width = column + 1
        if self._width > limits.MAX_COLUMNS:
            raise limits.Unreadable(
                f"cell {cell_name(number - 1, column)} of sheet “{self._name}” lies past the limit of "
                f"{limits.MAX_COLUMNS:,} columns. If it is a stray cell, delete it and save the file again."
            )
        if len(self._rows) >= limits.MAX_ROWS:
            raise limits.too_large(f"sheet “{self._name}”", limits.MAX_ROWS, "rows")
        if len(self._rows) * self._width > limits.MAX_CELLS:
            raise limits.too_large(f"sheet “{self._name}”", limits.MAX_CELLS, "cells")

    def _fill_merges(self) -> None:
        """Every cell of a merged block takes its value, unless it is a title alone in its row."""
        last_filled = max(self._rows, default=0)
        blocks = []
        for top, left, bottom, right in self._merges:
            row = self._rows.get(top, [])
            if left < len(row) and row[left] and (left == right or sum(map(bool, row)) > 1):
                numbers = range(top, min(bottom, last_filled) + 1)
                blocks.append((numbers, range(left, min(right + 1, self._width)), row[left]))
        if sum(len(numbers) * len(columns) for numbers, columns, _ in blocks) > limits.MAX_ROWS:
            raise limits.too_large(f"sheet “{self._name}”", limits.MAX_ROWS, "merged cells")
        for numbers, columns, text in blocks:
            fault = self._faults.get((numbers.start, columns.start))
            for number in filter(self._rows.__contains__, numbers):
                for column in columns:
                    self.put(number, column, text)
                    if fault:
                        self._faults[number, column] = fault

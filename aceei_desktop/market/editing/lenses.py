"""A lens shows part of the tables as rows and columns, and turns an edit of them into new tables."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import NamedTuple

from aceei_desktop.market.editing.cells import Cell, delete_rows, write_cells
from aceei_desktop.market.editing.ordering import natural_key
from aceei_desktop.market.editing.references import with_rows
from aceei_desktop.market.problems import Problem
from aceei_desktop.market.tables import Row, Tables

FIRST_ROW_NUMBER = 2  # As in the workbook, whose first row is the header.


class Computed(NamedTuple):
    """A read-only column."""

    title: str
    text: Callable[[Row], str]


class Lens:
    """Shows the rows of one sheet. The row after the last is blank, and writing to it adds a row."""

    grows = True
    is_grid = False

    def __init__(self, tables: Tables, sheet: str, layout: Sequence[int | Computed] | None = None) -> None:
        """`layout` holds, for each column shown, its position in the sheet or how to compute it."""
        self.tables = tables
        self.sheet = sheet
        titles = tables[sheet].columns
        self._layout = range(len(titles)) if layout is None else layout
        self.columns = [c.title if isinstance(c, Computed) else titles[c] for c in self._layout]
        self.positions: Sequence[int] = range(len(tables[sheet].rows))

    @property
    def height(self) -> int:
        return len(self.positions)

    def record(self, row: int) -> Row:
        return self.tables[self.sheet].rows[self.positions[row]]

    def text(self, row: int, column: int) -> str:
        if row >= self.height:
            return ""
        source = self._layout[column]
        return source.text(self.record(row)) if isinstance(source, Computed) else self.record(row)[source]

    def row_title(self, row: int) -> str:
        return str(self.positions[row] + FIRST_ROW_NUMBER) if row < self.height else "+"

    def row_label(self, row: int) -> str:
        """The row's heading as it is shown, where `row_title` is as it is copied."""
        return self.row_title(row)

    def column_label(self, column: int) -> str:
        return self.columns[column]

    def is_editable(self, column: int) -> bool:
        return not isinstance(self._layout[column], Computed)

    def shade(self, row: int, column: int) -> float:
        """From 0 to 1: how strongly to colour the cell."""
        return 0

    def matching(self, wanted: str) -> list[int]:
        """The rows that hold every word of `wanted`."""
        rows, words = self.tables[self.sheet].rows, wanted.casefold().split()
        texts = list(enumerate("\t".join(rows[position]).casefold() for position in self.positions))
        for word in words:
            texts = [pair for pair in texts if word in pair[1]]
        return [row for row, _ in texts]

    def filled_cells(self, row: int) -> Iterable[tuple[int, str]]:
        """At least those cells of the row that hold text, by column."""
        return ((column, self.text(row, column)) for column in range(len(self.columns)))

    def places_of(self, problems: Iterable[Problem]) -> Iterable[tuple[Cell, Problem]]:
        """Those of the problems that this lens shows, each with its cell."""
        for problem in problems:
            if problem.sheet == self.sheet and problem.row is not None and problem.row in self.positions:
                column = self.columns.index(problem.column) if problem.column in self.columns else 0
                yield (self.positions.index(problem.row), column), problem

    def written(self, cells: Mapping[Cell, str]) -> Tables:
        return write_cells(self.tables, self.sheet, self._in_sheet(cells))

    def deleted(self, rows: Iterable[int]) -> Tables:
        return delete_rows(
            self.tables, self.sheet, [self.positions[row] for row in rows if row < self.height]
        )

    def inserted(self, row: int) -> Tables:
        rows = list(self.tables[self.sheet].rows)
        rows.insert(self._position(row), self._new_record())
        return with_rows(self.tables, self.sheet, rows)

    def sorted_by(self, column: int, descending: bool) -> Tables:
        """Blank cells come last either way."""
        texts = [self.text(row, column) for row in range(self.height)]
        rank = {text: place for place, text in enumerate(sorted(set(texts) - {""}, key=natural_key))}
        keys = [(-rank[text] if descending else rank[text]) if text else len(rank) for text in texts]
        before = self.tables[self.sheet].rows
        rows = list(before)
        order = sorted(range(self.height), key=keys.__getitem__)
        for position, row in zip(self.positions, order, strict=True):
            rows[position] = before[self.positions[row]]
        return with_rows(self.tables, self.sheet, rows)

    def _new_record(self) -> Row:
        return ("",) * len(self.tables[self.sheet].columns)

    def _position(self, row: int) -> int:
        return (
            self.positions[row]
            if row < self.height
            else len(self.tables[self.sheet].rows) + row - self.height
        )

    def _in_sheet(self, cells: Mapping[Cell, str]) -> dict[Cell, str]:
        return {
            (self._position(row), source): text
            for (row, column), text in cells.items()
            if isinstance(source := self._layout[column], int)
        }

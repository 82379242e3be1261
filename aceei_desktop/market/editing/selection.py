"""What a spreadsheet does with the selected cells. Rows that a filter hides are never touched."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, count, islice

from aceei_desktop.market.editing.cells import Cell
from aceei_desktop.market.editing.lenses import Lens
from aceei_desktop.market.tables import Tables
from aceei_desktop.support.errors import InputError

MOST_CELLS_CHANGED = 2_000_000
Block = Sequence[Sequence[str]]


@dataclass(frozen=True)
class Selection:
    """`shown` is the lens's rows that pass the filter. Each of the `areas` is some rows by some columns."""

    lens: Lens
    shown: Sequence[int]
    areas: Sequence[tuple[Sequence[int], Sequence[int]]]

    @property
    def rows(self) -> list[int]:
        return sorted({row for rows, _ in self.areas for row in rows})

    @property
    def size(self) -> int:
        return sum(len(rows) * len(columns) for rows, columns in self.areas)

    def copied(self, headings: bool = False) -> Block:
        """Computed columns are left out, as pasting skips them, unless nothing else is selected."""
        lens = self.lens
        selected = sorted({column for _, columns in self.areas for column in columns})
        columns = list(filter(lens.is_editable, selected)) or selected
        rows = [row for row in self.rows if row < lens.height]
        block = [[lens.text(row, column) for column in columns] for row in rows]
        if not headings:
            return block
        titles = [lens.columns[column] for column in columns]
        if lens.is_grid:
            return [
                ["Student", *titles],
                *([lens.row_title(r), *line] for r, line in zip(rows, block, strict=True)),
            ]
        return [titles, *block]

    def filled(self, text: str) -> Tables:
        return self._written((cell, text) for cell in self._cells())

    def filled_down(self) -> Tables:
        """Repeats each area's top row. An area one row high takes the row above."""
        return self._written(
            ((row, column), self.lens.text(self._row_to_repeat(rows), column))
            for rows, columns in self.areas
            for row in rows
            if row < self.lens.height or len(rows) == 1
            for column in columns
        )

    def pasted(self, block: Block) -> Tables:
        """One value fills the selection. A block starts at its corner, or follows its own headings."""
        lens, headings = self.lens, [cell.strip() for cell in block[0]]
        if len(block) == len(headings) == 1:
            return self.filled(block[0][0])
        if lens.is_grid and headings[0].casefold() == "student":
            return self._written(_by_student_and_section(lens, headings[1:], block[1:]))
        top, left = min((rows[0], columns[0]) for rows, columns in self.areas)
        if not lens.is_grid and len(block) > 1 and set(headings) <= set(lens.columns):
            columns, block = [lens.columns.index(heading) for heading in headings], block[1:]
        else:
            columns = list(filter(lens.is_editable, range(left, len(lens.columns))))
        below = chain((row for row in self.shown if row >= top), count(lens.height) if lens.grows else ())
        rows = list(islice(below, len(block)))
        if len(rows) < len(block) or any(any(line[len(columns) :]) for line in block):
            raise InputError(
                f"Nothing was pasted: a block of {len(block):,} by {len(headings):,} cells does not fit from "
                "here. Select a cell further up or further left, or copy a smaller block."
            )
        return self._written(
            ((row, column), text)
            for row, line in zip(rows, block, strict=True)
            for column, text in zip(columns, line, strict=False)
        )

    def _cells(self) -> Iterator[Cell]:
        """The blank row at the end counts only when it is selected alone."""
        for rows, columns in self.areas:
            for row in rows:
                if row < self.lens.height or len(rows) == 1:
                    yield from ((row, column) for column in columns)

    def _row_to_repeat(self, rows: Sequence[int]) -> int:
        if len(rows) > 1:
            return rows[0]
        return next((row for row in reversed(self.shown) if row < rows[0]), rows[0])

    def _written(self, cells: Iterable[tuple[Cell, str]]) -> Tables:
        changes = (pair for pair in cells if self.lens.text(*pair[0]) != pair[1])
        changed = dict(islice(changes, MOST_CELLS_CHANGED + 1))
        if len(changed) > MOST_CELLS_CHANGED:
            raise InputError(
                f"Nothing was changed: one edit takes {MOST_CELLS_CHANGED:,} cells at most. Select fewer."
            )
        return self.lens.written(changed)


def _by_student_and_section(grid: Lens, sections: Sequence[str], block: Block) -> Iterator[tuple[Cell, str]]:
    row_of = {grid.row_title(row): row for row in range(grid.height)}
    column_of = {section: column for column, section in enumerate(grid.columns)}
    lines = [(line[0].strip(), line[1:]) for line in block if any(line)]
    unknown = [f"section “{name}”" for name in sections if name not in column_of]
    unknown += [f"student “{name}”" for name, _ in lines if name not in row_of]
    if unknown:
        raise InputError(f"Nothing was pasted: the grid has no {unknown[0]}. Correct it, or add it first.")
    for student, weights in lines:
        yield from (
            ((row_of[student], column_of[s]), text) for s, text in zip(sections, weights, strict=True)
        )

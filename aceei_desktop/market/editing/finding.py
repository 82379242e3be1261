"""Finding text in a lens."""

from collections.abc import Iterator, Sequence
from itertools import chain

from aceei_desktop.market.editing.cells import Cell
from aceei_desktop.market.editing.lenses import Lens


def find(lens: Lens, shown: Sequence[int], wanted: str, start: Cell, backwards: bool = False) -> Cell | None:
    """The next cell that holds `wanted`, wrapping around. In the grid, students and sections count too."""
    wanted = wanted.strip().casefold()
    if not wanted or not lens.columns:
        return None
    if not lens.is_grid:
        shown = sorted(set(shown).intersection(lens.matching(wanted)))
    later, earlier = [row for row in shown if row >= start[0]], [row for row in shown if row <= start[0]]
    first, then = (earlier[::-1], later[::-1]) if backwards else (later, earlier)

    def hits(rows: Sequence[int]) -> Iterator[Cell]:
        for row in rows:
            columns = {column for column, text in lens.filled_cells(row) if wanted in text.casefold()}
            if lens.is_grid and wanted in lens.row_title(row).casefold():
                columns.add(0)
            if lens.is_grid and row == start[0]:
                columns.update(c for c, title in enumerate(lens.columns) if wanted in title.casefold())
            yield from ((row, column) for column in sorted(columns, reverse=backwards))

    ahead = (cell for cell in hits(first) if (cell < start if backwards else cell > start))
    return next(chain(ahead, hits(then)), None)

"""The first rows of a file, and of what is made of it."""

from itertools import islice

from aceei_desktop.gui.widgets.table import Column, DataTable
from aceei_desktop.importing.columns.source import Source
from aceei_desktop.importing.draft import Draft
from aceei_desktop.market.tables import COLUMNS

_ROWS = 500
_COLUMNS = 150


def show_file(view: DataTable, source: Source | None) -> None:
    if source is None:
        view.set_rows([], [])
        return
    rows = [
        [
            source.sheet.numbers[line],
            *(" ↵ ".join(cell.split("\n")) for cell in source.sheet.rows[line][:_COLUMNS]),
        ]
        for line in source.lines[:_ROWS]
    ]
    view.set_rows([Column("Row"), *map(Column, source.headers[:_COLUMNS])], rows)


def show_table(view: DataTable, draft: Draft, sheet: str) -> None:
    """What the files say, without the columns that they leave blank."""
    imported, columns = draft.imported, COLUMNS[sheet]
    if sheet == "Bids":
        bids = ([student, *bid] for student, own in imported.bids.items() for bid in own.items())
        rows = list(islice(bids, _ROWS))
    else:
        records = {"Sections": imported.sections, "Students": imported.students, "Quotas": imported.quotas}[
            sheet
        ]
        rows = [
            [record.id, *(record.values.get(column, "") for column in columns[1:])]
            for record in records[:_ROWS]
        ]
    filled = [position for position in range(len(columns)) if any(row[position] for row in rows)]
    view.set_rows(
        [Column(columns[position]) for position in filled], [[row[p] for p in filled] for row in rows]
    )

"""Writing cells and deleting rows, with what follows for the other tables."""

from collections.abc import Collection, Mapping

from aceei_desktop.market.editing import references
from aceei_desktop.market.editing.labels import carry_retyped_labels
from aceei_desktop.market.editing.references import REFERRERS, with_rows
from aceei_desktop.market.tables import Row, Tables
from aceei_desktop.support.errors import InputError

Cell = tuple[int, int]
"""A row and a column, each from 0."""


def write_cells(tables: Tables, sheet: str, cells: Mapping[Cell, str]) -> Tables:
    """Writing below the last row adds rows."""
    before, width = tables[sheet].rows, len(tables[sheet].columns)
    edited: dict[int, list[str]] = {}
    for (row, column), text in cells.items():
        if row not in edited:
            edited[row] = list(before[row]) if row < len(before) else [""] * width
        edited[row][column] = text.strip()
    rows = list(before)
    for row in sorted(edited):
        if row < len(before):
            rows[row] = tuple(edited[row])
        elif any(edited[row]):
            rows.append(tuple(edited[row]))
    written = with_rows(tables, sheet, rows)
    if sheet not in REFERRERS:
        return written

    lost = _lost_ids(tables, written, sheet)
    taken = set(references.ids(tables, sheet))
    if len(cells) == 1:
        for old, row in lost.items():
            _refuse_to_strand(tables, sheet, old, rows[row][0], taken)
    renames = _renames(before, rows, lost, taken)
    if renames:
        return references.carry_renames(tables, written, sheet, renames)
    return carry_retyped_labels(tables, written, sheet)


def delete_rows(tables: Tables, sheet: str, doomed: Collection[int]) -> Tables:
    rows, doomed = tables[sheet].rows, set(doomed)
    left = with_rows(tables, sheet, (row for position, row in enumerate(rows) if position not in doomed))
    return references.carry_deletions(tables, left, sheet) if sheet in REFERRERS else left


def _lost_ids(before: Tables, after: Tables, sheet: str) -> dict[str, int]:
    kept = {"", *references.ids(after, sheet)}
    return {row[0]: position for position, row in enumerate(before[sheet].rows) if row[0] not in kept}


def _renames(
    before: tuple[Row, ...], after: list[Row], lost: Mapping[str, int], taken: set[str]
) -> dict[str, str]:
    """Only a fresh ID on an otherwise unchanged row is a rename.

    A table pasted in another order, or with other rows, must not hand one section's bids to another.
    """
    holders: dict[str, list[int]] = {}
    for position, row in enumerate(after):
        holders.setdefault(row[0], []).append(position)
    return {
        old: new
        for old, position in lost.items()
        if (new := after[position][0])
        and new not in taken
        and holders[new] == [position]
        and after[position][1:] == before[position][1:]
    }


def _refuse_to_strand(tables: Tables, sheet: str, old: str, new: str, taken: set[str]) -> None:
    if (not new or new in taken) and references.is_named(tables, sheet, old):
        cause = f"another row already has the ID {new}" if new else "it cannot be blank"
        raise InputError(
            f"The ID {old} was not changed: {cause}. Type a new ID to rename it everywhere, "
            "or delete its row to remove it everywhere."
        )

"""The values to offer while the user types in a cell."""

from aceei_desktop.market.editing.lenses import Lens
from aceei_desktop.market.editing.references import REFERRERS, ids

_WORDS = {"Rule": ["at most", "at least"], "Unit": ["courses", "credits"]}
_REPEATING = ("Course", "Terms", "Instructor", "Room", "Open to", "Group")


def suggestions(lens: Lens, column: int) -> list[str]:
    if lens.is_grid:
        return []
    title = lens.columns[column]
    for sheet, places in REFERRERS.items():
        if (lens.sheet, title) in places:
            return ids(lens.tables, sheet)
    if title in _REPEATING:
        return sorted({lens.text(row, column) for row in range(lens.height)} - {""})
    return _WORDS.get(title, [])

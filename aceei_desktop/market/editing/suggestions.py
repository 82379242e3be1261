"""The values to offer while the user types in a cell."""

from aceei_desktop.market.cells import format_list
from aceei_desktop.market.editing.lenses import Lens
from aceei_desktop.market.editing.references import REFERRERS, ids
from aceei_desktop.market.editing.vocabulary import NAME_LISTS
from aceei_desktop.market.tables import CHOICES

_REPEATING = ("Course", "Terms", "Instructor", "Room", "Group", "Periods")


def suggestions(lens: Lens, column: int) -> list[str]:
    if lens.is_grid:
        return []
    title = lens.columns[column]
    for sheet, places in REFERRERS.items():
        if (lens.sheet, title) in places:
            return ids(lens.tables, sheet)
    if (lens.sheet, title) in NAME_LISTS:
        return [format_list([name]) for name in NAME_LISTS[lens.sheet, title].choices(lens.tables)]
    if title in _REPEATING:
        return sorted({lens.text(row, column) for row in range(lens.height)} - {""})
    return list(CHOICES.get((lens.sheet, title), ()))

"""What makes a late student quick to enter: the load that their class has, and their bids as choices."""

from collections import Counter
from collections.abc import Callable, Mapping, Sequence

from aceei_desktop.market.editing.bids import SECTION, StudentBids
from aceei_desktop.market.editing.cells import Cell
from aceei_desktop.market.editing.lenses import Computed, Lens
from aceei_desktop.market.editing.references import with_rows
from aceei_desktop.market.tables import COLUMNS, Row, Tables

CHOICE = "Choice"

_ID, _GROUP = (COLUMNS["Students"].index(title) for title in ("Student", "Group"))
_SHARED = [
    COLUMNS["Students"].index(title)
    for title in ("Budget", "Max courses", "Min courses", "Max credits", "Min credits", "Also in")
]
_FEWEST_PEERS = 3
_NEARLY_ALL = 0.9


class StudentsLens(Lens):
    """A student who is given a first ID or group takes what nearly all the others, or that group, have.

    With no Min courses, a late student would pass as placed with half a timetable.
    """

    def written(self, cells: Mapping[Cell, str]) -> Tables:
        tables, given = super().written(cells), self._in_sheet(cells)
        before, rows = self.tables[self.sheet].rows, list(tables[self.sheet].rows)
        joining = {
            at
            for at, column in given
            if column in (_ID, _GROUP) and at < len(rows) and rows[at][column]
            if at >= len(before) or not before[at][column]
        }
        others = [row for at, row in enumerate(before) if row[_ID] and at not in joining]
        usual: dict[str, dict[int, str]] = {}
        for at in joining:
            group = rows[at][_GROUP]
            if group not in usual:
                peers = [row for row in others if row[_GROUP] == group]
                usual[group] = _usual(peers if group and len(peers) >= _FEWEST_PEERS else others)
            rows[at] = tuple(
                text if text or (at, column) in given else usual[group].get(column, "")
                for column, text in enumerate(rows[at])
            )
        return with_rows(tables, self.sheet, rows) if joining else tables


def _usual(peers: Sequence[Row]) -> dict[int, str]:
    """By column, what nearly all of them have."""
    return {
        column: text
        for column in _SHARED
        for text, count in Counter(row[column] for row in peers).items()
        if count >= max(_FEWEST_PEERS, _NEARLY_ALL * len(peers))
    }


class RankedBids(StudentBids):
    """Shows each weight as the choice that it makes, since a weight of 1 is easily taken for a 1st."""

    def __init__(self, tables: Tables, student: str, choice_of: Callable[[str], str]) -> None:
        super().__init__(tables, student)
        self._layout = [
            *self._layout[:2],
            Computed(CHOICE, lambda bid: choice_of(bid[SECTION])),
            *self._layout[2:],
        ]
        self.columns.insert(2, CHOICE)

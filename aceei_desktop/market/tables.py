"""A market as the text in its cells. Unlike a Market, it may hold errors, so it is what users edit."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Protocol

COLUMNS: Mapping[str, tuple[str, ...]] = {
    "Sections": (
        *("Section", "Capacity", "Course", "Title", "Credits", "Terms", "Meetings"),
        *("Starts", "Ends", "Tags", "Instructor", "Room", "Open to"),
    ),
    "Students": ("Student", "Name", "Group", "Budget", "Max courses", "Max credits", "Min credits"),
    "Bids": ("Student", "Section", "Weight"),
    "Rules": ("Rule", "Amount", "Unit", "Sections", "Students"),
    "Pairs": ("Student", "Section A", "Section B", "Adjustment"),
    "Fixed": ("Student", "Section"),
}

NUMBER_COLUMNS = frozenset(
    (
        "Capacity",
        "Credits",
        "Budget",
        "Max courses",
        "Max credits",
        "Min credits",
        "Weight",
        "Amount",
        "Adjustment",
    )
)

Row = tuple[str, ...]


class Origin(Protocol):
    """Where a table's cells were in the file that it was read from."""

    def cell(self, row: int, column: str) -> str:
        """Such as "C7"."""


@dataclass(frozen=True)
class Table:
    """`columns` is the sheet's COLUMNS, then any of the user's own. Every row has a cell for each."""

    columns: tuple[str, ...]
    rows: tuple[Row, ...] = ()
    origin: Origin | None = field(default=None, compare=False, repr=False)


Tables = Mapping[str, Table]
"""A Table for every sheet in COLUMNS. Bids are always long, one row a bid."""


def blank_tables() -> Tables:
    return {sheet: Table(columns) for sheet, columns in COLUMNS.items()}

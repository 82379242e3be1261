"""A market as the text in its cells. Unlike a Market, it may hold errors, so it is what users edit."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from typing import Protocol

SCHOOL_COLUMNS: Mapping[str, tuple[str, ...]] = {
    "Sections": ("Periods", "Min students", "Take with", "Prerequisites"),
    "Students": ("Min courses", "Also in", "Completed"),
    "Quotas": ("Quota", "Rule", "Seats", "Sections", "Students"),
}
"""The school rules. A workbook or a project of format 1 may use these names for columns of its own."""

COLUMNS: Mapping[str, tuple[str, ...]] = {
    "Sections": (
        *("Section", "Capacity", "Course", "Title", "Credits", "Terms", "Meetings"),
        *("Starts", "Ends", "Tags", "Instructor", "Room", "Open to"),
        *SCHOOL_COLUMNS["Sections"],
    ),
    "Students": (
        *("Student", "Name", "Group", "Budget", "Max courses", "Max credits", "Min credits"),
        *SCHOOL_COLUMNS["Students"],
    ),
    "Bids": ("Student", "Section", "Weight"),
    "Rules": ("Rule", "Amount", "Unit", "Sections", "Students"),
    "Pairs": ("Student", "Section A", "Section B", "Adjustment"),
    "Fixed": ("Student", "Section"),
    "Quotas": SCHOOL_COLUMNS["Quotas"],
}

NUMBER_COLUMNS = frozenset(
    (
        "Capacity",
        "Credits",
        "Budget",
        "Max courses",
        "Max credits",
        "Min credits",
        "Min students",
        "Min courses",
        "Seats",
        "Weight",
        "Amount",
        "Adjustment",
    )
)

CHOICES: Mapping[tuple[str, str], tuple[str, ...]] = {
    ("Rules", "Rule"): ("at most", "at least"),
    ("Rules", "Unit"): ("courses", "credits"),
    ("Quotas", "Rule"): ("at most", "reserved"),
}

OWN_MARK = " (own)"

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


def own_name(header: str, taken: Collection[str]) -> str:
    """A header for a user's own column that cannot be taken for one of the school rules."""
    name = header + OWN_MARK
    return own_name(name, taken) if name in taken else name


def blank_tables() -> Tables:
    return {sheet: Table(columns) for sheet, columns in COLUMNS.items()}

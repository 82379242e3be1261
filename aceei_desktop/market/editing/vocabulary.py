"""The names that the tables define, and the cells that list them."""

from collections.abc import Collection, Mapping
from typing import NamedTuple

from aceei_desktop.market.cells import parse_list
from aceei_desktop.market.checks.name_lists import split_names
from aceei_desktop.market.names import Names
from aceei_desktop.market.sections import instructor_names
from aceei_desktop.market.tables import COLUMNS, Row, Tables

DEFINED_IN: Mapping[str, Mapping[str, tuple[str, ...]]] = {
    "Sections": {
        "tag": ("Tags",),
        "period": ("Periods",),
        "course": ("Course",),
        "section": ("Section",),
        "instructor": ("Instructor",),
    },
    "Students": {"group": ("Group", "Also in"), "student": ("Student",)},
}
"""For each sheet that gives out names, the columns that define each kind."""


class NameList(NamedTuple):
    """A column whose cells list names of these `kinds` from the sheet `of`."""

    sheet: str
    column: str
    of: str
    kinds: tuple[str, ...]

    @property
    def position(self) -> int:
        return COLUMNS[self.sheet].index(self.column)

    def choices(self, tables: Tables) -> dict[str, str]:
        """What it may name, and the kind of each."""
        names = vocabulary(tables, self.of, self.kinds)
        if self.kinds == ("course",):
            at = COLUMNS["Students"].index("Completed")
            past = sorted({name for row in tables["Students"].rows for name in parse_list(row[at])})
            offered = Names(names)
            names |= {name: "past course" for name in past if not offered.find(name)}
        return names

    def names(self, tables: Tables) -> list[list[str]]:
        """For each row, the names in its cell, read as `build_market` reads them."""
        cells = [row[self.position] for row in tables[self.sheet].rows]
        known = Names(self.choices(tables) if any(cells) else ())
        read = {text: [known.find(n) or n for n in split_names(text, known)] for text in set(cells)}
        return [read[text] for text in cells]


_OF_A_RULE = ("tag", "period", "course", "section")
NAME_LISTS: Mapping[tuple[str, str], NameList] = {
    (each.sheet, each.column): each
    for each in (
        NameList("Rules", "Sections", "Sections", _OF_A_RULE),
        NameList("Rules", "Students", "Students", ("group", "student")),
        NameList("Quotas", "Sections", "Sections", (*_OF_A_RULE, "instructor")),
        NameList("Quotas", "Students", "Students", ("group", "student")),
        NameList("Sections", "Take with", "Sections", ("tag", "course", "section")),
        NameList("Sections", "Prerequisites", "Sections", ("course",)),
        NameList("Sections", "Open to", "Students", ("group",)),
        NameList("Students", "Also in", "Students", ("group",)),
        NameList("Students", "Completed", "Sections", ("course",)),
    )
}


def labels_in(column: str, text: str) -> tuple[str, ...]:
    """The names that one cell defines."""
    if column in ("Tags", "Periods", "Also in"):
        return parse_list(text)
    return instructor_names(text) if column == "Instructor" else (text,) if text else ()


def names_of(sheet: str, row: Row, kind: str) -> list[str]:
    """A blank Course stands for the section's ID."""
    columns = DEFINED_IN[sheet][kind]
    names = [name for column in columns for name in labels_in(column, row[COLUMNS[sheet].index(column)])]
    return names or ([row[0]] if kind == "course" and row[0] else [])


def vocabulary(tables: Tables, sheet: str, kinds: Collection[str]) -> dict[str, str]:
    """What the rows of Sections or Students may be called, and the kind of each name."""
    found: dict[str, str] = {}
    for kind in (kind for kind in DEFINED_IN[sheet] if kind in kinds):
        for row in tables[sheet].rows:
            for name in names_of(sheet, row, kind):
                found.setdefault(name, "section" if name == row[0] and "section" in kinds else kind)
    return found

"""Cells that list several names."""

import re
from collections.abc import Iterator

from aceei_desktop.market.cells import parse_list
from aceei_desktop.market.checks.identities import Labels
from aceei_desktop.market.checks.page import Page, quoted
from aceei_desktop.market.names import Names, loose

_OTHER_SEPARATOR = re.compile(r"[;/&+|，、]| and ")
_MOST_COMMAS_IN_A_NAME = 4


def listed_names(page: Page, row: int, column: str, names: Names) -> Iterator[tuple[str, bool]]:
    """Each name in the cell, and whether it is known."""
    for item in split_names(page.text(row, column), names):
        name = page.find(row, column, item, names)
        yield name or item, name is not None


def split_names(text: str, names: Names) -> list[str]:
    """A known name may hold commas without quotes."""
    items = list(parse_list(text))
    if not all(map(names.find, items)) and '"' not in text:
        return _rejoined(re.split("[,\n]", text), names)
    return items


def _rejoined(pieces: list[str], names: Names) -> list[str]:
    items, start = [], 0
    while start < len(pieces):
        ends = range(min(len(pieces), start + 1 + _MOST_COMMAS_IN_A_NAME), start, -1)
        end = next((end for end in ends if names.find(",".join(pieces[start:end]).strip())), start + 1)
        items.append(",".join(pieces[start:end]).strip())
        start = end
    return [item for item in items if item]


class LabelLists:
    """A column such as Tags, whose lists define their own labels."""

    def __init__(self, page: Page, column: str, *, few: bool = False) -> None:
        self._page, self._column = page, column
        self._lists = {row: parse_list(page.text(row, column)) for row in page.rows()}
        self.labels = Labels((label for labels in self._lists.values() for label in labels), few=few)

    def at(self, row: int) -> tuple[str, ...]:
        page, column = self._page, self._column
        for label in self._lists[row]:
            parts = _OTHER_SEPARATOR.split(label)
            if len(parts) > 1 and (
                ";" in label or any(loose(p) in self.labels.names.spellings for p in parts)
            ):
                message = f"{quoted(label)} is read as one name."
                page.warn(row, column, "list-separator", message, "To list several, put commas between them.")
        return tuple(dict.fromkeys(self.labels.spell(page, row, column, label) for label in self._lists[row]))

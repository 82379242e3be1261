"""IDs and labels: where they are defined, and where they are referred to."""

from collections import Counter
from collections.abc import Iterable

from aceei_desktop.market.checks.page import Page, quoted
from aceei_desktop.market.names import Names, is_slip, loose

_TOTALS = ("total", "totals", "total:", "grand total", "sum")
_USES_OF_A_SURE_LABEL = 3
_MOST_LABELS_COMPARED = 200


class Roster(Names):
    """The IDs of the Sections or the Students table. `rows` has the first row of each."""

    def __init__(self, page: Page, column: str, limit: int) -> None:
        self.page, self.noun = page, column.lower()
        self.rows: dict[str, int] = {}
        for row in page.rows():
            name = page.required(row, column, f"Give the {self.noun} an ID, or delete the row.")
            if name and self.rows.setdefault(name, row) != row:
                message = f"{column} {quoted(name)} is already in {page.cell(self.rows[name], column)}."
                page.error(row, column, "duplicate-id", message, "Give each its own ID, or delete one row.")
        super().__init__(self.rows)
        for first, *others in self.spellings.values():
            for name in others:
                message = f"{quoted(name)} looks like {quoted(first)}, but is read as another {self.noun}."
                remedy = "If they are the same, delete one row."
                page.warn(self.rows[name], column, "similar-ids", message, remedy)
        for total in filter(self.spellings.__contains__, _TOTALS):
            name = self.spellings[total][0]
            message = f"{quoted(name)} is read as a {self.noun}."
            page.warn(
                self.rows[name], column, "total-row", message, "If the row adds up the others, delete it."
            )
        self.is_too_long = len(self.rows) > limit
        if self.is_too_long:
            message = f"There are {len(self.rows):,} {self.noun}s, and the limit is {limit:,}."
            page.error(
                None, column, "too-many", message, "Split the market into parts that share no section."
            )
        self._is_absent = page.lacks(column)

    def referred_to(self, page: Page, row: int, column: str) -> str | None:
        """The ID in another table's cell, or None once its fault is reported."""
        text = page.required(row, column)
        name = page.find(row, column, text, self) if text else None
        if text and name is None and not self._is_absent:
            message = f"{column} {quoted(text)} is not in {self.page.sheet}."
            remedy = suggestion(self, text) + f"Correct the ID, or add the {self.noun} to {self.page.sheet}."
            page.error(row, column, f"unknown-{self.noun}", message, remedy)
        return name


def suggestion(names: Names, text: str) -> str:
    nearest = names.nearest(text)
    if nearest is None:
        return ""
    zeros = " Format ID cells as text to keep leading zeros." * (nearest.lstrip("0") == text.lstrip("0"))
    return f"Did you mean {quoted(nearest)}?{zeros} "


class Labels:
    """Courses, terms, tags or groups. Loosely equal spellings all become the most common one.

    If there should be `few`, one that is used once and is nearly a common one gets a warning.
    """

    def __init__(self, uses: Iterable[str], *, few: bool = False) -> None:
        counts = Counter(uses)
        usual: dict[str, str] = {}
        by_use = sorted(counts, key=lambda label: (-counts[label], label))
        self._spelling = {label: usual.setdefault(loose(label), label) for label in by_use}
        self.names = Names(filter(None, usual.values()))
        labels = list(self.names.exact)[:_MOST_LABELS_COMPARED] if few else []
        sure = [label for label in labels if counts[label] >= _USES_OF_A_SURE_LABEL]
        rare = [label for label in labels if counts[label] == 1]
        self._meant = {label: other for label in rare for other in reversed(sure) if is_slip(label, other)}

    def spell(self, page: Page, row: int, column: str, label: str) -> str:
        usual = self._spelling[label]
        if usual != label:
            page.respelt(row, column, label, usual)
        if label in self._meant:
            message = f"{quoted(label)} is used only here, and is not read as {quoted(self._meant[label])}."
            page.warn(row, column, "lone-label", message, "If it is a slip, correct it.", label)
        return usual

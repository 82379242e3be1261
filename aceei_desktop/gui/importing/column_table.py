"""A file's columns, one a row, each with a drop-down of what it can be used as."""

from functools import partial

from PySide6.QtCore import Signal

from aceei_desktop.gui.importing.page import Choice, FormTable
from aceei_desktop.importing.columns.matching import Match
from aceei_desktop.importing.inquiry import NOT_USED

_USE = 1
_ROWS_AHEAD = 40


class ColumnTable(FormTable):
    """Used columns come first. A grid has thousands, so only the rows in view get their controls."""

    chosen = Signal(str, str)  # header, field

    def __init__(self) -> None:
        super().__init__("Columns", {"Column in the file": 30, "Use as": 42, "Examples": 0})
        self.headers: list[str] = []
        self.match: dict[str, list[str]] = {}
        self._shown: Match | None = None
        self._layout: object = None
        self.verticalScrollBar().valueChanged.connect(self._fill_view)

    def show_match(self, match: Match | None) -> None:
        self._shown = match
        headers = match.source.headers if match else []
        self.match = (
            {name: [headers[c] for c in match[name]] for name in match.fields if match[name]} if match else {}
        )
        layout = (match.source.sheet, match.source.header_line, list(match.fields)) if match else None
        if layout != self._layout:  # Otherwise rows stay where they are while the user works.
            self._layout = layout
            used = {header for listed in self.match.values() for header in listed}
            self.headers = sorted(headers, key=lambda header: (header not in used, header.isdigit()))
            self.setRowCount(0)
            self.setRowCount(len(headers))
        self._fill_view()

    def choice(self, row: int) -> Choice | None:
        widget = self.cellWidget(row, _USE)
        return widget if isinstance(widget, Choice) else None

    def _fill_view(self) -> None:
        if self._shown is None:
            return
        source = self._shown.source
        options = {NOT_USED: "Not used"} | {
            field.name: field.meaning for field in self._shown.fields.values()
        }
        field_of = {header: name for name, headers in reversed(self.match.items()) for header in headers}
        top = max(self.rowAt(0), 0)
        for row in range(top, min(top + _ROWS_AHEAD, self.rowCount())):
            header = self.headers[row]
            choice = self.choice(row)
            if choice is None:
                choice = Choice(f"Use of {header}", options, None, partial(self.chosen.emit, header))
                self.setCellWidget(row, _USE, choice)
                self.set_text(row, 0, header)
                cells = (cells[source.headers.index(header)] for cells in source.rows[:200])
                examples = list(filter(None, dict.fromkeys(cells)))[:5]
                self.set_text(row, 2, "  ·  ".join(" ".join(example.split())[:80] for example in examples))
            choice.show_value(field_of.get(header, NOT_USED))

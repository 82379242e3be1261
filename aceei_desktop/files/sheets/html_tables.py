"""Reads the HTML tables that many records systems export under the name .xls."""

import html
import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property
from html.parser import HTMLParser

from aceei_desktop.files.sheets import limits
from aceei_desktop.files.sheets.sheet import Collector, Sheet
from aceei_desktop.files.sheets.values import ERROR, trimmed
from aceei_desktop.support.jobs import Job

_LINE_BREAKS = {"br", "p", "div", "li", "hr", "dt", "dd", "h1", "h2", "h3", "h4", "h5", "h6"}
_UNSHOWN = {"script", "style", "rt", "rp", "template"}
_CDATA = re.compile(r"<!\[CDATA\[(.*?)(?:\]\]>|\Z)", re.DOTALL)
_ROWS_IN_A_CELL = 20


@dataclass
class _Cell:
    down: int
    across: int
    content: list["str | _Table"] = field(default_factory=list)


@dataclass
class _Table:
    rows: list[list[_Cell]] = field(default_factory=list)
    cell: _Cell | None = None
    is_row_open: bool = False
    inner: list["_Table"] = field(default_factory=list)

    def is_part_of_a_cell(self, parent: "_Table") -> bool:
        """Such as a section's meetings. Otherwise its parent only lays out the page around it."""
        return parent.holds_data and len(self.rows) <= max(_ROWS_IN_A_CELL, len(parent.rows))

    @cached_property
    def holds_data(self) -> bool:
        def has_text(cell: _Cell) -> bool:
            return any(isinstance(piece, str) and piece.strip() for piece in cell.content)

        filled = [[cell for cell in row if any(map(_is_shown, cell.content))] for row in self.rows]
        return sum(len(row) > 1 and any(map(has_text, row)) for row in filled) > 1


def is_html(text: str) -> bool:
    return bool(re.search(r"<table\b", text, re.IGNORECASE))


def read_html(text: str, name: str, job: Job) -> list[Sheet]:
    parser = _Parser(job)
    parser.feed(_CDATA.sub(lambda found: html.escape(found[1]), text))
    parser.close()
    filled = [sheet for table in _own_tables(parser.page) if (sheet := _sheet(table, name)).rows]
    return [replace(sheet, name=f"Table {n}") if n > 1 else sheet for n, sheet in enumerate(filled, 1)] or [
        Collector(name).sheet()
    ]


class _Parser(HTMLParser):
    def __init__(self, job: Job) -> None:
        super().__init__()
        self.page = _Table()
        self._job, self._open = job, [self.page]
        self._unshown = ""
        self._preformatted = False

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        table = self._open[-1]
        if tag == "table":
            self._start_table()
        elif tag == "tr" and table is not self.page:
            self._start_row(table)
        elif tag in ("td", "th") and table is not self.page:
            if not table.is_row_open:
                self._start_row(table)
            spans = {
                key: int(value)
                for key, value in attrs
                if re.fullmatch(" *[0-9]{1,8} *", value or "") and value
            }
            table.cell = _Cell(spans.get("rowspan") or 1, min(spans.get("colspan") or 1, limits.MAX_COLUMNS))
            table.rows[-1].append(table.cell)
            self._unshown = ""
        elif tag in _UNSHOWN:
            self._unshown = tag
        elif tag == "pre":
            self._preformatted = True
        elif tag in _LINE_BREAKS:
            self._add("\n")

    def handle_endtag(self, tag: str) -> None:
        table = self._open[-1]
        if tag == "table" and table is not self.page:
            self._open.pop()
        elif tag in ("tr", "td", "th"):
            table.cell, table.is_row_open = None, table.is_row_open and tag != "tr"
        elif tag in (self._unshown, "ruby"):
            self._unshown = ""
        elif tag == "pre":
            self._preformatted = False
        elif tag in _LINE_BREAKS:
            self._add("\n")

    def handle_data(self, data: str) -> None:
        if not self._unshown:
            self._add(data if self._preformatted else re.sub(r"\s+", " ", data))

    def _start_table(self) -> None:
        if self._open[-1].cell is None and len(self._open) > 1:  # The one before was never closed.
            self._open.pop()
        if len(self._open) > limits.MAX_NESTING:
            raise limits.too_large("its nesting of tables", limits.MAX_NESTING, "levels")
        table = _Table()
        self._add(table)
        self._open[-1].inner.append(table)
        self._open.append(table)

    def _start_row(self, table: _Table) -> None:
        self._job.check()
        table.rows.append([])
        table.cell, table.is_row_open = None, True

    def _add(self, piece: "str | _Table") -> None:
        if cell := self._open[-1].cell:
            cell.content.append(piece)


def _own_tables(parent: _Table) -> Iterator[_Table]:
    for table in parent.inner:
        if not table.is_part_of_a_cell(parent):
            yield table
            yield from _own_tables(table)


def _sheet(table: _Table, name: str) -> Sheet:
    cells = Collector(name)
    covered_until: dict[int, int] = {}
    for number, row in enumerate(table.rows, 1):
        left = 0
        for cell in row:
            while covered_until.get(left, 0) >= number:
                left += 1
            shown = (p for p in cell.content if isinstance(p, str) or p.is_part_of_a_cell(table))
            text = trimmed(re.sub(r" *\n\s*", "\n", "".join(map(_text, shown))))
            (cells.put_fault if ERROR.fullmatch(text) else cells.put)(number, left, text)
            if cell.down * cell.across > 1:
                bottom = number + cell.down - 1
                cells.merge(number, left, bottom, left + cell.across - 1)
                covered_until.update(dict.fromkeys(range(left, left + cell.across), bottom))
            left += cell.across
    return cells.sheet()


def _text(piece: "str | _Table") -> str:
    """A table within a cell gives a line for each of its rows."""
    if isinstance(piece, str):
        return piece
    rows = (["".join(map(_text, cell.content)).strip() for cell in row] for row in piece.rows)
    return "".join(f"\n{' '.join(filter(None, row))}\n" for row in rows)


def _is_shown(piece: "str | _Table") -> bool:
    return not isinstance(piece, str) or bool(piece.strip())

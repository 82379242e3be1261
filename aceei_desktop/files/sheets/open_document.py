"""Reads .ods cell by cell, without expanding the empty rows and columns that it stores as counts."""

import re
from collections.abc import Iterator
from datetime import datetime

from aceei_desktop.files.sheets import limits
from aceei_desktop.files.sheets.archive import Attributes, parse
from aceei_desktop.files.sheets.sheet import Collector, Sheet, Watch
from aceei_desktop.files.sheets.values import clock_text, moment_text, number_text, trimmed

_CELLS = ("table:table-cell", "table:covered-table-cell")
_NOT_CELL_TEXT = (
    "office:annotation",
    "draw:frame",
    "draw:custom-shape",
    "table:shapes",
    "text:ruby-text",
    "text:note",
)
_SPACES = {"text:s": " ", "text:tab": "\t", "text:line-break": "\n"}
_DURATION = re.compile(r"P(?:\d+D)?T?(?:(\d+)H)?(?:(\d+)M)?(?:([\d.]+)S)?")


def read_ods(content: Iterator[bytes], watch: Watch | None) -> list[Sheet]:
    reader = _Reader(watch)
    parse(content, reader.start, reader.text, reader.end)
    return reader.sheets


class _Reader:
    def __init__(self, watch: Watch | None) -> None:
        self._watch = watch
        self.sheets: list[Sheet] = []
        self._cells = Collector("")
        self._style = ""
        self._hidden_styles: set[str] = set()
        self._number = self._height = 1
        self._column = self._skipping = 0
        self._cell: Attributes = {}
        self._paragraphs: list[str] = []
        self._in_paragraph = False

    def start(self, tag: str, attributes: Attributes) -> None:
        if self._skipping or tag in _NOT_CELL_TEXT:
            self._skipping += 1
        elif tag in _CELLS:
            self._cell, self._paragraphs = attributes, []
        elif tag in ("text:p", "text:h"):
            self._paragraphs.append("")
            self._in_paragraph = True
        elif tag in _SPACES:
            self.text(_SPACES[tag] * min(int(attributes.get("text:c", 1)), 1000))
        elif tag == "table:table-row":
            self._column, self._height = 0, int(attributes.get("table:number-rows-repeated", 1))
        elif tag == "table:table":
            hidden = attributes.get("table:style-name") in self._hidden_styles
            self._cells, self._number = (
                Collector(attributes.get("table:name", ""), hidden=hidden, watch=self._watch),
                1,
            )
        elif tag == "style:style":
            self._style = attributes.get("style:name", "")
        elif tag == "style:table-properties" and attributes.get("table:display") == "false":
            self._hidden_styles.add(self._style)

    def text(self, piece: str) -> None:
        if self._in_paragraph and not self._skipping:
            self._paragraphs[-1] += piece

    def end(self, tag: str) -> None:
        if self._skipping:
            self._skipping -= 1
        elif tag in ("text:p", "text:h"):
            self._in_paragraph = False
        elif tag in _CELLS:
            self._finish_cell()
        elif tag == "table:table-row":
            self._number += self._height
        elif tag == "table:table":
            self.sheets.append(self._cells.sheet())

    def _finish_cell(self) -> None:
        cell, top, left = self._cell, self._number, self._column
        width = int(cell.get("table:number-columns-repeated", 1))
        self._column += width
        shown = trimmed("\n".join(self._paragraphs))
        text = _value(cell, shown)
        if cell.get("calcext:value-type") == "error":
            self._cells.put_fault(top, left, shown or "#VALUE!")
        elif "table:formula" in cell and not self._paragraphs and "office:value-type" not in cell:
            self._cells.put_fault(top, left)
        elif text:
            if self._height * width > limits.MAX_ROWS:
                raise limits.too_large("one repeated value", limits.MAX_ROWS, "cells")
            for number in range(top, top + self._height):
                for column in range(left, left + width):
                    self._cells.put(number, column, text)
        down, across = (int(cell.get(f"table:number-{way}-spanned", 1)) for way in ("rows", "columns"))
        if down * across > 1:
            self._cells.merge(top, left, top + down - 1, left + across - 1)


def _value(cell: Attributes, shown: str) -> str:
    kind = cell.get("office:value-type")
    if kind in ("float", "percentage", "currency"):
        text = number_text(float(cell["office:value"]))
        return shown if shown.isdigit() and shown.lstrip("0") == text else text
    if kind == "date":
        return moment_text(datetime.fromisoformat(cell["office:date-value"]))
    if kind == "time" and (duration := _DURATION.fullmatch(cell["office:time-value"])):
        hours, minutes, seconds = (float(part or 0) for part in duration.groups())
        total = round(hours * 3600 + minutes * 60 + seconds)
        return clock_text(total if shown.startswith(f"{total // 3600}:") else total % 86_400)
    if kind == "boolean":
        return cell["office:boolean-value"].upper()
    return shown or trimmed(cell.get("office:string-value", ""))

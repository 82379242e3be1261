"""Reads the XML spreadsheets of Excel 2003, which many records systems export under the name .xls."""

import html
import re
from contextlib import suppress
from dataclasses import replace
from datetime import datetime
from html.entities import html5

from aceei_desktop.files.sheets import limits
from aceei_desktop.files.sheets.archive import Attributes, local, parse, text_chunks
from aceei_desktop.files.sheets.sheet import Collector, Sheet
from aceei_desktop.files.sheets.values import clock_text, moment_text, number_text, trimmed
from aceei_desktop.support.jobs import Job

# Programs that write these files by hand leave out escapes, and use those of HTML.
_TO_MEND = re.compile(
    r"<!\[CDATA\[.*?(?:\]\]>|\Z)|&(?!(?:amp|lt|gt|quot|#1[03]);)(?:#?\w{1,32};)?|<(?![\w/!?])|<(?=\d)",
    re.DOTALL,
)
_CONTROLS = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")
_NAMED_FORMAT = re.compile(
    r"general.*|(long|medium|short) \w+|(euro )?currency|fixed|standard|percent|scientific|\w+/\w\w+",
    re.IGNORECASE,
)


def is_xml_spreadsheet(text: str) -> bool:
    """Excel's own HTML describes its workbook in XML too, but has no rows there."""
    tags = (rf"<(\w+:)?{tag}[\s>/]" for tag in ("Workbook", "Table", "Row"))
    return all(re.search(tag, text, re.IGNORECASE) for tag in tags)


def read_xml_spreadsheet(text: str, job: Job) -> list[Sheet]:
    reader = _Reader()
    text = _CONTROLS.sub("", _TO_MEND.sub(_mended, text))
    parse(text_chunks(text, job), reader.start, reader.text, reader.end)
    return reader.sheets


def _mended(found: re.Match[str]) -> str:
    text = found[0]
    if text.startswith("<!"):
        return text
    return html.escape(html.unescape(text) if text.startswith("&#") or text[1:] in html5 else text)


class _Reader:
    def __init__(self) -> None:
        self.sheets: list[Sheet] = []
        self._cells = Collector("")
        self._path: list[str] = []
        self._formats: dict[str, str] = {}
        self._style = self._kind = ""
        self._row: Attributes = {}
        self._cell: Attributes = {}
        self._column_styles: dict[int, str] = {}
        self._number = self._column = 0
        self._covered_until: dict[int, int] = {}
        self._pieces: list[str] = []
        self._hidden = False

    def start(self, tag: str, attributes: Attributes) -> None:
        tag, given = local(tag).lower(), {local(key).lower(): value for key, value in attributes.items()}
        self._path.append(tag)
        if tag == "cell":
            self._cell, self._pieces, self._kind = given, [], ""
        elif self._path[-2:] == ["cell", "data"]:
            self._kind = given.get("type", "untyped").lower()
        elif tag == "br":
            self.text("\n")
        elif tag == "row":
            self._row, self._number, self._column = given, int(given.get("index", self._number + 1)), 0
        elif tag == "column":
            first = int(given.get("index", self._column + 1)) - 1
            self._column = min(first + int(given.get("span", 0)) + 1, limits.MAX_COLUMNS)
            self._column_styles |= dict.fromkeys(range(max(first, 0), self._column), given.get("styleid", ""))
        elif tag == "worksheet":
            self._cells, self._hidden = Collector(given.get("name", f"Sheet{len(self.sheets) + 1}")), False
            self._number, self._column, self._covered_until, self._column_styles = 0, 0, {}, {}
        elif tag == "style":
            self._style = given.get("id", "")
            self._formats[self._style] = self._formats.get(given.get("parent", ""), "")
        elif tag == "numberformat":
            code = given.get("format", "")
            self._formats[self._style] = "" if _NAMED_FORMAT.fullmatch(code) else code

    def text(self, piece: str) -> None:
        if "data" in self._path and "comment" not in self._path:
            self._pieces.append(piece)
        elif self._path[-2:] == ["worksheetoptions", "visible"]:
            self._hidden = "Hidden" in piece

    def end(self, _: str) -> None:
        tag = self._path.pop()
        if tag == "cell":
            self._finish_cell()
        elif tag == "row":
            self._number += int(self._row.get("span", 0))
        elif tag == "worksheet":
            self.sheets.append(replace(self._cells.sheet(), hidden=self._hidden))

    def _finish_cell(self) -> None:
        cell, top = self._cell, self._number
        while self._covered_until.get(self._column, 0) >= top > 0:
            self._column += 1
        left = max(int(cell.get("index", self._column + 1)) - 1, 0)
        down, across = (max(int(cell.get(span) or 0), 0) for span in ("mergedown", "mergeacross"))
        self._column = left + min(across, limits.MAX_COLUMNS) + 1
        stored = trimmed("".join(self._pieces))
        if self._kind == "error":
            self._cells.put_fault(top, left, stored or "#VALUE!")
        elif stored:
            style = cell.get("styleid") or self._row.get("styleid") or self._column_styles.get(left, "")
            self._cells.put(top, left, _shown(self._kind, stored, self._formats.get(style, "")))
        elif cell.get("formula") and self._kind != "string":
            self._cells.put_fault(top, left)
        if down or across:
            self._cells.merge(top, left, top + down, self._column - 1)
            self._covered_until |= dict.fromkeys(range(left, self._column), top + down)


def _shown(kind: str, stored: str, number_format: str) -> str:
    """What does not fit its stated type stays as it was written, and so does an ID typed as a number."""
    if kind == "boolean":
        return {"1": "TRUE", "0": "FALSE"}.get(stored, stored)
    if kind == "number" and re.fullmatch(r"(?!0\d|\d{16})[-+]?\d+(\.\d*)?([eE][-+]?\d{1,2})?", stored):
        return number_text(float(stored), number_format)
    if kind == "datetime" or (kind == "untyped" and re.match(r"\d{4}-\d\d-\d\dT", stored)):
        with suppress(ValueError):
            moment = datetime.fromisoformat(stored).replace(tzinfo=None)
            if moment.year < 1900:
                return clock_text(round((moment - datetime(1899, 12, 30)).total_seconds()) % 86_400)
            return moment_text(moment)
    return stored

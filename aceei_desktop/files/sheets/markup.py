"""Reads the HTML and XML tables that many records systems export under the name .xls."""

import re
from html.parser import HTMLParser

from aceei_desktop.files.sheets import limits
from aceei_desktop.files.sheets.sheet import Collector, Sheet
from aceei_desktop.files.sheets.values import trimmed

_ROWS = ("tr", "row")
_CELLS = ("td", "th", "cell")
_STORED_MOMENT = re.compile(r"(?:1899-12-3\dT(\d\d:\d\d):00|(\d{4}-\d\d-\d\d)T00:00:00)(?:\.0+)?")


def is_markup(text: str) -> bool:
    return text.lstrip().startswith("<") and bool(re.search(r"<(\w+:)?table\b", text, re.IGNORECASE))


def read_markup(text: str, name: str, notes: tuple[str, ...]) -> list[Sheet]:
    reader = _Reader(name)
    reader.feed(text)
    reader.close()
    reader.finish_cell()
    return [table.sheet(notes=notes) for table in reader.tables]


class _Reader(HTMLParser):
    def __init__(self, name: str) -> None:
        super().__init__()
        self.tables: list[Collector] = []
        self._name = name
        self._number = self._column = 0
        self._covered_until: dict[int, int] = {}
        self._pieces: list[str] | None = None
        self._place = (0, 0)

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        tag = tag.removeprefix("ss:")
        given = {key.removeprefix("ss:"): value or "" for key, value in attrs}
        counts = {key: int(value) for key, value in given.items() if value.isdecimal() and len(value) < 9}
        if tag in ("table", "comment", *_ROWS, *_CELLS):
            self.finish_cell()
        if tag == "worksheet":
            self._name = given.get("name", self._name)
        elif tag == "table":
            self.tables.append(Collector(self._name))
            self._name = f"Table {len(self.tables) + 1}"
            self._number, self._covered_until = 0, {}
        elif tag in _ROWS:
            self._number, self._column = counts.get("index", self._number + 1), 0
        elif tag in _CELLS and self.tables:
            self._start_cell(counts)
        elif tag in ("br", "p", "div") and self._pieces is not None:
            self._pieces.append("\n")

    def handle_endtag(self, tag: str) -> None:
        if tag.removeprefix("ss:") in ("table", *_ROWS, *_CELLS):
            self.finish_cell()

    def handle_data(self, data: str) -> None:
        if self._pieces is not None:
            self._pieces.append(re.sub(r"\s+", " ", data))

    def finish_cell(self) -> None:
        if self._pieces is not None:
            text = trimmed("".join(self._pieces))
            moment = _STORED_MOMENT.fullmatch(text)
            self.tables[-1].put(*self._place, moment[1] or moment[2] if moment else text)
        self._pieces = None

    def _start_cell(self, counts: dict[str, int]) -> None:
        while self._covered_until.get(self._column, 0) >= self._number > 0:
            self._column += 1
        left = max(counts.get("index", self._column + 1) - 1, 0)
        across = min(counts.get("colspan") or counts.get("mergeacross", 0) + 1, limits.MAX_COLUMNS)
        bottom = self._number + (counts.get("rowspan") or counts.get("mergedown", 0) + 1) - 1
        if across > 1 or bottom > self._number:
            self.tables[-1].merge(self._number, left, bottom, left + across - 1)
            self._covered_until.update(dict.fromkeys(range(left, left + across), bottom))
        self._place, self._pieces, self._column = (self._number, left), [], left + across

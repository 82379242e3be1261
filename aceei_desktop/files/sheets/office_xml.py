"""Reads .xlsx cell by cell.

openpyxl takes several times as long, and needs a second pass to tell a formula with no value from a blank.
"""

import posixpath
import re
from collections import deque
from collections.abc import Callable, Iterator
from datetime import datetime
from functools import cache, lru_cache

from aceei_desktop.files.sheets import limits
from aceei_desktop.files.sheets.archive import Archive, Attributes, local, parse, parsing
from aceei_desktop.files.sheets.sheet import Collector, Sheet, Watch
from aceei_desktop.files.sheets.values import moment_text, number_text, trimmed

Shown = Callable[[str, str, str], str]
"""The text of a cell, from its type, style and stored value."""

_PLAIN_CELL = re.compile(
    r'<c r="([A-Z]+)(\d+)"(?: s="(\d+)")?(?: t="(s|n|inlineStr)")?>'
    r'(?:<v>|(?<=inlineStr">)<is><t(?: xml:space="preserve")?>)([^<&]+)</'
)
_ESCAPE = re.compile(r"_x((?![dD][89a-fA-F])[0-9A-Fa-f]{4})_")
_DIGITS = "0123456789"
_BUILT_IN_FORMATS = {
    **dict.fromkeys(
        map(str, (*range(14, 18), 22, *range(27, 32), 36, *range(50, 59), 71, 72, 73, 74, 77, 81)),
        "yyyy-mm-dd",
    ),
    **dict.fromkeys(map(str, (*range(18, 22), *range(32, 36), 45, 47, 75, 76, 78, 80)), "hh:mm"),
    **dict.fromkeys(("46", "79"), "[h]:mm:ss"),
}


def read_xlsx(archive: Archive, watch: Watch | None) -> list[Sheet]:
    book = next(part for kind, part in _relations(archive, "").values() if kind == "officeDocument")
    relations = _relations(archive, book)
    parts = {kind: part for kind, part in relations.values() if part in archive}
    strings = _SharedStrings(archive.chunks(parts["sharedStrings"]) if "sharedStrings" in parts else None)
    formats = _number_formats(archive, parts["styles"]) if "styles" in parts else {}
    elements = archive.elements(book)
    from_1904 = any(attributes.get("date1904") in ("1", "true") for _, attributes in elements)
    shown = _texts_of_values(strings, formats, from_1904)
    sheets = []
    for tag, attributes in elements:
        if tag == "sheet" and relations.get(attributes["id"], ("", ""))[0] == "worksheet":
            hidden = attributes.get("state", "visible") != "visible"
            cells = Collector(attributes["name"], hidden=hidden, watch=watch)
            chunks = archive.chunks(relations[attributes["id"]][1])
            _read_cells(_without_plain_rows(chunks, cells, shown), cells, shown)
            sheets.append(cells.sheet())
    strings.check_the_rest()
    return sheets


def _relations(archive: Archive, part: str) -> dict[str, tuple[str, str]]:
    folder, name = posixpath.split(part)
    return {
        link["Id"]: (
            posixpath.basename(link["Type"]),
            posixpath.normpath(posixpath.join(folder, link["Target"])).lstrip("/"),
        )
        for tag, link in archive.elements(posixpath.join(folder, "_rels", f"{name}.rels"))
        if tag == "Relationship"
    }


def _number_formats(archive: Archive, part: str) -> dict[str, str]:
    codes = dict(_BUILT_IN_FORMATS)
    formats: dict[str, str] = {}
    within = ""
    for tag, attributes in archive.elements(part):
        if tag in ("numFmts", "cellStyleXfs", "cellXfs", "dxfs"):
            within = tag
        elif tag == "numFmt" and within == "numFmts":
            codes[attributes["numFmtId"]] = attributes.get("formatCode", "")
        elif tag == "xf" and within == "cellXfs":
            formats[str(len(formats))] = codes.get(attributes.get("numFmtId", ""), "")
    return formats


class _SharedStrings:
    """Read only as far as they are used, so that a sheet that is too long is refused without them all."""

    def __init__(self, chunks: Iterator[bytes] | None) -> None:
        self._strings: list[str] = []
        self._pieces: list[str] = []
        self._keep, self._phonetic = False, 0
        self._names = cache(local)
        self._unread = parsing(chunks, self._start, self._text, self._end) if chunks else iter(())

    def __getitem__(self, number: int) -> str:
        while number >= len(self._strings) and next(self._unread, True) is None:
            pass
        return self._strings[number]

    def check_the_rest(self) -> None:
        """Damage may show only in the checksum at the end."""
        deque(self._unread, maxlen=0)

    def _start(self, tag: str, _: Attributes) -> None:
        tag = self._names(tag)
        self._phonetic += tag == "rPh"
        self._keep = tag == "t" and not self._phonetic

    def _text(self, piece: str) -> None:
        if self._keep:
            self._pieces.append(piece)

    def _end(self, tag: str) -> None:
        self._keep, tag = False, self._names(tag)
        self._phonetic -= tag == "rPh"
        if tag == "si":
            self._strings.append(_text("".join(self._pieces)))
            self._pieces.clear()
            if len(self._strings) > limits.MAX_ROWS:
                raise limits.too_large("its text", limits.MAX_ROWS, "different values")


def _without_plain_rows(chunks: Iterator[bytes], cells: Collector, shown: Shown) -> Iterator[bytes]:
    """Takes whole rows that hold only plain values, or none, and leaves the rest to the XML parser.

    That is four times as fast, and passes quickly over a sheet that is formatted to its last row.
    """
    column_of = cache(_column_index)
    for chunk in chunks:
        first, last = chunk.find(b'<row r="'), chunk.rfind(b'<row r="')
        rows = chunk[first:last]
        if first == last or b"<f" in rows or b"<!" in rows:
            yield chunk
            continue
        text = rows.decode() if b"</v" in rows or b"</t" in rows else ""
        found = _PLAIN_CELL.findall(text)
        if len(found) != text.count("</v>") + text.count("</t>"):
            yield chunk
            continue
        yield chunk[:first]
        for letters, number, style, kind, value in found:
            cells.put(int(number), column_of(letters), shown(kind or "n", style or "0", value))
        yield chunk[last:]


def _texts_of_values(strings: _SharedStrings, formats: dict[str, str], from_1904: bool) -> Shown:
    @lru_cache(maxsize=2**17)
    def shown(kind: str, style: str, value: str) -> str:
        if kind == "n":
            return number_text(float(value), formats.get(style, ""), from_1904=from_1904)
        if kind == "s":
            return strings[int(value)]
        if kind == "b":
            return "TRUE" if value.strip() in ("1", "true") else "FALSE"
        if kind == "d" and "-" in value:
            return moment_text(datetime.fromisoformat(value.strip()))
        return _text(value)

    return shown


def _read_cells(chunks: Iterator[bytes], cells: Collector, shown: Shown) -> None:
    number, column = 0, -1
    cell: Attributes = {}
    stored: dict[str, str] = {}
    within, formula, phonetic = "", False, 0
    names = cache(local)
    column_of = cache(_column_index)

    def start(tag: str, attributes: Attributes) -> None:
        nonlocal number, column, cell, within, formula, phonetic
        tag = names(tag)
        if tag == "c":
            cell, formula = attributes, False
            stored.clear()
            place = attributes.get("r")
            column = column_of(place.rstrip(_DIGITS)) if place else column + 1
        elif (tag == "v" or tag == "t") and not phonetic:
            within = tag
            stored.setdefault(tag, "")
        elif tag == "row":
            number, column = int(attributes.get("r", number + 1)), -1
        elif tag == "f":
            formula = True
        elif tag == "rPh":
            phonetic += 1
        elif tag == "mergeCell":
            first, _, last = attributes["ref"].partition(":")
            cells.merge(*_position(first), *_position(last or first))

    def text(piece: str) -> None:
        if within:
            stored[within] += piece

    def end(tag: str) -> None:
        nonlocal within, phonetic
        within, tag = "", names(tag)
        if tag == "rPh":
            phonetic -= 1
        elif tag == "c":
            kind, value = cell.get("t", "n"), stored.get("v", "").strip()
            # A cell may hold both a value and inline text. Its type says which one counts.
            if kind == "e":
                cells.put_fault(number, column, value or "#VALUE!")
            elif "t" in stored and (kind == "inlineStr" or not value):
                cells.put(number, column, _text(stored["t"]))
            elif value:
                cells.put(number, column, shown(kind, cell.get("s", "0"), value))
            elif formula and not (stored and kind == "str"):
                cells.put_fault(number, column)

    parse(chunks, start, text, end)


def _text(stored: str) -> str:
    return trimmed(_ESCAPE.sub(lambda code: chr(int(code[1], 16)), stored) if "_x" in stored else stored)


def _column_index(letters: str) -> int:
    if not re.fullmatch("[A-Za-z]{1,3}", letters):
        raise ValueError(f"no column is called {letters}")
    return sum((ord(letter) - 64) * 26**power for power, letter in enumerate(letters.upper()[::-1])) - 1


def _position(name: str) -> tuple[int, int]:
    letters = name.rstrip(_DIGITS)
    return int(name[len(letters) :]), _column_index(letters)

"""Reads CSV and TSV, with whichever separator the file uses."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from itertools import islice

from aceei_desktop.files.sheets import limits
from aceei_desktop.files.sheets.sheet import Collector, Sheet
from aceei_desktop.files.sheets.values import trimmed
from aceei_desktop.support.jobs import Job

_SEPARATORS = "\t;,|"
_DECLARED = re.compile(r'"?sep=([^\r\n"])"?[;,\t]*(?:\r\n|\r|\n)', re.IGNORECASE)
_KEPT_AS_TEXT = re.compile(r'="([^"]*)"')
_ERROR = re.compile(r"#(REF|VALUE|DIV/0|NUM|NULL|SPILL|WERT|BEZUG|VALEUR|ERROR)!|#NAME\?|#N/A|#NV|Err:5\d\d")
_SAMPLE_CHARACTERS = 200_000


def read_delimited(text: str, name: str, notes: tuple[str, ...], job: Job) -> Sheet:
    if max(text.count("\n"), text.count("\r")) > limits.MAX_ROWS:
        raise limits.too_large("it", limits.MAX_ROWS, "rows")
    if declared := _DECLARED.match(text):
        separator, text = declared[1], text[declared.end() :]
    else:
        separator = max(_SEPARATORS, key=lambda candidate: _fit(text[:_SAMPLE_CHARACTERS], candidate))
    if text.count(separator) > limits.MAX_CELLS:
        raise limits.too_large("it", limits.MAX_CELLS, "cells")
    cells = Collector(name)
    number = 0
    try:
        for number, record in enumerate(_records(text, separator), 1):
            if not number % 1000:
                job.check()
            row = [trimmed(value) for value in record]
            joined = "".join(record)
            if "\n" in joined or "\r" in joined:
                _check_quotes(record, separator, number)
            if '="' in joined:
                row = [kept[1] if (kept := _KEPT_AS_TEXT.fullmatch(value)) else value for value in row]
            cells.put_row(number, row)
            if "#" in joined or "Err:" in joined:
                for column, value in enumerate(row):
                    if _ERROR.fullmatch(value):
                        cells.put_fault(number, column, value)
    except csv.Error as error:
        raise _open_quote(number + 1) from error
    return cells.sheet(separator, notes)


def _records(text: str, separator: str) -> Iterator[list[str]]:
    return csv.reader(io.StringIO(text, newline=""), delimiter=separator, skipinitialspace=separator != " ")


def _fit(sample: str, separator: str) -> tuple[int, int, int]:
    """The true separator splits the most rows, and into the same number of cells."""
    try:
        rows = [row for row in islice(_records(sample, separator), 200) if "".join(row).strip()]
    except csv.Error:
        return -len(sample), 0, 0
    widths = Counter(len(row) for row in rows if len(row) > 1)
    if not widths:
        return -len(sample), 0, separator == ","
    width, agreeing = widths.most_common(1)[0]
    stray_quotes = sum(any(value.count('"') % 2 for value in row) for row in rows)
    return widths.total() - len(rows) - stray_quotes, agreeing - widths.total(), width


def _check_quotes(record: list[str], separator: str, number: int) -> None:
    """A quote that is never closed swallows the rows after it, which would vanish in silence."""
    for column, value in enumerate(record):
        first, *rest = value.splitlines() or [""]
        lines = [line for line in rest if line]
        missing = first.count(separator)
        swallowed = column == len(record) - 1 and value.endswith(("\n", "\r")) and (lines or missing)
        if swallowed and all(line.count(separator) >= max(column + missing, 1) for line in lines):
            raise _open_quote(number)


def _open_quote(number: int) -> limits.Unreadable:
    return limits.Unreadable(
        f'row {number} opens a quotation mark (") that is never closed. Close it or remove it.'
    )

"""Writes tables as a market workbook that reads back the same, errors and all."""

import re
from contextlib import suppress
from datetime import date
from functools import cache
from pathlib import Path

from aceei_desktop.files.xlsx import Cell, Column, Worksheet, write_xlsx
from aceei_desktop.market.tables import CHOICES, COLUMNS, NUMBER_COLUMNS, Table, Tables
from aceei_desktop.support.jobs import Job

_DATES = {"Starts", "Ends"}
_PLAIN_NUMBER = re.compile(r"0|-?(?:[1-9][0-9]*|[1-9][0-9]*\.[0-9]*[1-9]|0\.[0-9]*[1-9])")
_DIGITS_KEPT = 15


def write_tables(tables: Tables, path: Path, job: Job | None = None) -> None:
    write_xlsx([worksheet_of(sheet, tables[sheet]) for sheet in COLUMNS], path, job)


def worksheet_of(sheet: str, table: Table) -> Worksheet:
    columns, cells = [], []
    for index, header in enumerate(table.columns):
        texts = [row[index] for row in table.rows]
        is_own = index >= len(COLUMNS[sheet])
        if header in _DATES and not is_own:
            columns.append(Column(header, "yyyy-mm-dd", width=15))
            cells.append(list(map(_date, texts)))
        elif header in NUMBER_COLUMNS or (
            is_own and all(_PLAIN_NUMBER.fullmatch(text or "0") for text in texts)
        ):
            columns.append(Column(header))
            cells.append(list(map(cache(_number), texts)))
        else:
            columns.append(Column(header, "@", choices=() if is_own else CHOICES.get((sheet, header), ())))
            cells.append(list(texts))
    return Worksheet(sheet, columns, list(zip(*cells, strict=True)), frozen_columns=int(len(columns) > 5))


def _number(text: str) -> Cell:
    """A number only if a spreadsheet would give back this very text."""
    if len(text) <= _DIGITS_KEPT and _PLAIN_NUMBER.fullmatch(text):
        return float(text) if "." in text else int(text)
    return text


def _date(text: str) -> Cell:
    with suppress(ValueError):
        if str(day := date.fromisoformat(text)) == text:
            return day
    return text

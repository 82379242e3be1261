"""Splits rows that stand whole in one cell, as after a CSV file was saved with the wrong separator."""

import csv
from collections import Counter
from dataclasses import replace

from aceei_desktop.files.sheets import Sheet

_SEPARATORS = ",;\t|"
_ROWS_TRIED = 60


def unwrapped(sheet: Sheet) -> Sheet:
    """Rows are split only where that gives them as many cells as the header has. A few may end early."""
    rows = sheet.rows
    if len(rows) < 2 or sheet.faults:
        return sheet
    tried = rows[:_ROWS_TRIED]
    for separator in _SEPARATORS:
        widths = Counter(len(_split(_whole_line(row, sheet), separator)) for row in tried)
        width, agreeing = widths.most_common(1)[0]
        is_prose = all(f"{separator} " in row[0] for row in tried[1:]) and width < 3
        has_header = any(_is_one_cell(row) and len(_split(row[0], separator)) == width for row in tried[:3])
        is_one_column = has_header and _is_one_cell(tried[0]) and not is_prose
        if width > 1 and is_one_column and agreeing >= max(2, 0.8 * len(tried)):
            return _with_rows(
                sheet, {n: _split(_whole_line(row, sheet), separator) for n, row in enumerate(rows)}, width
            )
    header = next((line for line, row in enumerate(tried) if not _is_one_cell(row)), len(rows))
    alone = [line for line in range(header + 1, len(rows)) if _is_one_cell(rows[line])]
    width = max(column for column, cell in enumerate(rows[header], 1) if cell) if alone else 0
    for separator in _SEPARATORS if alone else ():
        split = {line: cells for line in alone if len(cells := _split(rows[line][0], separator)) == width}
        is_prose = all(rows[line][0].count(f"{separator} ") >= width - 1 for line in split)
        if split and not is_prose:
            short = {
                n: cells for n in alone if width / 2 < len(cells := _split(rows[n][0], separator)) < width
            }
            return _with_rows(sheet, split | short, len(rows[header]))
    return sheet


def _is_one_cell(row: list[str]) -> bool:
    return not any(row[1:])


def _whole_line(row: list[str], sheet: Sheet) -> str:
    """A line that held the wrong separator was cut there, and is joined again."""
    return (sheet.separator or ";").join(row).rstrip(sheet.separator or ";") if any(row[1:]) else row[0]


def _split(line: str, separator: str) -> list[str]:
    if separator not in line:
        return [line]
    try:
        return [cell.strip() for cell in next(csv.reader([line], delimiter=separator, skipinitialspace=True))]
    except csv.Error:
        return [line]


def _with_rows(sheet: Sheet, split: dict[int, list[str]], width: int) -> Sheet:
    width = max(width, *map(len, split.values()))
    rows = [split.get(line, row) for line, row in enumerate(sheet.rows)]
    kept = [line for line, row in enumerate(rows) if any(row)]
    note = f"{len(split):,} of the rows stood whole in one cell, and were split into their columns."
    return replace(
        sheet,
        rows=[rows[line] + [""] * (width - len(rows[line])) for line in kept],
        numbers=[sheet.numbers[line] for line in kept],
        notes=(*sheet.notes, note),
    )

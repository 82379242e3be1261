"""How wide a column must be, and which way it is aligned."""

import math
import unicodedata
from datetime import date
from decimal import Decimal

from aceei_desktop.files.xlsx.content import Cell, Column, Styled, Value

_WIDEST = 60
_LINE_POINTS = 15
_TALLEST = 409


def are_figures(values: list[Value]) -> bool:
    """Whether most of the filled cells are numbers or dates."""
    filled = [value for value in values if value not in (None, "")]
    return 2 * sum(isinstance(value, str | bool) for value in filled) < len(filled)


def value_of(cell: Cell) -> Value:
    return cell.value if isinstance(cell, Styled) else cell


def fitted_width(column: Column, values: list[Value]) -> float:
    if column.width is not None:
        return column.width
    filter_button = 3
    widths = [text_width(column.header) + filter_button, 8]
    decimals = column.format.partition(".")[2].split(";")[0]
    for value in set(values):
        if isinstance(value, int | float | Decimal):
            shown = f"{value:,.{len(decimals)}f}" if column.format else f"{value:.11g}"
            widths.append(len(shown) + filter_button + 3 * ("%" in column.format))
        elif value is not None:
            widths.append(text_width(str(value)) + filter_button * isinstance(value, date))
    return min(max(widths) + 2, _WIDEST)


def wrapped_height(text: str, width: float) -> int:
    """In points, or 0 if the text fits on one line. LibreOffice does not work this out for itself."""
    lines = sum(max(1, math.ceil(text_width(line) / width)) for line in text.split("\n"))
    return min(lines * _LINE_POINTS, _TALLEST) if lines > 1 else 0


def text_width(text: str) -> float:
    """In digits, as Excel measures columns. Capitals and East Asian letters are wider."""
    return max(
        len(line)
        + sum(map(str.isupper, line)) / 4
        + (0 if line.isascii() else sum(unicodedata.east_asian_width(char) in "WF" for char in line))
        for line in text[:1000].split("\n")
    )

"""Numbers with either decimal mark, and with marks between thousands."""

import re
from collections.abc import Iterable
from decimal import Decimal
from functools import lru_cache

from aceei_desktop.importing.spelling.text import plain

_SHAPES = {
    mark: re.compile(
        rf"[-+]?(?:(?:[1-9]\d{{0,2}}(?:[{other} "
        rf"']\d{{3}})+|\d{{1,30}})(?:[{mark}]\d{{0,30}})?|[{mark}]\d{{1,30}})"
        r"(?:[eE][-+]?\d{1,2})?"
    )
    for mark, other in (".,", ",.")
}


@lru_cache(maxsize=2**16)
def read_number(text: str, mark: str = ".") -> Decimal | None:
    """`mark` is the decimal mark, and decides only where the text could have either, as in 1,234."""
    text = plain(text).removeprefix("'")
    for decimal in (mark, "," if mark == "." else "."):
        if _SHAPES[decimal].fullmatch(text):
            return Decimal(re.sub(rf"[^-+\deE{decimal}]", "", text).replace(",", "."))
    return None


def is_number(text: str) -> bool:
    return read_number(text) is not None


def two_readings(text: str) -> bool:
    return read_number(text, ".") != read_number(text, ",")


def evident_marks(cells: Iterable[str]) -> set[str]:
    """The decimal marks of those cells that can be read in only one way."""
    marks = set()
    for cell in map(plain, cells):
        fitting = [mark for mark, shape in _SHAPES.items() if shape.fullmatch(cell)]
        if len(fitting) == 1:
            marks.add(fitting[0])
    return marks


def decimal_text(number: Decimal) -> str:
    text = f"{number:f}"
    return text.rstrip("0").rstrip(".") if "." in text else text

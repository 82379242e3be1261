"""What a workbook is to hold."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import NamedTuple

Value = str | int | float | Decimal | date | None
"""A bool is written as TRUE or FALSE; None and "" leave the cell blank."""


class Styled(NamedTuple):
    """A cell that differs from its column. `fill` is a colour such as "FFF2CC"."""

    value: Value
    format: str = ""
    bold: bool = False
    fill: str = ""


Cell = Value | Styled


class ListOf(NamedTuple):
    """The cells below a header of the same workbook, as the choices of a drop-down."""

    sheet: str
    header: str


@dataclass(frozen=True)
class Column:
    """`format` is an Excel number format; "@" keeps what users type as text, so that 007 stays 007.

    `width` is in characters, and fitted by default. `note` shows when a cell of the column is selected.
    `choices` makes a drop-down, and `between` takes only numbers in a range; unless `strict`, Excel
    lets users type something else.
    """

    header: str
    format: str = ""
    width: float | None = None
    note: str = ""
    choices: tuple[str, ...] | ListOf = ()
    between: tuple[float, float] | None = None
    strict: bool = True


@dataclass(frozen=True)
class Worksheet:
    """`name` is made legal and unique. `title` holds lines above the header, the first in bold.

    There is no header row if every header is "". A row may be shorter than `columns`.
    """

    name: str
    columns: Sequence[Column]
    rows: Sequence[Sequence[Cell]] = ()
    title: Sequence[str] = ()
    frozen_columns: int = 0
    filtered: bool = True

    @property
    def has_header(self) -> bool:
        return any(column.header for column in self.columns)

    @property
    def rows_above(self) -> int:
        """How many rows come before `rows`."""
        return len(self.title) + bool(self.title) + self.has_header

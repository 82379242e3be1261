"""A table to read, which the window, the command line and a workbook each show in their own way."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from aceei_desktop.market.model import Market
from aceei_desktop.market.units import WEIGHT_SCALE
from aceei_desktop.market.wording import money_decimals


class Figure(NamedTuple):
    """A number with how to show it. `error` is its standard error."""

    value: float
    decimals: int = 0
    signed: bool = False
    error: float | None = None

    def __str__(self) -> str:
        text = f"{self.value:{'+' if self.signed and self.value else ''},.{self.shown_decimals}f}"
        return text if self.error is None else f"{text} ± {self.error:,.{self.decimals}f}"

    @property
    def shown_decimals(self) -> int:
        """A tiny amount is shown to its first digit, never as zero."""
        if self.value and not round(self.value, self.decimals):
            return -math.floor(math.log10(abs(self.value)))
        return self.decimals


Cell = str | int | Figure | None


class Listing(NamedTuple):
    title: str
    header: Sequence[str]
    rows: Sequence[Sequence[Cell]]
    note: str = ""


def cell_text(cell: Cell) -> str:
    return "" if cell is None else f"{cell:,}" if isinstance(cell, int) else str(cell)


def money(market: Market, ticks: int) -> Figure:
    return Figure(market.money(ticks), money_decimals(market))


def weight(thousandths: int, *, signed: bool = False) -> Figure:
    decimals = len(f"{thousandths % WEIGHT_SCALE:03}".rstrip("0"))
    return Figure(thousandths / WEIGHT_SCALE, decimals, signed)

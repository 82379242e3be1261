"""What is wrong with a market's tables, and where."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from aceei_desktop.support.errors import InputError


@dataclass(frozen=True, slots=True, kw_only=True)
class Problem:
    """`row` and `column` locate it in its Table, `cell` in the user's file. `code` names its kind."""

    severity: Literal["error", "warning"]
    code: str
    sheet: str
    row: int | None = None
    column: str = ""
    cell: str = ""
    value: str = ""
    message: str
    remedy: str

    def __str__(self) -> str:
        place = f"{self.sheet}!{self.cell}" if self.cell else self.sheet
        return f"{self.severity}: {place}: {self.message} {self.remedy}"


class MarketError(InputError):
    """A market has errors. `problems` holds all of them, and its warnings."""

    def __init__(self, problems: Sequence[Problem]) -> None:
        super().__init__("\n".join(map(str, problems)))
        self.problems = tuple(problems)

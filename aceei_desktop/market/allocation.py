"""What a solve returns. Money is in ticks."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal

from aceei_desktop.market.settings import Settings

Ending = Literal["cleared", "stopped", "time limit", "stalled"]


@dataclass(frozen=True, slots=True)
class Placement:
    """`sections` is sorted, and includes fixed ones."""

    initial_budget: int
    budget: int
    sections: tuple[str, ...]


@dataclass(frozen=True, kw_only=True)
class Allocation:
    """`prices` is by section ID, `students` by student ID. `settings.seed` is never None.

    It is an equilibrium of the market without the `cancelled` sections, which stand in `prices` at 0.
    `quota_prices` is by the name of each of that market's `quota_limits`.
    """

    settings: Settings
    prices: Mapping[str, int]
    students: Mapping[str, Placement]
    ending: Ending
    clearing_error: float
    solve_seconds: float
    quota_prices: Mapping[str, int] = field(default_factory=dict)
    cancelled: tuple[str, ...] = ()

    @property
    def cleared(self) -> bool:
        return self.ending == "cleared"

    @cached_property
    def enrolled(self) -> Mapping[str, int]:
        counts = Counter(held for placement in self.students.values() for held in placement.sections)
        return {section_id: counts[section_id] for section_id in self.prices}


@dataclass(frozen=True, kw_only=True)
class Progress:
    """A snapshot of a running solve. `prices` follows the order of the market's sections."""

    seconds: float
    steps: int
    error: float
    best_error: float
    prices: tuple[int, ...]

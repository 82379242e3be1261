"""A user's work: the market being edited, the settings, and the runs so far."""

from dataclasses import dataclass, field
from datetime import datetime

from aceei_desktop.analysis.changes import Change
from aceei_desktop.market.allocation import Allocation
from aceei_desktop.market.model import Market
from aceei_desktop.market.settings import Settings
from aceei_desktop.market.tables import Tables, blank_tables


@dataclass(frozen=True)
class Run:
    """`market` is the one that was solved, whatever has been edited since."""

    name: str
    when: datetime
    market: Market
    allocation: Allocation
    changes: tuple[Change, ...] = ()


@dataclass(frozen=True)
class Project:
    """`tables` may hold errors."""

    tables: Tables = field(default_factory=blank_tables)
    settings: Settings = field(default_factory=Settings)
    runs: tuple[Run, ...] = ()

"""A user's work: the market being edited, the settings, and the runs so far."""

import json
from dataclasses import dataclass, field
from datetime import datetime
from functools import cached_property

from aceei_desktop.files.result_json import result_to_dict
from aceei_desktop.market.allocation import Allocation
from aceei_desktop.market.model import Market
from aceei_desktop.market.settings import Settings
from aceei_desktop.market.tables import Tables, blank_tables
from aceei_desktop.support.version import VERSION
from aceei_desktop.timetable.changes import Change
from aceei_desktop.timetable.model import Timetable
from aceei_desktop.timetable.policy import Finishing


@dataclass(frozen=True)
class Run:
    """The timetable keeps its own market, whatever has been edited since; `version` solved it.

    At most one run of a project is `published`: it is the term's timetable.
    """

    name: str
    when: datetime
    timetable: Timetable
    version: str = VERSION
    published: bool = False

    @property
    def market(self) -> Market:
        return self.timetable.market

    @property
    def allocation(self) -> Allocation:
        return self.timetable.allocation

    @property
    def changes(self) -> tuple[Change, ...]:
        return self.timetable.changes

    @cached_property
    def result_text(self) -> str:
        """The run as a result file. It is kept, since every autosave writes every run."""
        result = result_to_dict(self.timetable, version=self.version)
        return json.dumps(result, separators=(",", ":"))


@dataclass(frozen=True)
class Project:
    """`tables` may hold errors."""

    tables: Tables = field(default_factory=blank_tables)
    settings: Settings = field(default_factory=Settings)
    runs: tuple[Run, ...] = ()
    finishing: Finishing = field(default_factory=Finishing)

    @property
    def published(self) -> Run | None:
        return next((run for run in self.runs if run.published), None)

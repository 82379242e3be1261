"""What a result file holds."""

from collections.abc import Mapping
from dataclasses import dataclass

from aceei_desktop.market.allocation import Allocation, Ending
from aceei_desktop.market.model import Market
from aceei_desktop.timetable.amendments import Amendment
from aceei_desktop.timetable.changes import Change, Schedules
from aceei_desktop.timetable.model import Timetable
from aceei_desktop.timetable.own_columns import OwnColumn, leaving_unread, school_columns_in
from aceei_desktop.timetable.policy import Finishing, FinishingNotes

FORMAT = 2
"""A result that needs nothing new is still written as format 1."""
_BEFORE_SCHOOL_RULES = "1.0.0"


@dataclass(frozen=True, kw_only=True)
class Record:
    """What ties a result to its market and program. The seed and settings are in the allocation.

    `fingerprint` is of the market that was solved. A blank `version` means that another program solved it.
    """

    fingerprint: str
    version: str
    ending: Ending
    amended_fingerprint: str | None = None
    own_columns: tuple[OwnColumn, ...] = ()


@dataclass(frozen=True, kw_only=True)
class Stated:
    """Figures that follow from the allocation, as the file gives them. Only the audit reads them."""

    enrolled: Mapping[str, int]
    utility: Mapping[str, float]
    requirements_met: Mapping[str, bool]
    quotas_used: Mapping[str, int]
    timetable: Schedules | None


@dataclass(frozen=True, kw_only=True)
class Result:
    """Well formed, but not yet audited. A file from another program may have no `record`."""

    format: int
    allocation: Allocation
    changes: tuple[Change, ...]
    record: Record | None
    stated: Stated
    finishing: Finishing
    notes: FinishingNotes
    amendments: tuple[Amendment, ...]

    @property
    def version(self) -> str:
        """Of the program that solved it. Blank for another program."""
        return self.record.version if self.record else ""

    def timetable(self, market: Market) -> Timetable:
        """`market` is the present one: after an amendment, the edited one."""
        own = self.record.own_columns if self.record else ()
        if self.version == _BEFORE_SCHOOL_RULES and self.format == 1:
            own = school_columns_in(market)
        return Timetable(
            *(leaving_unread(market, own), self.allocation, self.changes),
            *(self.finishing, self.notes, self.amendments),
            version=self.version,
            own_columns=own,
        )

"""What a result file holds."""

from collections.abc import Mapping
from dataclasses import dataclass

from aceei_desktop.market.allocation import Allocation, Ending
from aceei_desktop.timetable.changes import Change

FORMAT = 1


@dataclass(frozen=True, kw_only=True)
class Record:
    """What ties a result to its market and program. The seed and settings are in the allocation."""

    fingerprint: str
    version: str
    ending: Ending


@dataclass(frozen=True, kw_only=True)
class Stated:
    """Figures that follow from the allocation, as the file gives them. Only the audit reads them."""

    enrolled: Mapping[str, int]
    utility: Mapping[str, float]
    requirements_met: Mapping[str, bool]


@dataclass(frozen=True, kw_only=True)
class Result:
    """Well formed, but not yet audited. A file from another program may have no `record`."""

    allocation: Allocation
    changes: tuple[Change, ...]
    record: Record | None
    stated: Stated

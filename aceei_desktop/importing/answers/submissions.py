"""What a student submitted at one time."""

from dataclasses import dataclass, field
from datetime import datetime
from decimal import Decimal
from typing import NamedTuple

from aceei_desktop.importing.records import Record


class Pick(NamedTuple):
    """`rank` is set where the student ranked it. `scope` is the period, day or term that was asked about."""

    sections: tuple[str, ...]
    weight: Decimal | None
    place: str
    rank: int | None = None
    scope: str = ""
    is_category: bool = False


@dataclass
class Submission:
    person: Record
    when: datetime | None
    picks: list[Pick] = field(default_factory=list)
    is_unfinished: bool = False
    written: list[tuple[str, str]] = field(default_factory=list)
    """Its first cells as the file has them, each with its header where the cell says little alone."""
    scope: str = ""
    """Set where a student answers in a row for each period."""
    asked: dict[str, int] = field(default_factory=dict)
    """How many ranked choices the form asked for, in each scope, where it has a column for each."""

"""What the user has decided about an import, and what has been made of its files."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from aceei_desktop.importing.answers.scale import Level
from aceei_desktop.importing.changes import Change, Imported
from aceei_desktop.importing.columns.matching import Match
from aceei_desktop.importing.inputs import Input
from aceei_desktop.importing.inquiry import Finding, Question, UnknownName
from aceei_desktop.importing.retelling import Example
from aceei_desktop.market.tables import Tables


@dataclass(frozen=True)
class Options:
    """What the user has decided for the whole import. See Scale and NameBook for the mappings."""

    scale: Mapping[str, str] = field(default_factory=dict)
    renames: Mapping[str, str] = field(default_factory=dict)
    max_courses: int | None = None
    by_credits: bool = False
    min_courses: int | None = None
    capacity: int | None = None

    @property
    def loads(self) -> dict[str, int]:
        loads = {"Max courses": self.max_courses, "Min courses": self.min_courses}
        return {column: load for column, load in loads.items() if load is not None}


@dataclass
class Reading:
    """How one input was understood. For a folder, `match` is that of its first table, or of one in doubt."""

    input: Input
    match: Match | None = None
    questions: list[Question] = field(default_factory=list)
    is_stuck: bool = False
    is_list: bool = False
    """A supposed roster that lists each student's courses, as a transcript does."""


@dataclass
class Draft:
    """`tables` is the market with the advised changes made."""

    readings: list[Reading]
    tables: Tables
    imported: Imported = field(default_factory=Imported)
    changes: list[Change] = field(default_factory=list)
    findings: list[Finding] = field(default_factory=list)
    levels: list[Level] = field(default_factory=list)
    unknown: list[UnknownName] = field(default_factory=list)
    choices_asked: int | None = None
    """The length of a full list of choices: of each period's list, where the form asks by period."""
    periods_asked: list[str] = field(default_factory=list)
    examples: list[Example] = field(default_factory=list)

    @property
    def is_stuck(self) -> bool:
        return any(reading.is_stuck for reading in self.readings)

    @property
    def errors(self) -> list[Finding]:
        return [finding for finding in self.findings if finding.severity == "error"]

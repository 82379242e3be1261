"""Interprets the files of an import, given what the user has decided so far. It changes nothing."""

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import partial
from typing import TypeVar

from aceei_desktop.importing.answers.bids import settle_bids
from aceei_desktop.importing.answers.catalog import Catalog
from aceei_desktop.importing.answers.names import NameBook, unknown_finding
from aceei_desktop.importing.answers.people import read_roster
from aceei_desktop.importing.answers.returned_forms import read_form
from aceei_desktop.importing.answers.scale import Level, Scale
from aceei_desktop.importing.answers.submissions import read_submissions
from aceei_desktop.importing.changes import Change, Imported, apply_changes, list_changes, records_of
from aceei_desktop.importing.columns.locating import CHANGES_SHEET, locate
from aceei_desktop.importing.columns.matching import Match
from aceei_desktop.importing.gathering import add_market, add_records, market_findings
from aceei_desktop.importing.inputs import Input
from aceei_desktop.importing.inquiry import Finding, Inquiry, Question, Role, Unanswered, UnknownName
from aceei_desktop.importing.records import Record
from aceei_desktop.importing.spelling.text import phrase
from aceei_desktop.importing.timetable.sections import read_sections
from aceei_desktop.market.names import Names
from aceei_desktop.market.tables import Tables, blank_tables
from aceei_desktop.support.jobs import Job

Item = TypeVar("Item")
_SEVERITIES = ("error", "warning", "note")


@dataclass(frozen=True)
class Options:
    """What the user has decided for the whole import. See Scale and NameBook for the mappings."""

    scale: Mapping[str, str] = field(default_factory=dict)
    renames: Mapping[str, str] = field(default_factory=dict)
    max_courses: int | None = None
    by_credits: bool = False
    min_courses: int | None = None
    capacity: int | None = None


@dataclass
class Reading:
    """How one input was understood. For a folder, `match` is that of its first table, or of one in doubt."""

    input: Input
    match: Match | None = None
    questions: list[Question] = field(default_factory=list)
    is_stuck: bool = False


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

    @property
    def is_stuck(self) -> bool:
        return any(reading.is_stuck for reading in self.readings)

    @property
    def errors(self) -> list[Finding]:
        return [finding for finding in self.findings if finding.severity == "error"]


def draft_import(
    inputs: Sequence[Input], options: Options, current: Tables | None = None, job: Job | None = None
) -> Draft:
    return _Drafter(inputs, options, current or blank_tables(), job or Job()).draft()


class _Drafter:
    def __init__(self, inputs: Sequence[Input], options: Options, current: Tables, job: Job) -> None:
        self._options, self._current, self._job = options, current, job
        self._draft = Draft([Reading(entry) for entry in inputs], current)
        self._imported = self._draft.imported
        self._catalog = Catalog([])

    def draft(self) -> Draft:
        draft, imported = self._draft, self._imported
        self._read_timetables()
        roster = self._read("students", read_roster)
        add_records(imported.students, roster, draft.findings)
        if not draft.is_stuck:
            self._read_answers(is_roster_closed=bool(roster))
        if not draft.is_stuck:
            self._limit_loads()
            self._job.check()
            draft.changes = list_changes(self._current, imported)
            draft.tables = self._tables()
            draft.findings += market_findings(draft.tables, imported, draft.findings)
        draft.findings = sorted(
            dict.fromkeys(draft.findings), key=lambda found: _SEVERITIES.index(found.severity)
        )
        return draft

    def _tables(self) -> Tables:
        markets = [r.input.loaded.market for r in self._draft.readings if self._is_whole(r.input)]
        is_copy = len(self._draft.readings) == len(markets) == 1 and not self._loads()
        if is_copy and markets[0] and not any(table.rows for table in self._current.values()):
            return markets[0]  # With the user's own columns, and any faults, just as they are.
        return apply_changes(self._current, [change for change in self._draft.changes if change.is_advised])

    def _is_whole(self, entry: Input) -> bool:
        return entry.role == "sections" and entry.loaded.market is not None

    def _read_timetables(self) -> None:
        imported, known = self._imported, Names(row[0] for row in self._current["Sections"].rows if row[0])
        for reading in self._draft.readings:
            if self._is_whole(reading.input) and reading.input.loaded.market:
                add_market(imported, reading.input.loaded.market, self._draft.findings)

        def read(match: Match) -> list[Record]:
            records = read_sections(
                match, known.find, is_update=bool(known.exact), capacity=self._options.capacity
            )
            is_part = phrase(match.source.sheet.name) == CHANGES_SHEET or not match["Capacity"]
            imported.is_whole_timetable |= not is_part and len(records) > len(known.exact) / 2
            return records

        records = self._read("sections", read)
        add_records(imported.sections, records, self._draft.findings, records_of(self._current, "Sections"))

    def _read_answers(self, *, is_roster_closed: bool) -> None:
        draft, imported = self._draft, self._imported
        readings = [reading for reading in draft.readings if reading.input.role == "bids"]
        if not readings:
            return
        self._catalog = Catalog(self._merged("Sections", imported.sections))
        if not self._catalog.sections:
            message = "There are no sections to bid on. Add the timetable, as the file of sections."
            draft.findings.append(
                Finding("error", "no-sections", readings[0].input.loaded.path.name, message)
            )
            readings[0].is_stuck = True
            return
        students = self._merged("Students", imported.students)
        names = NameBook(self._catalog, students, self._options.renames, is_roster_closed=is_roster_closed)
        scale = Scale(self._options.scale)
        submissions = self._read("bids", partial(read_submissions, names=names, scale=scale))
        for reading in readings:
            for form in reading.input.loaded.forms:
                submissions += read_form(form, names, scale, Inquiry(reading.input.choices, draft.findings))
        answers = settle_bids(submissions, names, by_credits=self._options.by_credits)
        imported.bids |= answers.bids
        asked = {scope: count for submission in submissions for scope, count in submission.asked.items()}
        draft.choices_asked, draft.periods_asked = (
            min(asked.values(), default=None),
            list(filter(None, asked)),
        )
        self._add_respondents(answers.people, {student.id: student for student in students})
        draft.levels, draft.unknown = scale.levels(), list(names.unknown.values())
        unknown = [unknown_finding(name, self._catalog) for name in draft.unknown]
        draft.findings += [*unknown, *scale.findings(), *answers.findings, *names.findings]

    def _add_respondents(self, people: Sequence[Record], known: Mapping[str, Record]) -> None:
        """What students say of themselves fills in a roster, and never blanks or overrules it."""
        listed = {student.id: student for student in self._imported.students}
        for person in people:
            stated = {column: value for column, value in person.values.items() if value}
            if person.id in listed:
                values = listed[person.id].values
                values.update({column: value for column, value in stated.items() if not values.get(column)})
            else:
                if person.id in known and known[person.id].values.get("Name"):
                    stated.pop("Name", None)
                self._imported.students.append(replace(person, values=stated))

    def _loads(self) -> dict[str, int]:
        loads = {"Max courses": self._options.max_courses, "Min courses": self._options.min_courses}
        return {column: load for column, load in loads.items() if load is not None}

    def _limit_loads(self) -> None:
        """A load for all never contradicts a student's own."""
        loads = self._loads()
        listed = {student.id: student for student in self._imported.students}
        for student in self._merged("Students", self._imported.students) if loads else ():
            for column, load in loads.items():
                if student.values.get(column):
                    continue
                if student.id not in listed:
                    listed[student.id] = Record(student.id, student.place)
                    self._imported.students.append(listed[student.id])
                own = student.values.get("Max courses", "")
                listed[student.id].values[column] = str(min(load, int(own)) if own.isdecimal() else load)

    def _merged(self, sheet: str, records: Sequence[Record]) -> list[Record]:
        merged = {record.id: record for record in records_of(self._current, sheet)}
        known = Names(merged)
        for record in records:
            record.id = known.find(record.id) or record.id
            before = merged[record.id].values if record.id in merged else {}
            merged[record.id] = replace(record, values=before | {c: v for c, v in record.values.items() if v})
        return list(merged.values())

    def _read(self, role: Role, read: Callable[[Match], list[Item]]) -> list[Item]:
        items: list[Item] = []
        wholes = [r.input.loaded for r in self._draft.readings if self._is_whole(r.input)]
        for reading in self._draft.readings:
            loaded = reading.input.loaded
            if reading.input.role != role or loaded in wholes:
                continue
            self._draft.findings += loaded.findings
            if loaded.forms and role != "bids":
                message = f"This is a student's bid form, not a list of {role}. Give it as the bids."
                self._draft.findings.append(
                    Finding("error", "wrong-role", loaded.forms[0].person.place, message)
                )
            for name, sheets in loaded.files:
                self._job.check()
                inquiry, match, is_stuck = Inquiry(reading.input.choices), None, True
                with suppress(Unanswered):
                    match = Match(
                        locate(name, sheets, role, self._catalog.is_named_in, inquiry), role, inquiry
                    )
                    items += read(match)
                    is_stuck = False
                self._draft.findings += inquiry.findings
                if not reading.is_stuck and (is_stuck or reading.match is None):
                    reading.match, reading.questions, reading.is_stuck = match, inquiry.questions, is_stuck
        return items

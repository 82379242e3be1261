"""The files and decisions of an import, and their latest draft, which is made off the window's thread."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import QObject, Signal

from aceei_desktop.gui.tasks import Task
from aceei_desktop.importing.changes import records_of
from aceei_desktop.importing.columns.fields import FIELDS
from aceei_desktop.importing.draft import Draft, Options, draft_import
from aceei_desktop.importing.inputs import Input, Loaded, load
from aceei_desktop.importing.inquiry import NOT_USED, Choices, Question, Role
from aceei_desktop.importing.memory import recall_choices, recall_scale, remember
from aceei_desktop.importing.records import Record
from aceei_desktop.importing.roles import likely_roles
from aceei_desktop.market.names import Names
from aceei_desktop.market.tables import Tables
from aceei_desktop.support.errors import InputError
from aceei_desktop.support.jobs import Job


class ImportState(QObject):
    """`changed` comes when work starts and when it ends; `drafted` brings a draft that matches `inputs`."""

    changed = Signal()
    drafted = Signal(object)
    unreadable = Signal(str)

    def __init__(self, current: Tables | None, parent: QObject) -> None:
        super().__init__(parent)
        self.open_market = current if current and any(table.rows for table in current.values()) else None
        self.current = self.open_market  # What is imported into: None for a new market.
        self._is_target_chosen = False
        self.is_load_chosen = False
        self._roles_chosen: set[Path] = set()
        self.inputs: list[Input] = []
        self.options = Options(scale=recall_scale())
        self.draft: Draft | None = None
        self.remembered: set[Path] = set()
        self._waiting: list[Path] = []
        self._looked_up: set[tuple[Path, Role]] = set()
        self._tasks = self._loading, self._recoding, self._drafting = Task(self), Task(self), Task(self)
        self._recoding.succeeded.connect(self._take_recoded)
        self._loading.succeeded.connect(self._take_files)
        self._drafting.succeeded.connect(self._take_draft)
        for task in self._tasks:
            task.failed.connect(lambda error: self.unreadable.emit(str(error)))
            task.ended.connect(self.changed)

    def is_busy(self) -> bool:
        return any(task.is_running() for task in self._tasks)

    def ready_draft(self) -> Draft | None:
        return None if self.is_busy() else self.draft

    def cancel(self) -> None:
        for task in self._tasks:
            task.cancel()

    def add(self, paths: Sequence[Path]) -> None:
        self._waiting = list(dict.fromkeys([*self._waiting, *paths]))
        waiting = list(self._waiting)
        if waiting:
            present = list(dict.fromkeys(entry.loaded for entry in self.inputs))
            known = records_of(self.open_market, "Sections") if self.open_market else []
            self._loading.start(lambda job: _read(waiting, present, known, job))
            self.changed.emit()

    def remove(self, position: int) -> None:
        removed = self.inputs.pop(position)
        self._roles_chosen.add(removed.loaded.path)  # The rest of its workbook stays as it is.
        self._looked_up.discard((removed.loaded.path, removed.role))
        self._redraft()

    def set_role(self, position: int, role: Role) -> None:
        self._looked_up.discard((self.inputs[position].loaded.path, role))
        self._roles_chosen.add(self.inputs[position].loaded.path)
        self.inputs[position] = Input(self.inputs[position].loaded, role)
        self._redraft()

    def set_target(self, is_new_market: bool) -> None:
        self._is_target_chosen = True
        self.current = None if is_new_market else self.open_market
        self._redraft()

    def set_encoding(self, position: int, encoding: str) -> None:
        old = self.inputs[position].loaded
        self._recoding.start(lambda job: (old, load(old.path, job, encoding)))
        self.changed.emit()

    def set_options(self, options: Options) -> None:
        self.options = options
        self._redraft()

    def answer(self, position: int, question: Question, answer: str) -> None:
        choices = self.inputs[position].choices
        if question.is_column:
            self._choose(
                position,
                replace(choices, columns={**choices.columns, question.key: (answer,) * bool(answer)}),
            )
        elif question.key.endswith(("-sheet", "-header")):  # The columns are now other ones.
            kept = {key: given for key, given in choices.answers.items() if key.endswith("-sheet")}
            self._choose(position, Choices(answers=kept | {question.key: answer}))
        else:
            self._choose(position, replace(choices, answers={**choices.answers, question.key: answer}))

    def use_column(self, position: int, header: str, field: str, shown: Mapping[str, Sequence[str]]) -> None:
        """`shown` is the match that the user was looking at: the headers of each field."""
        entry = self.inputs[position]
        columns = dict(entry.choices.columns)
        for name, headers in {**shown, **columns}.items():
            if header in headers:
                columns[name] = tuple(other for other in headers if other != header)
        keeps_others = field == NOT_USED or FIELDS[entry.role][field].several
        others = columns.get(field, tuple(shown.get(field, ())))
        columns[field] = (*others, header) if keeps_others else (header,)
        if not keeps_others:
            columns[NOT_USED] = (*columns.get(NOT_USED, ()), *others)
        self._choose(position, replace(entry.choices, columns=columns))

    def match_afresh(self, position: int) -> None:
        self.remembered.discard(self.inputs[position].loaded.path)
        self._choose(position, Choices())

    def remember(self) -> None:
        readings = self.draft.readings if self.draft else []
        tables = [(r.input.role, r.match.source.headers, r.input.choices) for r in readings if r.match]
        remember(tables, self.options.scale)

    def _choose(self, position: int, choices: Choices) -> None:
        self.inputs[position] = replace(self.inputs[position], choices=choices)
        self._redraft()

    def _redraft(self) -> None:
        inputs, options, current = list(self.inputs), self.options, self.current
        self.draft = None
        self._drafting.start(lambda job: draft_import(inputs, options, current, job))
        self.changed.emit()

    def _take_files(self, outcome: tuple[dict[Loaded, list[Role]], list[str]]) -> None:
        """A new file can show what an earlier one holds, so guesses are made again."""
        guesses, failures = outcome
        inputs = []
        for loaded, roles in guesses.items():
            own = {entry.role: entry for entry in self.inputs if entry.loaded is loaded}
            if own and loaded.path in self._roles_chosen:
                roles = list(own)
            if own and loaded.path in self._waiting and any(len(sheets) > 1 for _, sheets in loaded.files):
                roles = [*own, *[role for role in FIELDS if role not in own][-1:]]  # Another of its sheets.
                self._roles_chosen.add(loaded.path)
            inputs += [own.get(role) or Input(loaded, role) for role in roles]
        self.inputs, self._waiting = inputs, []
        self._redraft()
        if failures:
            self.unreadable.emit("\n".join(failures))

    def _take_recoded(self, files: tuple[Loaded, Loaded]) -> None:
        old, new = files
        self.inputs = [Input(new, entry.role) if entry.loaded is old else entry for entry in self.inputs]
        self._redraft()

    def _take_draft(self, draft: Draft) -> None:
        for position, reading in enumerate(draft.readings):
            key = reading.input.loaded.path, reading.input.role
            if reading.match and key not in self._looked_up:
                self._looked_up.add(key)
                if recalled := recall_choices(reading.input.role, reading.match.source.headers):
                    self.remembered.add(reading.input.loaded.path)
                    answers = {**recalled.answers, **reading.input.choices.answers}
                    self._choose(position, replace(recalled, answers=answers))
                    return
        if not self._is_target_chosen and self._is_another_market(draft):
            self.set_target(is_new_market=True)
            return
        courses = None if self.current else len(draft.periods_asked) or None
        if not self.is_load_chosen and not draft.is_stuck and courses != self.options.max_courses:
            self.set_options(replace(self.options, max_courses=courses, min_courses=courses))
            return
        self.draft = draft
        self.drafted.emit(draft)

    def _is_another_market(self, draft: Draft) -> bool:
        """A timetable with its bids, and no section in common: say, a school's own files after a sample."""
        if self.current is None or not self.current["Sections"].rows:
            return False
        known, sections = Names(row[0] for row in self.current["Sections"].rows), draft.imported.sections
        has_bids = any(entry.role == "bids" for entry in self.inputs) or bool(draft.imported.bids)
        return has_bids and bool(sections) and not any(known.find(section.id) for section in sections)


def _read(
    paths: Sequence[Path], present: list[Loaded], known: Sequence[Record], job: Job
) -> tuple[dict[Loaded, list[Role]], list[str]]:
    files, failures = {loaded.path: loaded for loaded in present}, []
    for path in paths:
        try:
            files[path] = files.get(path) or load(path, job)
        except InputError as error:
            failures.append(str(error))
    return dict(zip(files.values(), likely_roles(list(files.values()), known), strict=True)), failures

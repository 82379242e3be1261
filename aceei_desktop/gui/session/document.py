"""The open project: its tables with their undo history, its settings and its runs."""

from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from PySide6.QtCore import QObject, Signal

from aceei_desktop.files.project import Project, Run
from aceei_desktop.gui.session.history import History, Reveal, Step
from aceei_desktop.market.settings import Settings
from aceei_desktop.market.tables import Tables
from aceei_desktop.timetable.policy import Finishing


class Identity(NamedTuple):
    """`path` is the project file, once there is one. `sources` are the spreadsheets that it came from."""

    name: str = "Untitled"
    path: Path | None = None
    sources: tuple[Path, ...] = ()

    @property
    def inputs(self) -> tuple[Path, ...]:
        """The files that no export may replace."""
        return (*self.sources, self.path) if self.path else self.sources


class Document(QObject):
    """`project` is immutable, so a worker can be handed it as it stands."""

    replaced = Signal()
    tables_changed = Signal()
    runs_changed = Signal()
    changed = Signal()
    settling = Signal()

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.history = History(self)
        self.is_open = False
        self.identity = Identity()
        self.project = Project()
        self._saved: Project | None = self.project

    @property
    def tables(self) -> Tables:
        return self.project.tables

    @property
    def is_modified(self) -> bool:
        now, saved = self.project, self._saved
        return (
            saved is None
            or now.tables is not saved.tables
            or now.settings != saved.settings
            or now.finishing != saved.finishing
            or list(map(id, now.runs)) != list(map(id, saved.runs))
        )

    def replace(self, project: Project | None, identity: Identity, *, unsaved: bool = False) -> None:
        """No project closes the document."""
        self.history.clear()
        self.is_open, self.identity = project is not None, identity
        self.project = project or Project()
        self._saved = None if unsaved else self.project
        for signal in (self.replaced, self.tables_changed, self.runs_changed, self.changed):
            signal.emit()

    def mark_saved(self, project: Project, path: Path) -> None:
        self._saved = project
        self.identity = self.identity._replace(name=path.stem, path=path)
        self.changed.emit()

    def settle(self) -> None:
        """Has any half-typed cell entered, before the project is saved, solved or left."""
        self.settling.emit()

    def add_sources(self, paths: Iterable[Path]) -> None:
        self.identity = self.identity._replace(sources=(*self.identity.sources, *paths))

    def edit(self, label: str, tables: Tables, reveal: Reveal | None = None) -> None:
        if tables is not self.tables:
            self.history.push(Step(self.history, label, self._set_tables, self.tables, tables, reveal))

    def set_settings(self, settings: Settings) -> None:
        self.project = replace(self.project, settings=settings)
        self.changed.emit()

    def set_finishing(self, finishing: Finishing) -> None:
        self.project = replace(self.project, finishing=finishing)
        self.changed.emit()

    def set_runs(self, runs: Iterable[Run]) -> None:
        self.project = replace(self.project, runs=tuple(runs))
        self.runs_changed.emit()
        self.changed.emit()

    def _set_tables(self, tables: Tables) -> None:
        self.project = replace(self.project, tables=tables)
        self.tables_changed.emit()
        self.changed.emit()

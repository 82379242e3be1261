"""Opens projects, market workbooks and samples."""

from collections.abc import Callable, Sequence
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from aceei_desktop.files.markets import PROJECT_SUFFIX
from aceei_desktop.files.project import Project, read_project
from aceei_desktop.files.workbook import NotAMarket, read_tables
from aceei_desktop.gui.session.document import Document, Identity
from aceei_desktop.gui.session.saving import Saving
from aceei_desktop.gui.widgets import file_choice
from aceei_desktop.gui.widgets.messages import ask, show_error
from aceei_desktop.gui.widgets.progress import run_with_progress
from aceei_desktop.support.jobs import Job

_KINDS = f"Projects and spreadsheets (*{PROJECT_SUFFIX} *.xlsx *.ods *.xls *.csv *.tsv);;All files (*)"


def is_project(path: Path) -> bool:
    return path.suffix.lower() == PROJECT_SUFFIX


def _read(path: Path, job: Job) -> Project | None:
    """None for a spreadsheet that is not a market workbook."""
    try:
        return read_project(path, job) if is_project(path) else Project(read_tables(path, job))
    except NotAMarket:
        return None


class Opening(QObject):
    """A file is read before the user is asked to give up the open one, so a bad file costs nothing."""

    opened = Signal(object)  # Path
    wants_import = Signal(object)  # Sequence[Path]

    def __init__(self, window: QWidget, document: Document, saving: Saving) -> None:
        super().__init__(window)
        self._window, self._document, self._saving = window, document, saving

    def new(self) -> None:
        self._saving.before_leaving(lambda: self._document.replace(Project(), Identity()))

    def close(self) -> None:
        self._saving.before_leaving(lambda: self._document.replace(None, Identity()))

    def choose(self) -> None:
        if path := file_choice.to_open(self._window, "Open", _KINDS):
            self.open(path)

    def open(self, path: Path) -> None:
        self._load(path, lambda project: self._adopt(project, path))

    def open_bundled(self, path: Path, title: str, then: Callable[[], object] | None = None) -> None:
        """A sample has no file of its own to be saved to."""

        def adopt(project: Project) -> None:
            self._document.replace(project, Identity(title, sources=(path,)))
            if then:
                then()

        self._load(path, lambda project: self._saving.before_leaving(lambda: adopt(project)))

    def take_dropped(self, paths: Sequence[Path]) -> None:
        first = paths[0]
        if len(paths) > 1 and any(map(is_project, paths)):
            show_error(self._window, "Drop one project at a time, or several spreadsheets to import.")
        elif len(paths) > 1 or first.is_dir():
            self.wants_import.emit(paths)
        elif is_project(first) or not self._document.is_open:
            self.open(first)
        else:
            self._load(first, lambda project: self._open_or_import(project, first))

    def _open_or_import(self, project: Project, path: Path) -> None:
        choices = {
            "Open it": lambda: self._adopt(project, path),
            "Import it": lambda: self.wants_import.emit([path]),
        }
        ask(self._window, f"Open {path.name} on its own, or import it into this market?", choices)

    def _load(self, path: Path, then: Callable[[Project], object]) -> None:
        def route(project: Project | None) -> None:
            if project:
                then(project)
            else:
                self.wants_import.emit([path])

        run_with_progress(self._window, f"Opening {path.name}…", lambda job: _read(path, job), route)

    def _adopt(self, project: Project, path: Path) -> None:
        path = path.absolute()
        identity = Identity(path.stem, path) if is_project(path) else Identity(path.stem, sources=(path,))
        was_modified = self._document.is_modified

        def adopt() -> None:
            just_saved = (
                was_modified and not self._document.is_modified and self._document.identity.path == path
            )
            if not just_saved:  # Otherwise what was read is older than what is open.
                self._document.replace(project, identity)
            self.opened.emit(path)

        self._saving.before_leaving(adopt)

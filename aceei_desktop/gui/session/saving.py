"""Saves the project, and asks before unsaved work is lost."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from aceei_desktop.files.markets import PROJECT_SUFFIX
from aceei_desktop.files.project import write_project
from aceei_desktop.gui.session.document import Document
from aceei_desktop.gui.widgets import file_choice
from aceei_desktop.gui.widgets.messages import ask
from aceei_desktop.gui.widgets.progress import run_with_progress

_KINDS = f"A-CEEI project (*{PROJECT_SUFFIX})"
Then = Callable[[], object]


class Saving(QObject):
    """Only ever writes a project file, so the spreadsheet that a market came from is safe."""

    saved = Signal(object)  # Path

    def __init__(self, window: QWidget, document: Document) -> None:
        super().__init__(window)
        self._window, self._document = window, document

    def save(self, then: Then | None = None) -> None:
        if path := self._document.identity.path:
            self._write(path, then)
        else:
            self.save_as(then)

    def save_as(self, then: Then | None = None) -> None:
        name = self._document.identity.name + PROJECT_SUFFIX
        if path := file_choice.to_save(self._window, "Save the project", name, _KINDS):
            self._write(path, then)

    def before_leaving(self, leave: Then) -> None:
        """Calls `leave` unless the user cancels, or the save fails."""
        self._document.settle()
        if self._document.is_modified:
            question = f"Save the changes to “{self._document.identity.name}”? Otherwise they are lost."
            ask(self._window, question, {"Save": lambda: self.save(leave), "Don't save": leave})
        else:
            leave()

    def _write(self, path: Path, then: Then | None) -> None:
        self._document.settle()
        project = self._document.project

        def finish(_: None) -> None:
            self._document.mark_saved(project, path)
            self.saved.emit(path)
            if then:  # A run may have ended during the save.
                self.before_leaving(then)

        run_with_progress(
            self._window, f"Saving {path.name}…", lambda job: write_project(project, path, job), finish
        )

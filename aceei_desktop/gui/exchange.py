"""Brings spreadsheets into the market, and writes the market out as spreadsheets."""

from collections.abc import Callable, Sequence
from pathlib import Path

from PySide6.QtWidgets import QWidget

from aceei_desktop.files.project import Project
from aceei_desktop.files.workbook import write_tables
from aceei_desktop.gui.session.document import Document, Identity
from aceei_desktop.gui.widgets import file_choice
from aceei_desktop.gui.widgets.messages import ask
from aceei_desktop.gui.widgets.progress import run_with_progress
from aceei_desktop.support.jobs import Job

_WORKBOOKS = "Excel workbook (*.xlsx)"


class Exchange:
    def __init__(self, window: QWidget, document: Document, say: Callable[[str], object]) -> None:
        self._window, self._document, self._say = window, document, say

    def import_files(self, paths: Sequence[Path] = ()) -> None:
        from aceei_desktop.gui.importing.wizard import ImportWizard

        document = self._document
        document.settle()
        is_empty = not any(table.rows for table in document.tables.values())
        wizard = ImportWizard(None if is_empty else document.tables, paths, self._window)

        def apply() -> None:
            if not document.is_open:
                document.replace(Project(), Identity())
            document.add_sources(wizard.paths)
            document.edit("Import", wizard.tables)
            self._say("Imported. Edit > Undo takes it back.")

        wizard.accepted.connect(apply)
        wizard.finished.connect(wizard.deleteLater)
        wizard.open()

    def export_market(self) -> None:
        self._document.settle()
        tables, name = self._document.tables, f"{self._document.identity.name} market.xlsx"
        self._write_workbook("Export the market", name, lambda path, job: write_tables(tables, path, job))

    def export_template(self) -> None:
        self._write_workbook("Save a blank template", "Market template.xlsx", lambda path, job: None)

    def export_bid_forms(self) -> None:
        pass

    def _write_workbook(self, title: str, name: str, write: Callable[[Path, Job], object]) -> None:
        path = file_choice.to_save(self._window, title, name, _WORKBOOKS)
        if path is None:
            return

        def go() -> None:
            run_with_progress(
                self._window,
                f"Writing {path.name}…",
                lambda job: write(path, job),
                lambda _: self._say(f"Wrote {path}"),
            )

        if path.exists() and any(s.exists() and path.samefile(s) for s in self._document.identity.sources):
            question = (
                f"This market came from {path.name}. Replacing it loses its formatting, its formulas and any "
                "sheets of your own."
            )
            ask(
                self._window,
                question,
                {"Choose another name": lambda: self._write_workbook(title, name, write), "Replace it": go},
            )
        else:
            go()

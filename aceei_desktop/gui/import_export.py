"""Brings spreadsheets into the market, and writes the market out as spreadsheets."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QWidget

from aceei_desktop.files.project import Project
from aceei_desktop.files.workbook import write_tables
from aceei_desktop.gui.session.checker import Checked
from aceei_desktop.gui.session.document import Identity
from aceei_desktop.gui.session.session import Session
from aceei_desktop.gui.widgets import file_choice
from aceei_desktop.gui.widgets.messages import ask, show_note
from aceei_desktop.gui.widgets.progress import run_with_progress
from aceei_desktop.market.tables import Tables
from aceei_desktop.support.jobs import Job

_WORKBOOKS = "Excel workbook (*.xlsx)"
Writer = Callable[[Path, Job], object]


class ImportExport:
    def __init__(self, window: QWidget, session: Session, say: Callable[[str], object]) -> None:
        self._window, self._session, self._document, self._say = window, session, session.document, say

    def import_files(self, paths: Sequence[Path] = ()) -> None:
        from aceei_desktop.gui.importing.wizard import ImportWizard

        document = self._document
        document.settle()
        is_empty = not any(table.rows for table in document.tables.values())
        wizard = ImportWizard(None if is_empty else document.tables, paths, self._window)

        def apply() -> None:
            take = partial(self._take_import, wizard.tables, wizard.paths, wizard.choices_asked)
            if wizard.leaves_open_market or not document.is_open:
                self._session.saving.before_leaving(lambda: take(is_new=True))
            else:
                take(is_new=False)

        wizard.accepted.connect(apply)
        wizard.finished.connect(wizard.deleteLater)
        wizard.open()

    def export_market(self) -> None:
        self._document.settle()
        tables, name = self._document.tables, f"{self._document.identity.name} market.xlsx"
        self._write_workbook("Export the market", name, partial(write_tables, tables))

    def export_template(self) -> None:
        from aceei_desktop.files.forms import write_template

        self._write_workbook("Save a blank template", "Market template.xlsx", write_template)

    def export_bid_forms(self) -> None:
        self._session.checker.when_current(self._offer_bid_forms)

    def _take_import(self, tables: Tables, paths: Sequence[Path], asked: int | None, *, is_new: bool) -> None:
        if is_new:
            self._document.replace(Project(), Identity())
        self._document.add_sources(paths)
        self._document.edit("Import", tables)
        if asked:
            self._document.set_finishing(replace(self._document.project.finishing, choices_asked=asked))
        self._say("Imported. Edit > Undo takes it back.")

    def _offer_bid_forms(self, checked: Checked) -> None:
        from aceei_desktop.files.forms import write_bid_form, write_bid_forms

        market = checked.market
        if market is None:
            self._session.solving.refused.emit()
        elif not market.sections:
            show_note(self._window, "A bid form lists the sections. Add or import them first.")
        else:
            one = partial(
                self._write_workbook, "Save the bid form", "Bid form.xlsx", partial(write_bid_form, market)
            )
            each = partial(self._write_folder, "Bid forms", partial(write_bid_forms, market))
            question = (
                "Write one bid form for everybody, or a folder with one for each student, holding their ID?"
            )
            if market.students:
                ask(self._window, question, {"One for everybody": one, "One for each": each})
            else:
                one()

    def _write_folder(self, name: str, write: Writer) -> None:
        if path := file_choice.new_folder(self._window, name):
            self._write(path, write)

    def _write(self, path: Path, write: Writer) -> None:
        message = f"Writing {path.name}…"
        run_with_progress(self._window, message, partial(write, path), lambda _: self._say(f"Wrote {path}"))

    def _write_workbook(self, title: str, name: str, write: Writer) -> None:
        path = file_choice.to_save(self._window, title, name, _WORKBOOKS)
        if path is None:
            return

        go = partial(self._write, path, write)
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

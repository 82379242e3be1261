"""The first page: which files to import, and what each holds."""

from functools import partial
from typing import cast

from PySide6.QtWidgets import QHBoxLayout, QPushButton, QRadioButton

from aceei_desktop.files.sheets import ENCODINGS, SUFFIXES
from aceei_desktop.gui.importing.page import Choice, FormTable, Page
from aceei_desktop.gui.importing.state import ImportState
from aceei_desktop.gui.widgets import file_choice
from aceei_desktop.importing.columns.fields import FIELDS
from aceei_desktop.importing.columns.locating import header_of
from aceei_desktop.importing.draft import Draft
from aceei_desktop.importing.inputs import Input
from aceei_desktop.importing.inquiry import Role
from aceei_desktop.market.wording import counted

ROLES = {
    "sections": "Sections (timetable)",
    "bids": "Bids (students' answers)",
    "students": "Students (roster)",
    "rules": "Limits, eligibility or transcript",
}
_KINDS = f"Spreadsheets ({' '.join(f'*{suffix}' for suffix in SUFFIXES)});;All files (*)"


class FilesPage(Page):
    def __init__(self, state: ImportState) -> None:
        super().__init__(
            state,
            "Choose the files",
            "Add your timetable and your students' answers as they are, or drop them here. A roster is "
            "optional. Returned bid forms or faculty packs come in as one folder. Your files are only read, "
            "never changed.",
        )
        self.table = FormTable("Files to import", {"File": 0, "Holds": 32, "Found": 24, "Encoding": 30})
        self.add_files = QPushButton("&Add files…")
        self.add_folder = QPushButton("Add a f&older…", autoDefault=False)
        self.remove = QPushButton("&Remove", autoDefault=False)
        self.into_open = QRadioButton("&Update the open market")
        self.into_new = QRadioButton("&Start a new market")
        buttons = QHBoxLayout()
        for button in (self.add_files, self.add_folder, self.remove):
            buttons.addWidget(button)
        buttons.addStretch()
        for target in (self.into_open, self.into_new):
            buttons.addWidget(target)
            target.setVisible(state.open_market is not None)
            target.clicked.connect(lambda: state.set_target(self.into_new.isChecked()))
        self.body.addLayout(buttons)
        self.body.addWidget(self.table)
        self.add_files.clicked.connect(
            lambda: state.add(file_choice.several_to_open(self, "Add files", _KINDS))
        )
        self.add_folder.clicked.connect(self._add_folder)
        self.remove.clicked.connect(lambda: state.remove(self.table.currentRow()))
        self.table.currentCellChanged.connect(self._enable)
        state.changed.connect(self._enable)
        self._listed: list[object] = []
        self.table.setColumnHidden(3, True)
        self._enable()

    def show_draft(self, draft: Draft) -> None:
        listed: list[object] = [(reading.input.loaded, reading.input.role) for reading in draft.readings]
        if listed == self._listed:
            return
        self._listed = listed
        self.table.setRowCount(0)
        self.table.setRowCount(len(listed))
        for row, entry in enumerate(reading.input for reading in draft.readings):
            name = entry.loaded.path.name
            self.table.set_text(row, 0, name)
            self.table.setCellWidget(
                row, 1, Choice(f"What {name} holds", ROLES, entry.role, partial(self._set_role, row))
            )
            self.table.set_text(row, 2, _contents(entry))
            if page := entry.loaded.code_page:
                on_choice = partial(self.state.set_encoding, row)
                self.table.setCellWidget(
                    row, 3, Choice(f"Encoding of {name}", {page: page, **ENCODINGS}, page, on_choice)
                )
        self.table.setColumnHidden(3, not any(reading.input.loaded.code_page for reading in draft.readings))

    def obstacle(self, draft: Draft) -> str:
        roles = {entry.role for entry in self.state.inputs}
        if not roles:
            return "Add a file to begin."
        if "sections" not in roles and not (self.state.current and self.state.current["Sections"].rows):
            return "One file must hold the sections. Add the timetable, or change what a file holds."
        return ""

    def _set_role(self, row: int, role: str) -> None:
        if row < len(self.state.inputs):
            self._listed[row] = self.state.inputs[row].loaded, role  # Its drop-down keeps the focus.
            self.state.set_role(row, cast(Role, role))

    def _add_folder(self) -> None:
        if folder := file_choice.folder(self, "Add a folder"):
            self.state.add([folder])

    def _enable(self) -> None:
        self.add_files.setAutoDefault(not self.state.inputs)  # Once there are files, Enter means Next.
        (self.into_open if self.state.current else self.into_new).setChecked(True)
        self.remove.setEnabled(self.table.currentRow() >= 0 and not self.state.is_busy())


def _contents(entry: Input) -> str:
    loaded = entry.loaded
    if loaded.market:
        return "A whole market"
    if len(loaded.files) == 1 and not loaded.forms:
        sheets = [sheet for sheet in loaded.files[0][1] if sheet.rows]
        if len(sheets) != 1:
            return counted(len(sheets), "sheet")
        role = entry.role if entry.role in FIELDS else "bids"
        header, _ = header_of(sheets[0], role, lambda _: False)
        return counted(len(sheets[0].rows) - (0 if header is None else header + 1), "row")
    found = ((len(loaded.forms), "bid form"), (len(loaded.files), "spreadsheet"))
    return ", ".join(counted(*kind) for kind in found if kind[0]) or "Nothing that can be read"

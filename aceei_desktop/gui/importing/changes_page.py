"""The last page, when a market is open: what would change, each change with its own tick."""

from collections import Counter
from collections.abc import Sequence
from typing import Any

from PySide6.QtCore import QAbstractTableModel, Qt
from PySide6.QtWidgets import QHBoxLayout, QPushButton

from aceei_desktop.gui.importing.page import Page
from aceei_desktop.gui.importing.state import ImportState
from aceei_desktop.gui.widgets.table import DISPLAY, HORIZONTAL, ROOT, TOOLTIP, BaseTable, Index
from aceei_desktop.gui.widgets.text import PlainLabel, tooltip
from aceei_desktop.importing.changes import Change
from aceei_desktop.importing.draft import Draft
from aceei_desktop.market.wording import counted, listed

_TITLES = ("Apply", "Section or student", "Change")
_CHECKED = Qt.ItemDataRole.CheckStateRole.value


class ChangeList(QAbstractTableModel):
    changes: Sequence[Change] = ()
    ticks: list[bool]

    def show_changes(self, changes: Sequence[Change], tick: bool | None = None) -> None:
        """Ticks all, none, or the advised ones."""
        self.beginResetModel()
        self.changes = changes
        self.ticks = [change.is_advised if tick is None else tick for change in changes]
        self.endResetModel()

    def accepted(self) -> list[Change]:
        return [change for row, change in enumerate(self.changes) if self.ticks[row]]

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.changes)

    def columnCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(_TITLES)

    def flags(self, index: Index) -> Qt.ItemFlag:
        usual = super().flags(index)
        return usual | Qt.ItemFlag.ItemIsUserCheckable if index.column() == 0 else usual

    def data(self, index: Index, role: int = DISPLAY) -> Any:
        change = self.changes[index.row()]
        if role in (DISPLAY, TOOLTIP):
            text = (change.sheet, change.name, change.text)[index.column()]
            return text if role == DISPLAY else tooltip(text)
        if role == _CHECKED and index.column() == 0:
            return Qt.CheckState.Checked if self.ticks[index.row()] else Qt.CheckState.Unchecked
        return None

    def setData(self, index: Index, value: Any, role: int = _CHECKED) -> bool:
        self.ticks[index.row()] = Qt.CheckState(value) == Qt.CheckState.Checked
        self.dataChanged.emit(index, index)
        return True

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = DISPLAY) -> Any:
        return _TITLES[section] if orientation == HORIZONTAL and role == DISPLAY else None


class ChangesPage(Page):
    def __init__(self, state: ImportState) -> None:
        super().__init__(
            state,
            "Choose what changes",
            "Only the ticked changes are made to the open market, and Undo takes them back. "
            "Those that would remove or blank something start unticked.",
        )
        self.model = ChangeList(self)
        self.summary = PlainLabel()
        self.table = BaseTable("Changes")
        self.table.setModel(self.model)
        self.table.setTabKeyNavigation(False)
        self.table.verticalHeader().hide()
        self.table.horizontalHeader().setStretchLastSection(True)
        self.table.horizontalHeader().setDefaultAlignment(
            Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
        )
        self.tick_all = QPushButton("Tick &all", autoDefault=False)
        self.tick_none = QPushButton("Tick n&one", autoDefault=False)
        top = QHBoxLayout()
        top.addWidget(self.summary, 1)
        top.addWidget(self.tick_all)
        top.addWidget(self.tick_none)
        self.body.addLayout(top)
        self.body.addWidget(self.table)
        self.tick_all.clicked.connect(lambda: self.model.show_changes(self.model.changes, True))
        self.tick_none.clicked.connect(lambda: self.model.show_changes(self.model.changes, False))
        self.model.modelReset.connect(self._summarise)
        self.model.dataChanged.connect(self._summarise)

    def show_draft(self, draft: Draft) -> None:
        self.model.show_changes(draft.changes)
        for column, characters in enumerate((14, 30)):
            self.table.setColumnWidth(column, characters * self.fontMetrics().horizontalAdvance("n"))

    def _summarise(self) -> None:
        counts = Counter(map(_noun, self.model.accepted()))
        ticked = listed([counted(count, noun) for noun, count in counts.items()])
        self.summary.setText(
            f"Ticked: {ticked}." if self.model.changes else "The files agree with the open market."
        )


def _noun(change: Change) -> str:
    thing = change.sheet[:-1].lower()
    nouns = {
        "add": f"new {thing}",
        "remove": f"removed {thing}",
        "edit": "changed value",
        "bids": "new bid list",
        "unfix": "removed fixed seat",
    }
    return nouns.get(change.kind, "other new row")

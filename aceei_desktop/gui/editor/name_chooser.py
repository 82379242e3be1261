"""A list of names to tick."""

from collections.abc import Mapping, Sequence

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import (
    QGroupBox,
    QLineEdit,
    QListWidget,
    QListWidgetItem,
    QVBoxLayout,
)

from aceei_desktop.gui.widgets.bars import filter_box
from aceei_desktop.gui.widgets.text import hint
from aceei_desktop.market.cells import parse_list
from aceei_desktop.market.editing.ordering import natural_key
from aceei_desktop.market.tables import COLUMNS, Tables

NAME_COLUMNS = {"Sections": "Title", "Students": "Name"}


def labelled_ids(tables: Tables, sheet: str) -> dict[str, str]:
    """Each ID of Sections or Students, with its title or name beside it."""
    at = COLUMNS[sheet].index(NAME_COLUMNS[sheet])
    rows = (row for row in tables[sheet].rows if row[0])
    return {row[0]: row[0] if row[at] in row[0] else f"{row[at]} ({row[0]})" for row in rows}


class NameChooser(QGroupBox):
    changed = Signal()

    def __init__(
        self,
        title: str,
        if_none: str,
        kinds: Mapping[str, str],
        chosen: Sequence[str],
        labels: Mapping[str, str],
        takes_new: bool = False,
    ) -> None:
        super().__init__(title)
        order = list(dict.fromkeys(kinds.values()))
        offered = sorted(
            kinds, key=lambda name: (order.index(kinds[name]), natural_key(labels.get(name, name)))
        )
        self._names = list(dict.fromkeys([*chosen, *offered]))
        self._labels = [labels.get(name, name) for name in self._names]
        self._chosen = list(chosen)
        self.list = QListWidget()
        self.list.setUniformItemSizes(True)
        self.list.setAccessibleName(title)
        for name, label in zip(self._names, self._labels, strict=True):
            item = QListWidgetItem(f"{label}  ·  {kinds.get(name, 'unknown')}", self.list)
            item.setCheckState(Qt.CheckState.Checked if name in chosen else Qt.CheckState.Unchecked)
        self._filter = filter_box("Filter", f"Filter {title}", self._apply_filter)
        self.list.setMinimumSize(120, 50)
        layout = QVBoxLayout(self)
        for widget in (self._filter, self.list, hint(if_none)):
            layout.addWidget(widget)
        self.list.itemChanged.connect(self._toggle)
        self.new_name = QLineEdit(placeholderText="Another name")
        self.new_name.setAccessibleName(f"Another name for {title}")
        self.new_name.textChanged.connect(self.changed)
        self.new_name.setHidden(not takes_new)
        layout.insertWidget(2, self.new_name)

    def chosen(self) -> list[str]:
        return list(dict.fromkeys([*self._chosen, *parse_list(self.new_name.text())]))

    def _toggle(self, item: QListWidgetItem) -> None:
        name = self._names[self.list.row(item)]
        is_ticked = item.checkState() == Qt.CheckState.Checked
        self._chosen = [other for other in self._chosen if other != name] + [name] * is_ticked
        self.changed.emit()

    def _apply_filter(self) -> None:
        wanted = self._filter.text().strip().casefold()
        for row, label in enumerate(self._labels):
            self.list.setRowHidden(row, wanted not in label.casefold())

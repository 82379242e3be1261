"""Builds a rule by choosing, and reads it back as a sentence."""

from collections.abc import Mapping, Sequence

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import (
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QDoubleSpinBox,
    QGroupBox,
    QHBoxLayout,
    QLabel,
    QListWidget,
    QListWidgetItem,
    QVBoxLayout,
    QWidget,
)

from aceei_desktop.gui.widgets.bars import filter_box
from aceei_desktop.gui.widgets.dialog_parts import leaving_buttons
from aceei_desktop.gui.widgets.text import heading, hint
from aceei_desktop.market.cells import CellError, format_list, parse_number
from aceei_desktop.market.editing.references import rule_names, rule_vocabulary
from aceei_desktop.market.editing.sentences import rule_sentence
from aceei_desktop.market.tables import Row, Tables
from aceei_desktop.market.units import CREDIT_SCALE, MAX_CREDITS, credit_text


class NameChooser(QGroupBox):
    changed = Signal()

    def __init__(self, title: str, if_none: str, kinds: Mapping[str, str], chosen: Sequence[str]) -> None:
        super().__init__(title)
        self._names = list(dict.fromkeys([*chosen, *kinds]))
        self._chosen = list(chosen)
        self.list = QListWidget()
        self.list.setUniformItemSizes(True)
        self.list.setAccessibleName(title)
        for name in self._names:
            item = QListWidgetItem(f"{name}  ({kinds.get(name, 'unknown')})", self.list)
            item.setCheckState(Qt.CheckState.Checked if name in chosen else Qt.CheckState.Unchecked)
        self._filter = filter_box("Filter", f"Filter {title}", self._apply_filter)
        layout = QVBoxLayout(self)
        for widget in (self._filter, self.list, hint(if_none)):
            layout.addWidget(widget)
        self.list.itemChanged.connect(self._toggle)

    def chosen(self) -> list[str]:
        return list(self._chosen)

    def _toggle(self, item: QListWidgetItem) -> None:
        name = self._names[self.list.row(item)]
        is_ticked = item.checkState() == Qt.CheckState.Checked
        self._chosen = [other for other in self._chosen if other != name] + [name] * is_ticked
        self.changed.emit()

    def _apply_filter(self) -> None:
        wanted = self._filter.text().strip().casefold()
        for row, name in enumerate(self._names):
            self.list.setRowHidden(row, wanted not in name.casefold())


class RuleDialog(QDialog):
    """`row` is the rule to change, or None for a new one."""

    def __init__(self, tables: Tables, row: int | None, parent: QWidget) -> None:
        super().__init__(parent)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setWindowTitle("New rule" if row is None else "Change rule")
        self.kind, self.amount, self.unit = QComboBox(), QDoubleSpinBox(), QComboBox()
        self.kind.addItems(["at most", "at least"])
        self.unit.addItems(["courses", "credits"])
        self.amount.setRange(0, MAX_CREDITS / CREDIT_SCALE)
        self.amount.setValue(1)
        if row is not None:
            self._load(tables["Rules"].rows[row])
        whom, among = ([] if row is None else rule_names(tables, s)[row] for s in ("Students", "Sections"))
        self._student_kinds = rule_vocabulary(tables, "Students")
        self.students = NameChooser("For whom", "Tick none for every student.", self._student_kinds, whom)
        kinds = rule_vocabulary(tables, "Sections")
        self.sections = NameChooser("From which sections", "Tick none for all sections.", kinds, among)
        self.sentence = heading("", 1.05)
        self._lay_out()
        for signal in (
            self.kind.currentIndexChanged,
            self.amount.valueChanged,
            self.unit.currentIndexChanged,
            self.students.changed,
            self.sections.changed,
        ):
            signal.connect(self._read_back)
        self._read_back()

    def cells(self) -> Row:
        lists = format_list(self.sections.chosen()), format_list(self.students.chosen())
        amount = credit_text(round(self.amount.value() * CREDIT_SCALE))
        return (self.kind.currentText(), amount, self.unit.currentText(), *lists)

    def _load(self, rule: Row) -> None:
        self.kind.setCurrentIndex("least" in rule[0].casefold())
        self.unit.setCurrentIndex("credit" in rule[2].casefold())
        try:
            self.amount.setValue(float(parse_number(rule[1])))
        except CellError:
            self.amount.setValue(1)

    def _lay_out(self) -> None:
        top, middle, layout = QHBoxLayout(), QHBoxLayout(), QVBoxLayout(self)
        top.addWidget(QLabel("A schedule holds"))
        for widget, name in ((self.kind, "Kind of rule"), (self.amount, "Amount"), (self.unit, "Unit")):
            widget.setAccessibleName(name)
            top.addWidget(widget)
        top.addStretch()
        middle.addWidget(self.sections)
        middle.addWidget(self.students)
        buttons = leaving_buttons(self, "Cancel")
        buttons.addButton("OK", QDialogButtonBox.ButtonRole.AcceptRole).setDefault(True)
        buttons.accepted.connect(self.accept)
        layout.addLayout(top)
        layout.addLayout(middle, 1)
        layout.addWidget(self.sentence)
        layout.addWidget(buttons)

    def _read_back(self) -> None:
        self.amount.setDecimals(2 if self.unit.currentText() == "credits" else 0)
        kind, amount, unit, *_ = self.cells()
        chosen = self.sections.chosen(), self.students.chosen()
        self.sentence.setText(rule_sentence(kind, amount, unit, *chosen, self._student_kinds))

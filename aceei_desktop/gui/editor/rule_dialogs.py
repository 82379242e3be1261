"""Builds a rule, a quota, or a section's or student's rules by choosing, and reads it back as a sentence."""

from collections.abc import Mapping
from typing import ClassVar

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QDoubleSpinBox,
    QHBoxLayout,
    QLabel,
    QLineEdit,
    QVBoxLayout,
    QWidget,
)

from aceei_desktop.gui.editor.name_chooser import NameChooser, labelled_ids
from aceei_desktop.gui.widgets.dialog_parts import fit_to_screen, leaving_buttons
from aceei_desktop.gui.widgets.text import heading
from aceei_desktop.market.cells import CellError, format_list, parse_number
from aceei_desktop.market.editing.sentences import Sentences
from aceei_desktop.market.editing.vocabulary import NAME_LISTS
from aceei_desktop.market.tables import CHOICES, COLUMNS, Row, Tables
from aceei_desktop.market.units import CREDIT_SCALE, MAX_CREDITS, credit_text

_OPEN_LISTS = ("Prerequisites", "Completed", "Also in")  # They may name what no row defines yet.


class RowDialog(QDialog):
    """`row` is the one to change, or None for a new one. `LISTS` has each list's title and blank meaning."""

    SHEET: ClassVar[str]
    NOUN: ClassVar[str]
    LISTS: ClassVar[Mapping[str, tuple[str, str]]]

    def __init__(self, tables: Tables, row: int | None, parent: QWidget) -> None:
        super().__init__(parent)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setWindowTitle(f"{'New' if row is None else 'Change'} {self.NOUN}")
        self._tables, self._sentences = tables, Sentences(tables, self.SHEET)
        columns = COLUMNS[self.SHEET]
        given = ("",) * len(columns) if row is None else tables[self.SHEET].rows[row]
        self._given = dict(zip(columns, given, strict=False))
        self.fields: dict[str, QComboBox | QDoubleSpinBox | QLineEdit] = {}
        self.lists: dict[str, NameChooser] = {}
        top, middle, layout = QHBoxLayout(), QHBoxLayout(), QVBoxLayout(self)
        for part in self._top_line():
            top.addWidget(QLabel(part) if isinstance(part, str) else part)
        top.addStretch()
        for column, (title, if_none) in self.LISTS.items():
            names = NAME_LISTS[self.SHEET, column]
            chosen = [] if row is None else names.names(tables)[row]
            self.lists[column] = NameChooser(
                title,
                if_none,
                names.choices(tables),
                chosen,
                labelled_ids(tables, names.of),
                column in _OPEN_LISTS,
            )
            self.lists[column].changed.connect(self._read_back)
            middle.addWidget(self.lists[column])
        self.sentence = heading("", 1.05)
        buttons = leaving_buttons(self, "Cancel")
        buttons.addButton("OK", QDialogButtonBox.ButtonRole.AcceptRole).setDefault(True)
        buttons.accepted.connect(self.accept)
        layout.addLayout(top)
        layout.addLayout(middle, 1)
        layout.addWidget(self.sentence)
        layout.addWidget(buttons)
        fit_to_screen(self, 240 * len(self.LISTS) + 140, 460)
        self._read_back()

    def cells(self) -> Row:
        chosen = {column: format_list(chooser.chosen()) for column, chooser in self.lists.items()}
        typed = {column: _text(field) for column, field in self.fields.items()}
        return tuple((self._given | chosen | typed).values())

    def _top_line(self) -> list[str | QWidget]:
        raise NotImplementedError

    def _choice(self, column: str, name: str) -> QComboBox:
        box = self.fields[column] = QComboBox()
        box.setAccessibleName(name)
        box.addItems(CHOICES[self.SHEET, column])
        given = "".join(filter(str.isalpha, self._given[column].casefold()))
        box.setCurrentIndex(bool(given) and box.itemText(1).replace(" ", "").startswith(given))
        box.currentIndexChanged.connect(self._read_back)
        return box

    def _number(self, column: str, *, blank: str = "") -> QDoubleSpinBox:
        """With `blank`, 0 is shown as that text and leaves the cell empty."""
        box = self.fields[column] = QDoubleSpinBox(maximum=MAX_CREDITS / CREDIT_SCALE)
        box.setSpecialValueText(blank)
        box.setAccessibleName(column)
        box.setDecimals(2 if column == "Amount" else 0)
        try:
            box.setValue(float(parse_number(self._given[column])))
        except CellError:
            box.setValue(0 if blank else 1)
        box.valueChanged.connect(self._read_back)
        return box

    def _read_back(self) -> None:
        chosen = {column: chooser.chosen() for column, chooser in self.lists.items()}
        self.sentence.setText(self._sentences.of(self.cells(), chosen) or "No special rules.")


def _text(field: QComboBox | QDoubleSpinBox | QLineEdit) -> str:
    if isinstance(field, QDoubleSpinBox):
        is_blank = field.specialValueText() and not field.value()
        return "" if is_blank else credit_text(round(field.value() * CREDIT_SCALE))
    return field.currentText() if isinstance(field, QComboBox) else field.text() or field.placeholderText()


class RuleDialog(RowDialog):
    SHEET, NOUN = "Rules", "rule"
    LISTS: ClassVar = {
        "Sections": ("From which sections", "Tick none for all sections."),
        "Students": ("For whom", "Tick none for every student."),
    }

    def _top_line(self) -> list[str | QWidget]:
        self.kind, self.unit = self._choice("Rule", "Kind of rule"), self._choice("Unit", "Unit")
        self.amount = self._number("Amount")
        return ["A schedule holds", self.kind, self.amount, self.unit]

    def _read_back(self) -> None:
        self.amount.setDecimals(2 if self.unit.currentText() == "credits" else 0)
        super()._read_back()


class QuotaDialog(RowDialog):
    SHEET, NOUN = "Quotas", "quota"
    LISTS: ClassVar = {
        "Sections": ("In which sections, together", "Tick none for all sections."),
        "Students": ("For whom", "Tick none for every student."),
    }

    def _top_line(self) -> list[str | QWidget]:
        taken = {row[0] for row in self._tables["Quotas"].rows}
        unused = next(f"Quota {n}" for n in range(1, len(taken) + 2) if f"Quota {n}" not in taken)
        name = self.fields["Quota"] = QLineEdit(self._given["Quota"], placeholderText=unused)
        name.setAccessibleName("Name")
        return ["Name", name, self._choice("Rule", "Kind of quota"), self._number("Seats"), "seats"]


class SectionDialog(RowDialog):
    SHEET, NOUN = "Sections", "section's rules"
    LISTS: ClassVar = {
        "Take with": ("Take with", "One section of each, such as a lab."),
        "Prerequisites": ("Prerequisites", "All must be completed."),
        "Open to": ("Open to", "Tick none for everyone."),
    }

    def _top_line(self) -> list[str | QWidget]:
        least = self._number("Min students", blank="no minimum")
        return [heading(self._given["Section"]), "Fewest students to run", least]


class StudentDialog(RowDialog):
    SHEET, NOUN = "Students", "student's rules"
    LISTS: ClassVar = {
        "Also in": ("Also in", "Further groups, such as a house."),
        "Completed": ("Completed", "They cannot take these again."),
    }

    def _top_line(self) -> list[str | QWidget]:
        who = heading(self._given["Name"] or self._given["Student"])
        return [who, "Fewest courses", self._number("Min courses", blank="no minimum")]


DIALOGS: Mapping[str, type[RowDialog]] = {
    dialog.SHEET: dialog for dialog in (RuleDialog, QuotaDialog, SectionDialog, StudentDialog)
}

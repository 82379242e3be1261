"""Who misreports, under which mechanism, and what they cannot know."""

from collections.abc import Mapping
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QComboBox, QCompleter, QSpinBox, QWidget

from aceei_desktop.gui.explorer.words import MECHANISM_TIPS, UNCERTAINTY_TIPS
from aceei_desktop.gui.results.parts import chooser, column, labelled, row
from aceei_desktop.gui.widgets.text import tooltip
from aceei_desktop.incentives.explorer import MAX_SAMPLES, USUAL_SAMPLES
from aceei_desktop.incentives.mechanisms import MECHANISM_TITLES, UNCERTAINTY_TITLES, Mechanism, Uncertainty
from aceei_desktop.market.model import Market, Student


class Choices(QWidget):
    def __init__(self, market: Market) -> None:
        super().__init__()
        self._market = market
        self.students = _student_box(market)
        self.mechanisms = _explained_box(MECHANISM_TITLES, MECHANISM_TIPS)
        self.uncertainties = _explained_box(UNCERTAINTY_TITLES, UNCERTAINTY_TIPS)
        self.samples = QSpinBox(minimum=1, maximum=MAX_SAMPLES, value=USUAL_SAMPLES, singleStep=50)
        self.samples.setKeyboardTracking(False)
        self.samples.setToolTip(tooltip("More lotteries give a surer answer, and take longer."))
        controls = row(
            *labelled("&Student:", self.students),
            *labelled("&Mechanism:", self.mechanisms),
            *labelled("&Unknown to them:", self.uncertainties),
            *labelled("&Lotteries:", self.samples),
        )
        controls.setStretch(1, 1)
        column(controls, on=self)

    @property
    def student(self) -> Student:
        return self._market.students[self.students.currentIndex()]

    @property
    def case(self) -> tuple[Mechanism, Uncertainty]:
        return self.mechanisms.currentData(), self.uncertainties.currentData()

    def choose(self, student_id: str, mechanism: Mechanism, uncertainty: Uncertainty) -> None:
        self.students.setCurrentIndex(self._market.student_index[student_id])
        self.mechanisms.setCurrentIndex(self.mechanisms.findData(mechanism))
        self.uncertainties.setCurrentIndex(self.uncertainties.findData(uncertainty))


def _student_box(market: Market) -> QComboBox:
    """Typing any part of an ID or a name finds the student."""
    box = chooser("Student", 12)
    box.addItems([f"{student.id}  {student.name}".strip() for student in market.students])
    box.setEditable(True)
    box.setInsertPolicy(QComboBox.InsertPolicy.NoInsert)
    completer, line = box.completer(), box.lineEdit()
    assert completer is not None and line is not None
    completer.setFilterMode(Qt.MatchFlag.MatchContains)
    completer.setCompletionMode(QCompleter.CompletionMode.PopupCompletion)
    line.editingFinished.connect(lambda: line.setText(box.itemText(box.currentIndex())))
    return box


def _explained_box(titles: Mapping[Any, str], tips: Mapping[Any, str]) -> QComboBox:
    box = QComboBox()
    box.currentIndexChanged.connect(lambda: box.setToolTip(tooltip(tips[box.currentData()])))
    for place, (key, title) in enumerate(titles.items()):
        box.addItem(title, key)
        box.setItemData(place, tooltip(tips[key]), Qt.ItemDataRole.ToolTipRole)
    return box

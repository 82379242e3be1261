"""Who misreports, under which procedure, and what they cannot know."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QCheckBox, QComboBox, QCompleter, QSpinBox, QWidget

from aceei_desktop.analysis.compare.solving import PLACE_TITLES
from aceei_desktop.gui.explorer.words import FALLBACK_TIP, UNCERTAINTY_TIPS
from aceei_desktop.gui.results.parts import chooser, column, labelled, row
from aceei_desktop.gui.widgets.text import tooltip
from aceei_desktop.incentives.explorer import MAX_SAMPLES, USUAL_SAMPLES
from aceei_desktop.incentives.mechanisms import (
    MECHANISM_MEANINGS,
    MECHANISM_TITLES,
    PLACE_MEANINGS,
    UNCERTAINTY_TITLES,
    UNPRICED,
    Mechanism,
    Uncertainty,
)
from aceei_desktop.market.model import Market, Student
from aceei_desktop.market.wording import student_label
from aceei_desktop.timetable.policy import Finishing


class Choices(QWidget):
    def __init__(self, market: Market, finishing: Finishing) -> None:
        """`finishing` is the school's own."""
        super().__init__()
        self._market, self._finishing = market, finishing
        self.students = _student_box(market)
        self.mechanisms = explained_box(MECHANISM_TITLES, MECHANISM_MEANINGS)
        self.uncertainties = explained_box(UNCERTAINTY_TITLES, UNCERTAINTY_TIPS)
        self.samples = QSpinBox(minimum=1, maximum=MAX_SAMPLES, value=USUAL_SAMPLES, singleStep=50)
        self.samples.setKeyboardTracking(False)
        self.samples.setToolTip(tooltip("More lotteries give a surer answer, and take longer."))
        self.places, self.fallback = explained_box(PLACE_TITLES, PLACE_MEANINGS), QCheckBox("Fall &back")
        self.fallback.setToolTip(tooltip(FALLBACK_TIP))
        who = row(
            *labelled("&Student:", self.students),
            *labelled("&Unknown to them:", self.uncertainties),
            *labelled("&Lotteries:", self.samples),
        )
        who.setStretch(1, 1)
        how = row(
            *labelled("&Mechanism:", self.mechanisms), *labelled("T&hen:", self.places), self.fallback, None
        )
        column(who, how, on=self)
        self.mechanisms.currentIndexChanged.connect(self._offer_finishing)
        self.choose_finishing(finishing)

    @property
    def finishing(self) -> Finishing:
        return replace(self._finishing, place=self.places.currentData(), fallback=self.fallback.isChecked())

    def choose_finishing(self, finishing: Finishing) -> None:
        self.places.setCurrentIndex(self.places.findData(finishing.place))
        self.fallback.setChecked(finishing.fallback)

    def _offer_finishing(self) -> None:
        for control in (self.places, self.fallback):
            control.setEnabled(self.mechanisms.currentData() not in UNPRICED)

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
    box.addItems([student_label(student) for student in market.students])
    box.setEditable(True)
    box.setInsertPolicy(QComboBox.InsertPolicy.NoInsert)
    completer, line = box.completer(), box.lineEdit()
    assert completer is not None and line is not None
    completer.setFilterMode(Qt.MatchFlag.MatchContains)
    completer.setCompletionMode(QCompleter.CompletionMode.PopupCompletion)
    line.editingFinished.connect(lambda: line.setText(box.itemText(box.currentIndex())))
    return box


def explained_box(titles: Mapping[Any, str], tips: Mapping[Any, str]) -> QComboBox:
    box = QComboBox()
    box.currentIndexChanged.connect(lambda: box.setToolTip(tooltip(tips[box.currentData()])))
    for place, (key, title) in enumerate(titles.items()):
        box.addItem(title, key)
        box.setItemData(place, tooltip(tips[key]), Qt.ItemDataRole.ToolTipRole)
    return box

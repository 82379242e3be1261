"""The choices that make a study's plan."""

from collections.abc import Mapping
from typing import TypeVar

from PySide6.QtWidgets import QCheckBox, QComboBox, QFormLayout, QGridLayout, QSpinBox, QWidget

from aceei_desktop.analysis.compare.solving import PLACE_TITLES
from aceei_desktop.gui.explorer.words import METHOD_TIPS, UNCERTAINTY_TIPS
from aceei_desktop.gui.results.parts import labelled, row
from aceei_desktop.gui.widgets.text import tooltip
from aceei_desktop.incentives.mechanisms import (
    MECHANISM_MEANINGS,
    MECHANISM_TITLES,
    PLACE_MEANINGS,
    UNCERTAINTY_TITLES,
)
from aceei_desktop.incentives.search import METHOD_TITLES, Method
from aceei_desktop.incentives.study.model import Plan, usual_batch
from aceei_desktop.market.model import Market
from aceei_desktop.timetable.policy import Place

Key = TypeVar("Key")
_USUAL_STUDENTS = 500
_BOXES_A_LINE = 3
_BATCH_TIP = (
    "How many students try a misreport in one allocation while searching. More is quicker, but finds less. "
    "What is found is always checked with the student misreporting alone."
)
_SEARCHES: tuple[tuple[Method, bool], ...] = (("race", False), ("race", True), ("paper", False))


class PlanForm(QWidget):
    """`place` is the school's own way of placing."""

    def __init__(self, market: Market, place: Place) -> None:
        super().__init__()
        everyone = len(market.students)
        self.everyone = QCheckBox(f"&All {everyone:,}")
        self.students = QSpinBox(minimum=1, maximum=everyone)
        self.batch = QSpinBox(minimum=1, maximum=everyone)
        self.batch.setToolTip(tooltip(_BATCH_TIP))
        self.search = QComboBox()
        self.search.setAccessibleName("Search")
        self.search.addItems([METHOD_TITLES[method] + ", thoroughly" * more for method, more in _SEARCHES])
        self.search.setToolTip(tooltip(METHOD_TIPS["race"]))
        self.everyone.toggled.connect(self.students.setDisabled)
        self.search.currentIndexChanged.connect(lambda at: self._suit_search(market, _SEARCHES[at][0]))
        self.mechanisms = _boxes(MECHANISM_TITLES, MECHANISM_MEANINGS)
        self.places = _boxes(PLACE_TITLES, PLACE_MEANINGS)
        self.uncertainties = _boxes(UNCERTAINTY_TITLES, UNCERTAINTY_TIPS)
        form = QFormLayout(self)
        form.setContentsMargins(0, 0, 0, 0)
        form.addRow("Students:", row(self.everyone, *labelled("or a random sam&ple of", self.students), None))
        form.addRow("Mechanisms:", _grid(self.mechanisms))
        form.addRow("After A-CEEI:", _grid(self.places))
        form.addRow("Unknown to them:", _grid(self.uncertainties))
        form.addRow("Try:", row(self.search, *labelled("in &batches of", self.batch), None))
        self.students.setAccessibleName("Students in the sample")
        self.batch.setAccessibleName("Students in a batch")
        self.show_plan(Plan(min(everyone, _USUAL_STUDENTS), usual_batch(market), places=("none", place)))

    def plan(self) -> Plan:
        return Plan(
            self.students.maximum() if self.everyone.isChecked() else self.students.value(),
            self.batch.value(),
            _ticked(self.mechanisms),
            _ticked(self.uncertainties),
            _ticked(self.places),
            *_SEARCHES[self.search.currentIndex()],
        )

    def show_plan(self, plan: Plan) -> None:
        self.everyone.setChecked(plan.students == self.students.maximum())
        self.students.setValue(plan.students)
        self.search.setCurrentIndex(_SEARCHES.index((plan.method, plan.thorough)))
        self.batch.setValue(plan.batch)
        _tick(self.mechanisms, plan.mechanisms)
        _tick(self.uncertainties, plan.uncertainties)
        _tick(self.places, plan.places)

    def _suit_search(self, market: Market, method: Method) -> None:
        self.batch.setValue(usual_batch(market, method))
        self.search.setToolTip(tooltip(METHOD_TIPS[method]))


def _boxes(titles: Mapping[Key, str], tips: Mapping[Key, str]) -> dict[Key, QCheckBox]:
    boxes = {key: QCheckBox(title) for key, title in titles.items()}
    for key, box in boxes.items():
        box.setToolTip(tooltip(tips[key]))
    return boxes


def _grid(boxes: Mapping[Key, QCheckBox]) -> QGridLayout:
    grid = QGridLayout()
    for number, box in enumerate(boxes.values()):
        grid.addWidget(box, *divmod(number, _BOXES_A_LINE))
    for place in range(_BOXES_A_LINE):
        grid.setColumnMinimumWidth(
            place, box.fontMetrics().horizontalAdvance(MECHANISM_TITLES["contested"]) + 40
        )
    grid.setColumnStretch(_BOXES_A_LINE, 1)
    return grid


def _ticked(boxes: Mapping[Key, QCheckBox]) -> tuple[Key, ...]:
    return tuple(key for key, box in boxes.items() if box.isChecked())


def _tick(boxes: Mapping[Key, QCheckBox], keys: tuple[Key, ...]) -> None:
    for key, box in boxes.items():
        box.setChecked(key in keys)

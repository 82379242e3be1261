"""The choices that make a study's plan."""

from collections.abc import Mapping
from typing import TypeVar

from PySide6.QtWidgets import QCheckBox, QFormLayout, QSpinBox, QWidget

from aceei_desktop.gui.explorer.words import MECHANISM_TIPS, UNCERTAINTY_TIPS
from aceei_desktop.gui.results.parts import labelled, row
from aceei_desktop.gui.widgets.text import tooltip
from aceei_desktop.incentives.mechanisms import MECHANISM_TITLES, UNCERTAINTY_TITLES
from aceei_desktop.incentives.study.model import Plan, usual_batch
from aceei_desktop.market.model import Market

Key = TypeVar("Key")
_USUAL_STUDENTS = 30
_BATCH_TIP = (
    "How many students try a misreport in one allocation while searching. More is quicker, but finds less. "
    "What is found is always checked with the student misreporting alone."
)


class PlanForm(QWidget):
    def __init__(self, market: Market) -> None:
        super().__init__()
        everyone = len(market.students)
        self.everyone = QCheckBox(f"&All {everyone:,}")
        self.students = QSpinBox(minimum=1, maximum=everyone, value=_USUAL_STUDENTS)
        self.batch = QSpinBox(minimum=1, maximum=everyone)
        self.batch.setToolTip(tooltip(_BATCH_TIP))
        self.everyone.toggled.connect(self.students.setDisabled)
        self.mechanisms = _boxes(MECHANISM_TITLES, MECHANISM_TIPS)
        self.uncertainties = _boxes(UNCERTAINTY_TITLES, UNCERTAINTY_TIPS)
        form = QFormLayout(self)
        form.setContentsMargins(0, 0, 0, 0)
        sizes = (*labelled("or a random sam&ple of", self.students), *labelled("in &batches of", self.batch))
        self.students.setAccessibleName("Students in the sample")
        self.batch.setAccessibleName("Students in a batch")
        form.addRow("Students:", row(self.everyone, *sizes, None))
        form.addRow("Mechanisms:", row(*self.mechanisms.values(), None))
        form.addRow("Unknown to them:", row(*self.uncertainties.values(), None))
        self.show_plan(Plan(min(everyone, _USUAL_STUDENTS), usual_batch(market)))

    def plan(self) -> Plan:
        return Plan(
            self.students.maximum() if self.everyone.isChecked() else self.students.value(),
            self.batch.value(),
            tuple(key for key, box in self.mechanisms.items() if box.isChecked()),
            tuple(key for key, box in self.uncertainties.items() if box.isChecked()),
        )

    def show_plan(self, plan: Plan) -> None:
        self.everyone.setChecked(plan.students == self.students.maximum())
        self.students.setValue(plan.students)
        self.batch.setValue(plan.batch)
        for key, box in (*self.mechanisms.items(), *self.uncertainties.items()):
            box.setChecked(key in (*plan.mechanisms, *plan.uncertainties))


def _boxes(titles: Mapping[Key, str], tips: Mapping[Key, str]) -> dict[Key, QCheckBox]:
    boxes = {key: QCheckBox(title) for key, title in titles.items()}
    for key, box in boxes.items():
        box.setToolTip(tooltip(tips[key]))
    return boxes

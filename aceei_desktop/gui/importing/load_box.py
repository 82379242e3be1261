"""How many courses a student takes, and whether everyone must get that many."""

from dataclasses import replace

from PySide6.QtWidgets import QCheckBox, QHBoxLayout, QLabel, QSpinBox, QWidget

from aceei_desktop.gui.importing.state import ImportState
from aceei_desktop.market.units import MAX_BIDS_PER_STUDENT


class LoadBox(QWidget):
    def __init__(self, state: ImportState) -> None:
        super().__init__()
        self._state = state
        self.courses = QSpinBox(maximum=MAX_BIDS_PER_STUDENT)
        self.courses.setSpecialValueText("No limit")
        self.courses.setKeyboardTracking(False)
        self.courses.setToolTip("For each student who has no limit of their own.")
        self.must_get = QCheckBox("Every student must &get that many")
        self.must_get.setToolTip("Whoever gets fewer is counted as short, and finishing can place them.")
        label = QLabel("&How many courses does a student take?")
        label.setBuddy(self.courses)
        layout = QHBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        for widget in (label, self.courses, self.must_get):
            layout.addWidget(widget)
        layout.addStretch()
        self.courses.valueChanged.connect(self._choose)
        self.must_get.clicked.connect(self._choose)

    def show_options(self) -> None:
        options = self._state.options
        self.courses.blockSignals(True)
        self.courses.setValue(options.max_courses or 0)
        self.courses.blockSignals(False)
        self.must_get.setEnabled(options.max_courses is not None)
        self.must_get.setChecked(options.min_courses is not None)

    def _choose(self) -> None:
        most = self.courses.value() or None
        self._state.is_load_chosen = True
        self._state.set_options(
            replace(
                self._state.options, max_courses=most, min_courses=most if self.must_get.isChecked() else None
            )
        )

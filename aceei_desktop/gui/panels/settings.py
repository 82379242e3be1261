"""The settings of the next solve."""

from dataclasses import replace
from typing import Any

from PySide6.QtCore import QSignalBlocker, Qt, Signal
from PySide6.QtGui import QValidator
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QDoubleSpinBox,
    QFrame,
    QLabel,
    QLineEdit,
    QPushButton,
    QScrollArea,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

from aceei_desktop.gui.finishing.wording import steps_sentence
from aceei_desktop.gui.panels import settings_words as words
from aceei_desktop.gui.session.document import Document
from aceei_desktop.gui.session.reviewing import Reviewing
from aceei_desktop.gui.widgets.text import hint, tooltip
from aceei_desktop.market.settings import MAX_SEED


class SettingsPanel(QScrollArea):
    finish_wanted = Signal()

    def __init__(self, document: Document, reviewing: Reviewing) -> None:
        super().__init__(widgetResizable=True)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self._document, self._reviewing = document, reviewing
        self.seed = QLineEdit(placeholderText="Drawn afresh each time", clearButtonEnabled=True)
        self.seed.setValidator(_SeedValidator(self))
        self.keep_seed = QPushButton("Keep this run's lottery")
        self.keep_seed.setEnabled(False)
        self.keep_seed.setToolTip(tooltip(words.KEEP_SEED))
        self.envy, self.algorithm = _choice(words.ENVY_RULES), _choice(words.ALGORITHMS)
        self.time_limit = _number(0, 1e9, decimals=1, step=30)
        self.beta = _number(0, 1, decimals=6, step=0.01)
        self.step = _number(1e-9, 1, decimals=9, step=0.001)
        self.backfill = QCheckBox("Backfill empty seats")
        self.backfill.setToolTip(tooltip(words.BACKFILL))
        self.advanced = QToolButton(autoRaise=True)
        self.advanced.setText("Advanced")
        self.advanced.setCheckable(True)
        self._envy_note, self._algorithm_note, self._backfill_note = hint(""), hint(""), hint(words.BACKFILL)
        self.finish, self._steps = QPushButton("Choose the steps…"), hint("")
        self._more = QWidget()
        self._lay_out()

        self.seed.textChanged.connect(lambda text: self._set(seed=int(text) if text else None))
        self.keep_seed.clicked.connect(self._keep_seed)
        self.envy.currentIndexChanged.connect(lambda: self._set(envy=self.envy.currentData()))
        self.algorithm.currentIndexChanged.connect(self._set_algorithm)
        self.time_limit.valueChanged.connect(lambda value: self._set(time_limit=value))
        self.beta.valueChanged.connect(lambda value: self._set(beta=value))
        self.step.valueChanged.connect(lambda value: self._set(step=value))
        self.backfill.toggled.connect(lambda on: self._set(backfill=on))
        self.finish.clicked.connect(self.finish_wanted)
        document.changed.connect(lambda: self._steps.setText(steps_sentence(document.project.finishing)))
        self.advanced.toggled.connect(self._unfold)
        document.replaced.connect(self._load)
        reviewing.changed.connect(lambda: self.keep_seed.setEnabled(reviewing.run is not None))
        self._unfold(False)
        self._load()

    def _lay_out(self) -> None:
        body = QWidget()
        main, more = QVBoxLayout(body), QVBoxLayout(self._more)
        more.setContentsMargins(0, 0, 0, 0)
        _add_field(main, "Lottery number (seed)", words.SEED, self.seed, self.keep_seed)
        _add_field(main, "Finishing", words.FINISHING, self.finish, self._steps)
        _add_field(main, "Fairness rule (EF-TB)", words.ENVY, self.envy, self._envy_note)
        _add_field(main, "Time limit in seconds", words.TIME_LIMIT, self.time_limit)
        self.advanced.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        main.addWidget(self.advanced)
        main.addWidget(self._more)
        main.addStretch()
        _add_field(
            more,
            "Algorithm",
            words.ALGORITHM,
            self.algorithm,
            self._algorithm_note,
            self.backfill,
            self._backfill_note,
        )
        _add_field(more, "Budget spread (beta)", words.BETA, self.beta)
        _add_field(more, "Price step (delta)", words.STEP, self.step)
        self.setWidget(body)
        self.setAccessibleName("Settings")
        self.setFocusProxy(self.seed)

    def _load(self) -> None:
        settings = self._document.project.settings
        self.seed.setText("" if settings.seed is None else str(settings.seed))  # Its clear button listens.
        for box, name in ((self.envy, settings.envy), (self.algorithm, settings.algorithm)):
            with QSignalBlocker(box):
                box.setCurrentIndex(box.findData(name))
        for spin, value in (
            (self.time_limit, settings.time_limit),
            (self.beta, settings.beta),
            (self.step, settings.step),
        ):
            with QSignalBlocker(spin):
                spin.setValue(value)
        if settings.algorithm != "auto":
            self.advanced.setChecked(True)
        self._explain()

    def _set(self, **changes: Any) -> None:
        self._document.set_settings(replace(self._document.project.settings, **changes))
        self._explain()

    def _set_algorithm(self) -> None:
        self._set(algorithm=self.algorithm.currentData(), backfill=False)

    def _keep_seed(self) -> None:
        if run := self._reviewing.run:
            self.seed.setText(str(run.allocation.settings.seed))

    def _explain(self) -> None:
        settings = self._document.project.settings
        self._envy_note.setText(words.ENVY_RULES[settings.envy].meaning)
        self._algorithm_note.setText(words.ALGORITHMS[settings.algorithm].meaning)
        self.step.setEnabled(settings.algorithm not in ("auto", "tabu"))
        self.backfill.setEnabled(settings.algorithm == "tabu")
        self._backfill_note.setVisible(settings.algorithm == "tabu")
        with QSignalBlocker(self.backfill):
            self.backfill.setChecked(settings.backfill)

    def _unfold(self, is_open: bool) -> None:
        self.advanced.setArrowType(Qt.ArrowType.DownArrow if is_open else Qt.ArrowType.RightArrow)
        self._more.setVisible(is_open)


class _SeedValidator(QValidator):
    def validate(self, text: str, position: int) -> object:
        fits = text.isascii() and text.isdigit() and len(text) <= len(str(MAX_SEED)) and int(text) <= MAX_SEED
        return QValidator.State.Acceptable if fits or not text else QValidator.State.Invalid


class _ShortNumber(QDoubleSpinBox):
    def textFromValue(self, value: float) -> str:
        return super().textFromValue(value).rstrip("0").removesuffix(self.locale().decimalPoint())


def _number(lowest: float, highest: float, decimals: int, step: float) -> QDoubleSpinBox:
    box = _ShortNumber()
    box.setDecimals(decimals)
    box.setRange(lowest, highest)
    box.setSingleStep(step)
    return box


def _choice(options: dict[str, words.Option]) -> QComboBox:
    box = QComboBox()
    for position, (name, option) in enumerate(options.items()):
        box.addItem(option.title, name)
        box.setItemData(position, tooltip(option.meaning), Qt.ItemDataRole.ToolTipRole)
    return box


def _add_field(layout: QVBoxLayout, title: str, tip: str, field: QWidget, *below: QWidget) -> None:
    label = QLabel(title)
    label.setBuddy(field)
    field.setAccessibleName(title)
    field.setAccessibleDescription(tip)
    for widget in (label, field):
        widget.setToolTip(tooltip(tip))
    layout.setSpacing(4)
    for widget in (label, field, *below):
        layout.addWidget(widget)
    layout.addSpacing(10)

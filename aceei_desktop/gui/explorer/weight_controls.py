"""The slider and the number with which a weight is changed."""

from PySide6.QtCore import QEvent, QObject, Qt, Signal
from PySide6.QtGui import QWheelEvent
from PySide6.QtWidgets import QDoubleSpinBox, QHBoxLayout, QSlider, QToolButton, QWidget

from aceei_desktop.market.units import MAX_WEIGHT, WEIGHT_SCALE, weight_text

_SLIDER_STEPS = 200


class _Slider(QSlider):
    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()  # The wheel scrolls the list.


class _Number(QDoubleSpinBox):
    def textFromValue(self, value: float) -> str:
        return weight_text(round(value * WEIGHT_SCALE)).replace(".", self.locale().decimalPoint())

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()


class WeightControls(QWidget):
    """The slider runs from no bid to `top`; the number can go beyond. Weights are in thousandths."""

    changed = Signal()
    focused = Signal()

    def __init__(self, section_id: str, true_weight: int, top: int) -> None:
        super().__init__()
        self.true_weight, self._top, self._section_id = true_weight, top, section_id
        self.slider = _Slider(Qt.Orientation.Horizontal)
        self.slider.setMaximum(_SLIDER_STEPS)
        self.slider.setMinimumWidth(3 * self.fontMetrics().height())
        self.slider.setFocusPolicy(Qt.FocusPolicy.ClickFocus)
        self.number = _Number(decimals=3, maximum=MAX_WEIGHT / WEIGHT_SCALE)
        self.number.setKeyboardTracking(False)
        self.number.setSpecialValueText("No bid")
        self.number.setAlignment(Qt.AlignmentFlag.AlignRight)
        self.number.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.number.setFixedWidth(self.fontMetrics().horizontalAdvance("1600000") + 30)
        self.button = QToolButton(autoRaise=True)
        self.button.setFixedWidth(self.fontMetrics().horizontalAdvance("Reset") + 16)
        self.slider.setAccessibleName(f"Slider for {section_id}")
        self.number.setAccessibleName(f"Reported weight of {section_id}")
        self.stops: tuple[QWidget, ...] = (self.number, self.button)
        layout = QHBoxLayout(self)
        layout.setContentsMargins(8, 1, 2, 1)
        layout.setSpacing(4)
        for widget in (self.slider, self.number, self.button):
            layout.addWidget(widget)

        self.set_weight(true_weight)
        self._show()
        self.slider.valueChanged.connect(self._slide)
        self.number.valueChanged.connect(self._announce)
        self.button.clicked.connect(self._drop_or_reset)
        self.number.installEventFilter(self)
        self.button.installEventFilter(self)

    @property
    def weight(self) -> int:
        return round(self.number.value() * WEIGHT_SCALE)

    @property
    def is_changed(self) -> bool:
        return self.weight != self.true_weight

    def set_weight(self, weight: int) -> None:
        self.number.setValue(weight / WEIGHT_SCALE)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.FocusIn:
            self.focused.emit()
        return False

    def _slide(self, place: int) -> None:
        self.set_weight(place * self._top // _SLIDER_STEPS)

    def _drop_or_reset(self) -> None:
        self.set_weight(self.true_weight if self.is_changed else 0)

    def _announce(self) -> None:
        self._show()
        self.changed.emit()

    def _show(self) -> None:
        self.slider.blockSignals(True)
        self.slider.setValue(min(_SLIDER_STEPS, round(self.weight * _SLIDER_STEPS / self._top)))
        self.slider.blockSignals(False)
        self.button.setText("Reset" if self.is_changed or not self.true_weight else "Drop")
        self.button.setAccessibleName(f"{self.button.text()} the bid on {self._section_id}")

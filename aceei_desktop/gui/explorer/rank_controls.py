"""The list with which a choice is changed, where the school asked for ranks."""

from collections.abc import Sequence

from PySide6.QtCore import QEvent, QObject, Qt, Signal
from PySide6.QtGui import QWheelEvent
from PySide6.QtWidgets import QComboBox, QHBoxLayout, QWidget

from aceei_desktop.market.wording import choice_text


class _Ranks(QComboBox):
    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()  # The wheel scrolls the list.


class RankControls(QWidget):
    """`levels` are the weights of the ranks, best first. `moved` has the weight that a user left."""

    changed = Signal()
    focused = Signal()
    moved = Signal(object)

    def __init__(self, section_id: str, true_weight: int, levels: Sequence[int]) -> None:
        super().__init__()
        self.true_weight, self.weight, self._levels = true_weight, true_weight, (*levels, 0)
        self.ranks = _Ranks()
        self.ranks.addItems([choice_text(rank) for rank in (*range(1, len(levels) + 1), None)])
        self.ranks.setAccessibleName(f"Reported choice of {section_id}")
        self.ranks.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.stops: tuple[QWidget, ...] = (self.ranks,)
        layout = QHBoxLayout(self)
        layout.setContentsMargins(8, 1, 2, 1)
        layout.addWidget(self.ranks)
        self.set_weight(true_weight)
        self.ranks.currentIndexChanged.connect(self._choose)
        self.ranks.installEventFilter(self)

    @property
    def is_changed(self) -> bool:
        return self.weight != self.true_weight

    def set_weight(self, weight: int) -> None:
        before, self.weight = self.weight, weight
        self.ranks.setCurrentIndex(self._levels.index(weight))
        if weight != before:
            self.changed.emit()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.FocusIn:
            self.focused.emit()
        return False

    def _choose(self, index: int) -> None:
        if (before := self.weight) != self._levels[index]:
            self.set_weight(self._levels[index])
            self.moved.emit(before)

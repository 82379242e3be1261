"""A pyqtgraph plot in the window's colours. pyqtgraph is slow to load, so import this module late."""

import html

import PySide6.QtWidgets  # noqa: F401  (pyqtgraph uses whichever Qt binding is already loaded.)

# isort: split
import pyqtgraph as pg
from PySide6.QtCore import QEvent, Qt, Signal
from PySide6.QtGui import QGuiApplication


class Plot(pg.PlotWidget):  # type: ignore[misc]
    """Has no menu, drag or zoom. pyqtgraph reads legend names and titles as HTML: escape users' text."""

    theme_changed = Signal()

    def __init__(self, name: str, x_label: str = "", y_label: str = "") -> None:
        super().__init__(enableMenu=False)
        self.setAccessibleName(name)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setAntialiasing(True)
        self.setMouseEnabled(x=False, y=False)
        self.hideButtons()
        self.plotItem.layout.setContentsMargins(2, 8, 10, 2)
        for side, label in (("bottom", x_label), ("left", y_label)):
            self.getAxis(side).enableAutoSIPrefix(False)
            self.getAxis(side).setStyle(maxTickLevel=1)
            if label:
                self.setLabel(side, html.escape(label))
        self._follow_palette()

    def add_legend(self, offset: tuple[int, int] = (-4, 4)) -> None:
        """Call it before plotting the items that have a `name`."""
        self.addLegend(offset=offset, verticalSpacing=-8)
        self._follow_palette()

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.PaletteChange and vars(self).get("plotItem"):
            self._follow_palette()
            self.theme_changed.emit()

    def _follow_palette(self) -> None:
        palette = QGuiApplication.palette()
        ink = palette.text().color()
        self.setBackground(palette.base().color())
        for side in ("bottom", "left"):
            self.getAxis(side).setPen(palette.placeholderText().color())
            self.getAxis(side).setTextPen(ink)
        if legend := self.plotItem.legend:
            legend.setLabelTextColor(ink)
            for _, label in legend.items:
                label.setText(label.text)

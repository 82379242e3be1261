"""Bars over named categories, for one series or a few."""

import html
from collections.abc import Mapping, Sequence

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QBrush, QResizeEvent

from aceei_desktop.analysis.listing import Figure
from aceei_desktop.gui.widgets.colours import series
from aceei_desktop.gui.widgets.plot import Plot

_PATTERNS = (
    Qt.BrushStyle.SolidPattern,
    Qt.BrushStyle.Dense3Pattern,
    Qt.BrushStyle.BDiagPattern,
    Qt.BrushStyle.DiagCrossPattern,
)
MOST_SERIES = len(_PATTERNS)
_MOST_LABELLED = 8


class BarChart(Plot):
    """Series differ in pattern as well as in colour."""

    def __init__(self, name: str) -> None:
        super().__init__(name)
        self.setMinimumHeight(70)
        self.add_legend(offset=(4, 1))
        self.plotItem.legend.setColumnCount(2)
        self.getAxis("bottom").setStyle(tickLength=0, tickTextOffset=3)
        self.getAxis("bottom").setHeight(self.fontMetrics().height() + 6)
        self.theme_changed.connect(self._draw)
        self.show_bars((), {})

    def show_bars(self, categories: Sequence[str], bars: Mapping[str, Sequence[Figure]]) -> None:
        self.categories, self.bars = categories, bars
        self._draw()

    def sizeHint(self) -> QSize:
        """pyqtgraph's own would make the page scroll."""
        return QSize(160, 90)

    def resizeEvent(self, event: QResizeEvent | None) -> None:
        super().resizeEvent(event)
        if vars(self).get("categories"):
            self._fit()

    def _draw(self) -> None:
        self.clear()
        width, is_single = 0.76 / max(len(self.bars), 1), len(self.bars) == 1
        tops, ink = [0.0], self.palette().text().color()
        for number, (name, figures) in enumerate(self.bars.items()):
            places = np.arange(len(figures)) + width * (number - (len(self.bars) - 1) / 2)
            heights, errors = np.array([(figure.value, figure.error or 0) for figure in figures]).T
            style = {"pen": pg.mkPen(series(number)), "brush": QBrush(series(number), _PATTERNS[number])}
            named = {} if is_single else {"name": html.escape(self._elided(name, 85))}
            self.addItem(pg.BarGraphItem(x=places, height=heights, width=width * 0.92, **style, **named))
            if errors.any():
                self.addItem(pg.ErrorBarItem(x=places, y=heights, height=2 * errors, beam=0.12, pen=ink))
            tops += (heights + errors).tolist()
            if is_single and len(figures) <= _MOST_LABELLED:
                for place, figure in zip(places, figures, strict=True):
                    label = pg.TextItem(str(figure._replace(error=None)), color=ink, anchor=(0.5, 1))
                    label.setPos(place, max(figure.value, 0) + (figure.error or 0))
                    self.addItem(label, ignoreBounds=True)
        self._lowest, self._highest = min(tops), max(tops) or 1
        self._fit()

    def _fit(self) -> None:
        """Leaves room above the bars for the legend or the figures, and below them for each name."""
        line = self.fontMetrics().height()
        above = 8 + line * (1.4 * ((len(self.bars) + 1) // 2) if len(self.bars) > 1 else 1)
        headroom = (self._highest - self._lowest) * above / max(self.height() - line - 16 - above, 20)
        self.setXRange(-0.6, len(self.categories) - 0.4, padding=0)
        self.setYRange(self._lowest, self._highest + headroom, padding=0)
        room = (self.width() - 50) // max(len(self.categories), 1)
        ticks = [
            (place, name if len(name) < 4 else self._elided(name, room))
            for place, name in enumerate(self.categories)
        ]
        self.getAxis("bottom").setTicks([ticks[:: 1 + 18 // max(room, 1)], []])

    def _elided(self, text: str, room: int) -> str:
        return str(self.fontMetrics().elidedText(text, Qt.TextElideMode.ElideRight, room))

"""The clearing error against time."""

import math
from collections.abc import Sequence

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtGui import QPen

from aceei_desktop.gui.widgets import colours
from aceei_desktop.gui.widgets.plot import Plot
from aceei_desktop.market.allocation import Progress

ZERO_HEIGHT = -0.5  # An error is 0, or at least 1; so zero can have a place of its own below the log scale.
_FEW_POINTS = 25


def height(error: float) -> float:
    return max(math.log10(error), ZERO_HEIGHT) if error > 0 else ZERO_HEIGHT


class ErrorPlot(Plot):
    def __init__(self) -> None:
        super().__init__("Clearing error against time, on a log scale", "Seconds")
        self.add_legend(offset=(2, -2))
        self.current = self.plot(name="now", antialias=False)
        self.best = self.plot(name="best", antialias=False)
        self.showGrid(y=True, alpha=0.15)
        self.draw([])

    def draw(self, history: Sequence[Progress]) -> None:
        seconds = np.array([point.seconds for point in history])
        now, best = (
            np.array([height(getattr(p, name)) for p in history]) for name in ("error", "best_error")
        )
        thin, thick = QPen(colours.series(1), 1, Qt.PenStyle.DotLine), QPen(colours.series(0), 2)
        for pen in (thin, thick):
            pen.setCosmetic(True)
        self.current.setData(seconds, now, pen=thin)
        symbol = "o" if len(history) <= _FEW_POINTS else None
        self.best.setData(
            seconds,
            best,
            pen=thick,
            symbol=symbol,
            symbolSize=6,
            symbolPen=None,
            symbolBrush=colours.series(0),
        )
        top = max(1, math.ceil(now.max(initial=1)))
        self.getAxis("left").setTicks([[(ZERO_HEIGHT, "0"), *((n, f"{10**n:,}") for n in range(top + 1))]])
        self.setRange(xRange=(0, seconds.max(initial=0) or 1), yRange=(ZERO_HEIGHT, top), padding=0.06)

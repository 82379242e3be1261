"""The gain in each lottery, from the worst to the best."""

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import Qt

from aceei_desktop.gui.widgets.colours import tone
from aceei_desktop.gui.widgets.plot import Plot
from aceei_desktop.incentives.comparison import Comparison
from aceei_desktop.market.units import WEIGHT_SCALE

_LEAST_WIDTH = 20  # A narrower axis would count lotteries in fractions.


class DifferencePlot(Plot):
    def __init__(self) -> None:
        super().__init__(
            "Gain in each lottery", "Lotteries, from the worst to the best", "Gain over the truth"
        )
        self.setMinimumHeight(120)
        self.add_legend(offset=(8, 4))
        self.band = pg.LinearRegionItem(orientation="horizontal", movable=False, pen=pg.mkPen(None))
        self.zero = pg.InfiniteLine(pos=0, angle=0)
        self.stems = pg.PlotCurveItem(connect="pairs")
        self.dots = pg.ScatterPlotItem(size=5, pen=None, name="One lottery")
        self.mean = pg.PlotCurveItem(name="Mean, in its 95% interval")
        self.crosses = pg.ScatterPlotItem(size=11, symbol="x", pen=None)
        for item in (self.band, self.zero, self.stems, self.dots, self.mean, self.crosses):
            self.addItem(item, ignoreBounds=True)
        self.theme_changed.connect(self._colour)
        self._colour()
        self.show_comparison(None)

    def show_comparison(self, comparison: Comparison | None) -> None:
        samples = sorted(comparison.samples, key=lambda sample: sample.gain) if comparison else []
        gains = np.array([sample.gain / WEIGHT_SCALE for sample in samples])
        failed = np.array([sample.endings != {"cleared"} for sample in samples], dtype=bool)
        places, right = np.arange(1, len(samples) + 1), max(len(samples), _LEAST_WIDTH) + 1
        self.stems.setData(np.repeat(places, 2), np.column_stack([0 * gains, gains]).ravel())
        self.dots.setData(places[~failed], gains[~failed])
        self.crosses.setData(places[failed], gains[failed])
        self._name_crosses(bool(failed.any()))
        mean = comparison.evidence.utility.mean if comparison else 0
        self.mean.setData([0, right], [mean, mean])
        self.band.setRegion((comparison and comparison.evidence.utility.interval) or (mean, mean))
        low, high = gains.min(initial=0), gains.max(initial=0)
        span = high - low or 4
        self.setRange(xRange=(0, right), yRange=(low - span / 12, high + span / 4), padding=0)

    def _name_crosses(self, is_needed: bool) -> None:
        legend = self.plotItem.legend
        if is_needed and not legend.getLabel(self.crosses):
            legend.addItem(self.crosses, "Did not clear")
        elif not is_needed:
            legend.removeItem(self.crosses)

    def _colour(self) -> None:
        shade = tone("warning")
        shade.setAlphaF(0.2)
        self.band.setBrush(shade)
        self.zero.setPen(tone("muted"))
        self.stems.setPen(tone("accent"))
        self.dots.setBrush(tone("accent"))
        self.crosses.setBrush(tone("bad"))
        self.mean.setPen(pg.mkPen(tone("warning"), width=2, style=Qt.PenStyle.DashLine))

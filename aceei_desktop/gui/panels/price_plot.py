"""Every section's price against time. The chosen sections, or else the dearest, stand out."""

import html
from collections.abc import Collection, Sequence

import numpy as np
from PySide6.QtCore import QEvent, QPointF, Qt, Signal
from PySide6.QtGui import QColor, QPen

from aceei_desktop.gui.widgets import colours
from aceei_desktop.gui.widgets.plot import Plot
from aceei_desktop.market.allocation import Progress
from aceei_desktop.market.model import Market
from aceei_desktop.market.wording import money_text

STANDING_OUT = 4
_MOST_POINTS = 5000  # For all the faint lines together; painting more would hold up the window.
_HOVER_PIXELS = 12
_STYLES = (Qt.PenStyle.SolidLine, Qt.PenStyle.DashLine, Qt.PenStyle.DotLine, Qt.PenStyle.DashDotLine)


class PricePlot(Plot):
    hovered = Signal(str)

    def __init__(self) -> None:
        super().__init__("Prices against time", "Seconds")
        self.add_legend(offset=(1, 1))
        self.standing_out: list[str] = []
        self._market = Market((), ())
        self._seconds, self._prices = np.zeros(0), np.zeros((0, 0))
        self._faint = self.plot(antialias=False)
        self._bold = [self.plot() for _ in range(STANDING_OUT)]
        self._pointed_at = self.plot()
        self.scene().sigMouseMoved.connect(self.point_at)

    def draw(self, market: Market, history: Sequence[Progress], chosen: Collection[str]) -> None:
        """Prices start from 0."""
        self._market = market
        self._seconds = seconds = np.array([0, *(point.seconds for point in history)], dtype=float)
        self._prices = np.array([np.zeros(len(market.sections)), *(point.prices for point in history)], float)
        money = self._prices * market.money(1)
        priced = np.flatnonzero(money.any(axis=0))
        points = min(len(seconds), max(3, _MOST_POINTS // max(1, len(priced))))
        kept = np.linspace(0, len(seconds) - 1, points).round().astype(int)
        joined = np.tile(np.arange(points) < points - 1, len(priced))
        faint = _pen(colours.tint("muted", 0.35), 1)
        self._faint.setData(
            np.tile(seconds[kept], len(priced)), money[kept][:, priced].T.ravel(), connect=joined, pen=faint
        )

        picked = [market.section_index[name] for name in chosen if name in market.section_index]
        dearest = priced[np.argsort(-money[-1, priced], kind="stable")].tolist()
        bold = (picked or dearest)[:STANDING_OUT] if history else []
        for rank, curve in enumerate(self._bold):
            if rank < len(bold):
                curve.setData(seconds, money[:, bold[rank]], pen=_pen(colours.series(rank), 2, _STYLES[rank]))
            else:
                curve.setData([], [])
        self._name([market.sections[index].id for index in bold])
        self._pointed_at.setData([], [])
        top = money.max(initial=0) or float(market.smallest_budget)
        self.setRange(xRange=(0, seconds[-1] or 1), yRange=(0, top * 1.3), padding=0.04)

    def point_at(self, position: QPointF) -> None:
        """Names the line nearest to a position in the scene."""
        section = self._nearest(position)
        if section is None:
            self._pointed_at.setData([], [])
            self.hovered.emit("")
            return
        market, prices = self._market, self._prices[:, section]
        self._pointed_at.setData(
            self._seconds, prices * market.money(1), pen=_pen(self.palette().text().color(), 2)
        )
        name = f"{market.sections[section].id} {market.sections[section].title}".strip()
        self.hovered.emit(f"{name}: {money_text(market, int(prices[-1]))}")

    def leaveEvent(self, event: QEvent) -> None:
        super().leaveEvent(event)
        self.point_at(QPointF(-1, -1))

    def _nearest(self, position: QPointF) -> int | None:
        box = self.getViewBox()
        point, seconds = box.mapSceneToView(position), self._seconds
        if len(seconds) < 2 or not self._prices.size or not box.sceneBoundingRect().contains(position):
            return None
        place = float(np.interp(point.x(), seconds, np.arange(len(seconds))))
        before = min(int(place), len(seconds) - 2)
        prices = self._prices[before] + (place - before) * (self._prices[before + 1] - self._prices[before])
        distances = np.abs(prices * self._market.money(1) - point.y()) / box.viewPixelSize()[1]
        return int(distances.argmin()) if distances.min() <= _HOVER_PIXELS else None

    def _name(self, sections: list[str]) -> None:
        if sections != self.standing_out:
            self.standing_out = sections
            legend = self.plotItem.legend
            legend.clear()
            for curve, name in zip(self._bold, sections, strict=False):
                legend.addItem(
                    curve, html.escape(self.fontMetrics().elidedText(name, Qt.TextElideMode.ElideMiddle, 130))
                )
            legend.layout.activate()  # Otherwise one frame shows the names on top of each other.


def _pen(colour: QColor, width: int, style: Qt.PenStyle = Qt.PenStyle.SolidLine) -> QPen:
    pen = QPen(colour, width, style)
    pen.setCosmetic(True)
    return pen

"""The two plots that follow a solve."""

from collections.abc import Sequence

from PySide6.QtCore import QTimer
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QSizePolicy, QVBoxLayout, QWidget

from aceei_desktop.gui.panels.error_plot import ErrorPlot
from aceei_desktop.gui.panels.price_plot import PricePlot
from aceei_desktop.gui.widgets.text import heading, hint, tooltip
from aceei_desktop.market.allocation import Progress
from aceei_desktop.market.model import Market

MOST_SNAPSHOTS = 120
_REDRAW_MILLISECONDS = 250
_ERROR_TIP = (
    "How far demand is from the seats: the root of the summed squares of each section's gap. 0 is cleared."
)
_PRICE_TIP = "In your Budget unit. The dearest stand out, or the rows selected on the Sections tab."
_POINT_AT_A_LINE = "Point at a line to name it."


class LivePlots(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.history: list[Progress] = []
        self._market = Market((), ())
        self._chosen: Sequence[str] = ()
        self._spacing = 0.0
        self.errors, self.prices = ErrorPlot(), PricePlot()
        self.caption = hint(_POINT_AT_A_LINE)
        self.caption.setWordWrap(False)
        self.caption.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(4, 2, 8, 4)
        layout.setSpacing(4)
        for title, tip, plot, stretch in (
            ("Seat mismatch (clearing error)", _ERROR_TIP, self.errors, 2),
            ("Prices", _PRICE_TIP, self.prices, 3),
        ):
            label = heading(title, 1)
            label.setToolTip(tooltip(tip))
            plot.setAccessibleDescription(tip)
            plot.setMinimumSize(150, 50)
            plot.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
            layout.addWidget(label)
            layout.addWidget(plot, stretch)
        layout.addWidget(self.caption)
        self._soon = QTimer(self, singleShot=True, interval=_REDRAW_MILLISECONDS)
        self._soon.timeout.connect(self.draw)
        self.errors.theme_changed.connect(self.draw)
        self.prices.hovered.connect(lambda text: self.caption.setText(text or _POINT_AT_A_LINE))

    def begin(self, market: Market | None = None) -> None:
        self._market, self.history, self._spacing = market or Market((), ()), [], 0.0
        self.draw()

    def add(self, progress: Progress) -> None:
        """A long run is thinned evenly, and always ends with its latest snapshot."""
        history = self.history
        if len(history) > 1 and history[-1].seconds - history[-2].seconds < self._spacing:
            history.pop()
        history.append(progress)
        if len(history) > MOST_SNAPSHOTS:
            history[:] = history[::2]
            self._spacing = progress.seconds / len(history)
        if not self._soon.isActive():
            self._soon.start()

    def follow(self, sections: Sequence[str]) -> None:
        self._chosen = sections
        if self.history:
            self._soon.start()

    def showEvent(self, event: QShowEvent) -> None:
        self.draw()

    def draw(self) -> None:
        if self.isVisible():
            self.errors.draw(self.history)
            self.prices.draw(self._market, self.history, self._chosen)

"""Who gains, who loses and which prices move between two results."""

from PySide6.QtWidgets import QTabWidget, QWidget

from aceei_desktop.analysis.compare.runs import RunComparison
from aceei_desktop.gui.compare.conclusion import Conclusion
from aceei_desktop.gui.compare.saving import SaveButton
from aceei_desktop.gui.results.parts import ListingTable, column, row


class RunComparisonView(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.summary, self.save = Conclusion(), SaveButton()
        self.moves, self.prices = ListingTable("Who moves"), ListingTable("Prices that move")
        self.moves.widest_column = 260
        tabs = QTabWidget()
        tabs.setAccessibleName("Differences")
        for table in (self.moves, self.prices):
            tabs.addTab(table, table.accessibleName())
        column(self.summary, tabs, row(self.save, None), on=self)

    def show_comparison(self, comparison: RunComparison) -> None:
        self.summary.say(comparison.conclusion, comparison.details)
        self.save.offer(comparison)
        for table, listing in zip((self.moves, self.prices), comparison.listings(), strict=True):
            table.show_listing(listing)

    def clear(self, why: str) -> None:
        self.summary.say("", why)
        self.save.offer(None)
        self.moves.clear()
        self.prices.clear()

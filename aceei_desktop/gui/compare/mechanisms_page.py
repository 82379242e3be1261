"""A-CEEI beside the other mechanisms."""

import textwrap

from PySide6.QtWidgets import QTabWidget

from aceei_desktop.analysis.compare.mechanisms import MechanismComparison, compare_mechanisms
from aceei_desktop.analysis.figures import EVERYONE, MEASURES, groups_of
from aceei_desktop.analysis.listing import Listing
from aceei_desktop.gui.compare.saving import Comparison
from aceei_desktop.gui.compare.solving_page import SolvingPage
from aceei_desktop.gui.results.bar_chart import BarChart
from aceei_desktop.gui.results.parts import (
    ListingTable,
    chooser,
    column,
    labelled,
    row,
    title_line,
)
from aceei_desktop.gui.tasks import Work
from aceei_desktop.gui.widgets.text import hint
from aceei_desktop.market.model import Market
from aceei_desktop.market.settings import Settings
from aceei_desktop.timetable.policy import Finishing

_ABOUT = (
    "Allocates this market in several ways, on the same lotteries: by A-CEEI, with each way of placing those "
    "left out; by the HBS draft (one course a round); by serial dictatorship (a whole schedule in turn); by "
    "the older tabu search; and by a plain optimiser (the greatest total weight)."
)
_LEFT_OUT = "The number of lotteries in which each has nothing, or is below their minimum."
_LETTERS_A_LINE = 16


class MechanismsPage(SolvingPage):
    def __init__(self, market: Market, settings: Settings, finishing: Finishing) -> None:
        super().__init__(settings, _ABOUT)
        self._market, self._finishing, self._measure = market, finishing, 0
        self.comparison: MechanismComparison | None = None
        self.group, groups = chooser("Figures for"), groups_of(market)
        self.group.addItems([EVERYONE, *(groups if len(groups) > 1 else ())])
        self.table = ListingTable("Mechanisms compared", sortable=False)
        self.chart_title, self.chart, self.meaning = title_line(), BarChart("The chosen measure"), hint("")
        self.left_out = ListingTable("Who is left out", if_none="Nobody, under any of them.")
        self.chart.setMaximumHeight(8 * self.fontMetrics().height())
        shown = QTabWidget()
        shown.setAccessibleName("Results of the comparison")
        shown.addTab(column(self.table, self.chart_title, self.meaning, self.chart, margin=6), "Figures")
        shown.addTab(column(self.left_out, hint(_LEFT_OUT), margin=6), "Who is left out")
        below = row(self.save, None, *labelled("Figures f&or:", self.group))
        column(self.summary, self.controls(), shown, below, on=self, margin=8)
        self.group.currentIndexChanged.connect(lambda: self.show_comparison(self.comparison))
        self.table.row_chosen.connect(self._chart_measure)

    def work(self, settings: Settings, lotteries: int) -> Work:
        market = self._market
        return lambda job: compare_mechanisms(market, settings, lotteries, job, job.report, self._finishing)

    def show_comparison(self, comparison: Comparison | None) -> None:
        if isinstance(comparison, MechanismComparison):
            self.comparison = comparison
            self.table.show_listing(_narrowed(comparison.listing(self.group.currentIndex())))
            self.left_out.show_listing(_narrowed(comparison.left_out_listing()))
            self.table.choose_row(self._measure)
        else:
            self.comparison = None
            self.table.clear()
            self.left_out.clear()
            self.chart.show_bars((), {})

    def _chart_measure(self, at: int) -> None:
        if self.comparison:
            self._measure, measure = at, MEASURES[at]
            self.chart_title.setText(measure.title)
            self.meaning.setText(measure.meaning)
            self.chart.show_bars(
                [name.removeprefix("A-CEEI ") for name in self.comparison.names],
                {measure.title: self.comparison.figures(measure, self.group.currentIndex())},
            )


def _narrowed(listing: Listing) -> Listing:
    return listing._replace(header=[textwrap.fill(title, _LETTERS_A_LINE) for title in listing.header])

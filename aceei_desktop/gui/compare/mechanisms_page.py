"""A-CEEI beside the other mechanisms."""

from aceei_desktop.analysis.compare.mechanisms import MechanismComparison, compare_mechanisms
from aceei_desktop.analysis.figures import EVERYONE, MEASURES, groups_of
from aceei_desktop.gui.compare.saving import Comparison
from aceei_desktop.gui.compare.solving_page import SolvingPage
from aceei_desktop.gui.results.bar_chart import BarChart
from aceei_desktop.gui.results.parts import (
    ListingTable,
    chooser,
    column,
    labelled,
    row,
    side_by_side,
    title_line,
)
from aceei_desktop.gui.tasks import Work
from aceei_desktop.gui.widgets.text import hint
from aceei_desktop.market.model import Market
from aceei_desktop.market.settings import Settings

_ABOUT = (
    "Allocates this market in four ways, on the same lotteries: by A-CEEI; by the HBS draft (one course a "
    "round, in an order that reverses); by serial dictatorship (each student in turn takes a whole "
    "schedule); and by the older two-stage tabu search."
)
_SHORT_NAMES = ("A-CEEI", "HBS", "Serial", "Tabu")


class MechanismsPage(SolvingPage):
    def __init__(self, market: Market, settings: Settings) -> None:
        super().__init__(settings, _ABOUT)
        self._market, self._measure = market, 0
        self.comparison: MechanismComparison | None = None
        self.group, groups = chooser("Figures for"), groups_of(market)
        self.group.addItems([EVERYONE, *(groups if len(groups) > 1 else ())])
        self.table = ListingTable("Mechanisms compared", sortable=False)
        self.chart_title, self.chart, self.meaning = title_line(), BarChart("The chosen measure"), hint("")
        shown = side_by_side(self.table, column(self.chart_title, self.chart, self.meaning), 70)
        below = row(self.save, None, *labelled("Figures f&or:", self.group))
        column(self.controls(), self.summary, shown, below, on=self, margin=8)
        self.group.currentIndexChanged.connect(lambda: self.show_comparison(self.comparison))
        self.table.row_chosen.connect(self._chart_measure)

    def work(self, settings: Settings, lotteries: int) -> Work:
        market = self._market
        return lambda job: compare_mechanisms(market, settings, lotteries, job, job.report)

    def show_comparison(self, comparison: Comparison | None) -> None:
        if isinstance(comparison, MechanismComparison):
            self.comparison = comparison
            self.table.show_listing(comparison.listing(self.group.currentIndex()))
            self.table.choose_row(self._measure)
        else:
            self.comparison = None
            self.table.clear()
            self.chart.show_bars((), {})

    def _chart_measure(self, at: int) -> None:
        if self.comparison:
            self._measure, measure = at, MEASURES[at]
            self.chart_title.setText(measure.title)
            self.meaning.setText(measure.meaning)
            self.chart.show_bars(
                _SHORT_NAMES, {measure.title: self.comparison.figures(measure, self.group.currentIndex())}
            )

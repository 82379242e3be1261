"""Sweeping one group's budget, with a plot of what each group gets."""

import html

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLineEdit

from aceei_desktop.analysis.compare.subsidy import (
    Sweep,
    budget_text,
    parse_budgets,
    sweep_budget,
    usual_budgets,
)
from aceei_desktop.analysis.figures import SEAT_MEASURES, groups_of
from aceei_desktop.gui.compare.saving import Comparison
from aceei_desktop.gui.compare.solving_page import SolvingPage
from aceei_desktop.gui.results.parts import ListingTable, chooser, column, labelled, row, side_by_side
from aceei_desktop.gui.tasks import Work
from aceei_desktop.gui.widgets.colours import series, tone
from aceei_desktop.gui.widgets.plot import Plot
from aceei_desktop.market.model import Market
from aceei_desktop.market.settings import Settings
from aceei_desktop.timetable.policy import Finishing

_ABOUT = "Solves the market with each of these budgets for one group, and shows what every group then gets."
_SYMBOLS = ("o", "s", "t1", "d", "+", "star", "t")


class SubsidyPage(SolvingPage):
    """The market must have two or more groups."""

    def __init__(self, market: Market, settings: Settings, finishing: Finishing) -> None:
        super().__init__(settings, _ABOUT)
        self._market, self._finishing = market, finishing
        self.sweep: Sweep | None = None
        self.group, self.budgets, self.measure = chooser("Group"), QLineEdit(), chooser("Show", 20)
        groups = groups_of(market)
        self.group.addItems(list(groups))
        self.group.setCurrentText(max(groups, key=lambda name: groups[name][0].budget))
        self.measure.addItems([measure.title for measure in SEAT_MEASURES])
        self.table, self.plot = ListingTable("Figures by budget"), Plot("What each group gets, by budget")
        self.plot.add_legend(offset=(6, 2))
        self.plot.plotItem.legend.setColumnCount(3)
        column(
            self.summary,
            row(*labelled("&Group:", self.group), *labelled("&Budgets to try:", self.budgets)),
            *(self.controls(), side_by_side(self.plot, self.table, 52)),
            row(self.save, None, *labelled("Sh&ow:", self.measure)),
            on=self,
            margin=8,
        )
        self.group.currentIndexChanged.connect(self._suggest_budgets)
        self.measure.currentIndexChanged.connect(lambda: self.show_comparison(self.sweep))
        self.plot.theme_changed.connect(lambda: self.show_comparison(self.sweep))
        self._suggest_budgets()

    def work(self, settings: Settings, lotteries: int) -> Work:
        market, group, budgets = (
            self._market,
            self.group.currentText(),
            parse_budgets(self.budgets.text().split()),
        )
        return lambda job: sweep_budget(
            market, settings, group, budgets, lotteries, job, job.report, self._finishing
        )

    def show_comparison(self, comparison: Comparison | None) -> None:
        self.sweep = comparison if isinstance(comparison, Sweep) else None
        self.plot.clear()
        self.table.clear()
        if self.sweep:
            self.table.show_listing(self.sweep.listing(SEAT_MEASURES[self.measure.currentIndex()]))
            self._draw(self.sweep)

    def _suggest_budgets(self) -> None:
        self.budgets.setText(
            "  ".join(map(budget_text, usual_budgets(self._market, self.group.currentText())))
        )

    def _draw(self, sweep: Sweep) -> None:
        measure, budgets = (
            SEAT_MEASURES[self.measure.currentIndex()],
            np.array([float(p.budget) for p in sweep.points]),
        )
        self.plot.setLabel("bottom", html.escape(f"Budget of {sweep.group} (dashed: now)"))
        self.plot.setLabel("left", measure.title)
        now = pg.InfiniteLine(
            float(sweep.present_budget), pen=pg.mkPen(tone("muted"), style=Qt.PenStyle.DashLine)
        )
        self.plot.addItem(now)
        reached = []
        for number, name in enumerate(sweep.group_names[1:]):
            figures = [point.figure(measure, number + 1) for point in sweep.points]
            means, errors = np.array([(figure.value, figure.error or 0) for figure in figures]).T
            colour, symbol = series(number), _SYMBOLS[number % len(_SYMBOLS)]
            self.plot.addItem(pg.ErrorBarItem(x=budgets, y=means, height=2 * errors, pen=colour))
            marks = {"symbol": symbol, "symbolBrush": colour, "symbolPen": colour, "symbolSize": 7}
            self.plot.plot(budgets, means, pen=pg.mkPen(colour, width=2), name=html.escape(name), **marks)
            reached += [*(means - errors), *(means + errors)]
        span, legend_rows = (max(reached) - min(reached)) or 1, (len(sweep.group_names) + 1) // 3
        self.plot.setYRange(min(reached), max(reached) + span * 0.1 * legend_rows)

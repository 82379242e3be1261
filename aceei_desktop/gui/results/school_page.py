"""The school's figures by group, with charts. They are worked out when the page is first seen."""

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QProgressBar, QWidget

from aceei_desktop.analysis.explain.listings import school_listing
from aceei_desktop.analysis.figures import FIRST_CHOICE
from aceei_desktop.analysis.listing import Figure
from aceei_desktop.analysis.school import SchoolFigures, school_figures
from aceei_desktop.gui.results.bar_chart import MOST_SERIES, BarChart
from aceei_desktop.gui.results.parts import ListingTable, chooser, column, side_by_side, title_line
from aceei_desktop.gui.tasks import Task
from aceei_desktop.gui.widgets.text import hint
from aceei_desktop.timetable.model import Timetable

LOADS, CAUSES = "Number of courses (% of group)", "Why students are short"


class SchoolPage(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self._waiting: Timetable | None = None
        self.figures: SchoolFigures | None = None
        self.table = ListingTable("The school's figures", sortable=False)
        self.meaning, self.progress = hint(""), QProgressBar()
        self.progress.setAccessibleName("Working out the school's figures")
        self.measure_title, self.measure_chart = title_line(), BarChart("The chosen measure, by group")
        self.spread, self.spread_chart = chooser("Second chart"), BarChart("Loads or causes, by group")
        self.spread.addItems([LOADS, CAUSES])
        charts = column(self.measure_title, self.measure_chart, self.spread, self.spread_chart)
        column(side_by_side(self.table, charts, 63), self.meaning, self.progress, on=self, margin=6)

        self.task = Task(self)
        self.task.progressed.connect(lambda done, total: self.progress.setValue(100 * done // max(total, 1)))
        self.task.succeeded.connect(self._show_figures)
        self.table.row_chosen.connect(self._chart_measure)
        self.spread.currentIndexChanged.connect(self._chart_spread)
        self.clear()

    def clear(self) -> None:
        self.task.cancel()
        self._waiting = self.figures = None
        self.table.clear()
        self.progress.hide()
        for label in (self.meaning, self.measure_title):
            label.clear()
        for chart in (self.measure_chart, self.spread_chart):
            chart.show_bars((), {})

    def show_timetable(self, timetable: Timetable) -> None:
        self.clear()
        self._waiting = timetable
        if self.isVisible():
            self._work_out()

    def showEvent(self, event: QShowEvent) -> None:
        self._work_out()

    def _work_out(self) -> None:
        if timetable := self._waiting:
            self._waiting = None
            self.meaning.setText("Working out the figures…")
            self.progress.setValue(0)
            self.progress.show()
            self.task.start(lambda job: school_figures(timetable, job))

    def _show_figures(self, figures: SchoolFigures) -> None:
        self.figures = figures
        self.progress.hide()
        self.table.show_listing(school_listing(figures))
        self.table.choose_id(FIRST_CHOICE.title)
        self._chart_spread()

    def _chart_measure(self, at: int) -> None:
        if self.figures:
            measure, groups = self.figures.measures()[at], self.figures.groups[1:] or self.figures.groups
            self.measure_title.setText(measure.title)
            self.meaning.setText(f"{measure.meaning} Choose a row to chart it.".strip())
            bars = [Figure(measure.of(group), measure.decimals) for group in groups]
            self.measure_chart.show_bars([group.name for group in groups], {measure.title: bars})

    def _chart_spread(self) -> None:
        if (figures := self.figures) is None:
            return
        groups = figures.groups[1:] if 1 < len(figures.groups) <= 1 + MOST_SERIES else figures.groups[:1]
        if self.spread.currentText() == LOADS:
            loads = range(
                min(figures.groups[0].loads, default=0), max(figures.groups[0].loads, default=0) + 1
            )
            bars = {g.name: [Figure(g.mean(100 * g.loads.get(load, 0))) for load in loads] for g in groups}
            self.spread_chart.show_bars([str(load) for load in loads], bars)
        else:
            causes = figures.shown_causes()
            bars = {g.name: [Figure(figures.short_because(g, cause)) for cause in causes] for g in groups}
            self.spread_chart.show_bars(causes, bars)

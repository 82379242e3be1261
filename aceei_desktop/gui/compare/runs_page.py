"""Choosing two saved runs to compare."""

from collections.abc import Sequence

from PySide6.QtWidgets import QWidget

from aceei_desktop.analysis.compare.runs import compare_runs
from aceei_desktop.files.project import Run
from aceei_desktop.gui.compare.run_view import RunComparisonView
from aceei_desktop.gui.results.parts import chooser, column, labelled, row
from aceei_desktop.gui.tasks import Task


class RunsPage(QWidget):
    def __init__(self, runs: Sequence[Run]) -> None:
        super().__init__()
        self._timetables = [run.timetable for run in runs]
        self.first, self.second, self.view = (
            chooser("First run", 26),
            chooser("Second run", 26),
            RunComparisonView(),
        )
        self.task = Task(self)
        self.task.succeeded.connect(self.view.show_comparison)
        for box, from_the_end in ((self.first, 2), (self.second, 1)):
            box.addItems([f"{run.name} (seed {run.allocation.settings.seed})" for run in runs])
            box.setCurrentIndex(max(0, len(runs) - from_the_end))
            box.setEnabled(len(runs) > 1)
            box.currentIndexChanged.connect(self._compare)
        choosing = row(*labelled("&First run:", self.first), *labelled("S&econd run:", self.second), None)
        column(choosing, self.view, on=self, margin=8)
        self._compare()

    def _compare(self) -> None:
        if len(self._timetables) < 2:
            self.view.clear("This needs two runs. Change the market or the settings, and solve again.")
            return
        self.view.clear("Comparing…")
        before, after = (self._timetables[box.currentIndex()] for box in (self.first, self.second))
        self.task.start(lambda job: compare_runs(before, after))

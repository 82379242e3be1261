"""The controls of a comparison that solves the market again and again, and shows its results as they come."""

from dataclasses import replace

from PySide6.QtWidgets import QHBoxLayout, QProgressBar, QSpinBox, QWidget

from aceei_desktop.analysis.compare.solving import MAX_LOTTERIES, USUAL_LOTTERIES, USUAL_TIME_LIMIT
from aceei_desktop.gui.compare.conclusion import Conclusion
from aceei_desktop.gui.compare.saving import Comparison, SaveButton
from aceei_desktop.gui.results.parts import button, labelled, row
from aceei_desktop.gui.tasks import Task, Work
from aceei_desktop.gui.widgets.messages import show_error
from aceei_desktop.market.settings import Settings
from aceei_desktop.support.errors import InputError


class SolvingPage(QWidget):
    def __init__(self, settings: Settings, about: str) -> None:
        super().__init__()
        self._settings, self._about = settings, about
        self.summary, self.save = Conclusion(), SaveButton()
        self.summary.say("", about)
        self.lotteries = QSpinBox(minimum=1, maximum=MAX_LOTTERIES, value=USUAL_LOTTERIES)
        self.time_limit = QSpinBox(minimum=1, maximum=86_400, value=round(USUAL_TIME_LIMIT), suffix=" s")
        self.start = button("Compare", self._start_or_stop)
        self.progress = QProgressBar()
        self.progress.setAccessibleName("Progress of the comparison")
        self.progress.hide()
        self.task = Task(self)
        self.task.progressed.connect(lambda done, total: self.progress.setValue(100 * done // total))
        self.task.reported.connect(self._show_so_far)
        self.task.failed.connect(lambda error: show_error(self, error))
        self.task.stopped.connect(self._say_stopped)
        self.task.ended.connect(self._show_state)

    def controls(self) -> QHBoxLayout:
        lotteries, limit = (
            labelled("&Lotteries:", self.lotteries),
            labelled("&Time limit a solve:", self.time_limit),
        )
        return row(*lotteries, *limit, self.start, self.progress, None)

    def work(self, settings: Settings, lotteries: int) -> Work:
        """The work reports each partial comparison, the last of which is the whole."""
        raise NotImplementedError

    def show_comparison(self, comparison: Comparison | None) -> None:
        raise NotImplementedError

    def _start_or_stop(self) -> None:
        if self.task.is_running():
            self.task.stop()
            return
        try:
            work = self.work(
                replace(self._settings, time_limit=self.time_limit.value()), self.lotteries.value()
            )
        except InputError as error:
            show_error(self, error)
            return
        self._show_so_far(None)
        self.progress.setValue(0)
        self.task.start(work)
        self._show_state()

    def _show_so_far(self, comparison: Comparison | None) -> None:
        self.summary.say(*((comparison.conclusion, comparison.details) if comparison else ("", self._about)))
        self.save.offer(comparison)
        self.show_comparison(comparison)

    def _say_stopped(self) -> None:
        self.summary.say(f"Stopped early. {self.summary.sentence.text()}", self.summary.details.text())

    def _show_state(self) -> None:
        self.start.setText("Stop" if self.task.is_running() else "Compare")
        self.progress.setVisible(self.task.is_running())

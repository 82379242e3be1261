"""The manipulation explorer: can this student gain by misreporting?"""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QSizePolicy, QTabWidget, QWidget

from aceei_desktop.files.examples import Example
from aceei_desktop.gui.explorer.bids_panel import BidsPanel
from aceei_desktop.gui.explorer.choices import Choices
from aceei_desktop.gui.explorer.difference_plot import DifferencePlot
from aceei_desktop.gui.explorer.frame import LargeDialog
from aceei_desktop.gui.explorer.lotteries_page import LotteriesPage
from aceei_desktop.gui.explorer.search_page import SearchPage
from aceei_desktop.gui.explorer.verdict_panel import VerdictPanel
from aceei_desktop.gui.results.parts import ListingTable, button, column, row, side_by_side
from aceei_desktop.gui.tasks import Task, TaskJob
from aceei_desktop.gui.widgets.text import PlainLabel, hint
from aceei_desktop.incentives.comparison import Comparison, mechanism_listing
from aceei_desktop.incentives.explorer import Explorer
from aceei_desktop.incentives.mechanisms import MECHANISMS, Mechanism, Uncertainty
from aceei_desktop.incentives.misreport import Weights
from aceei_desktop.incentives.search import Search
from aceei_desktop.incentives.search_story import conclusion
from aceei_desktop.market.model import Market
from aceei_desktop.market.settings import Settings
from aceei_desktop.timetable.policy import Finishing

_ABOUT = (
    "Can a student do better by bidding something other than the truth? The market is solved both ways in "
    "many lotteries, and each result is scored by the true bids."
)
_SETTLE_MILLISECONDS = 40


class ExplorerDialog(LargeDialog):
    """The market must have a student. `protected` are files that nothing saved from here may replace."""

    def __init__(
        self,
        market: Market,
        settings: Settings,
        student_id: str | None = None,
        parent: QWidget | None = None,
        *,
        example: Example | None = None,
        protected: Sequence[Path] = (),
        finishing: Finishing | None = None,
    ) -> None:
        super().__init__(example.title if example else "Explore misreporting", parent)
        self.explorer = Explorer(
            market, replace(settings, envy=example.envy) if example else settings, finishing
        )
        self.comparisons: dict[Mechanism, Comparison] = {}
        self.about = PlainLabel(example.explanation) if example else hint(_ABOUT)
        self._searched = ""
        self.choices, self.bids, self.verdict = (
            Choices(market, self.explorer.finishing),
            BidsPanel(market),
            VerdictPanel(),
        )
        self.plot, self.lotteries, self.search = DifferencePlot(), LotteriesPage(protected), SearchPage()
        self.beside = ListingTable("The same report under each mechanism", sortable=False)
        self.tabs = QTabWidget()
        self._lay_out()

        self.task = Task(self)
        self._settling = QTimer(self, singleShot=True, interval=_SETTLE_MILLISECONDS)
        self._connect()
        self.bids.show_student(self.choices.student)
        name = example.student if example else student_id or market.students[0].id
        self.load(name, example.weights if example else {}, self.explorer.settings.envy, "randomness")

    def load(self, student_id: str, weights: Weights, mechanism: Mechanism, uncertainty: Uncertainty) -> None:
        self.choices.choose(student_id, mechanism, uncertainty)
        self.bids.set_weights(weights)

    def is_busy(self) -> bool:
        return self._settling.isActive() or self.task.is_running()

    def done(self, result: int) -> None:
        self.search.clear()
        super().done(result)  # Hiding commits a number being typed, which would start new work.
        self._settling.stop()
        self.task.cancel()

    def _lay_out(self) -> None:
        pages: tuple[QWidget, ...] = (
            self.plot,
            self.beside,
            self.lotteries,
            self.search,
            self.verdict.details,
        )
        for page, title in zip(
            pages, ("Gains", "Side by side", "Each lottery", "Search", "Details"), strict=True
        ):
            self.tabs.addTab(page, title)
        self.tabs.setAccessibleName("Views of the result")
        settings = self.explorer.settings
        record = hint(
            f"Algorithm {settings.algorithm}, seed {settings.seed}. Nothing here changes your market."
        )
        findings, line = self.tabs, self.fontMetrics().height()
        panes = side_by_side(self.bids, findings, 50)
        findings.setMinimumSize(22 * line, 16 * line)
        panes.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)
        bottom = row(self.search.start, record, button("Close", self.reject))
        bottom.setStretch(1, 1)
        self.hold(column(self.verdict, self.about, self.choices, panes), bottom)

    def _connect(self) -> None:
        choices = self.choices
        choices.students.currentIndexChanged.connect(lambda: self.bids.show_student(choices.student))
        for box in (choices.students, choices.mechanisms, choices.uncertainties, choices.places):
            box.currentIndexChanged.connect(self._change_question)
        choices.fallback.toggled.connect(self._change_question)
        choices.samples.valueChanged.connect(self._restart)
        self.bids.changed.connect(self._restart)
        self.tabs.currentChanged.connect(self._complete_side_by_side)
        self.search.wanted.connect(self._search)
        self.search.concluded.connect(self._conclude)
        self._settling.timeout.connect(self._sample)
        self.task.reported.connect(self._show)
        self.task.failed.connect(lambda error: self.verdict.show_waiting(str(error)))
        self.task.ended.connect(self._show_prices)
        self.task.ended.connect(self.verdict.progress.hide)

    def _change_question(self) -> None:
        self.search.clear()
        self._searched = ""
        self._restart()

    def _conclude(self, search: Search) -> None:
        self._searched = conclusion(search)
        self.bids.set_weights(search.weights if search.is_significant else {})

    def _restart(self) -> None:
        """The older run ends now. The new one waits a moment, since a slider sends many changes."""
        self.task.cancel()
        self._settling.start()
        self.comparisons = {}
        self.verdict.show_waiting()
        self.bids.show_chances({})
        self.beside.clear()
        self.plot.show_comparison(None)
        self.lotteries.show_comparison(None)
        self._show_prices()

    def _complete_side_by_side(self) -> None:
        if self.tabs.currentWidget() is self.beside:
            self._settling.start()

    def _sample(self) -> None:
        (chosen, uncertainty), samples = self.choices.case, self.choices.samples.value()
        explorer, name, weights = self.explorer, self.choices.student.id, self.bids.weights()
        finishing = self.choices.finishing
        whole = {mechanism for mechanism, known in self.comparisons.items() if len(known.samples) == samples}
        wanted = dict.fromkeys([chosen, *(MECHANISMS if self.tabs.currentWidget() is self.beside else ())])

        def work(job: TaskJob) -> None:
            for mechanism in wanted:
                if mechanism not in whole:
                    experiment = explorer.experiment(mechanism, uncertainty, finishing)
                    explorer.compare(experiment, name, weights, samples, job, job.report)
            explorer.learn_prices(job)

        self.verdict.progress.show()
        self.task.start(work)

    def _show(self, comparison: Comparison) -> None:
        mechanism = comparison.experiment.mechanism
        self.comparisons[mechanism] = comparison
        known = [self.comparisons[each] for each in MECHANISMS if each in self.comparisons]
        self.beside.show_listing(mechanism_listing(known))
        if mechanism == self.choices.case[0]:
            self.verdict.show_comparison(comparison, self.choices.samples.value(), self._searched)
            self.bids.show_chances(comparison.chances())
            self.plot.show_comparison(comparison)
            self.lotteries.show_comparison(comparison)
            self._show_prices()

    def _show_prices(self) -> None:
        self.bids.show_prices(self.explorer.usual_prices())

    def _search(self) -> None:
        self.tabs.setCurrentWidget(self.search)
        experiment = self.explorer.experiment(*self.choices.case, self.choices.finishing)
        self.search.search(self.explorer, experiment, self.choices.student.id)

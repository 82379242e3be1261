"""The Compare dialog: two saved runs, other mechanisms, or other budgets."""

from collections.abc import Sequence

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QTabWidget, QWidget

from aceei_desktop.analysis.figures import groups_of
from aceei_desktop.files.project import Run
from aceei_desktop.gui.compare.mechanisms_page import MechanismsPage
from aceei_desktop.gui.compare.runs_page import RunsPage
from aceei_desktop.gui.compare.subsidy_page import SubsidyPage
from aceei_desktop.gui.explorer.frame import LargeDialog
from aceei_desktop.gui.results.parts import button, row
from aceei_desktop.gui.tasks import Task
from aceei_desktop.gui.widgets.text import hint
from aceei_desktop.market.model import Market
from aceei_desktop.market.settings import Settings
from aceei_desktop.timetable.policy import Finishing


class CompareDialog(LargeDialog):
    """`market` is None while it has errors; saved runs can still be compared. `finishing` is the school's."""

    def __init__(
        self,
        runs: Sequence[Run],
        market: Market | None,
        settings: Settings,
        parent: QWidget | None = None,
        *,
        finishing: Finishing | None = None,
    ) -> None:
        super().__init__("Compare", parent)
        finishing = finishing or Finishing()
        self.runs = RunsPage(runs)
        self.mechanisms = MechanismsPage(market, settings, finishing) if market else None
        self.subsidy = (
            SubsidyPage(market, settings, finishing) if market and len(groups_of(market)) > 1 else None
        )
        self.tabs = QTabWidget()
        self.tabs.setAccessibleName("What to compare")
        faulty = "The market has errors. Mend them first."
        ungrouped = "This needs two or more groups. Fill in the Group column of Students."
        self.tabs.addTab(self.runs, "Two runs")
        self.tabs.addTab(self.mechanisms or _notice(faulty), "Other mechanisms")
        self.tabs.addTab(self.subsidy or _notice(ungrouped if market else faulty), "Budget subsidy")
        if self.mechanisms and len(runs) < 2:
            self.tabs.setCurrentWidget(self.mechanisms)
        self.hold(self.tabs, row(None, button("Close", self.reject)))

    def done(self, result: int) -> None:
        for task in self.findChildren(Task):
            task.cancel()
        super().done(result)


def _notice(text: str) -> QWidget:
    label = hint(text)
    label.setAlignment(Qt.AlignmentFlag.AlignCenter)
    return label

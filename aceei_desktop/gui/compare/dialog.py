"""The Compare dialog: two saved runs, other mechanisms, or other budgets."""

from collections.abc import Sequence

from PySide6.QtCore import QSize, Qt
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QTabWidget, QWidget

from aceei_desktop.analysis.figures import groups_of
from aceei_desktop.files.project import Run
from aceei_desktop.gui.compare.mechanisms_page import MechanismsPage
from aceei_desktop.gui.compare.runs_page import RunsPage
from aceei_desktop.gui.compare.subsidy_page import SubsidyPage
from aceei_desktop.gui.results.parts import column
from aceei_desktop.gui.tasks import Task
from aceei_desktop.gui.widgets.text import hint
from aceei_desktop.market.model import Market
from aceei_desktop.market.settings import Settings


class CompareDialog(QDialog):
    """`market` is None while it has errors; saved runs can still be compared."""

    def __init__(
        self, runs: Sequence[Run], market: Market | None, settings: Settings, parent: QWidget | None = None
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle("Compare")
        self.runs = RunsPage(runs)
        self.mechanisms = MechanismsPage(market, settings) if market else None
        self.subsidy = SubsidyPage(market, settings) if market and len(groups_of(market)) > 1 else None
        self.tabs = QTabWidget()
        self.tabs.setAccessibleName("What to compare")
        faulty = "The market has errors. Mend them first."
        ungrouped = "This needs two or more groups. Fill in the Group column of Students."
        self.tabs.addTab(self.runs, "Two runs")
        self.tabs.addTab(self.mechanisms or _notice(faulty), "Other mechanisms")
        self.tabs.addTab(self.subsidy or _notice(ungrouped if market else faulty), "Budget subsidy")
        if self.mechanisms and len(runs) < 2:
            self.tabs.setCurrentWidget(self.mechanisms)
        close = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
        close.button(QDialogButtonBox.StandardButton.Close).setAutoDefault(False)
        close.rejected.connect(self.reject)
        column(self.tabs, close, on=self, margin=10)
        self.resize(self.screen().availableSize().boundedTo(QSize(1140, 680)) - QSize(40, 60))

    def done(self, result: int) -> None:
        for task in self.findChildren(Task):
            task.cancel()
        super().done(result)


def _notice(text: str) -> QWidget:
    label = hint(text)
    label.setAlignment(Qt.AlignmentFlag.AlignCenter)
    return label

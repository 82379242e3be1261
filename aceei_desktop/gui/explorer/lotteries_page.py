"""Every lottery with its seed, and a way to check any of them with an ordinary solve."""

from collections.abc import Sequence
from pathlib import Path

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QWidget

from aceei_desktop.files.markets import write_market
from aceei_desktop.files.outputs import check_outputs
from aceei_desktop.gui.results.parts import ListingTable, button, column, row
from aceei_desktop.gui.widgets import file_choice
from aceei_desktop.gui.widgets.progress import run_with_progress
from aceei_desktop.gui.widgets.text import hint
from aceei_desktop.incentives.comparison import Comparison
from aceei_desktop.support.jobs import Job


class LotteriesPage(QWidget):
    def __init__(self, protected: Sequence[Path]) -> None:
        super().__init__()
        self._protected = protected
        self._comparison: Comparison | None = None
        self.table = ListingTable("Each lottery")
        self.save = button("Save its market…", self._save)
        self.table.row_chosen.connect(lambda: self.save.setEnabled(True))
        about = hint(
            "To check an A-CEEI lottery, save its market and solve that with the same seed and rule."
        )
        controls = row(about, self.save)
        controls.setStretch(0, 1)
        column(self.table, controls, on=self, margin=6)

    def show_comparison(self, comparison: Comparison | None) -> None:
        self._comparison = comparison
        if self.isVisible():
            self._fill()

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._fill()

    def _fill(self) -> None:
        self.save.setEnabled(False)
        if self._comparison:
            self.table.show_listing(self._comparison.sample_listing())
        else:
            self.table.clear()

    def _save(self) -> None:
        comparison, at = self._comparison, self.table.current_row()
        if comparison is None or at is None:
            return
        sample = comparison.samples[at]
        path = file_choice.to_save(
            self, "Save the market with this report", f"seed-{sample.seed}.xlsx", "Excel workbook (*.xlsx)"
        )
        if path is None:
            return

        def write(job: Job) -> None:
            check_outputs([path], self._protected)
            write_market(comparison.reported_market(sample), path)

        run_with_progress(self.window(), "Writing the workbook…", write, lambda written: None)

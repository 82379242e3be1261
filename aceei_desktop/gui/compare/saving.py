"""Saving a comparison as a workbook."""

from collections.abc import Sequence
from typing import Protocol

from PySide6.QtWidgets import QPushButton

from aceei_desktop.analysis.listing import Listing
from aceei_desktop.files.listings import write_listings
from aceei_desktop.gui.widgets import file_choice
from aceei_desktop.gui.widgets.progress import run_with_progress


class Comparison(Protocol):
    @property
    def summary(self) -> str: ...

    @property
    def conclusion(self) -> str: ...

    @property
    def details(self) -> str: ...

    def listings(self) -> Sequence[Listing]: ...


class SaveButton(QPushButton):
    def __init__(self) -> None:
        super().__init__("Save as workbook…")
        self.setAutoDefault(False)
        self.clicked.connect(self._save)
        self.offer(None)

    def offer(self, comparison: Comparison | None) -> None:
        self._comparison = comparison
        self.setEnabled(comparison is not None)

    def _save(self) -> None:
        window, found = self.window(), self._comparison
        path = file_choice.to_save(
            window, "Save the comparison", "comparison.xlsx", "Excel workbook (*.xlsx)"
        )
        if found and path:
            run_with_progress(
                window,
                "Writing the workbook…",
                lambda job: write_listings(found.summary, found.listings(), path, job),
                lambda written: None,
            )

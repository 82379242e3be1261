"""The list of the market's errors and warnings."""

from collections.abc import Sequence

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QVBoxLayout, QWidget

from aceei_desktop.gui.widgets.table import Column, DataTable
from aceei_desktop.gui.widgets.text import PlainLabel
from aceei_desktop.market.problems import Problem
from aceei_desktop.market.wording import counted

_COLUMNS = [Column(title) for title in ("Kind", "Sheet", "Cell", "Value", "Problem and remedy")]


def tally(problems: Sequence[Problem]) -> str:
    errors = sum(problem.severity == "error" for problem in problems)
    counts = ((errors, "error"), (len(problems) - errors, "warning"))
    return ", ".join(counted(number, noun) for number, noun in counts if number) or "No problems"


class ProblemsPanel(QWidget):
    """A click or Enter goes to the cell. The chosen problem is written out in full below the list."""

    chosen = Signal(object)  # Problem

    def __init__(self) -> None:
        super().__init__()
        self.problems: Sequence[Problem] = ()
        self.table = DataTable("Problems")
        self.table.widest_column = 160
        self.table.setMinimumHeight(50)
        self._detail = PlainLabel()
        layout = QVBoxLayout(self)
        layout.setContentsMargins(6, 0, 6, 0)
        layout.setSpacing(2)
        layout.addWidget(self.table, 1)
        layout.addWidget(self._detail)
        self._detail.hide()
        self.setFocusProxy(self.table)
        self.table.set_rows(_COLUMNS, [])
        self.table.row_chosen.connect(self._spell_out)
        self.table.row_activated.connect(self._go)
        self.table.clicked.connect(lambda: self._go(self.table.current_row() or 0))

    def list_problems(self, problems: Sequence[Problem]) -> None:
        if problems != self.problems:
            self.problems = problems
            rows = [
                (p.severity.title(), p.sheet, p.cell, p.value, f"{p.message} {p.remedy}") for p in problems
            ]
            self.table.set_rows(_COLUMNS, rows)
            self._detail.hide()

    def go_to_first(self) -> None:
        if self.problems:
            self.table.choose_row(0)
            self._go(0)

    def _spell_out(self, row: int) -> None:
        text = f"{self.problems[row].message} {self.problems[row].remedy}"
        self._detail.setText(text)
        room = self.table.viewport().width() - self.table.columnViewportPosition(len(_COLUMNS) - 1)
        self._detail.setVisible(self.fontMetrics().horizontalAdvance(text) > room - 10)

    def _go(self, row: int) -> None:
        self.chosen.emit(self.problems[row])

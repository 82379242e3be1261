"""One editable table with its tools, filter and find bar, kept in step with the document."""

from collections.abc import Callable, Sequence
from contextlib import suppress

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QAction, QShowEvent
from PySide6.QtWidgets import QHBoxLayout, QLineEdit, QVBoxLayout, QWidget

from aceei_desktop.gui.editor.filter_steps import FilterSteps
from aceei_desktop.gui.editor.find_bar import FindBar
from aceei_desktop.gui.editor.view import SheetView
from aceei_desktop.gui.session.checker import Checker
from aceei_desktop.gui.session.document import Document
from aceei_desktop.gui.widgets.bars import filter_box, tool_bar
from aceei_desktop.gui.widgets.text import PlainLabel, hint
from aceei_desktop.market.editing.cells import Cell
from aceei_desktop.market.editing.lenses import Lens
from aceei_desktop.market.problems import Problem
from aceei_desktop.market.tables import Tables
from aceei_desktop.market.wording import counted
from aceei_desktop.support.errors import InputError


class SheetPage(QWidget):
    """A hidden page catches up when it is shown, so an edit costs one lens, not seven."""

    wants_showing = Signal()

    def __init__(
        self, name: str, advice: str, lens_of: Callable[[Tables], Lens], document: Document, checker: Checker
    ) -> None:
        super().__init__()
        self._lens_of, self._document, self._checker = lens_of, document, checker
        self._is_stale = self._needs_fitting = True
        self.keeps_rows = False
        self.view = SheetView(name, lens_of(document.tables))
        self.find_bar = FindBar(self.view)
        self.tools = tool_bar(f"Tools for {name}")
        self.filter: QLineEdit = filter_box("Filter rows", f"Filter {name}", self.refresh)
        self._count = PlainLabel(wrap=False)
        self.top = QHBoxLayout()
        self.top.addWidget(self.tools, 1)
        self.top.addWidget(self.filter)
        bottom = QHBoxLayout()
        bottom.addWidget(hint(advice), 1)
        bottom.addWidget(self._count, 0, Qt.AlignmentFlag.AlignTop)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(6, 4, 6, 4)
        layout.setSpacing(4)
        layout.addLayout(self.top)
        layout.addWidget(self.view, 1)
        layout.addWidget(self.find_bar)
        layout.addLayout(bottom)
        self.setFocusProxy(self.view)

        self.undo_filtering_in(self.filter)
        self.view.drafted.connect(self._check_draft)
        self.view.draft_ended.connect(checker.end_draft)
        document.replaced.connect(self._start_afresh)
        document.tables_changed.connect(self.refresh)
        checker.checked.connect(self._mark_problems)

    def offer(self, buttons: Sequence[QAction], menu: Sequence[QAction]) -> None:
        self.tools.addActions(buttons)
        self.view.addActions(menu)
        self.view.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)

    def undo_filtering_in(self, box: QLineEdit) -> None:
        def show() -> None:
            self.wants_showing.emit()
            self.refresh()

        FilterSteps(box, self._document.history, show)

    def refresh(self) -> None:
        self._is_stale = True
        if self.isVisible():
            self._catch_up()

    def reveal(self, cell: Cell) -> None:
        self.wants_showing.emit()
        self._catch_up()
        if cell[0] < self.view.cells.lens.height and cell[0] not in self.view.cells.shown:
            self.filter.clear()
            self.refresh()
        self.view.go_to(cell)
        self.view.setFocus()

    def bookmark(self) -> Callable[[], None]:
        """Returns to the current cell when called."""
        cell = self.view.current_cell()
        return lambda: self.reveal(cell)

    def reveal_problem(self, problem: Problem) -> None:
        self._catch_up()
        self.reveal(next((cell for cell, _ in self.view.cells.lens.places_of([problem])), (0, 0)))

    def showEvent(self, event: QShowEvent) -> None:
        self._catch_up()

    def _start_afresh(self) -> None:
        self._needs_fitting = True
        self.view.reset()
        self.view.scrollToTop()
        self.filter.clear()

    def _catch_up(self) -> None:
        if not self._is_stale:
            return
        self._is_stale = False
        model, lens = self.view.cells, self._lens_of(self._document.tables)
        old = model.lens
        if not self.filter.text().strip():
            shown: Sequence[int] = range(lens.height)
        elif self.keeps_rows and lens.height >= old.height:  # A row must not vanish as it is typed in.
            shown = [*model.shown, *range(old.height, lens.height)]
        else:
            shown = lens.matching(self.filter.text())
        model.show(lens, shown)
        self._mark_problems()
        if self._needs_fitting or lens.columns != old.columns or (lens.height and not old.height):
            self._needs_fitting = False
            self.view.fit_columns()
        hidden = len(shown) < lens.height
        self._count.setText(f"{len(shown):,} of " * hidden + counted(lens.height, "row"))

    def _mark_problems(self) -> None:
        if not self._is_stale:
            self.view.cells.mark(self._checker.latest.problems)
            self.view.viewport().update()

    def _check_draft(self, cell: Cell, text: str) -> None:
        lens = self.view.cells.lens

        def draft() -> Tables:
            with suppress(InputError):  # Half an ID may be another's; that matters only once it is entered.
                return lens.written({cell: text})
            return lens.tables

        self._checker.check_draft(draft)

"""The three ways to see the bids."""

from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QComboBox, QCompleter, QTabWidget

from aceei_desktop.gui.editor.page import SheetPage
from aceei_desktop.gui.editor.student_lenses import RankedBids
from aceei_desktop.gui.session.checker import Checker
from aceei_desktop.gui.session.document import Document
from aceei_desktop.gui.widgets.bars import filter_box
from aceei_desktop.gui.widgets.table import LEFT
from aceei_desktop.market.choices import choice_ranks
from aceei_desktop.market.editing.bids import BidGrid
from aceei_desktop.market.editing.lenses import Lens
from aceei_desktop.market.tables import Table, Tables
from aceei_desktop.market.wording import ordinal


class GridPage(SheetPage):
    def __init__(self, document: Document, checker: Checker) -> None:
        sections = filter_box("Filter sections", "Filter the grid's sections", lambda: self.refresh())
        advice = "Give a 1st choice the highest number, which has the strongest shade. Blank means never."
        super().__init__("the grid of bids", advice, lambda t: BidGrid(t, sections.text()), document, checker)
        self.sections_filter = sections
        self.filter.setPlaceholderText("Filter students")
        self.top.addWidget(sections)
        self.view.verticalHeader().setDefaultAlignment(LEFT)
        self.undo_filtering_in(sections)
        document.replaced.connect(sections.clear)


class StudentPage(SheetPage):
    def __init__(self, document: Document, checker: Checker) -> None:
        self.student = ""
        self._listed: Table | None = None
        self._chooser = chooser = QComboBox(editable=True, insertPolicy=QComboBox.InsertPolicy.NoInsert)
        chooser.setAccessibleName("Student")
        chooser.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        chooser.setMinimumContentsLength(20)
        if completer := chooser.completer():
            completer.setCompletionMode(QCompleter.CompletionMode.PopupCompletion)
            completer.setFilterMode(Qt.MatchFlag.MatchContains)
        self._ids: list[str] = []
        advice = "Choose a student, or type part of their name. Give their 1st choice the highest weight."
        super().__init__("one student's bids", advice, self._lens, document, checker)
        self.top.insertWidget(0, chooser)
        self.view.horizontalHeader().setStretchLastSection(True)
        chooser.activated.connect(lambda index: self.choose(self._ids[index]))

    def choose(self, student: str) -> None:
        self.view.finish_typing()
        self.student = student
        self.refresh()

    def bookmark(self) -> Callable[[], None]:
        student, return_to_cell = self.student, super().bookmark()

        def go_back() -> None:
            self.wants_showing.emit()  # Showing the bids may choose another student.
            self.choose(student)
            return_to_cell()

        return go_back

    def _lens(self, tables: Tables) -> Lens:
        if tables["Students"] is not self._listed:
            self._listed = tables["Students"]
            names = {row[0]: row[1] for row in self._listed.rows if row[0]}
            self._ids = list(names)
            self._chooser.clear()
            self._chooser.addItems([f"{student}  {name}".strip() for student, name in names.items()])
        if self.student not in self._ids:
            self.student = next(iter(self._ids), "")
        self._chooser.setCurrentIndex(self._ids.index(self.student) if self.student else -1)
        return RankedBids(tables, self.student, self._choice)

    def _choice(self, section_id: str) -> str:
        market = self._checker.latest.market
        if market is None or self.student not in market.student_index:
            return ""
        rank = choice_ranks(market, market.student(self.student)).get(section_id)
        return ordinal(rank) if rank else ""


class BidsTab(QTabWidget):
    def __init__(self, document: Document, checker: Checker) -> None:
        super().__init__(documentMode=True)
        self.setAccessibleName("Views of the bids")
        self.tabBar().setDrawBase(False)
        self.grid = GridPage(document, checker)
        self.one_student = StudentPage(document, checker)
        advice = "One row a bid, including any for a student or a section that is not in its table."
        self.all_bids = SheetPage("all bids", advice, lambda t: Lens(t, "Bids"), document, checker)
        for title, page in (
            ("Grid", self.grid),
            ("One student", self.one_student),
            ("All bids", self.all_bids),
        ):
            self.addTab(page, title)
            page.wants_showing.connect(lambda page=page: self.setCurrentWidget(page))
        self.setFocusProxy(self.grid)
        self.currentChanged.connect(lambda: self.setFocusProxy(self.currentWidget()))
        self.grid.view.selectionModel().currentRowChanged.connect(self._follow_grid)

    def go_to_student(self, student: str) -> None:
        self.one_student.choose(student)
        view = self.grid.view
        lens = view.cells.lens
        rows = (row for row in view.cells.shown if lens.row_title(row) == student)
        if self.grid.isVisible() and (row := next(rows, None)) is not None:
            view.go_to((row, view.current_cell()[1]))

    def _follow_grid(self) -> None:
        view = self.grid.view
        if view.currentIndex().isValid() and view.current_cell()[0] < view.cells.lens.height:
            self.one_student.choose(view.cells.lens.row_title(view.current_cell()[0]))

"""A tab for each of the market's tables."""

from functools import cache, partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QTabWidget, QWidget

from aceei_desktop.gui.editor.bids_tab import BidsTab
from aceei_desktop.gui.editor.column_help import FIRST_CHOICES, READS_AS
from aceei_desktop.gui.editor.commands import SheetCommands
from aceei_desktop.gui.editor.page import SheetPage
from aceei_desktop.gui.editor.rule_dialogs import DIALOGS
from aceei_desktop.gui.editor.rules_page import RulesPage
from aceei_desktop.gui.editor.student_lenses import StudentsLens
from aceei_desktop.gui.session.checker import Checker
from aceei_desktop.gui.session.document import Document
from aceei_desktop.market.editing.lenses import Computed, Lens
from aceei_desktop.market.editing.sentences import Sentences
from aceei_desktop.market.problems import Problem
from aceei_desktop.market.tables import COLUMNS, Row, Tables

_ADVICE = {
    "Sections": "Each needs an ID and a capacity. Hover over a heading to see what it means.",
    "Students": "Each needs an ID. Give a load limit, or they may take everything that fits.",
    "Rules": "“At most” is never broken. “At least” is met whenever the student can afford to.",
    "Quotas": "Seats that several sections share, a limit on one group, or seats reserved for a group.",
    "Pairs": "Two sections that a student values more, or less, when they hold both.",
    "Fixed": "Seats given beforehand. They count toward limits and clashes, and cost nothing.",
}


class MarketTabs(QTabWidget):
    said = Signal(str)
    page_changed = Signal()

    def __init__(self, document: Document, checker: Checker) -> None:
        super().__init__()
        self.setAccessibleName("Tables and results")
        self._document, self._checker = document, checker
        self.bids = BidsTab(document, checker)
        self.pages: dict[str, SheetPage] = {sheet: self._page(sheet) for sheet in _ADVICE}
        self.pages["Bids"] = self.bids.all_bids
        self.rules, self.quotas = self.pages["Rules"], self.pages["Quotas"]
        self.commands: dict[QWidget, SheetCommands] = {}
        for sheet in document.tables:
            tab = self.bids if sheet == "Bids" else self.pages[sheet]
            self.addTab(tab, sheet)
            for page in [
                self.pages[sheet],
                *((self.bids.grid, self.bids.one_student) if sheet == "Bids" else ()),
            ]:
                self.commands[page] = SheetCommands(page, document)
                self.commands[page].said.connect(self.said)
                page.wants_showing.connect(lambda tab=tab: self.setCurrentWidget(tab))
        self.currentChanged.connect(self.page_changed)
        self.bids.currentChanged.connect(self.page_changed)
        self.page_changed.connect(self.finish_typing)
        self._last_tab = self.currentWidget()
        self.currentChanged.connect(self._carry_student)
        document.settling.connect(self.finish_typing)
        document.replaced.connect(lambda: self.setCurrentIndex(0))

    def current_commands(self) -> SheetCommands | None:
        """None on a tab that is not one of the market's tables."""
        tab = self.currentWidget()
        return self.commands.get(self.bids.currentWidget() if tab is self.bids else tab)

    def current_student(self) -> str | None:
        commands = self.current_commands()
        if commands is None:
            return None
        if commands.page is self.bids.one_student:
            return self.bids.one_student.student
        view = commands.page.view
        lens, row = view.cells.lens, view.current_cell()[0]
        names_one = lens.tables[lens.sheet].columns[0] == "Student" and row < lens.height
        return lens.record(row)[0] if names_one else None

    def is_typing(self) -> bool:
        return any(commands.page.view.is_typing() for commands in self.commands.values())

    def finish_typing(self) -> None:
        for commands in self.commands.values():
            commands.page.view.finish_typing()

    def reveal_problem(self, problem: Problem) -> None:
        if page := self.pages.get(problem.sheet):
            page.reveal_problem(problem)

    def _carry_student(self) -> None:
        """From Students, the bids open at the student who was chosen there."""
        page, came_from, self._last_tab = self.pages["Students"], self._last_tab, self.currentWidget()
        if came_from is page and self._last_tab is self.bids and page.view.currentIndex().isValid():
            rows, row = self._document.tables["Students"].rows, page.view.current_cell()[0]
            if rows:  # Enter on a new student's row has moved on to the blank one.
                self.bids.go_to_student(rows[min(row, len(rows) - 1)][0])

    def _page(self, sheet: str) -> SheetPage:
        kind = RulesPage if sheet in DIALOGS else SheetPage
        return kind(sheet, _ADVICE[sheet], partial(self._lens, sheet), self._document, self._checker)

    def _lens(self, sheet: str, tables: Tables) -> Lens:
        def demand(section: Row) -> str:
            checked = self._checker.latest
            return str(checked.first_choices[section[0]]) if checked.tables and section[0] else ""

        layout: list[int | Computed] = list(range(len(tables[sheet].columns)))
        if sheet in DIALOGS:
            sentences = cache(lambda: Sentences(tables, sheet).by_row())
            place = 0 if sheet in ("Rules", "Quotas") else len(COLUMNS[sheet])
            layout.insert(place, Computed(READS_AS, lambda row: sentences()[row]))
        if sheet == "Sections":
            layout.insert(2, Computed(FIRST_CHOICES, demand))
        return (StudentsLens if sheet == "Students" else Lens)(tables, sheet, layout)

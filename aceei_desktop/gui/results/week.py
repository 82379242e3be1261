"""The timetable, with a choice of term where a schedule spans several."""

from collections.abc import Collection, Sequence

from PySide6.QtWidgets import QWidget

from aceei_desktop.gui.results.parts import chooser, column
from aceei_desktop.gui.results.week_view import WeekView
from aceei_desktop.market.sections import Section


class Week(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.term, self.view = chooser("Term"), WeekView()
        self._wanted_term = ""
        column(self.term, self.view, on=self, margin=2)
        self.term.activated.connect(self._choose_term)
        self.show_week((), ())

    def show_week(self, sections: Sequence[Section], by_hand: Collection[str]) -> None:
        """The chosen term stays chosen from one student to the next."""
        self._sections, self._by_hand = sections, by_hand
        terms = {term.casefold(): term for section in sections for term in section.terms}
        self.term.clear()
        self.term.addItem("All terms", "")
        for key, term in sorted(terms.items()):
            self.term.addItem(term, key)
        self.term.setCurrentIndex(max(0, self.term.findData(self._wanted_term)))
        self.term.setVisible(len(terms) > 1)
        self._draw()

    def _choose_term(self) -> None:
        self._wanted_term = self.term.currentData()
        self._draw()

    def _draw(self) -> None:
        term = self.term.currentData()
        shown = [s for s in self._sections if not term or not s.terms or term in map(str.casefold, s.terms)]
        self.view.show_week(shown, self._by_hand)

"""Asks for the dates that a calendar needs, where the sections do not give them."""

from datetime import date

from PySide6.QtCore import QDate
from PySide6.QtWidgets import QDateEdit, QDialog, QDialogButtonBox, QGridLayout, QVBoxLayout, QWidget

from aceei_desktop.gui.widgets.dialog_parts import fit_to_screen, leaving_buttons
from aceei_desktop.gui.widgets.room import Room
from aceei_desktop.gui.widgets.text import PlainLabel
from aceei_desktop.handouts.calendars import TermDates, undated_terms
from aceei_desktop.timetable.model import Timetable


class TermDatesDialog(QDialog):
    """Both days start as today, which is not accepted: no date in a calendar is ours."""

    def __init__(self, timetable: Timetable, earlier: TermDates, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.setWindowTitle("Dates for the calendars")
        self.fields: dict[str, list[QDateEdit]] = {}
        buttons = leaving_buttons(self, "Cancel")
        self.continue_button = buttons.addButton("&Continue", QDialogButtonBox.ButtonRole.AcceptRole)
        buttons.accepted.connect(self.accept)

        table, room = QWidget(), Room()
        grid, headers = QGridLayout(table), ("First day", "Last day")
        grid.setContentsMargins(0, 0, 0, 0)
        for column, header in enumerate(headers, 1):
            grid.addWidget(PlainLabel(header), 0, column)
        terms = undated_terms(timetable)
        for row, term in enumerate(terms, 1):
            name = term or ("Sections with no term" if len(terms) > 1 else "Teaching")
            grid.addWidget(PlainLabel(name), row, 0)
            self.fields[term] = [_field(day) for day in earlier.get(term, (date.today(), date.today()))]
            for column, (header, field) in enumerate(zip(headers, self.fields[term], strict=True), 1):
                field.setAccessibleName(f"{name}: {header}")
                field.dateChanged.connect(self._judge)
                grid.addWidget(field, row, column)
        grid.setRowStretch(len(terms) + 1, 1)
        room.hold(table)
        layout = QVBoxLayout(self)
        layout.addWidget(PlainLabel("Each meeting repeats weekly between these days, holidays included."))
        layout.addWidget(room, 1)
        layout.addWidget(buttons)
        wanted, line = table.sizeHint(), self.fontMetrics().height()
        fit_to_screen(self, wanted.width() + 6 * line, wanted.height() + 7 * line)
        self._judge()

    def dates(self) -> TermDates:
        return {term: (_day(first), _day(last)) for term, (first, last) in self.fields.items()}

    def _judge(self) -> None:
        today = date.today()
        spans = self.dates().values()
        self.continue_button.setEnabled(all(first < last or first == last != today for first, last in spans))


def _field(day: date) -> QDateEdit:
    field = QDateEdit(QDate(day.year, day.month, day.day))
    field.setCalendarPopup(True)
    field.setDisplayFormat("yyyy-MM-dd")
    return field


def _day(field: QDateEdit) -> date:
    shown = field.date()
    return date(shown.year(), shown.month(), shown.day())

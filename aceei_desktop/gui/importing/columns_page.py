"""What each column holds, with a preview of the file and of how it is read."""

from dataclasses import replace

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QFormLayout,
    QHBoxLayout,
    QPushButton,
    QSpinBox,
    QSplitter,
    QTabBar,
    QTabWidget,
    QWidget,
)

from aceei_desktop.gui.importing.column_table import ColumnTable
from aceei_desktop.gui.importing.page import Page
from aceei_desktop.gui.importing.preview import show_file, show_table
from aceei_desktop.gui.importing.questions import ABOUT_WEIGHTS, Questions
from aceei_desktop.gui.importing.state import ImportState
from aceei_desktop.gui.widgets.table import DataTable
from aceei_desktop.gui.widgets.text import PlainLabel, no_mnemonic
from aceei_desktop.importing.draft import Draft, Reading
from aceei_desktop.market.units import MAX_STUDENTS


class ColumnsPage(Page):
    def __init__(self, state: ImportState) -> None:
        super().__init__(
            state,
            "Check the columns",
            "Change any match that is wrong. It is remembered for files like this.",
        )
        self.files = QTabBar(expanding=False)
        self.files.setAccessibleName("Files")
        self.note = PlainLabel(wrap=False)
        self.afresh = QPushButton("&Match afresh", autoDefault=False)
        self.questions = Questions(state)
        self.capacity = QSpinBox(maximum=MAX_STUDENTS)
        self.capacity.setSpecialValueText("As in the file")
        self.capacity.setKeyboardTracking(False)
        self._seats = QWidget()
        seats = QFormLayout(self._seats)
        seats.setContentsMargins(0, 0, 0, 0)
        seats.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.FieldsStayAtSizeHint)
        seats.addRow("&Seats in each section that has no capacity:", self.capacity)
        self.columns = ColumnTable()
        self.as_read, self.as_saved = DataTable("As it is read"), DataTable("As it is in the file")
        previews = QTabWidget()
        previews.setAccessibleName("Preview")
        for table in (self.as_read, self.as_saved):
            previews.addTab(table, table.accessibleName())
        self._previews = previews
        self._was_stuck = False
        splitter = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False)
        splitter.addWidget(self.columns)
        splitter.addWidget(previews)
        splitter.setSizes([300, 220])
        top = QHBoxLayout()
        top.addWidget(self.files, 1)
        top.addWidget(self.note)
        top.addWidget(self.afresh)
        self.body.addLayout(top)
        self.body.addWidget(self.questions)
        self.body.addWidget(self._seats)
        self.body.addWidget(splitter, 1)
        self.capacity.valueChanged.connect(
            lambda seats: state.set_options(replace(state.options, capacity=seats or None))
        )
        self.files.currentChanged.connect(self._show_file)
        self.afresh.clicked.connect(lambda: state.match_afresh(self.files.currentIndex()))
        self.columns.chosen.connect(
            lambda header, field: state.use_column(
                self.files.currentIndex(), header, field, self.columns.match
            )
        )

    def initializePage(self) -> None:
        super().initializePage()
        readings = self.state.draft.readings if self.state.draft else []
        tables = [position for position, reading in enumerate(readings) if reading.match]
        self.files.setCurrentIndex(
            next((p for p, r in enumerate(readings) if _is_open(r)), tables[0] if tables else 0)
        )

    def show_draft(self, draft: Draft) -> None:
        self.files.blockSignals(True)
        while self.files.count() > len(draft.readings):
            self.files.removeTab(self.files.count() - 1)
        for position, reading in enumerate(draft.readings):
            if position == self.files.count():
                self.files.addTab("")
            text = (
                f"{reading.input.role.title()}: {reading.input.loaded.path.name}{' (?)' * _is_open(reading)}"
            )
            self.files.setTabText(position, no_mnemonic(text))
        self.files.blockSignals(False)
        self._show_file()

    def obstacle(self, draft: Draft) -> str:
        for reading in filter(_is_open, draft.readings):
            asked = [question for question in reading.questions if question.answer is None]
            if (
                asked
                and asked[0].key == "Capacity"
                and reading.match
                and not reading.match.candidates("Capacity")
            ):
                return "Say which column holds the capacities, or give the seats for every section."
            if asked and asked[0].options:
                return f"Answer the question about {reading.input.loaded.path.name} to go on."
            if asked:
                return (
                    f"{reading.input.loaded.path.name} needs a column for {asked[0].key}. Choose one "
                    "under Use as."
                )
            return f"{draft.errors[0].place}: {draft.errors[0].message}"
        return ""

    def _show_file(self) -> None:
        draft, position = self.state.draft, self.files.currentIndex()
        if draft is None or not 0 <= position < len(draft.readings):
            return
        reading = draft.readings[position]
        choices = reading.input.choices
        self.afresh.setEnabled(bool(choices.columns or choices.answers))
        is_remembered = reading.input.loaded.path in self.state.remembered
        has_nothing = reading.match is None and not draft.is_stuck
        self.note.setText(
            "Matched as last time." if is_remembered else "Nothing to match here." * has_nothing
        )
        self.questions.show_questions(
            [(position, q) for q in reading.questions if q.key not in ABOUT_WEIGHTS]
        )
        self.columns.show_match(reading.match)
        lacks_seats = (
            reading.input.role == "sections" and reading.match and not all(reading.match.cells("Capacity"))
        )
        self._seats.setVisible(bool(lacks_seats))
        show_file(self.as_saved, reading.match.source if reading.match else None)
        show_table(
            self.as_read, draft, "Quotas" if reading.input.role == "rules" else reading.input.role.title()
        )
        self._previews.setTabEnabled(0, not draft.is_stuck)
        if not draft.is_stuck and self._was_stuck:
            self._previews.setCurrentIndex(0)
        self._was_stuck = draft.is_stuck


def _is_open(reading: Reading) -> bool:
    """Whether this page must settle something in it."""
    asked = [question.key for question in reading.questions if question.answer is None]
    return reading.is_stuck and not (asked and set(asked).issubset(ABOUT_WEIGHTS))

"""What the window shows with nothing open."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QGridLayout, QHBoxLayout, QLabel, QScrollArea, QVBoxLayout, QWidget

from aceei_desktop.files.samples import SAMPLES
from aceei_desktop.gui.commands import Commands
from aceei_desktop.gui.icons import icon
from aceei_desktop.gui.session.session import Session
from aceei_desktop.gui.widgets.card import Card
from aceei_desktop.gui.widgets.text import heading, hint
from aceei_desktop.support.version import APP_NAME

_WIDEST = 1120
_RECENT_SHOWN = 5


class StartPage(QScrollArea):
    def __init__(self, session: Session, commands: Commands) -> None:
        super().__init__(widgetResizable=True)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setAccessibleName("Start page")
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self._session = session
        samples, own, self._recent = (
            _column("Try a sample"),
            _column("Your own market"),
            _column("Recent files"),
        )
        for sample in SAMPLES:
            opens = partial(session.opening.open_bundled, sample.path, sample.title)
            _add(samples, sample.title, sample.description, "table", opens)
        _add(
            own,
            "Import spreadsheets",
            "Start from your timetable export and your form's answers, as they are.",
            "import",
            commands.import_files.trigger,
        )
        _add(
            own,
            "Open",
            "A saved project, or a market workbook. You can also drop files on this window.",
            "open",
            commands.open.trigger,
        )
        _add(
            own,
            "Blank template",
            "An Excel workbook to fill in, with notes and drop-down lists.",
            "template",
            commands.export_template.trigger,
        )
        _add(own, "New market", "Type or paste straight into empty tables.", "edit", commands.new.trigger)
        self._none_recent = hint("Files that you open or save are listed here.")
        self._recent.addWidget(self._none_recent)
        self._recent_cards: list[Card] = []
        self._lay_out([samples, own, self._recent])
        self._list_recent()
        session.recent.changed.connect(self._list_recent)

    def _lay_out(self, columns: list[QVBoxLayout]) -> None:
        logo, words, title = QLabel(), QVBoxLayout(), QHBoxLayout()
        logo.setPixmap(icon("aceei").pixmap(56, 56))
        words.setSpacing(0)
        words.addWidget(heading(APP_NAME, 2))
        words.addWidget(
            hint("Shares out course seats fairly, by students' bids. Nothing leaves this computer.")
        )
        title.addWidget(logo)
        title.addLayout(words, 1)
        content = QWidget()
        content.setMaximumWidth(_WIDEST)
        grid = QGridLayout(content)
        grid.setSpacing(20)
        grid.addLayout(title, 0, 0, 1, len(columns))
        for position, column in enumerate(columns):
            grid.addLayout(column, 1, position, Qt.AlignmentFlag.AlignTop)
            grid.setColumnStretch(position, 1)
        page = QWidget()
        centred = QGridLayout(page)
        centred.addWidget(content, 1, 1)
        for place, down, across in ((0, 1, 1), (1, 0, 100), (2, 2, 1)):
            centred.setRowStretch(place, down)
            centred.setColumnStretch(place, across)
        self.setWidget(page)

    def _list_recent(self) -> None:
        for card in self._recent_cards:
            card.hide()
            card.deleteLater()
        paths, open_file = self._session.recent.paths()[:_RECENT_SHOWN], self._session.opening.open
        self._recent_cards = [
            _add(self._recent, p.name, str(p.parent), "open", partial(open_file, p), one_line=True)
            for p in paths
        ]
        self._none_recent.setVisible(not paths)


def _column(title: str) -> QVBoxLayout:
    column = QVBoxLayout()
    column.setSpacing(8)
    column.addWidget(heading(title))
    return column


def _add(
    column: QVBoxLayout,
    title: str,
    description: str,
    picture: str,
    do: Callable[[], object],
    one_line: bool = False,
) -> Card:
    card = Card(title, description, icon(picture), one_line)
    card.clicked.connect(lambda: do())
    column.addWidget(card)
    return card

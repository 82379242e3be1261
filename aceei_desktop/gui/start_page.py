"""What the window shows with nothing open."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QGridLayout, QHBoxLayout, QLabel, QScrollArea, QVBoxLayout, QWidget

from aceei_desktop.files.examples import EXAMPLES
from aceei_desktop.files.samples import SAMPLES
from aceei_desktop.gui.commands import Commands
from aceei_desktop.gui.icons import icon
from aceei_desktop.gui.session.session import Session
from aceei_desktop.gui.widgets.card import Card
from aceei_desktop.gui.widgets.text import heading, hint
from aceei_desktop.support.version import APP_NAME

_WIDEST = 1160
_RECENT_SHOWN = 4
_TAGLINE = "Shares out course seats fairly, by students' bids. Nothing leaves this computer."
_IMPORT = "Start from your timetable export and your form's answers, as they are."
_OPEN = "A saved project, or a market workbook. You can also drop files on this window."
_TEMPLATE = "An Excel workbook to fill in, with notes and drop-down lists."
_NEW = "Type or paste straight into empty tables."


class StartPage(QScrollArea):
    def __init__(self, session: Session, commands: Commands) -> None:
        super().__init__(widgetResizable=True)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setAccessibleName("Start page")
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self._session = session
        content = QWidget()
        content.setMaximumWidth(_WIDEST)
        self._grid = QGridLayout(content)
        self._grid.setSpacing(16)
        self._grid.addLayout(_title(), 0, 0, 1, 3)

        samples = self._column(0, "Try a sample")
        for sample in SAMPLES:
            opens = partial(session.opening.open_bundled, sample.path, sample.title)
            samples.addWidget(_card(sample.title, sample.description, "table", opens))
        own = self._column(1, "Your own school")
        own.addWidget(_card("Import spreadsheets", _IMPORT, "import", commands.import_files.trigger))
        own.addWidget(_card("Open", _OPEN, "open", commands.open.trigger))
        own.addWidget(_card("Blank template", _TEMPLATE, "template", commands.export_template.trigger))
        own.addWidget(_card("New market", _NEW, "edit", commands.new.trigger))
        self._recent = self._column(2, "Recent files")
        self._none_recent = hint("Files that you open or save are listed here.")
        self._recent.addWidget(self._none_recent)
        self._recent_cards: list[Card] = []
        self._grid.addWidget(heading("Can a student gain by misreporting? Three worked examples"), 2, 0, 1, 3)
        for position, example in enumerate(EXAMPLES):
            card = _card(
                example.title, example.description, "explore", partial(commands.dialogs.open_example, example)
            )
            self._grid.addWidget(card, 3, position, Qt.AlignmentFlag.AlignTop)

        self.setWidget(_centred(content))
        self._list_recent()
        session.recent.changed.connect(self._list_recent)

    def _column(self, position: int, title: str) -> QVBoxLayout:
        column = QVBoxLayout()
        self._grid.addLayout(column, 1, position, Qt.AlignmentFlag.AlignTop)
        self._grid.setColumnStretch(position, 1)
        column.setSpacing(8)
        column.addWidget(heading(title))
        return column

    def _list_recent(self) -> None:
        for card in self._recent_cards:
            card.hide()
            card.deleteLater()
        self._recent_cards = [
            _card(
                path.name, str(path.parent), "open", partial(self._session.opening.open, path), one_line=True
            )
            for path in self._session.recent.paths()[:_RECENT_SHOWN]
        ]
        for card in self._recent_cards:
            self._recent.addWidget(card)
        self._none_recent.setVisible(not self._recent_cards)


def _title() -> QHBoxLayout:
    logo, words, title = QLabel(), QVBoxLayout(), QHBoxLayout()
    logo.setPixmap(icon("aceei").pixmap(56, 56))
    words.setSpacing(0)
    words.addWidget(heading(APP_NAME, 2))
    words.addWidget(hint(_TAGLINE))
    title.addWidget(logo)
    title.addLayout(words, 1)
    return title


def _centred(content: QWidget) -> QWidget:
    page = QWidget()
    grid = QGridLayout(page)
    grid.addWidget(content, 1, 1)
    for place, down, across in ((0, 1, 1), (1, 0, 100), (2, 2, 1)):
        grid.setRowStretch(place, down)
        grid.setColumnStretch(place, across)
    return page


def _card(title: str, text: str, picture: str, do: Callable[[], object], one_line: bool = False) -> Card:
    card = Card(title, text, icon(picture), one_line)
    card.clicked.connect(lambda: do())
    return card

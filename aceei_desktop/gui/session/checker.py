"""Builds the market from the tables in the background, after each edit."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from PySide6.QtCore import QObject, QTimer, Signal

from aceei_desktop.gui.session.document import Document
from aceei_desktop.gui.tasks import Task
from aceei_desktop.market.build import build_market
from aceei_desktop.market.editing.bids import first_choices
from aceei_desktop.market.fingerprint import fingerprint
from aceei_desktop.market.model import Market
from aceei_desktop.market.problems import Problem
from aceei_desktop.market.tables import Tables

_TYPING_PAUSE_MILLISECONDS = 400
_REPAINT_MILLISECONDS = 10  # An edit is shown before its check competes for the interpreter.


class Signature(NamedTuple):
    """`labels` stands for what the fingerprint leaves out, and only within this process."""

    fingerprint: str
    labels: int


def signature(market: Market) -> Signature:
    sections = frozenset((s.id, s.title, s.instructor, s.room) for s in market.sections)
    return Signature(
        fingerprint(market), hash((sections, frozenset((s.id, s.name) for s in market.students)))
    )


@dataclass(frozen=True)
class Checked:
    """`market` and `signature` are None while there is an error."""

    tables: Tables | None = None
    market: Market | None = None
    problems: Sequence[Problem] = ()
    signature: Signature | None = None
    first_choices: Counter[str] = field(default_factory=Counter)

    @property
    def errors(self) -> int:
        return sum(problem.severity == "error" for problem in self.problems)


def check(tables: Tables) -> Checked:
    market, problems = build_market(tables)
    return Checked(tables, market, problems, signature(market) if market else None, first_choices(tables))


class Checker(QObject):
    """One check runs at a time, and the newest tables go next."""

    checked = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.latest = Checked()
        self._document = document
        self._draft: Callable[[], Tables] | None = None
        self._waiting: list[Callable[[Checked], object]] = []
        self._is_due = False
        self._task = Task(self)
        self._task.succeeded.connect(self._accept)
        self._task.ended.connect(self._start_if_due)
        self._pause = QTimer(self, singleShot=True)
        self._pause.timeout.connect(self._request)
        document.replaced.connect(self._forget)
        document.tables_changed.connect(self.end_draft)

    @property
    def is_current(self) -> bool:
        return self.latest.tables is self._document.tables

    def check_draft(self, draft: Callable[[], Tables]) -> None:
        """Checks the tables as they would be with the text being typed, once the typing pauses."""
        self._draft = draft
        self._pause.start(_TYPING_PAUSE_MILLISECONDS)

    def end_draft(self) -> None:
        self._draft = None
        self._pause.start(_REPAINT_MILLISECONDS)

    def when_current(self, then: Callable[[Checked], object]) -> None:
        self._document.settle()
        if self.is_current:
            then(self.latest)
        else:
            self._waiting.append(then)
            self.end_draft()

    def _forget(self) -> None:
        self._task.cancel()
        self._waiting.clear()
        self.latest = Checked()
        self.checked.emit()

    def _request(self) -> None:
        self._is_due = True
        self._start_if_due()

    def _start_if_due(self) -> None:
        if self._is_due and not self._task.is_running():
            self._is_due = False
            tables, draft = self._document.tables, self._draft
            if draft or not self.is_current:
                self._task.start(lambda _: check(draft() if draft else tables))

    def _accept(self, checked: Checked) -> None:
        self.latest = checked
        self.checked.emit()
        while self._waiting and self.is_current:
            self._waiting.pop(0)(checked)

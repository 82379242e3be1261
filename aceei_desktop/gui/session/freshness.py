"""Whether a run's market is still the one in the editor."""

from typing import Literal

from PySide6.QtCore import QObject, Signal

from aceei_desktop.files.project import Run
from aceei_desktop.gui.session.checker import Checker, Signature, signature
from aceei_desktop.gui.session.document import Document
from aceei_desktop.gui.tasks import Task
from aceei_desktop.market.model import Market

Standing = Literal["current", "relabelled", "out of date"]


class Freshness(QObject):
    changed = Signal()

    def __init__(self, document: Document, checker: Checker) -> None:
        super().__init__(document)
        self._document, self._checker = document, checker
        self._known: dict[int, tuple[Market, Signature]] = {}
        self._task = Task(self)
        self._task.succeeded.connect(self._accept)
        document.runs_changed.connect(self._sign_runs)
        checker.checked.connect(self.changed)

    def standing(self, run: Run) -> Standing:
        """A run is relabelled if only names, titles, instructors or rooms differ."""
        checked = self._checker.latest
        if checked.tables is None or id(run.market) not in self._known:
            return "current"
        _, own = self._known[id(run.market)]
        if checked.signature is None or checked.signature.fingerprint != own.fingerprint:
            return "out of date"
        return "current" if checked.signature == own else "relabelled"

    def _sign_runs(self) -> None:
        markets = {id(run.market): run.market for run in self._document.project.runs}
        known = self._known = {key: pair for key, pair in self._known.items() if key in markets}
        checked = self._checker.latest
        if checked.market and checked.signature and id(checked.market) in markets:
            known[id(checked.market)] = (checked.market, checked.signature)
        self._task.cancel()
        if len(known) < len(markets):
            self._task.start(
                lambda _: {key: known.get(key) or (m, signature(m)) for key, m in markets.items()}
            )

    def _accept(self, known: dict[int, tuple[Market, Signature]]) -> None:
        self._known = known
        self.changed.emit()

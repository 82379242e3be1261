"""Makes filtering a step of undo, as it is in a spreadsheet."""

from PySide6.QtCore import QEvent, QObject
from PySide6.QtWidgets import QLineEdit

from aceei_desktop.gui.session.history import History, Reveal, Step
from aceei_desktop.gui.widgets.bars import claims_undo


class FilterSteps(QObject):
    """Letters typed in a row are one step, and so are letters deleted in a row."""

    def __init__(self, box: QLineEdit, history: History, reveal: Reveal) -> None:
        super().__init__(box)
        self._box, self._history, self._reveal = box, history, reveal
        self._text = box.text()
        self._latest: Step[str] | None = None
        box.textEdited.connect(self._record)  # Comes before textChanged, and only from the user.
        box.textChanged.connect(self._remember)
        history.indexChanged.connect(self._end_step)
        box.installEventFilter(self)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        """Keeps the box from claiming Undo and Redo for its own text."""
        return claims_undo(event)

    def _record(self, text: str) -> None:
        step = self._latest
        if step and (len(text) > len(step.after)) == (len(step.after) > len(step.before)):
            step.after = text
        elif text != self._text:
            step = Step(self._history, "Filter", self._put, self._text, text, self._reveal)
            self._history.push(step)
            self._latest = step

    def _put(self, text: str) -> None:
        if text != self._box.text():  # Setting it again would move the cursor.
            self._box.setText(text)

    def _remember(self, text: str) -> None:
        self._text = text
        if self._latest and text != self._latest.after:
            self._end_step()

    def _end_step(self) -> None:
        self._latest = None

"""What Undo and Redo step through: edits, imports, filters, and changes to runs."""

from collections.abc import Callable
from typing import Generic, TypeVar

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

State = TypeVar("State")
Reveal = Callable[[], object]

UNDO_STEPS = 200


class History(QUndoStack):
    """`stepped` says what was undone or redone, and is blank for a new step."""

    stepped = Signal(str)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent, undoLimit=UNDO_STEPS)


class Step(QUndoCommand, Generic[State]):
    """`put` makes a state the present one. `reveal` shows its place when the step is undone or redone."""

    def __init__(
        self,
        history: History,
        label: str,
        put: Callable[[State], object],
        before: State,
        after: State,
        reveal: Reveal | None = None,
    ) -> None:
        super().__init__(label)
        self._history, self._put, self._reveal = history, put, reveal
        self.before, self.after = before, after
        self.was_undone = False

    def redo(self) -> None:
        self._go_to(self.after, "Redone")

    def undo(self) -> None:
        self.was_undone = True
        self._go_to(self.before, "Undone")

    def _go_to(self, state: State, verb: str) -> None:
        self._put(state)
        if self._reveal and self.was_undone:
            self._reveal()
        self._history.stepped.emit(f"{verb}: {self.text().lower()}." if self.was_undone else "")

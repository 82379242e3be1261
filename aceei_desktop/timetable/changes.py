"""Changes lie on top of an allocation, which stays as it was solved."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass
from itertools import zip_longest
from typing import Literal, NamedTuple

from aceei_desktop.market.allocation import Allocation

Schedules = Mapping[str, tuple[str, ...]]
"""Sorted section IDs, fixed ones included, by student ID."""


@dataclass(frozen=True, slots=True, kw_only=True)
class Move:
    """A placement has only `added`, a drop only `dropped`, and a move both. `note` says why.

    With `chair`, the added section takes this student even if it is full.
    """

    student: str
    dropped: str | None = None
    added: str | None = None
    note: str = ""
    chair: bool = False

    @property
    def kind(self) -> Literal["place", "move", "drop"]:
        return "place" if self.dropped is None else "drop" if self.added is None else "move"

    def applied_to(self, schedule: Iterable[str]) -> tuple[str, ...]:
        kept = {held for held in schedule if held != self.dropped}
        return tuple(sorted(kept if self.added is None else {*kept, self.added}))

    def __str__(self) -> str:
        return self.in_words(self.student)

    def in_words(self, who: str) -> str:
        return {
            "place": f"{who} placed in {self.added}",
            "move": f"{who} moved from {self.dropped} to {self.added}",
            "drop": f"{who} dropped from {self.dropped}",
        }[self.kind] + " with an added chair" * self.chair


Step = Literal[
    "rescue", "place", "fallback", "release", "balance", "hand", "edit", "request", "waitlist", "outside"
]
"""An "edit" is what an edit of the market forced; "outside" is what another program changed."""


@dataclass(frozen=True, slots=True)
class Change:
    """Moves that are made, and taken back, together: one placement, a swap or a chain."""

    moves: tuple[Move, ...]
    step: Step = "hand"

    def __str__(self) -> str:
        return "; ".join(map(str, self.moves))


class Objection(NamedTuple):
    """The registrar may overrule one that is not `blocking`."""

    code: str
    message: str
    blocking: bool


def schedules_after(allocation: Allocation, changes: Iterable[Change] = ()) -> dict[str, tuple[str, ...]]:
    """A student who came late starts with nothing, and one who left ends with nothing."""
    held = {student_id: placement.sections for student_id, placement in allocation.students.items()}
    for move in (move for change in changes for move in change.moves):
        held[move.student] = move.applied_to(held.get(move.student, ()))
    return held


def moves_between(student_id: str, old: Collection[str], new: Collection[str], note: str = "") -> list[Move]:
    dropped, added = sorted(set(old).difference(new)), sorted(set(new).difference(old))
    return [Move(student=student_id, dropped=d, added=a, note=note) for d, a in zip_longest(dropped, added)]

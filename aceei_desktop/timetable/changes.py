"""Changes lie on top of an allocation, which stays as it was solved."""

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Literal, NamedTuple

from aceei_desktop.market import schedules
from aceei_desktop.market.allocation import Allocation
from aceei_desktop.market.model import Market
from aceei_desktop.support.errors import InputError

Schedules = Mapping[str, tuple[str, ...]]
"""Sorted section IDs, fixed ones included, by student ID."""


@dataclass(frozen=True, slots=True, kw_only=True)
class Move:
    """A placement has only `added`, a drop only `dropped`, and a move both. `note` says why."""

    student: str
    dropped: str | None = None
    added: str | None = None
    note: str = ""

    @property
    def kind(self) -> Literal["place", "move", "drop"]:
        return "place" if self.dropped is None else "drop" if self.added is None else "move"

    def applied_to(self, schedule: Iterable[str]) -> tuple[str, ...]:
        kept = {held for held in schedule if held != self.dropped}
        return tuple(sorted(kept if self.added is None else {*kept, self.added}))

    def __str__(self) -> str:
        return {
            "place": f"{self.student} placed in {self.added}",
            "move": f"{self.student} moved from {self.dropped} to {self.added}",
            "drop": f"{self.student} dropped from {self.dropped}",
        }[self.kind]


Step = Literal["rescue", "place", "fallback", "release", "balance", "hand", "edit", "request", "waitlist"]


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
    held = {student_id: placement.sections for student_id, placement in allocation.students.items()}
    for move in (move for change in changes for move in change.moves):
        held[move.student] = move.applied_to(held[move.student])
    return held


def objections(market: Market, held: Schedules, enrolled: Mapping[str, int], move: Move) -> list[Objection]:
    """What speaks against one more move, given the schedules and head counts as they stand."""
    if mistake := _mistake(market, held, move):
        return [mistake]
    student = market.student(move.student)
    after = move.applied_to(held[student.id])
    found = []
    if move.added is not None:
        section = market.section(move.added)
        if enrolled.get(section.id, 0) >= section.capacity:
            found.append(
                Objection("full", f"{section.id} is full: its capacity is {section.capacity}.", True)
            )
        for pair in schedules.clashing_pairs(market, after):
            if section.id in pair:
                other = pair[pair[0] == section.id]
                found.append(Objection("clash", f"{section.id} clashes with {other}.", True))
        if not student.may_take(section):
            message = f"{section.id} is open only to {', '.join(section.open_to)}."
            found.append(Objection("closed", message, False))
    if move.dropped in student.fixed:
        found.append(Objection("fixed", f"{move.dropped} is a fixed seat.", False))
    broken_before = schedules.broken_rules(market, student, held[student.id])
    for rule in schedules.broken_rules(market, student, after):
        if rule.kind == "at least" and rule not in broken_before:
            found.append(Objection("requirement", f"{student.id} would no longer have {rule}.", False))
        elif rule.kind == "at most" and move.added is not None and rule.counts(section):
            found.append(Objection("limit", f"{student.id} would be past the limit of {rule}.", False))
    return found


def check_changes(market: Market, allocation: Allocation, changes: Iterable[Change]) -> None:
    """Refuse recorded changes unless each could be made, in its turn."""
    held = schedules_after(allocation)
    enrolled = Counter(allocation.enrolled)
    for number, move in enumerate((move for change in changes for move in change.moves), 1):
        if blocking := [
            found.message for found in objections(market, held, enrolled, move) if found.blocking
        ]:
            raise InputError(
                f"Change {number} by hand ({move}) cannot be made. {' '.join(blocking)} "
                "Remove that change, or use the market that the result was solved for."
            )
        enrolled.subtract(held[move.student])
        held[move.student] = move.applied_to(held[move.student])
        enrolled.update(held[move.student])


def _mistake(market: Market, held: Schedules, move: Move) -> Objection | None:
    if move.student not in market.student_index or move.student not in held:
        return Objection("unknown", f"There is no student {move.student}.", True)
    if move.added is None and move.dropped is None:
        return Objection("empty", "Choose a section to add or to drop.", True)
    for section_id in (move.added, *held[move.student]):
        if section_id is not None and section_id not in market.section_index:
            return Objection("unknown", f"There is no section {section_id}.", True)
    if move.dropped is not None and move.dropped not in held[move.student]:
        return Objection("not held", f"{move.student} is not in {move.dropped}.", True)
    if move.added in held[move.student]:
        return Objection("already held", f"{move.student} is already in {move.added}.", True)
    return None

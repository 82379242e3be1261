"""Who sits where, once the changes are laid over an allocation."""

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from aceei_desktop.market import schedules
from aceei_desktop.market.allocation import Allocation
from aceei_desktop.market.model import Market, Rule
from aceei_desktop.support.errors import InputError
from aceei_desktop.support.version import VERSION
from aceei_desktop.timetable.amendments import Amendment, Request
from aceei_desktop.timetable.changes import Change, Move, Objection, Schedules, Step, schedules_after
from aceei_desktop.timetable.own_columns import OwnColumn, leaving_unread
from aceei_desktop.timetable.policy import Finishing, FinishingNotes
from aceei_desktop.timetable.seating import Seating


@dataclass(frozen=True)
class Timetable:
    """`market` is the present one, and `allocation` is of `solved_market`. They differ only once amended.

    `changes` holds every change in order, those of the amendments too. `version` is of the program that
    solved it, and blank for another program. `own_columns` are the school rules that it did not know.
    """

    market: Market
    allocation: Allocation
    changes: tuple[Change, ...] = ()
    finishing: Finishing = field(default_factory=Finishing)
    notes: FinishingNotes = field(default_factory=FinishingNotes)
    amendments: tuple[Amendment, ...] = ()
    version: str = VERSION
    own_columns: tuple[OwnColumn, ...] = ()

    def as_read(self, market: Market) -> Market:
        """A market from a workbook, as it counts for this timetable."""
        return leaving_unread(market, self.own_columns)

    def as_of(self, count: int) -> "Timetable":
        """As it stood after this many amendments."""
        if count == len(self.amendments):
            return self
        changes = self.changes[: self.amendments[count].start]
        return replace(self, market=self.markets[count], changes=changes, amendments=self.amendments[:count])

    def amended(self, amendment: Amendment, changes: Iterable[Change], market: Market) -> "Timetable":
        amendments = (*self.amendments, replace(amendment, start=len(self.changes)))
        return replace(self, market=market, changes=(*self.changes, *changes), amendments=amendments)

    def changes_in(self, number: int) -> tuple[Change, ...]:
        """Those of an amendment, counted from 1. Number 0 gives those made before any."""
        starts = (0, *(amendment.start for amendment in self.amendments), len(self.changes))
        return self.changes[starts[number] : starts[number + 1]]

    @cached_property
    def markets(self) -> tuple[Market, ...]:
        """The market that was solved, then the market after each amendment."""
        markets = [self.market]
        for amendment in reversed(self.amendments):
            markets.append(amendment.edit.undone(markets[-1]))
        return tuple(reversed(markets))

    @property
    def solved_market(self) -> Market:
        return self.markets[0]

    @cached_property
    def waitlist(self) -> tuple[Request, ...]:
        """The first in line comes first."""
        waiting: dict[int, Request] = {}
        for amendment in self.amendments:
            for turn in amendment.left_waitlist:
                waiting.pop(turn, None)
            waiting |= {request.turn: request for request in amendment.joined_waitlist}
        return tuple(waiting[turn] for turn in sorted(waiting))

    @cached_property
    def chairs(self) -> Mapping[str, int]:
        """The added chairs in use, by section ID. One goes again as soon as a seat frees."""
        added = Counter(move.added for move in self.moves if move.chair)
        over = ((s.id, min(added[s.id], self.enrolled[s.id] - s.capacity)) for s in self.market.sections)
        return {section_id: count for section_id, count in over if count > 0}

    @cached_property
    def moves(self) -> tuple[Move, ...]:
        return tuple(move for change in self.changes for move in change.moves)

    @cached_property
    def schedules(self) -> Schedules:
        """Of the present market's students."""
        held = schedules_after(self.allocation, self.changes)
        return {student.id: held.get(student.id, ()) for student in self.market.students}

    @cached_property
    def rosters(self) -> Mapping[str, tuple[str, ...]]:
        """Student IDs, in the market's order, by section ID."""
        rosters: dict[str, list[str]] = {section.id: [] for section in self.market.sections}
        for student in self.market.students:
            for held in self.schedules[student.id]:
                rosters[held].append(student.id)
        return {section_id: tuple(roster) for section_id, roster in rosters.items()}

    @cached_property
    def enrolled(self) -> Mapping[str, int]:
        return {section_id: len(roster) for section_id, roster in self.rosters.items()}

    @cached_property
    def seats_left(self) -> NDArray[np.int64]:
        """In the order of the market's sections."""
        left = [s.capacity + self.chairs.get(s.id, 0) - self.enrolled[s.id] for s in self.market.sections]
        return np.array(left, dtype=np.int64)

    @cached_property
    def unmet(self) -> Mapping[str, tuple[Rule, ...]]:
        """The students who are below their minimum, with the requirements that each misses."""
        every = {student.id: self.unmet_by(student.id) for student in self.market.students}
        return {student_id: rules for student_id, rules in every.items() if rules}

    @cached_property
    def short(self) -> tuple[str, ...]:
        """The students who miss a requirement or hold nothing."""
        return tuple(s.id for s in self.market.students if s.id in self.unmet or not self.schedules[s.id])

    @cached_property
    def cancelled(self) -> frozenset[str]:
        """The present market's sections that were cancelled for their size, and not reopened since."""
        reopened = (section_id for amendment in self.amendments for section_id in amendment.reopened)
        cancelled = frozenset(self.allocation.cancelled).difference(reopened)
        return cancelled.intersection(self.market.section_index)

    @cached_property
    def below_minimum(self) -> tuple[str, ...]:
        """The sections that run with fewer than their Min students. One with no seats does not run."""
        running = (s for s in self.market.sections if s.capacity and s.id not in self.cancelled)
        return tuple(section.id for section in running if self.enrolled[section.id] < section.min_students)

    @cached_property
    def sections_on_offer(self) -> frozenset[str]:
        """Those with a seat that was not fixed beforehand."""
        seats = {section.id: section.capacity for section in self.market.sections}
        for student in self.market.students:
            for fixed in student.fixed:
                seats[fixed] -= 1
        return frozenset(section_id for section_id, left in seats.items() if left > 0)

    def unmet_by(self, student_id: str) -> tuple[Rule, ...]:
        broken = schedules.broken_rules(
            self.market, self.market.student(student_id), self.schedules[student_id]
        )
        return tuple(rule for rule in broken if rule.kind == "at least")

    def moves_of(self, student_id: str) -> tuple[Move, ...]:
        return tuple(move for move in self.moves if move.student == student_id)

    def step_of(self, student_id: str, section_id: str) -> Step | None:
        """The step that last gave the student this seat. None if it is theirs from the equilibrium."""
        return self._steps.get((student_id, section_id))

    def placed_by_hand(self, student_id: str, section_id: str) -> bool:
        return section_id in self.schedules[student_id] and self.step_of(student_id, section_id) == "hand"

    def objections(self, change: Change | Move) -> list[Objection]:
        """What speaks against one more change."""
        return self._seating.objections(change if isinstance(change, Change) else Change((change,)))

    def check(self) -> None:
        """Refuse a recorded timetable unless each change could be made, in its turn and in its market."""
        seating = Seating(self.solved_market, schedules_after(self.allocation), self.allocation.cancelled)
        seating.make_checked(self.changes_in(0))
        for number, amendment in enumerate(self.amendments, 1):
            if amendment.edit:
                seating = Seating(self.markets[number], seating.held, self.as_of(number).cancelled)
            seating.make_checked(self.changes_in(number), amendment.start + 1)
            if amendment.edit and (stray := _stray_seat(seating)):
                raise InputError(f"After amendment {number}, {stray}. Use the market that it was made with.")

    @cached_property
    def _seating(self) -> Seating:
        return Seating(self.market, self.schedules, self.cancelled)

    @cached_property
    def _steps(self) -> Mapping[tuple[str, str | None], Step]:
        steps = {(move.student, move.added): change.step for change in self.changes for move in change.moves}
        solved = self.allocation.students
        return {
            (student_id, added): step
            for (student_id, added), step in steps.items()
            if student_id not in solved or added not in solved[student_id].sections
        }


def _stray_seat(seating: Seating) -> str:
    for student_id, schedule in seating.held.items():
        for held in schedule:
            if student_id not in seating.market.student_index or held not in seating.market.section_index:
                return f"{student_id} is in {held}, though one of them is not in the market"
    return ""

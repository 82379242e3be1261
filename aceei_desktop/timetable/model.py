"""Who sits where, once the changes are laid over an allocation."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from aceei_desktop.market import schedules
from aceei_desktop.market.allocation import Allocation
from aceei_desktop.market.model import Market, Rule
from aceei_desktop.timetable.changes import Change, Move, Objection, Schedules, objections, schedules_after
from aceei_desktop.timetable.policy import Finishing, FinishingNotes


@dataclass(frozen=True)
class Timetable:
    market: Market
    allocation: Allocation
    changes: tuple[Change, ...] = ()
    finishing: Finishing = field(default_factory=Finishing)
    notes: FinishingNotes = field(default_factory=FinishingNotes)

    @cached_property
    def moves(self) -> tuple[Move, ...]:
        return tuple(move for change in self.changes for move in change.moves)

    @cached_property
    def schedules(self) -> Schedules:
        return schedules_after(self.allocation, self.changes)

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
        return np.array([s.capacity - self.enrolled[s.id] for s in self.market.sections], dtype=np.int64)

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
        return frozenset(self.allocation.cancelled)

    @cached_property
    def below_minimum(self) -> tuple[str, ...]:
        """The sections that run with fewer than their Min students."""
        running = (section for section in self.market.sections if section.id not in self.cancelled)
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

    def placed_by_hand(self, student_id: str, section_id: str) -> bool:
        solved = self.allocation.students[student_id].sections
        return section_id in self.schedules[student_id] and section_id not in solved

    def objections(self, move: Move) -> list[Objection]:
        return objections(self.market, self.schedules, self.enrolled, move)

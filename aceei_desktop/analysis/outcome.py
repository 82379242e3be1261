"""Who sits where, once the changes by hand are laid over an allocation."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from aceei_desktop.analysis.audit.choices import Catalogue
from aceei_desktop.analysis.audit.kernels.arrays import Ints
from aceei_desktop.analysis.changes import Change, Objection, Schedules, objections, schedules_after
from aceei_desktop.market import schedules
from aceei_desktop.market.allocation import Allocation
from aceei_desktop.market.model import Market, Rule


@dataclass(frozen=True, eq=False)
class Outcome:
    market: Market
    allocation: Allocation
    changes: tuple[Change, ...] = ()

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
    def seats_left(self) -> Ints:
        """In the order of the market's sections."""
        return np.array([s.capacity - self.enrolled[s.id] for s in self.market.sections], dtype=np.int64)

    @cached_property
    def unmet(self) -> Mapping[str, tuple[Rule, ...]]:
        """The students who are below their minimum, with the requirements that each misses."""
        every = {student.id: self.unmet_by(student.id) for student in self.market.students}
        return {student_id: rules for student_id, rules in every.items() if rules}

    @cached_property
    def catalogue(self) -> Catalogue:
        return Catalogue(self.market, self.allocation.prices)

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

    def changes_of(self, student_id: str) -> tuple[Change, ...]:
        return tuple(change for change in self.changes if change.student == student_id)

    def placed_by_hand(self, student_id: str, section_id: str) -> bool:
        solved = self.allocation.students[student_id].sections
        return section_id in self.schedules[student_id] and section_id not in solved

    def objections(self, change: Change) -> list[Objection]:
        return objections(self.market, self.schedules, self.enrolled, change)

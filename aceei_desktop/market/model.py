"""An immutable market, free of errors. See `units` for the scale of each number."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from aceei_desktop.market.sections import Section, clash_matrix
from aceei_desktop.market.units import CREDIT_SCALE, TICKS

RuleKind = Literal["at most", "at least"]
RuleUnit = Literal["courses", "credits"]


class Pair(NamedTuple):
    """Two different sections, and what holding both adds to utility."""

    first: str
    second: str
    adjustment: int


@dataclass(frozen=True, slots=True)
class Student:
    """`bids` maps section IDs to positive weights; a bid on a closed or fixed section has no effect."""

    id: str
    name: str = ""
    group: str = ""
    budget: Fraction = Fraction(1)
    max_courses: int | None = None
    max_credits: int | None = None
    min_credits: int | None = None
    bids: Mapping[str, int] = field(default_factory=dict)
    pairs: tuple[Pair, ...] = ()
    fixed: tuple[str, ...] = ()

    def may_take(self, section: Section) -> bool:
        return not section.open_to or self.group in section.open_to


@dataclass(frozen=True, slots=True)
class Rule:
    """`amount` is whole courses or hundredths of a credit. An empty list of names means all."""

    kind: RuleKind
    amount: int
    unit: RuleUnit
    sections: tuple[str, ...] = ()
    students: tuple[str, ...] = ()

    def binds(self, student: Student) -> bool:
        return not self.students or student.id in self.students or student.group in self.students

    def counts(self, section: Section) -> int:
        """What holding this section adds toward `amount`."""
        if self.sections and {section.id, section.course, *section.tags}.isdisjoint(self.sections):
            return 0
        return 1 if self.unit == "courses" else section.credits

    def allows(self, total: int) -> bool:
        return total <= self.amount if self.kind == "at most" else total >= self.amount

    def __str__(self) -> str:
        amount = self.amount if self.unit == "courses" else self.amount / CREDIT_SCALE
        among = f" from {', '.join(self.sections)}" if self.sections else ""
        return f"{self.kind} {amount:.10g} {self.unit[:-1] if amount == 1 else self.unit}{among}"


@dataclass(frozen=True)
class Market:
    sections: tuple[Section, ...]
    students: tuple[Student, ...]
    rules: tuple[Rule, ...] = ()

    @cached_property
    def section_index(self) -> Mapping[str, int]:
        return {section.id: index for index, section in enumerate(self.sections)}

    @cached_property
    def student_index(self) -> Mapping[str, int]:
        return {student.id: index for index, student in enumerate(self.students)}

    @cached_property
    def clashes(self) -> NDArray[np.bool_]:
        """Whether two different sections clash, by their positions in `sections`."""
        return clash_matrix(self.sections)

    @cached_property
    def smallest_budget(self) -> Fraction:
        return min((student.budget for student in self.students), default=Fraction(1))

    def section(self, section_id: str) -> Section:
        return self.sections[self.section_index[section_id]]

    def student(self, student_id: str) -> Student:
        return self.students[self.student_index[student_id]]

    def rules_of(self, student: Student) -> tuple[Rule, ...]:
        """The student's own load limits, as rules, then the market's rules that bind them."""
        loads: tuple[tuple[RuleKind, int | None, RuleUnit], ...] = (
            ("at most", student.max_courses, "courses"),
            ("at most", student.max_credits, "credits"),
            ("at least", student.min_credits, "credits"),
        )
        own = (Rule(kind, amount, unit) for kind, amount, unit in loads if amount is not None)
        return (*own, *(rule for rule in self.rules if rule.binds(student)))

    def base_budget(self, student: Student) -> int:
        """The student's Budget in ticks."""
        return round(student.budget * TICKS / self.smallest_budget)

    def money(self, ticks: float) -> float:
        """Ticks in the school's own Budget unit, for display."""
        return ticks * float(self.smallest_budget) / TICKS

    def with_students(self, students: Iterable[Student]) -> "Market":
        market = Market(self.sections, tuple(students), self.rules)
        vars(market).update(section_index=self.section_index, clashes=self.clashes)
        return market

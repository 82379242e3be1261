"""Which rules bind each student, in a form that is quick to test many times."""

from collections import defaultdict
from functools import cached_property
from typing import NamedTuple

import numpy as np

from aceei_desktop.market.model import Market, Rule, Student


class Bound(NamedTuple):
    """A rule, and what each section counts toward it. `column` is blank for a rule of the Rules table."""

    rule: Rule
    counts: dict[str, int]
    column: str

    def __str__(self) -> str:
        return f"{self.rule} ({self.column or 'a rule'})"


class Rulebook:
    def __init__(self, market: Market) -> None:
        self.market = market
        self._counts: dict[tuple[object, ...], dict[str, int]] = {}
        self._known: dict[tuple[object, ...], tuple[list[Bound], list[Bound]]] = {}
        self._naming: defaultdict[str | None, list[Rule]] = defaultdict(list)
        for rule in market.rules:
            for name in rule.students or (None,):
                self._naming[name].append(rule)

    def of(self, student: Student) -> tuple[list[Bound], list[Bound]]:
        """The student's limits, and their requirements."""
        named = student.id if student.id in self._naming else None
        loads = student.loads
        key = (named, student.groups, *loads.values())
        if key not in self._known:
            bounds = list(map(self.bound, loads.values(), loads))
            rules = (rule for name in (None, *student.groups, named) for rule in self._naming.get(name, ()))
            bounds += map(self.bound, dict.fromkeys(rules))
            self._known[key] = (
                [bound for bound in bounds if bound.rule.kind == "at most"],
                [bound for bound in bounds if bound.rule.kind == "at least"],
            )
        return self._known[key]

    def bound(self, rule: Rule, column: str = "") -> Bound:
        key = (rule.unit, rule.sections)
        if key not in self._counts:
            self._counts[key] = {section.id: rule.counts(section) for section in self.market.sections}
        return Bound(rule, self._counts[key], column)

    @cached_property
    def bit(self) -> dict[str, int]:
        return {section.id: 1 << index for index, section in enumerate(self.market.sections)}

    @cached_property
    def excludes(self) -> dict[str, int]:
        """For each section, the bits of itself and of those that it clashes with."""
        packed = np.packbits(self.market.clashes, axis=1, bitorder="little")
        return {
            section: int.from_bytes(row.tobytes(), "little") | bit
            for (section, bit), row in zip(self.bit.items(), packed, strict=True)
        }

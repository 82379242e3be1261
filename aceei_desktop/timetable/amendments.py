"""The history of a published timetable: who changed it, when and why, and how to get back."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime
from typing import Literal, TypeVar

from aceei_desktop.market.model import Market, Quota, Rule, Student
from aceei_desktop.market.sections import Section
from aceei_desktop.support.errors import InputError

Item = TypeVar("Item", Section, Student)


@dataclass(frozen=True, slots=True)
class Request:
    """The drop is made only if the add is. `turn` is its place on the waitlist, the lowest first."""

    student: str
    drop: str | None = None
    add: str | None = None
    turn: int = 0

    def __str__(self) -> str:
        if self.drop and self.add:
            return f"{self.add} in place of {self.drop}"
        return f"add {self.add}" if self.add else f"drop {self.drop}"


Verdict = Literal["granted", "waitlisted", "refused"]


@dataclass(frozen=True, slots=True)
class Answer:
    """`reason` is a whole sentence."""

    request: Request
    verdict: Verdict
    reason: str = ""


@dataclass(frozen=True, kw_only=True)
class Edit:
    """What a market was before an edit, wherever the edit changed it. It is false if nothing changed.

    By ID, None stands for a section or a student that the edit added, and `*_rows` give the places of those
    that it removed. `rules` and `quotas` are None if it left them alone.
    """

    sections: Mapping[str, Section | None] = field(default_factory=dict)
    students: Mapping[str, Student | None] = field(default_factory=dict)
    section_rows: Mapping[str, int] = field(default_factory=dict)
    student_rows: Mapping[str, int] = field(default_factory=dict)
    rules: tuple[Rule, ...] | None = None
    quotas: tuple[Quota, ...] | None = None

    def __post_init__(self) -> None:
        for name, earlier in (*self.sections.items(), *self.students.items()):
            if earlier and earlier.id != name:
                raise InputError(f"The earlier state of {name} has another ID, {earlier.id}.")

    @classmethod
    def between(cls, old: Market, new: Market) -> "Edit":
        """A new order of rows is no edit."""
        return cls(
            sections=_earlier(old.sections, new.sections),
            students=_earlier(old.students, new.students),
            section_rows={
                name: row for name, row in old.section_index.items() if name not in new.section_index
            },
            student_rows={
                name: row for name, row in old.student_index.items() if name not in new.student_index
            },
            rules=None if Counter(old.rules) == Counter(new.rules) else old.rules,
            quotas=None if Counter(old.quotas) == Counter(new.quotas) else old.quotas,
        )

    def __bool__(self) -> bool:
        return self != Edit()

    def undone(self, market: Market) -> Market:
        if not self:
            return market
        sections = _restored(market.sections, self.sections, self.section_rows)
        known = {section.id for section in sections}
        students = _restored(market.students, self.students, self.student_rows)
        rules = market.rules if self.rules is None else self.rules
        earlier = Market(sections, students, rules, market.quotas if self.quotas is None else self.quotas)
        # Undone on the wrong market, it must still give a sound one, for the audit to find fault with.
        doubtful = students if None in self.sections.values() else filter(None, self.students.values())
        named = {name for s in doubtful for name in (*s.bids, *s.fixed, *(n for p in s.pairs for n in p[:2]))}
        return earlier.without(named - known)


@dataclass(frozen=True, kw_only=True)
class Amendment:
    """Its changes are those of the timetable from `start` up to the next amendment's.

    `what` has a sentence for each thing done. `reopened` lists the cancelled sections that run after all.
    `left_waitlist` holds turns; a request that joins with the turn of another takes its place.
    """

    who: str
    when: datetime
    why: str = ""
    what: tuple[str, ...] = ()
    start: int = 0
    edit: Edit = field(default_factory=Edit)
    reopened: tuple[str, ...] = ()
    answers: tuple[Answer, ...] = ()
    joined_waitlist: tuple[Request, ...] = ()
    left_waitlist: tuple[int, ...] = ()


def _earlier(old: Sequence[Item], new: Sequence[Item]) -> dict[str, Item | None]:
    before, after = {item.id: item for item in old}, {item.id: item for item in new}
    return {name: before.get(name) for name in before | after if not _same(before.get(name), after.get(name))}


def _same(old: Item | None, new: Item | None) -> bool:
    if old == new:
        return True
    return isinstance(old, Student) and isinstance(new, Student) and _in_order(old) == _in_order(new)


def _in_order(student: Student) -> Student:
    return replace(student, pairs=tuple(sorted(student.pairs)), fixed=tuple(sorted(student.fixed)))


def _restored(
    items: Sequence[Item], earlier: Mapping[str, Item | None], rows: Mapping[str, int]
) -> tuple[Item, ...]:
    restored = [old for item in items if (old := earlier.get(item.id, item)) is not None]
    present = {item.id for item in items}
    for name in sorted(earlier.keys() - present, key=lambda name: (rows.get(name, 0), name)):
        if (old := earlier[name]) is not None:
            restored.insert(rows.get(name, 0), old)
    return tuple(restored)

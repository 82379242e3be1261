"""Resampled population: a student's classmates, drawn again with replacement."""

import random
from collections import Counter
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import chain, count, islice

from aceei_desktop.market.model import Market, Quota, Rule, Student
from aceei_desktop.market.sections import Section


class Population:
    """Keeps the copies that it makes, since making them is most of the work."""

    def __init__(self, market: Market) -> None:
        self._market, self._names = market, sorted(market.student_index)
        self._taken = {*self._names, *(group for student in market.students for group in student.groups)}
        self._taken.update(name for rule in market.rules for name in rule.students)
        self._taken.update(name for quota in market.quotas for name in quota.students)
        self._copies: dict[tuple[str, int], list[Student]] = {}
        self._has_fixed = any(student.fixed for student in market.students)

    def resample(self, kept: Collection[str], seed: int) -> Market:
        """Each student not in `kept` gives way to one drawn from those not in `kept`.

        A student drawn again gets a new ID, and so a lottery draw of their own. Every copy keeps its fixed
        seats, and capacities and quotas follow, so the seats left for bidding are the same in every sample.
        """
        market, staying, dice = self._market, set(kept), random.Random(f"population:{seed}")
        others = [name for name in self._names if name not in staying]
        times = Counter([*(others[int(dice.random() * len(others))] for _ in others), *kept])
        drawn = {name: self._drawn(name, times[name]) for name in self._names if name in times}
        students = list(chain.from_iterable(drawn.values()))
        if not (self._has_fixed or market.rules or market.quotas):
            return market.with_students(students)

        now_named = {group: [group] for student in students for group in student.groups}
        now_named |= {name: [student.id for student in copies] for name, copies in drawn.items()}
        sections, rules = _refitted(market, students), tuple(_rules(market.rules, now_named))
        quotas = tuple(_quotas(market, sections, students, now_named))
        if (sections, rules, quotas) == (market.sections, market.rules, market.quotas):
            return market.with_students(students)
        return Market(sections, tuple(students), rules, quotas)

    def _drawn(self, name: str, times: int) -> list[Student]:
        if (name, times) not in self._copies:
            original = self._market.student(name)
            new_ids = (new for number in count(2) if (new := f"{name} #{number}") not in self._taken)
            self._copies[name, times] = [
                original,
                *(replace(original, id=new) for new in islice(new_ids, times - 1)),
            ]
        return self._copies[name, times]


def _refitted(market: Market, students: Sequence[Student]) -> tuple[Section, ...]:
    extra = Counter(held for student in students for held in student.fixed)
    extra.subtract(held for student in market.students for held in student.fixed)
    return tuple(
        replace(section, capacity=section.capacity + extra[section.id]) if extra[section.id] else section
        for section in market.sections
    )


def _renamed(names: Sequence[str], now_named: Mapping[str, Sequence[str]]) -> tuple[str, ...]:
    return tuple(new for name in names for new in now_named.get(name, ()))


def _rules(rules: Sequence[Rule], now_named: Mapping[str, Sequence[str]]) -> Iterator[Rule]:
    """A rule that is left naming nobody goes, since an empty list would mean everybody."""
    for rule in rules:
        if (names := _renamed(rule.students, now_named)) or not rule.students:
            yield replace(rule, students=names)


def _quotas(
    market: Market,
    sections: Sequence[Section],
    students: Sequence[Student],
    now_named: Mapping[str, Sequence[str]],
) -> Iterator[Quota]:
    """Seats that are left reserved for nobody stay closed to everybody."""
    for quota in market.quotas:
        names = _renamed(quota.students, now_named)
        covered = {section.id: section.capacity for section in sections if quota.covers(section)}
        before = [
            student for student in market.students if student.fixed and student.is_among(quota.students)
        ]
        has_members = bool(names or not quota.students)
        after = [student for student in students if student.fixed and has_members and student.is_among(names)]
        was, now = (sum(held in covered for own in side for held in own.fixed) for side in (before, after))
        seats = max(0, quota.seats + now - was)
        if has_members:
            yield replace(quota, seats=seats, students=names)
        elif quota.kind == "reserved":
            yield replace(quota, kind="at most", seats=max(0, sum(covered.values()) - seats), students=())

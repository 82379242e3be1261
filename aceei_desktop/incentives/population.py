"""Resampled population: a student's classmates, drawn again with replacement."""

import random
from collections import Counter
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import replace

from aceei_desktop.market.model import Market, Quota, Rule, Student
from aceei_desktop.market.sections import Section


def resample(market: Market, kept: Collection[str], seed: int) -> Market:
    """Each student not in `kept` gives way to one drawn from those not in `kept`.

    A student drawn again gets a new ID, and so a lottery draw of their own. Every copy keeps its fixed
    seats, and capacities and quotas follow, so the seats left for bidding are the same in every sample.
    """
    others = sorted(market.student_index.keys() - set(kept))
    dice = random.Random(f"population:{seed}")
    times = Counter(others[int(dice.random() * len(others))] for _ in others) + Counter(kept)
    taken = {*market.student_index, *(group for student in market.students for group in student.groups)}
    taken.update(name for rule in market.rules for name in rule.students)
    taken.update(name for quota in market.quotas for name in quota.students)

    students: list[Student] = []
    copies = {}
    for name in sorted(times):
        original, new_ids = market.student(name), _new_ids(name, taken)
        drawn = [original, *(replace(original, id=next(new_ids)) for _ in range(times[name] - 1))]
        copies[name] = [student.id for student in drawn]
        students += drawn

    now_named = {group: [group] for student in students for group in student.groups} | copies
    sections, rules = _refitted(market, students), tuple(_rules(market.rules, now_named))
    quotas = tuple(_quotas(market, sections, students, now_named))
    if (sections, rules, quotas) == (market.sections, market.rules, market.quotas):
        return market.with_students(students)
    return Market(sections, tuple(students), rules, quotas)


def _new_ids(name: str, taken: set[str]) -> Iterator[str]:
    number = 1
    while True:
        number += 1
        if (new_id := f"{name} #{number}") not in taken:
            taken.add(new_id)
            yield new_id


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

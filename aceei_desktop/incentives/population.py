"""Resampled population: a student's classmates, drawn again with replacement."""

import random
from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import replace

from aceei_desktop.market.model import Market, Rule, Student
from aceei_desktop.market.sections import Section


def resample(market: Market, kept: Collection[str], seed: int) -> Market:
    """Each student not in `kept` gives way to one drawn from those not in `kept`.

    A student drawn again gets a new ID, and so a lottery draw of their own. Every copy keeps its fixed
    seats, and capacities follow, so the seats left for bidding are the same in every sample.
    """
    others = sorted(market.student_index.keys() - set(kept))
    dice = random.Random(f"population:{seed}")
    times = Counter(others[int(dice.random() * len(others))] for _ in others) + Counter(kept)
    taken = {*market.student_index, *(student.group for student in market.students)}
    taken.update(name for rule in market.rules for name in rule.students)

    students: list[Student] = []
    copies = defaultdict(list)
    for name in sorted(times):
        original, new_ids = market.student(name), _new_ids(name, taken)
        drawn = [original, *(replace(original, id=next(new_ids)) for _ in range(times[name] - 1))]
        copies[name] = [student.id for student in drawn]
        students += drawn

    sections, rules = _refitted(market, students), tuple(_renamed(market.rules, students, copies))
    if (sections, rules) == (market.sections, market.rules):
        return market.with_students(students)
    return Market(sections, tuple(students), rules)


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


def _renamed(
    rules: Sequence[Rule], students: Sequence[Student], copies: Mapping[str, Sequence[str]]
) -> Iterator[Rule]:
    """A rule that is left naming nobody goes, since an empty list would mean everybody."""
    groups = {student.group for student in students}
    for rule in rules:
        names = [new for name in rule.students for new in copies.get(name, [name] if name in groups else [])]
        if names or not rule.students:
            yield replace(rule, students=tuple(names))

"""The paper's examples with other names, weights and idle sections."""

import random
from dataclasses import replace

from aceei_desktop.market.model import Market, Student
from aceei_desktop.market.sections import Section


def disguised(example, seed):
    """Returns the market, and the ID of the student who can gain. Each student's order of bids stays."""
    dice, market = random.Random(seed), example.market
    names = iter(f"{number:03}" for number in dice.sample(range(1000), 60))
    ids = {old: next(names) for old in (*market.section_index, *market.student_index)}
    sections = [Section(ids[section.id], section.capacity) for section in market.sections]
    students = []
    for student in market.students:
        weights = sorted(dice.sample(range(1000, 200_000, 500), len(student.bids)), reverse=True)
        ordered = sorted(student.bids, key=student.bids.get, reverse=True)
        bids = {ids[bid]: weight for bid, weight in zip(ordered, weights, strict=True)}
        students.append(replace(student, id=ids[student.id], bids=bids))
    for _ in range(dice.randint(3, 12)):
        sections.append(idle := Section(next(names), dice.randint(1, 9)))
        if dice.random() < 0.4:
            students.append(Student(next(names), budget=students[0].budget, bids={idle.id: 50_000}))
    dice.shuffle(sections)
    dice.shuffle(students)
    return Market(tuple(sections), tuple(students)), ids[example.student]

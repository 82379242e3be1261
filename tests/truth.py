"""Small random markets with every kind of rule, and brute force to judge them by."""

import random
from datetime import date
from fractions import Fraction
from itertools import combinations

from aceei_desktop.market import schedules
from aceei_desktop.market.model import Market, Pair, Rule, Student
from aceei_desktop.market.sections import Meeting, Section


def random_market(seed, students=6, sections=8):
    rng = random.Random(seed)
    offered = tuple(_random_section(rng, f"C{index}", sections, students) for index in range(sections))
    ids = [section.id for section in offered]
    rules = tuple(
        Rule(
            kind=rng.choice(["at most", "at least"]),
            amount=rng.randint(1, 3) * (1 if unit == "courses" else 100),
            unit=unit,
            sections=rng.choice([(), ("x",), ("y", ids[0])]),
            students=rng.choice([(), ("junior",), ("S0", "senior")]),
        )
        for unit in rng.choices(["courses", "credits"], k=rng.randint(0, 3))
    )
    market = Market(offered, (), rules)
    seats = {section.id: section.capacity for section in offered}
    people = []
    while len(people) < students:
        student = _random_student(rng, f"S{len(people)}", ids)
        if schedules.is_valid(market, student, student.fixed) and all(seats[s] for s in student.fixed):
            seats.update({held: seats[held] - 1 for held in student.fixed})
            people.append(student)
    return market.with_students(people)


def _random_section(rng, section_id, sections, students):
    start = rng.choice([540, 570, 600, 660])
    return Section(
        id=section_id,
        capacity=rng.randint(0, max(2, students // 2)),
        course=f"K{rng.randrange(2 * sections)}",
        credits=rng.choice([0, 50, 100, 100, 150, 300]),
        terms=rng.choice([(), (), ("Fall",), ("Spring",), ("Fall", "Spring")]),
        meetings=tuple(
            Meeting(day, start, start + 60) for day in sorted(rng.sample(range(5), rng.randint(0, 2)))
        ),
        starts=rng.choice([None, None, date(2027, 3, 1)]),
        ends=rng.choice([None, date(2027, 3, 1), date(2027, 6, 1)]),
        tags=rng.choice([(), ("x",), ("y",), ("x", "y")]),
        open_to=rng.choice([(), (), (), (), ("senior",)]),
    )


def _random_student(rng, student_id, ids):
    top = rng.choice([3, 100_000])
    group = rng.choice(["junior", "senior"])
    return Student(
        id=student_id,
        group=group,
        budget=Fraction(5 if group == "senior" else 4),
        max_courses=rng.choice([None, 1, 2, 3, 4]),
        max_credits=rng.choice([None, None, 200, 450]),
        min_credits=rng.choice([None, None, 100, 300]),
        bids={bid: rng.randint(1, top) for bid in rng.sample(ids, rng.randint(0, len(ids)))},
        pairs=tuple(
            Pair(*rng.sample(ids, 2), rng.randint(-top, top)) for _ in range(rng.choice([0, 0, 1, 4]))
        ),
        fixed=tuple(rng.sample(ids, rng.choice([0, 0, 0, 1]))),
    )


def all_schedules(market, student, among=None):
    """Every valid schedule, optionally from the given sections and the student's fixed ones alone."""
    options = [bid for bid in schedules.choosable(market, student) if among is None or bid in among]
    for size in range(len(options) + 1):
        for chosen in combinations(options, size):
            schedule = tuple(sorted((*student.fixed, *chosen)))
            if schedules.is_valid(market, student, schedule):
                yield schedule


def best_merit(market, student, prices=None, budget=0, among=None):
    return max(
        schedules.merit(market, student, schedule)
        for schedule in all_schedules(market, student, among)
        if prices is None or schedules.cost(student, schedule, prices) <= budget
    )

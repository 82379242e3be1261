"""Small random markets with every kind of rule, and brute force to judge them by."""

import random
from dataclasses import replace
from datetime import date
from fractions import Fraction
from itertools import combinations

from aceei_desktop.market import schedules
from aceei_desktop.market.model import Market, Pair, Quota, Rule, Student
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
    return _with_students(Market(offered, (), rules), students, lambda name: _random_student(rng, name, ids))


def random_school(seed, students=6, sections=9):
    """A random market that also has links, eligibility, periods, Min courses and quotas.

    Links come tidy (a lecture, with labs and tutorials) or tangled (chains, cycles, shared parts).
    """
    rng = random.Random(f"school {seed}")
    plain = random_market(seed, 0, sections)
    offered = [
        replace(
            section,
            capacity=rng.randint(rng.random() > 0.1, max(2, students // 2 + 1)),
            meetings=section.meetings[:1],
            periods=rng.choice([(), (), (), ("P1",), ("P2",), ("P1", "P3")]),
            instructor=rng.choice(["", "Teacher 1", "Teacher 2", "Teacher 1; Teacher 2"]),
            prerequisites=rng.choice([()] * 7 + [("Past 1",), ("Past 1", "Past 2")]),
            open_to=rng.choice([()] * 7 + [("senior",), ("red", "junior")]),
        )
        for section in plain.sections
    ]
    for link in rng.choice([[], [_link_parts], [_link_parts], [_tangle], [_link_parts, _tangle]]):
        link(rng, offered)
    ids = [section.id for section in offered]

    def student(name):
        drawn = _random_student(rng, name, ids)
        return replace(
            drawn,
            bids=dict(list(drawn.bids.items())[: rng.choice([3, sections])]),
            min_courses=rng.choice([None, None, None, 1, 2]),
            also_in=rng.choice([(), ("red",), ("red", "blue")]),
            completed=rng.choice([(), ("Past 1",), ("Past 1", "Past 2"), (rng.choice(offered).course,)]),
        )

    market = _with_students(Market(tuple(offered), (), plain.rules), students, student)
    quotas = [_random_quota(rng, f"Q{index}", ids) for index in range(rng.randint(0, 3))]
    while not _has_room_for_fixed(market := replace(market, quotas=tuple(quotas))):
        quotas.pop()
    return market


def _link_parts(rng, offered):
    at = 0
    while len(offered) - at >= 3:
        course, counts = f"L{at}", [rng.randint(1, 2), *rng.choices([1, 2, 3], k=rng.randint(1, 2))]
        lectures, is_tied = [section.id for section in offered[at : at + counts[0]]], rng.random() < 0.4
        for part, count in enumerate(counts):
            credits = rng.choice([0, 0, 50]) if part else 100
            for _ in range(min(count, len(offered) - at)):
                names = [rng.choice(lectures) if is_tied else course]
                if not part:
                    names = [f"{course}.{other}" for other in range(1, len(counts))]
                name = f"{course}.{part}" if part else course
                offered[at] = replace(offered[at], course=name, credits=credits, take_with=tuple(names))
                at += 1


def _tangle(rng, offered):
    for at in rng.sample(range(len(offered)), rng.randint(1, (len(offered) + 1) // 2)):
        names = [name for other in offered if other is not offered[at] for name in (other.id, other.course)]
        chosen = (rng.choice(rng.choice([names or ["x"], ["x", "y"]])) for _ in range(rng.randint(1, 2)))
        offered[at] = replace(offered[at], take_with=tuple(dict.fromkeys(chosen)))


def _random_quota(rng, name, ids):
    kind = rng.choice(["at most", "at most", "reserved"])
    groups = [("junior",), ("red",), ("S0", "senior")] + [(), ()] * (kind == "at most")
    covered = rng.choice([("x",), ("Teacher 1",), (ids[0],), tuple(rng.sample(ids, min(3, len(ids))))])
    return Quota(name, kind, rng.randint(kind == "reserved", 3), covered, rng.choice(groups))


def _has_room_for_fixed(market):
    return all(
        sum(limit.used_by(student.id, student.fixed) for student in market.students) <= limit.seats
        for limit in market.quota_limits
    )


def _with_students(market, students, draw):
    seats = {section.id: section.capacity for section in market.sections}
    people = []
    while len(people) < students:
        student = draw(f"S{len(people)}")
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


def seat_prices(market, student, prices, quota_prices):
    """What each section costs this student."""
    counted = [limit for limit in market.quota_limits if student.id in limit.students]
    return {
        section: price + sum(quota_prices.get(q.name, 0) for q in counted if section in q.sections)
        for section, price in prices.items()
    }


def best_merit(market, student, prices=None, budget=0, among=None, quota_prices=None):
    if prices is not None:
        prices = seat_prices(market, student, prices, quota_prices or {})
    return max(
        schedules.merit(market, student, schedule)
        for schedule in all_schedules(market, student, among)
        if prices is None or schedules.cost(student, schedule, prices) <= budget
    )


def on_offer(market, student, other, held, prices, quota_prices, rule):
    """The sections from which `student` may pick when looking at what `other` holds."""
    own, theirs = (seat_prices(market, each, prices, quota_prices) for each in (student, other))
    seats = {section for section in held if section not in other.fixed and own[section] <= theirs[section]}
    return seats | {section for section, price in own.items() if price == 0 and rule == "contested"}


def equilibrium_faults(market, allocation):
    """Each way in which the allocation is not what "cleared" promises."""
    prices, quota_prices, placed = allocation.prices, allocation.quota_prices, allocation.students
    goods = [(s.id, allocation.enrolled[s.id], s.capacity, prices[s.id]) for s in market.sections]
    for limit in market.quota_limits:
        used = sum(limit.used_by(name, placement.sections) for name, placement in placed.items())
        goods.append((limit.name, used, limit.seats, quota_prices[limit.name]))
    for name, used, seats, price in goods:
        if used > seats or (price > 0 and used < seats):
            yield "over" if used > seats else "priced and spare", name
    for student in market.students:
        own = placed[student.id]
        merit = schedules.merit(market, student, own.sections)
        charged = seat_prices(market, student, prices, quota_prices)
        cost = schedules.cost(student, own.sections, charged)
        if not schedules.is_valid(market, student, own.sections) or cost > own.budget:
            yield "not allowed", student.id
        better = [s for s in all_schedules(market, student) if schedules.merit(market, student, s) > merit]
        if any(schedules.cost(student, schedule, charged) <= own.budget for schedule in better):
            yield "not best", student.id
        for other in market.students if allocation.settings.envy != "none" else ():
            if placed[other.id].initial_budget < own.initial_budget:
                held, rule = placed[other.id].sections, allocation.settings.envy
                among = on_offer(market, student, other, held, prices, quota_prices, rule)
                if any(map(among.union(student.fixed).issuperset, better)):
                    yield "envy", (student.id, other.id)

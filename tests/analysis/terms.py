"""Seeded random terms: a school is solved, finished, and then amended again and again."""

import random
from dataclasses import replace

from aceei_desktop.market import schedules
from aceei_desktop.market.model import Market, Student
from aceei_desktop.market.sections import Section
from aceei_desktop.market.settings import Settings
from aceei_desktop.solver.run import solve
from aceei_desktop.timetable.amending.run import amend, by_hand
from aceei_desktop.timetable.amendments import Request
from aceei_desktop.timetable.changes import Change, Move
from aceei_desktop.timetable.finishing import finish
from aceei_desktop.timetable.policy import Finishing
from tests.truth import random_school


def random_electives(seed, students=14):
    """A tight school that asks for two or three choices in each period."""
    rng = random.Random(f"electives {seed}")
    periods, each = "ABC"[: rng.randint(1, 3)], rng.randint(3, 5)
    sections = tuple(
        Section(f"{p}{n}", students // each + rng.randint(0, 2), f"K{rng.randrange(3 * each)}", periods=(p,))
        for p in periods
        for n in range(each)
    )

    def pupil(name):
        bids, step = {}, rng.choice([0, 1000, 1000])
        for period in periods if rng.random() < 0.9 else ():
            liked = sorted(range(each), key=lambda n: n * rng.random())[: rng.choice([1, 2, 3, 3])]
            bids |= {f"{period}{n}": 3000 - step * place for place, n in enumerate(liked)}
        return Student(name, f"Pupil {name}", max_courses=len(periods), min_courses=len(periods), bids=bids)

    return Market(sections, tuple(pupil(f"S{number}") for number in range(students)))


def random_term(seed, amendments=4):
    """Yields the finished timetable, and then the timetable after each amendment."""
    rng = random.Random(f"term {seed}")
    market = random_school(seed, students=8) if seed % 2 else random_electives(seed)
    if rng.random() < 0.5:
        sections = (
            replace(s, min_students=min(s.capacity, rng.choice([0, 0, 2, 3]))) for s in market.sections
        )
        market = replace(market, sections=tuple(sections))
    finishing = Finishing(
        place=rng.choice(["none", "harmless", "most"]),
        fallback=rng.random() < 0.5,
        balance=rng.random() < 0.5,
        release_reserved=rng.random() < 0.5,
        choices_asked=rng.choice([None, 2, 3]),
        must_run=tuple(s.id for s in market.sections if s.min_students and rng.random() < 0.1),
    )
    timetable = finish(market, solve(market, Settings(seed=seed), threads=1), finishing, threads=1)
    yield timetable
    for number in range(amendments):
        timetable = _amended(rng, timetable, number)
        yield timetable


def _amended(rng, timetable, number):
    market = timetable.market
    if rng.random() < 0.25:
        request = _request(rng, timetable, market)
        move = Move(student=request.student, dropped=request.drop, added=request.add, chair=bool(request.add))
        is_refused = any(objection.blocking for objection in timetable.objections(move))
        return timetable if is_refused else by_hand(timetable, Change((move,)), who="Office")
    for count in range(rng.randint(0, 2)):
        edited = _edited(rng, market, f"N{number}{count}")
        market = edited if _fixed_seats_fit(edited) else market
    requests = [_request(rng, timetable, market) for _ in range(rng.choice([0, 0, 6]))]
    options = {name: rng.random() < 0.4 for name in ("fallback", "rearrange", "place_short", "waitlist")}
    return amend(timetable, market, requests, who="Office", **options)


def _request(rng, timetable, market):
    student, add = rng.choice(market.students).id, rng.choice(market.sections).id
    held = [one for one in timetable.schedules.get(student, ()) if one in market.section_index]
    drop = rng.choice([None, *held, *held])
    return Request(student, drop, None if drop and (drop == add or rng.random() < 0.2) else add)


def _edited(rng, market, new_id):
    section, other, student = *rng.choices(market.sections, k=2), rng.choice(market.students)

    def with_section(**changed):
        return replace(
            market, sections=tuple(replace(s, **changed) if s is section else s for s in market.sections)
        )

    def with_student(**changed):
        return market.with_students(replace(s, **changed) if s is student else s for s in market.students)

    return rng.choice(
        [
            market.with_students((*market.students, replace(student, id=new_id, name="", fixed=()))),
            market.with_students(s for s in market.students if s is not student),
            replace(
                with_student(bids={**student.bids, new_id: 2500}),
                sections=(*market.sections, replace(section, id=new_id)),
            ),
            market.without([section.id]) if len(market.sections) > 2 else market,
            with_section(capacity=max(0, section.capacity + rng.choice([-2, -1, 2]))),
            with_section(meetings=other.meetings, periods=other.periods),
            with_section(min_students=0, room="Annex"),
            with_section(open_to=("senior",)),
            with_student(id=new_id),
            with_student(max_courses=1),
            with_student(bids=dict(list(student.bids.items())[1:])),
            with_student(fixed=(section.id,)),
            replace(market, quotas=tuple(replace(q, seats=rng.randint(1, 3)) for q in market.quotas)),
        ]
    )


def _fixed_seats_fit(market):
    """As the checks of the tables demand."""
    students = market.students
    return (
        all(schedules.is_valid(market, student, student.fixed) for student in students)
        and all(sum(s.id in student.fixed for student in students) <= s.capacity for s in market.sections)
        and all(sum(q.used_by(s.id, s.fixed) for s in students) <= q.seats for q in market.quota_limits)
    )

"""Small published timetables, written out by hand, and the edits that tests make to them."""

from dataclasses import replace

from aceei_desktop.market.allocation import Allocation, Placement
from aceei_desktop.market.model import Market, Student
from aceei_desktop.market.settings import Settings
from aceei_desktop.market.units import TICKS
from aceei_desktop.timetable.amendments import Request
from aceei_desktop.timetable.model import Timetable


def pupil(name, choices="", /, **columns):
    """The choices are best first."""
    wanted = choices.split()
    return Student(name, bids={each: 1000 * (len(wanted) - at) for at, each in enumerate(wanted)}, **columns)


def seated(sections, seats, *, rules=(), quotas=(), cancelled=()):
    """`seats` lists each student with their sections, the luckiest first. It is no equilibrium."""
    market = Market(tuple(sections), tuple(student for student, _ in seats), tuple(rules), tuple(quotas))
    budgets = range(TICKS * 103 // 100, 0, -1)
    allocation = Allocation(
        settings=Settings(seed=1),
        prices=dict.fromkeys(market.section_index, 0),
        students={
            student.id: Placement(budget, budget, tuple(sorted(held.split())))
            for (student, held), budget in zip(seats, budgets, strict=False)
        },
        ending="stopped",
        clearing_error=0.0,
        solve_seconds=0.0,
        cancelled=cancelled,
    )
    return Timetable(market, allocation)


def with_section(market, section_id, **columns):
    return replace(
        market, sections=tuple(replace(s, **columns) if s.id == section_id else s for s in market.sections)
    )


def with_student(market, student_id, **columns):
    return market.with_students(replace(s, **columns) if s.id == student_id else s for s in market.students)


def joined(market, *students):
    return market.with_students((*market.students, *students))


def left(market, *student_ids):
    return market.with_students(s for s in market.students if s.id not in student_ids)


def renamed(market, old, new):
    def name(section_id):
        return new if section_id == old else section_id

    sections = (replace(s, id=name(s.id), course=name(s.course)) for s in market.sections)
    students = (
        replace(
            s,
            bids={name(bid): weight for bid, weight in s.bids.items()},
            fixed=tuple(map(name, s.fixed)),
            pairs=tuple(p._replace(first=name(p.first), second=name(p.second)) for p in s.pairs),
        )
        for s in market.students
    )
    return replace(market, sections=tuple(sections), students=tuple(students))


def asking(text):
    """ "a:X>Y" asks for Y in place of X."""
    parts = (word.replace(">", ":").split(":") for word in text.split())
    return [Request(student, drop or None, add or None) for student, drop, add in parts]


def seats(timetable):
    return {student_id: " ".join(held) for student_id, held in timetable.schedules.items()}

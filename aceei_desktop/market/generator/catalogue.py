"""A synthetic timetable: courses of uneven appeal, some with several sections."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace

from aceei_desktop.market.generator.dice import Dice
from aceei_desktop.market.generator.subjects import Subjects
from aceei_desktop.market.sections import Meeting, Section
from aceei_desktop.market.units import CREDIT_SCALE

_TWICE_WEEKLY = [
    (Meeting(day, start, start + 80), Meeting(day + 2, start, start + 80))
    for day in (0, 1)
    for start in (8 * 60 + 30, 10 * 60, 11 * 60 + 30, 13 * 60 + 30, 15 * 60, 16 * 60 + 30)
]
_SEMINARS = [
    (Meeting(day, start, start + 170),)
    for day, start in ((0, 13 * 60 + 30), (1, 18 * 60), (2, 18 * 60), (3, 15 * 60), (4, 9 * 60), (4, 13 * 60))
]
_STAR_EVERY = 12
_STAR_APPEAL = 3.0


@dataclass(frozen=True)
class Course:
    """`appeal` is its popularity: about 0, give or take 1, and more for a star."""

    subject: str
    appeal: float
    sections: tuple[Section, ...]


def make_courses(
    dice: Dice, sections: int, seats: int, subjects: Subjects, terms: Sequence[str], credits: Sequence[int]
) -> list[Course]:
    """Exactly that many sections, and that many seats, but at least one in each."""
    courses: list[Course] = []
    codes, offered = list(subjects), Counter[str]()
    made = 0
    while made < sections:
        subject = codes[len(courses) % len(codes)]
        level, topic = divmod(offered[subject], len(subjects[subject]))
        offered[subject] += 1
        name, worth = f"{subject}{100 + offered[subject]}", dice.pick(credits)
        is_star = len(courses) % _STAR_EVERY == 2
        count = 1 if is_star else min(dice.pick((1, 1, 1, 1, 2, 2, 3)), sections - made, 1 + sections // 10)
        parts = tuple(
            Section(
                id=f"{name}-{number}",
                capacity=dice.pick((2, 3, 3, 4, 4, 6)),
                course=name,
                title=subjects[subject][topic] + (f" {level + 1}" if level else ""),
                credits=worth * CREDIT_SCALE,
                terms=(dice.pick(terms),) if terms else (),
                meetings=dice.pick(_SEMINARS) if dice.chance(0.2) else dice.pick(_TWICE_WEEKLY),
                tags=(subject,),
            )
            for number in range(1, count + 1)
        )
        courses.append(Course(subject, _STAR_APPEAL if is_star else dice.bell(), parts))
        made += count
    return _staffed(_with_seats(courses, seats))


def _with_seats(courses: list[Course], seats: int) -> list[Course]:
    """Shares the seats out in proportion to the capacities so far."""
    shares = sum(section.capacity for course in courses for section in course.sections)
    spare = max(0, seats - sum(len(course.sections) for course in courses))
    sized, shared = [], 0
    for course in courses:
        sections = []
        for section in course.sections:
            before, shared = shared, shared + section.capacity
            sections.append(
                replace(section, capacity=1 + spare * shared // shares - spare * before // shares)
            )
        sized.append(replace(course, sections=tuple(sections)))
    return sized


def _staffed(courses: list[Course]) -> list[Course]:
    """One instructor a course, and nobody shares a room."""
    rooms = iter(range(101, 101 + sum(len(course.sections) for course in courses)))
    return [
        replace(
            course,
            sections=tuple(
                replace(section, instructor=f"Instructor {number}", room=f"Room {next(rooms)}")
                for section in course.sections
            ),
        )
        for number, course in enumerate(courses, 1)
    ]

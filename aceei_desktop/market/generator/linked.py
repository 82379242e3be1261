"""A synthetic university in which every course is a lecture with linked parts."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

from aceei_desktop.market.generator.dice import Dice
from aceei_desktop.market.model import Market, Student
from aceei_desktop.market.sections import Meeting, Section
from aceei_desktop.market.units import CREDIT_SCALE, WEIGHT_SCALE

_PARTS = ("lecture", "lab", "tutorial", "seminar", "workshop")
_DAYS, _FIRST_HOUR = 5, 8
_FAVOURITES = 4


@dataclass(frozen=True, kw_only=True)
class LinkedShape:
    """`parts` counts the lecture. With `tied`, a part names one lecture and not the lectures' course.

    Students bid on every lecture of the courses that they want; with "favourites", also on a few
    sections of each other part; with "all", on every section, those of one part at one weight.
    """

    courses: int = 30
    parts: int = 5
    lectures: int = 3
    sections: int = 24  # Of each other part.
    hours: int = 12  # A day.
    wanted: int = 12
    load: int = 5
    seats_per_demand: float = 1.15
    room_in_parts: float = 1.0  # The other parts have about this many times the seats of the lectures.
    tied: bool = False
    credited: bool = False
    bids: Literal["lectures", "favourites", "all"] = "lectures"


def generate_linked_market(students: int, seed: int, shape: LinkedShape) -> Market:
    dice = Dice(seed)
    seats = students * shape.load * shape.seats_per_demand / shape.courses
    courses = [list(_parts(dice, f"C{at + 1:02}", seats, shape)) for at in range(shape.courses)]
    appeal = [dice.bell() for _ in courses]
    people = []
    for number in range(1, students + 1):
        liking = [common + 1.5 * dice.bell() for common in appeal]
        bids = dict[str, int]()
        for at in sorted(range(shape.courses), key=liking.__getitem__)[-shape.wanted :]:
            bids.update(_bids(dice, courses[at], max(20, round(50 + 15 * liking[at])), shape))
        most = shape.load * (shape.parts if shape.credited else 1)
        people.append(Student(f"S{number:0{len(str(students))}}", max_courses=most, bids=bids))
    return Market(tuple(section for course in courses for part in course for section in part), tuple(people))


def _parts(dice: Dice, course: str, seats: float, shape: LinkedShape) -> Iterator[list[Section]]:
    """Any part may be the one with the fewest seats."""
    names = [f"{course} {part}" for part in _PARTS[: shape.parts]]
    for name in names:
        is_lecture = name == names[0]
        count, total = shape.lectures if is_lecture else shape.sections, seats * (1 + 0.25 * dice.uniform())
        total *= 1 if is_lecture else shape.room_in_parts
        part = []
        for at in range(count):
            start = 60 * (_FIRST_HOUR + dice.between(0, shape.hours - 1))
            lecture = f"{names[0]} {at % shape.lectures + 1:02}" if shape.tied else names[0]
            part.append(
                Section(
                    id=f"{name} {at + 1:02}",
                    capacity=max(1, int(total * (at + 1) / count) - int(total * at / count)),
                    course=name,
                    credits=3 * CREDIT_SCALE if is_lecture else CREDIT_SCALE * shape.credited,
                    meetings=(Meeting(dice.between(0, _DAYS - 1), start, start + 50),),
                    take_with=tuple(names[1:]) if is_lecture else (lecture,),
                )
            )
        yield part


def _bids(
    dice: Dice, parts: list[list[Section]], weight: int, shape: LinkedShape
) -> Iterator[tuple[str, int]]:
    lectures, *others = parts
    for lecture in lectures:
        yield lecture.id, (weight - dice.between(0, 5) * (shape.bids != "all")) * WEIGHT_SCALE
    for part in others:
        if shape.bids == "all":
            yield from ((section.id, WEIGHT_SCALE) for section in part)
        elif shape.bids == "favourites":
            yield from ((dice.pick(part).id, dice.between(1, 5) * WEIGHT_SCALE) for _ in range(_FAVOURITES))

"""A synthetic secondary school: ranked choices by period, minimum sizes, and few spare seats."""

from aceei_desktop.market.generator.dice import Dice
from aceei_desktop.market.model import Market, Student
from aceei_desktop.market.sections import Section
from aceei_desktop.market.units import WEIGHT_SCALE

CHOICES = 3
_LEAST = 8
_SILENT_SHARE = 0.05
_CLASSES = ("7A", "7B", "8A", "8B", "9A", "9B")
# Each elective's title, seats and popularity.
_ELECTIVES = {
    "Period 1": (
        *(("Animation", 16, 30), ("Climbing", 14, 36), ("Jazz band", 20, 10), ("Gardening", 20, 7)),
        *(("Ceramics", 16, 20), ("Debating", 22, 7), ("Volleyball", 24, 18), ("Heraldry", 16, 1)),
    ),
    "Period 2": (
        *(("Coding", 18, 30), ("Street dance", 20, 22), ("Film club", 20, 26), ("Astronomy", 20, 9)),
        *(("Sign language", 20, 8), ("Badminton", 20, 16), ("Textiles", 16, 7), ("Bookbinding", 14, 1)),
    ),
}


def secondary_school(pupils: int, seed: int) -> Market:
    dice = Dice(seed)
    sections: list[Section] = []
    popularity: dict[str, dict[str, int]] = {period: {} for period in _ELECTIVES}
    for period, electives in _ELECTIVES.items():
        for title, seats, liking in electives:
            number = len(sections) + 1
            staff, room = f"Teacher {number}", f"Room {100 + number}"
            sections.append(
                Section(title, seats, instructor=staff, room=room, periods=(period,), min_students=_LEAST)
            )
            popularity[period][title] = liking
    students = [
        Student(
            f"P{number:03}",
            f"Pupil {number}",
            _CLASSES[(number - 1) * len(_CLASSES) // pupils],
            max_courses=len(_ELECTIVES),
            min_courses=len(_ELECTIVES),
            bids={} if dice.chance(_SILENT_SHARE) else _bids(dice, popularity),
        )
        for number in range(1, pupils + 1)
    ]
    return Market(tuple(sections), tuple(students))


def _bids(dice: Dice, popularity: dict[str, dict[str, int]]) -> dict[str, int]:
    bids: dict[str, int] = {}
    for likings in popularity.values():
        for place in range(CHOICES):
            left = [title for title, liking in likings.items() if title not in bids for _ in range(liking)]
            bids[dice.pick(left)] = (CHOICES - place) * WEIGHT_SCALE
    return bids

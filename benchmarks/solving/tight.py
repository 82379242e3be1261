"""Synthetic markets shaped like small schools', with barely as many seats as are needed."""

import math
import random

from aceei_desktop.market.model import Market, Student
from aceei_desktop.market.sections import Section
from aceei_desktop.market.units import WEIGHT_SCALE


def workshops(students, spare, seed, *, periods, courses, repeated=True):
    """Everyone needs a workshop in each period, and ranks all. If `repeated`, each runs in every period."""
    rng = random.Random(seed)
    sections = [
        Section(
            f"P{period}-{at:02}", seats, f"W{at}" if repeated else f"W{period}-{at}", periods=(f"P{period}",)
        )
        for period in range(periods)
        for at, seats in enumerate(_split(math.ceil(students * (1 + spare)), courses, rng))
    ]
    popularity = {name: rng.gauss(0, 0.6) for name in sorted({section.course for section in sections})}

    def bids():
        liking = {name: mean + rng.gauss(0, 1) for name, mean in popularity.items()}
        weights = {}
        for first in range(0, len(sections), courses):
            ranked = sorted(sections[first : first + courses], key=lambda section: liking[section.course])
            weights |= {section.id: rank * WEIGHT_SCALE for rank, section in enumerate(ranked, 1)}
        return weights

    people = (
        Student(f"S{at:04}", max_courses=periods, min_courses=periods, bids=bids()) for at in range(students)
    )
    return Market(tuple(sections), tuple(people))


def careers(students, spare, seed):
    return workshops(students, spare, seed, periods=4, courses=min(24, max(8, students // 25)))


def rotation(students, spare, seed):
    return workshops(students, spare, seed, periods=5, courses=min(16, max(8, students // 20)))


def scarce(students, spare, seed):
    """A tenth fewer seats, so that not everyone can meet the requirement."""
    return workshops(
        students, spare - 0.1, seed, periods=5, courses=min(16, max(6, students // 20)), repeated=False
    )


def herd(students, spare, seed):
    """Everyone takes four of sixteen courses, and their weights differ by a point or two in a hundred."""
    rng = random.Random(seed)
    common = {f"C{at:02}": rng.randint(10, 99) for at in range(16)}
    sections = (Section(name, math.ceil(students * (1 + spare) / 4), name) for name in common)
    people = (
        Student(
            f"S{at:04}",
            max_courses=4,
            bids={name: round(weight + rng.uniform(-1, 1)) * WEIGHT_SCALE for name, weight in common.items()},
        )
        for at in range(students)
    )
    return Market(tuple(sections), tuple(people))


TIGHT = {shape.__name__: shape for shape in (careers, rotation, herd, scarce)}


def _split(seats, rooms, rng):
    sizes = [rng.choice([2, 3, 3, 4]) for _ in range(rooms)]
    ends = [round(seats * sum(sizes[:at]) / sum(sizes)) for at in range(rooms + 1)]
    return [ends[at + 1] - ends[at] for at in range(rooms)]

"""Synthetic bids: everybody likes the stars, and each student likes one subject."""

from collections.abc import Sequence
from itertools import combinations

from aceei_desktop.market.generator.catalogue import Course
from aceei_desktop.market.generator.dice import Dice
from aceei_desktop.market.model import Pair
from aceei_desktop.market.units import WEIGHT_SCALE

_TOP_WEIGHT = 100
_MAJOR_APPEAL = 1.5
_COURSES_LOOKED_AT = 150


class Tastes:
    def __init__(self, dice: Dice, courses: Sequence[Course]) -> None:
        self._dice, self._courses = dice, courses
        self._subjects = list(dict.fromkeys(course.subject for course in courses))

    def bids(self, count: int, group: str) -> dict[str, int]:
        """On sections open to the group, best first: 100 for the favourite, and less for the rest."""
        dice, courses = self._dice, self._courses
        major = dice.pick(self._subjects)
        looked_at = max(_COURSES_LOOKED_AT, 3 * count)
        if len(courses) > looked_at:
            courses = [
                courses[i] for i in dict.fromkeys(dice.between(0, len(courses) - 1) for _ in range(looked_at))
            ]
        liked = []
        for course in courses:
            liking = course.appeal + _MAJOR_APPEAL * (course.subject == major) + 1.2 * dice.bell()
            liked += [
                (liking + 0.5 * dice.uniform(), section.id)
                for section in course.sections
                if not section.open_to or group in section.open_to
            ]
        best = sorted(liked, reverse=True)[:count]
        if not best:
            return {}
        top, floor = best[0][0], best[-1][0] - 0.5
        return {
            section: max(1, round(_TOP_WEIGHT * (liking - floor) / (top - floor))) * WEIGHT_SCALE
            for liking, section in best
        }

    def pair(self, bids: dict[str, int]) -> tuple[Pair, ...]:
        """Two favourite courses that go well together, or that overlap in content."""
        options = [(a, b) for a, b in combinations(list(bids)[:5], 2) if a.split("-")[0] != b.split("-")[0]]
        if not options:
            return ()
        return (Pair(*self._dice.pick(options), self._dice.pick((-40, -20, 15, 30)) * WEIGHT_SCALE),)

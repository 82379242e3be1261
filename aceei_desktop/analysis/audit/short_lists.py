"""Who gave fewer choices than the school asked for. Nobody may be moved down for them."""

from collections.abc import Iterable

from aceei_desktop.market.choices import choice_lists
from aceei_desktop.market.model import Market, Student
from aceei_desktop.market.sections import Section


def gave_fewer(market: Market, asked: int | None) -> frozenset[str]:
    """Give the market with its cancelled sections. Choices are courses that are open to the student."""
    if asked is None:
        return frozenset()

    def courses(student: Student, sections: Iterable[Section], most: int = asked) -> int:
        found = set()
        for section in filter(student.may_take, sections):
            found.add(section.course)
            if len(found) == most:
                break
        return len(found)

    def lengths(student: Student) -> dict[str, int]:
        lists = choice_lists(market, student).items()
        return {period: courses(student, map(market.section, bids)) for period, bids in lists}

    given = {student.id: lengths(student) for student in market.students}
    by_period = any(len(own) > 1 and min(own.values()) >= asked for own in given.values())
    periods = {period for section in market.sections for period in section.periods}
    offered = {period: [s for s in market.sections if period in s.periods] for period in periods}

    def is_fewer(student: Student) -> bool:
        if not by_period:
            return courses(student, map(market.section, student.bids)) < courses(student, market.sections)
        own = given[student.id]
        lacks_a_list = "" not in own and len(own) < min(student.min_courses or 0, len(periods))
        return lacks_a_list or any(
            length < courses(student, offered.get(period, market.sections)) for period, length in own.items()
        )

    return frozenset(student.id for student in market.students if not student.bids or is_fewer(student))

"""Who gave fewer choices than the school asked for. A course counts once, and only if it is open to them."""

from collections import Counter
from collections.abc import Iterable
from functools import cache

from aceei_desktop.market.choices import choice_lists
from aceei_desktop.market.model import Market, Student


def gave_fewer(market: Market, asked: int) -> frozenset[str]:
    """`asked` is for each period if anyone gave that many in each of several; otherwise it is a total."""
    lengths = {student.id: _lengths(market, student) for student in market.students}
    by_period = any(len(own) > 1 and min(own.values()) >= asked for own in lengths.values())
    periods = len({period for section in market.sections for period in section.periods})

    @cache
    def on_offer(groups: tuple[str, ...], completed: tuple[str, ...], period: str) -> int:
        within = (section.id for section in market.sections if not period or period in section.periods)
        return _courses(market, Student("", group=groups[0], also_in=groups[1:], completed=completed), within)

    def is_full(student: Student) -> bool:
        own = lengths[student.id]
        if not by_period:
            own = {"": _courses(market, student, student.bids)}
        elif "" not in own and len(own) < min(student.min_courses or 0, periods):
            return False
        return all(
            length >= asked or length >= on_offer(student.groups, student.completed, period)
            for period, length in own.items()
        )

    return frozenset(student.id for student in market.students if not student.bids or not is_full(student))


def usual_choices(market: Market) -> int | None:
    """The length of list that most students gave and nobody exceeded, if any: most likely a form's."""
    lengths = Counter(length for student in market.students for length in _lengths(market, student).values())
    longest = max(lengths, default=0)
    return longest if longest and 2 * lengths[longest] > lengths.total() else None


def _lengths(market: Market, student: Student) -> dict[str, int]:
    return {period: _courses(market, student, bids) for period, bids in choice_lists(market, student).items()}


def _courses(market: Market, student: Student, section_ids: Iterable[str]) -> int:
    return len({section.course for section in map(market.section, section_ids) if student.may_take(section)})

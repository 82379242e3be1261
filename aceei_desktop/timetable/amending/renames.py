"""A corrected ID looks like one thing removed and another added. It must cost nobody a seat."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Mapping
from dataclasses import replace
from typing import NamedTuple

from aceei_desktop.market.model import Market


class Renames(NamedTuple):
    """New IDs, by old ones."""

    sections: Mapping[str, str]
    students: Mapping[str, str]

    def applied_to(self, schedule: Iterable[str]) -> tuple[str, ...]:
        return tuple(sorted(self.sections.get(held, held) for held in schedule))


def find_renames(old: Market, new: Market) -> Renames:
    """A section with the same details and the same bids; a student with the same name and the same bids."""
    staying = sorted(old.student_index.keys() & new.student_index.keys())

    def section_key(market: Market, section_id: str) -> Hashable:
        section = market.section(section_id)
        course = "-" if section.course == section_id else section.course
        students = map(market.student, staying)
        wishes = tuple((s.bids.get(section_id), section_id in s.fixed) for s in students)
        return replace(section, id="-", course=course), wishes

    sections = _matches(old, new, old.section_index, new.section_index, section_key)

    def student_key(market: Market, student_id: str) -> Hashable:
        student = market.student(student_id)
        bids = frozenset((sections.get(name, name), weight) for name, weight in student.bids.items())
        return (student.name, student.group, bids) if student.name else student_id

    return Renames(sections, _matches(old, new, old.student_index, new.student_index, student_key))


def _matches(
    old: Market,
    new: Market,
    old_ids: Mapping[str, int],
    new_ids: Mapping[str, int],
    key: Callable[[Market, str], Hashable],
) -> dict[str, str]:
    gone, come = sorted(old_ids.keys() - new_ids.keys()), sorted(new_ids.keys() - old_ids.keys())
    alike: dict[Hashable, tuple[list[str], list[str]]] = defaultdict(lambda: ([], []))
    if gone and come:
        for name in gone:
            alike[key(old, name)][0].append(name)
        for name in come:
            alike[key(new, name)][1].append(name)
    return {was[0]: now[0] for was, now in alike.values() if len(was) == len(now) == 1}

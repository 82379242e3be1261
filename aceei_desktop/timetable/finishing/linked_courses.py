"""Which courses belong together by their links, so that the search takes each family as a whole."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from aceei_desktop.market.model import Market
from aceei_desktop.market.sections import Section
from aceei_desktop.timetable.finishing.kernels.arrays import Flags, Ints


def course_numbers(market: Market, sections: Sequence[Section]) -> Ints:
    """By section. Linked courses are neighbours, with those that name the most others first."""
    family = {section.course: section.course for section in sections}

    def head(course: str) -> str:
        while family[course] != course:
            course = family[course]
        return course

    for section_id, links in market.links.items():
        for course in {market.section(other).course for link in links for other in link.sections}:
            first, last = sorted((head(course), head(market.section(section_id).course)))
            family[last] = first
    ordered = sorted(sections, key=lambda s: (head(s.course), not s.is_course, -len(s.take_with), s.course))
    number = {course: at for at, course in enumerate(dict.fromkeys(section.course for section in ordered))}
    return np.array([number[section.course] for section in sections], np.int64)


def parts(market: Market, sections: Sequence[Section], course: Ints) -> tuple[Ints, Flags]:
    """By section: the earlier course whose every section needs one of this course's, or -1.

    Also whether it needs one of that course's in turn. If not, no other course names it.
    """
    part_of, links_back = np.full(len(sections), -1), np.zeros(len(sections), np.bool_)
    if not market.links:
        return part_of, links_back
    course_of = dict(zip((section.id for section in sections), course.tolist(), strict=True))
    needs: dict[int, set[int]] = {}
    named_by, members = defaultdict(set), defaultdict(list)
    for at, section in enumerate(sections):
        own, needed = course_of[section.id], set()
        for link in market.links.get(section.id, ()):
            if len(courses := {course_of[other] for other in link.sections}) == 1:
                needed |= courses
            for other in link.sections:
                named_by[other].add(own)
        needs[own] = needs.get(own, needed) & needed
        members[own].append(at)
    for parent in sorted(needs, reverse=True):
        for part in needs[parent]:
            is_mutual = parent in needs[part]
            if parent < part and (
                is_mutual or all(named_by[sections[at].id] == {parent} for at in members[part])
            ):
                part_of[members[part]], links_back[members[part]] = parent, is_mutual
    return part_of, links_back

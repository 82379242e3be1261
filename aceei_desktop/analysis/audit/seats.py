"""The rules that any set of seats must keep: capacities, quotas, clashes, limits and links."""

from collections import Counter
from collections.abc import Iterator, Mapping

from aceei_desktop.analysis.audit.report import Violation
from aceei_desktop.analysis.wording import counted, section_label, student_label
from aceei_desktop.market import schedules
from aceei_desktop.market.model import Market, Student


def check_final_seats(market: Market, held: Mapping[str, tuple[str, ...]]) -> Iterator[Violation]:
    enrolled = Counter(section_id for schedule in held.values() for section_id in schedule)
    for section in market.sections:
        if enrolled[section.id] > section.capacity:
            seats = f"{counted(enrolled[section.id], 'student')} for {counted(section.capacity, 'seat')}"
            yield Violation("overfilled", f"{section_label(section)} has {seats}.", (), (section.id,))
    for quota in market.quota_limits:
        if (used := sum(quota.used_by(*seats) for seats in held.items())) > quota.seats:
            yield Violation("quota passed", f"{quota.name} allows {quota.seats}, and {used} are taken.")
    for student in market.students:
        yield from _schedule_faults(market, student, held[student.id])


def _schedule_faults(market: Market, student: Student, schedule: tuple[str, ...]) -> Iterator[Violation]:
    name, who = student_label(student), (student.id,)
    for pair in schedules.clashing_pairs(market, schedule):
        yield Violation("clash", f"{name} holds {pair[0]} and {pair[1]}, which clash.", who, pair)
    for rule in schedules.broken_rules(market, student, schedule):
        if rule.kind == "at most":
            yield Violation("rule broken", f"{name} is past the limit of {rule}.", who)
    for held, link in schedules.broken_links(market, student, schedule):
        yield Violation("rule broken", f"{name} holds {held} without {link.name}.", who, (held,))

"""What can be wrong with one student's schedule, and how far it is from their requirements."""

from collections.abc import Collection
from typing import Literal, NamedTuple

from aceei_desktop.analysis.audit.report import Kind, Violation
from aceei_desktop.market import schedules
from aceei_desktop.market.model import Market, Rule, Student
from aceei_desktop.market.wording import student_label


class Fault(NamedTuple):
    """`text` follows the student's name."""

    code: Literal["clash", "closed", "fixed", "limit", "link", "twice", "no bid"]
    text: str
    sections: tuple[str, ...]

    def of(self, student: Student, kind: Kind) -> Violation:
        return Violation(kind, f"{student_label(student)} {self.text}.", (student.id,), self.sections)

    def is_part_of(self, earlier: "Fault") -> bool:
        """Whether this is that fault, or what is left of it."""
        return self[:2] == earlier[:2] and set(self.sections) <= set(earlier.sections)


def schedule_faults(market: Market, student: Student, schedule: Collection[str]) -> list[Fault]:
    """All but sections with no bid, which some steps may give."""
    held = sorted(set(schedule))
    faults = [
        Fault("closed", f"holds {one}, which is closed to them", (one,))
        for one in held
        if one not in student.fixed and not student.may_take(market.section(one))
    ]
    faults += [
        Fault("fixed", f"lacks their fixed seat in {one}", (one,)) for one in student.fixed if one not in held
    ]
    faults += [
        Fault("clash", f"holds {first} and {second}, which clash", (first, second))
        for first, second in schedules.clashing_pairs(market, held)
    ]
    faults += [
        Fault(
            "limit", f"is past the limit of {rule}", tuple(s for s in held if rule.counts(market.section(s)))
        )
        for rule in schedules.broken_rules(market, student, held)
        if rule.kind == "at most"
    ]
    return faults + [
        Fault("link", f"holds {one} without {link.name}, which it is taken with", (one,))
        for one, link in schedules.broken_links(market, student, set(held))
    ]


def unchosen(market: Market, student: Student, schedule: Collection[str]) -> set[str]:
    """The sections held with no bid, other than fixed seats and the parts that the student accepts."""
    held = set(schedule)
    unbid = held.difference(student.bids, student.fixed)
    if not unbid:
        return unbid
    own = {*student.bids, *student.fixed}
    links = (link for one in held for link in market.links.get(one, ()))
    doubtful = unbid.difference(*(link.sections for link in links if own.isdisjoint(link.sections)))
    found = schedules.unwanted(market, student, held)
    # The link of a section that they do not hold can make a part acceptable too.
    return found | (doubtful - schedules.linked_only(market, student) if doubtful - found else set())


def progress(market: Market, student: Student, schedule: Collection[str]) -> list[tuple[Rule, int]]:
    """Each requirement, with how much of it the schedule meets."""
    sections = [market.section(held) for held in schedule]
    requirements = (rule for rule in market.rules_of(student) if rule.kind == "at least")
    return [(rule, min(rule.amount, sum(map(rule.counts, sections)))) for rule in requirements]


def is_shorter(market: Market, student: Student, after: Collection[str], before: Collection[str]) -> bool:
    pairs = zip(progress(market, student, after), progress(market, student, before), strict=True)
    return bool(before and not after) or any(now < then for (_, now), (_, then) in pairs)


def seats_missing(market: Market, student: Student, schedule: Collection[str]) -> int:
    """The most that one overall requirement lacks, or all that those on named sections lack together."""
    overall, named = int(not schedule), 0
    for rule, met in progress(market, student, schedule):
        gap = rule.amount - met
        if gap and rule.unit == "credits":
            largest = max((rule.counts(market.section(bid)) for bid in student.bids), default=0)
            largest = largest or max(map(rule.counts, market.sections), default=0) or gap
            gap = -(-gap // largest)
        overall, named = (overall, named + gap) if rule.sections else (max(overall, gap), named)
    return max(overall, named)

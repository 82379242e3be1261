"""What a schedule is worth and whether it is allowed: the paper's equation (1), in plain Python.

A schedule is a collection of section IDs, and includes the student's fixed sections.
"""

from collections.abc import Collection, Mapping
from itertools import combinations

from aceei_desktop.market.model import Link, Market, Rule, Student


def utility(student: Student, schedule: Collection[str]) -> int:
    """Weights and pair adjustments, with no bonus for requirements."""
    weights = sum(student.bids.get(held, 0) for held in schedule if held not in student.fixed)
    return weights + sum(p.adjustment for p in student.pairs if p.first in schedule and p.second in schedule)


def cost(student: Student, schedule: Collection[str], prices: Mapping[str, int]) -> int:
    return sum(prices[held] for held in schedule if held not in student.fixed)


def quota_cost(
    market: Market, student: Student, schedule: Collection[str], quota_prices: Mapping[str, int]
) -> int:
    """What the schedule costs beyond its sections' own prices."""
    bought = [held for held in schedule if held not in student.fixed]
    return sum(quota_prices.get(q.name, 0) * q.used_by(student.id, bought) for q in market.quota_limits)


def broken_rules(market: Market, student: Student, schedule: Collection[str]) -> list[Rule]:
    """Rules of both kinds: a broken `at most` is invalid, a broken `at least` is a requirement unmet."""
    sections = [market.section(held) for held in schedule]
    return [rule for rule in market.rules_of(student) if not rule.allows(sum(map(rule.counts, sections)))]


def meets_requirements(market: Market, student: Student, schedule: Collection[str]) -> bool:
    return all(rule.kind != "at least" for rule in broken_rules(market, student, schedule))


def merit(market: Market, student: Student, schedule: Collection[str]) -> tuple[bool, int]:
    """Orders valid schedules as the student does."""
    return meets_requirements(market, student, schedule), utility(student, schedule)


def clashing_pairs(market: Market, schedule: Collection[str]) -> list[tuple[str, str]]:
    index = market.section_index
    return [(a, b) for a, b in combinations(schedule, 2) if market.clashes[index[a], index[b]]]


def linked_only(market: Market, student: Student) -> set[str]:
    """The sections accepted at weight 0: those of a link in which the student bid on nothing.

    The links of a section so accepted count in their turn.
    """
    accepted: set[str] = set()
    pending = [own for own in (*student.bids, *student.fixed) if own in market.links]
    while pending:
        for link in market.links.get(pending.pop(), ()):
            if not any(other in student.bids or other in student.fixed for other in link.sections):
                pending += set(link.sections) - accepted
                accepted.update(link.sections)
    return accepted


def choosable(market: Market, student: Student) -> list[str]:
    """The sections that the student may add to their fixed ones."""
    wanted = (*student.bids, *sorted(linked_only(market, student)))
    return [each for each in wanted if each not in student.fixed and student.may_take(market.section(each))]


def broken_links(market: Market, student: Student, schedule: Collection[str]) -> list[tuple[str, Link]]:
    """Each held section with a link that is not met. Those of fixed seats are in `Market.rules_of`."""
    return [
        (held, link)
        for held in schedule
        if held not in student.fixed
        for link in market.links.get(held, ())
        if not any(other in schedule for other in link.sections)
    ]


def unwanted(market: Market, student: Student, schedule: Collection[str]) -> set[str]:
    """The held sections that are not fixed, not bid on, and not alone in meeting a link of a wanted one."""
    left = {held for held in schedule if held not in student.bids and held not in student.fixed}
    pending = [held for held in schedule if held not in left]
    while pending and left:
        for link in market.links.get(pending.pop(), ()):
            meeting = [other for other in link.sections if other in schedule]
            if len(meeting) == 1 and meeting[0] in left:
                left.remove(meeting[0])
                pending += meeting
    return left


def is_valid(market: Market, student: Student, schedule: Collection[str]) -> bool:
    held = set(schedule)
    return (
        len(held) == len(schedule)
        and set(student.fixed) <= held <= {*student.fixed, *choosable(market, student)}
        and not clashing_pairs(market, schedule)
        and all(rule.kind != "at most" for rule in broken_rules(market, student, schedule))
        and not broken_links(market, student, held)
        and not unwanted(market, student, held)
    )


def is_short(market: Market, student: Student, schedule: Collection[str]) -> bool:
    return not schedule or not meets_requirements(market, student, schedule)

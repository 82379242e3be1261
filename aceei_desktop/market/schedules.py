"""What a schedule is worth and whether it is allowed: the paper's equation (1), in plain Python.

A schedule is a collection of section IDs, and includes the student's fixed sections.
"""

from collections.abc import Collection, Mapping
from itertools import combinations

from aceei_desktop.market.model import Market, Rule, Student


def utility(student: Student, schedule: Collection[str]) -> int:
    """Weights and pair adjustments, with no bonus for requirements."""
    weights = sum(student.bids.get(held, 0) for held in schedule if held not in student.fixed)
    return weights + sum(p.adjustment for p in student.pairs if p.first in schedule and p.second in schedule)


def cost(student: Student, schedule: Collection[str], prices: Mapping[str, int]) -> int:
    return sum(prices[held] for held in schedule if held not in student.fixed)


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


def choosable(market: Market, student: Student) -> list[str]:
    """The sections that the student may add to their fixed ones."""
    return [bid for bid in student.bids if bid not in student.fixed and student.may_take(market.section(bid))]


def is_valid(market: Market, student: Student, schedule: Collection[str]) -> bool:
    held = set(schedule)
    return (
        len(held) == len(schedule)
        and set(student.fixed) <= held <= {*student.fixed, *choosable(market, student)}
        and not clashing_pairs(market, schedule)
        and all(rule.kind != "at most" for rule in broken_rules(market, student, schedule))
    )

"""A short name for a market's content, by which a result is tied to its market."""

import hashlib
import json

from aceei_desktop.market.model import Market


def fingerprint(market: Market) -> str:
    """SHA-256 of all that can affect an allocation, whatever the order of rows and lists.

    Names, titles, instructors and rooms are left out. Results record this value, so it must never change.
    """
    sections = [
        [
            *(s.id, s.capacity, s.course, s.credits, sorted(s.terms), sorted(s.meetings)),
            *(str(s.starts or ""), str(s.ends or ""), sorted(s.tags), sorted(s.open_to)),
        ]
        for s in sorted(market.sections, key=lambda section: section.id)
    ]
    students = [
        [
            *(s.id, s.group, str(s.budget), s.max_courses, s.max_credits, s.min_credits),
            dict(sorted(s.bids.items())),
            sorted((*sorted((pair.first, pair.second)), pair.adjustment) for pair in s.pairs),
            sorted(s.fixed),
        ]
        for s in sorted(market.students, key=lambda student: student.id)
    ]
    rules = sorted((r.kind, r.amount, r.unit, sorted(r.sections), sorted(r.students)) for r in market.rules)
    content = [sections, students, rules, *filter(None, [_school_rules(market)])]
    return hashlib.sha256(json.dumps(content, separators=(",", ":")).encode()).hexdigest()


def _school_rules(market: Market) -> dict[str, object]:
    """Empty for a market that uses none, which so keeps the value that format 1 recorded."""
    sections = {
        s.id: (sorted(s.periods), s.min_students, sorted(s.take_with), sorted(s.prerequisites))
        for s in market.sections
        if s.periods or s.min_students or s.take_with or s.prerequisites
    }
    students = {
        s.id: (s.min_courses, sorted(s.also_in), sorted(s.completed))
        for s in market.students
        if s.min_courses is not None or s.also_in or s.completed
    }
    quotas = {
        q.name: (q.kind, q.seats, sorted(s.id for s in market.sections if q.covers(s)), sorted(q.students))
        for q in market.quotas
    }
    parts = (("sections", sections), ("students", students), ("quotas", quotas))
    return {name: sorted(part.items()) for name, part in parts if part}

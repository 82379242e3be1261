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
    return hashlib.sha256(json.dumps([sections, students, rules], separators=(",", ":")).encode()).hexdigest()

"""The empty seats that a student could be given."""

from typing import NamedTuple

import numpy as np

from aceei_desktop.analysis.outcome import Outcome


class FreeSeat(NamedTuple):
    """`weight` is 0 without a bid. It `helps` if it counts toward a requirement that the student misses."""

    section: str
    seats_left: int
    weight: int
    helps: bool


def free_seats(outcome: Outcome, student_id: str, without: str | None = None) -> tuple[FreeSeat, ...]:
    """Open to the student, clashing with nothing, within their limits. The most useful come first.

    `without` is a section that they would give up.
    """
    market, catalogue = outcome.market, outcome.catalogue
    student, schedule = market.student(student_id), outcome.schedules[student_id]
    held = catalogue.positions([section_id for section_id in schedule if section_id != without])
    fits = np.logical_not(market.clashes[held].sum(axis=0))
    fits[catalogue.positions(schedule)] = False
    helps = np.zeros_like(fits)
    for rule in market.rules_of(student):
        counts = catalogue.counts(rule)
        room = rule.amount - int(counts[held].sum())
        if rule.kind == "at most":
            fits &= counts <= max(room, 0)
        elif room > 0:
            helps |= counts > 0

    seats = []
    for position in np.flatnonzero(fits).tolist():
        section = market.sections[position]
        left = section.capacity - outcome.enrolled[section.id]
        if left > 0 and student.may_take(section):
            seats.append(FreeSeat(section.id, left, student.bids.get(section.id, 0), bool(helps[position])))
    return tuple(sorted(seats, key=lambda seat: (not seat.helps, -seat.weight, seat.section)))

"""The empty seats that a student could be given."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from aceei_desktop.analysis.explain.catalogue import catalogue_of
from aceei_desktop.timetable.model import Timetable


class FreeSeat(NamedTuple):
    """`weight` is 0 without a bid. It `helps` if it counts toward a requirement that the student misses."""

    section: str
    seats_left: int
    weight: int
    helps: bool


def free_seats(timetable: Timetable, student_id: str, without: str | None = None) -> tuple[FreeSeat, ...]:
    """Open to the student, clashing with nothing, within their limits. The most useful come first.

    `without` is a section that they would give up.
    """
    sections, bids = timetable.market.sections, timetable.market.student(student_id).bids
    positions, helps = _ranked(timetable, student_id, without)
    return tuple(
        FreeSeat(
            sections[at].id, int(timetable.seats_left[at]), bids.get(sections[at].id, 0), bool(helps[at])
        )
        for at in positions
    )


def free_sections(timetable: Timetable, student_id: str) -> list[str]:
    """Only the IDs of `free_seats`. A run that was stopped early can have millions of them in all."""
    sections = timetable.market.sections
    return [sections[at].id for at in _ranked(timetable, student_id, None)[0]]


def _ranked(
    timetable: Timetable, student_id: str, without: str | None
) -> tuple[list[int], NDArray[np.bool_]]:
    """The positions of the sections that fit, in order; and whether each section of the market helps."""
    market, catalogue = timetable.market, catalogue_of(timetable)
    student, schedule = market.student(student_id), timetable.schedules[student_id]
    held = catalogue.positions([section_id for section_id in schedule if section_id != without])
    fits = np.logical_not(market.clashes[held].sum(axis=0)) & (timetable.seats_left > 0)
    fits &= catalogue.open_to(student)
    fits[catalogue.positions(schedule)] = False
    helps = np.zeros_like(fits)
    for rule in market.rules_of(student):
        counts = catalogue.counts(rule)
        room = rule.amount - int(counts[held].sum())
        if rule.kind == "at most":
            fits &= counts <= max(room, 0)
        elif room > 0:
            helps |= counts > 0

    weights = np.zeros(len(fits), dtype=np.int64)
    weights[catalogue.positions(student.bids)] = list(student.bids.values())
    fitting = catalogue.in_order_of_id[fits[catalogue.in_order_of_id]]
    return fitting[np.lexsort((-weights[fitting], ~helps[fitting]))].tolist(), helps

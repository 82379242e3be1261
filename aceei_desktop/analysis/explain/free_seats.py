"""The empty seats that a student could be given."""

from typing import NamedTuple

import numpy as np

from aceei_desktop.analysis.explain.background import background_of
from aceei_desktop.analysis.explain.obstacles import Obstacles
from aceei_desktop.timetable.model import Timetable


class FreeSeat(NamedTuple):
    """`weight` is 0 without a bid. It `helps` if it counts toward a requirement that the student misses.

    `parts` are further free seats that must be given with it.
    """

    section: str
    seats_left: int
    weight: int
    helps: bool
    parts: tuple[str, ...] = ()


def free_seats(timetable: Timetable, student_id: str, without: str | None = None) -> tuple[FreeSeat, ...]:
    """Open to the student, clashing with nothing, within their limits and quotas. The most useful come first.

    `without` is a section that they would give up.
    """
    market, bids = timetable.market, timetable.market.student(student_id).bids
    ids, helps, parts = _ranked(timetable, student_id, without)
    left = (market.section(one).capacity - timetable.enrolled[one] for one in ids)
    return tuple(
        FreeSeat(one, seats, bids.get(one, 0), one in helps, parts.get(one, ()))
        for one, seats in zip(ids, left, strict=True)
    )


def free_sections(timetable: Timetable, student_id: str) -> list[str]:
    """Only the IDs of `free_seats`. A run that was stopped early can have millions of them in all."""
    return _ranked(timetable, student_id, None)[0]


def _ranked(
    timetable: Timetable, student_id: str, without: str | None
) -> tuple[list[str], set[str], dict[str, tuple[str, ...]]]:
    """The sections that fit, in order; those of them that help; and the parts of those that need some."""
    background = background_of(timetable)
    catalogue, market = background.present, background.present.market
    student, schedule = market.student(student_id), timetable.schedules[student_id]
    held = catalogue.positions([section_id for section_id in schedule if section_id != without])
    fits = np.logical_not(market.clashes[held].sum(axis=0)) & background.has_free_seat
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
    fitting = fitting[np.lexsort((-weights[fitting], ~helps[fitting]))]
    ids = [market.sections[at].id for at in fitting.tolist()]
    helping = set(ids[: int(helps[fitting].sum())])
    if not market.links and not background.used_up:
        return ids, helping, {}

    obstacles, parts = Obstacles(timetable, student_id, without), {}
    for one in ids:
        if obstacles.quota_in_the_way(one) or obstacles.lacks_its_course(one):
            continue
        if (found := obstacles.parts_for(one)) is not None:
            parts[one] = found
    return list(parts), helping, parts

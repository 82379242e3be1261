"""One section's result: who is in it, and who would take a further seat."""

from dataclasses import dataclass
from typing import NamedTuple

from aceei_desktop.analysis.explain.reasons import Reasoner
from aceei_desktop.analysis.wording import counted, money_texts
from aceei_desktop.market.sections import Section
from aceei_desktop.support.jobs import Job
from aceei_desktop.timetable.model import Timetable


class Taker(NamedTuple):
    """Would take a seat at any price up to `offer`, other prices as they are, and give up `gives_up`."""

    student: str
    weight: int
    offer: int
    gives_up: tuple[str, ...]


@dataclass(frozen=True, kw_only=True)
class SectionExplanation:
    """`takers` is in the order in which a falling price would bring them in."""

    section: Section
    price: int
    roster: tuple[str, ...]
    takers: tuple[Taker, ...]
    summary: str


def explain_section(timetable: Timetable, section_id: str, job: Job | None = None) -> SectionExplanation:
    market, placements, job = timetable.market, timetable.allocation.students, job or Job()
    section, roster = market.section(section_id), timetable.rosters[section_id]
    outside = [
        student
        for student in market.students
        if section_id in student.bids
        and student.may_take(section)
        and section_id not in (*placements[student.id].sections, *timetable.schedules[student.id])
    ]
    takers = []
    for done, student in enumerate(outside):
        job.advance(done, len(outside))
        if offer := Reasoner(timetable, student, job).offer(section_id):
            gives_up = tuple(held for held in placements[student.id].sections if held not in offer[1])
            takers.append(Taker(student.id, student.bids[section_id], max(offer[0], 0), gives_up))
    takers.sort(key=lambda taker: (-taker.offer, taker.student))

    price = timetable.allocation.prices[section_id]
    price_text, offer_text = money_texts(market, price, takers[0].offer if takers else 0)
    first = f"; {takers[0].student} is first, at {offer_text}" if takers else ""
    summary = (
        f"{len(roster):,} of {counted(section.capacity, 'seat')} taken, "
        f"{f'at a price of {price_text}' if price else 'free of charge'}. "
        f"{counted(len(takers), 'student') if takers else 'Nobody else'} would take a further seat"
        f"{' at a lower price' if takers and takers[0].offer < price else ''}{first}."
    )
    return SectionExplanation(
        section=section, price=price, roster=roster, takers=tuple(takers), summary=summary
    )

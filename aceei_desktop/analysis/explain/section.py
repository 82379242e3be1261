"""One section's result: who is in it, and who would take a further seat."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from aceei_desktop.analysis.audit.choices import Choices, Schedule
from aceei_desktop.analysis.explain.background import background_of
from aceei_desktop.analysis.explain.reasons import Reasoner
from aceei_desktop.market import schedules
from aceei_desktop.market.model import Student
from aceei_desktop.market.sections import Section
from aceei_desktop.market.wording import counted, listed, money_texts, student_label
from aceei_desktop.support.jobs import Job
from aceei_desktop.timetable.model import Timetable


class Taker(NamedTuple):
    """Would take a seat at any price up to `offer`, other prices as they are, and give up `gives_up`.

    There is no offer where the student's seats or bid, or the section itself, came after the equilibrium.
    """

    student: str
    weight: int
    offer: int | None
    gives_up: tuple[str, ...]


@dataclass(frozen=True, kw_only=True)
class SectionExplanation:
    """`takers` is in the order in which a falling price would bring them in; those with no offer are last."""

    section: Section
    price: int | None
    roster: tuple[str, ...]
    takers: tuple[Taker, ...]
    summary: str


def explain_section(timetable: Timetable, section_id: str, job: Job | None = None) -> SectionExplanation:
    market, job = timetable.market, job or Job()
    section, roster = market.section(section_id), timetable.rosters[section_id]
    if section_id in timetable.cancelled:
        summary = f"Cancelled. {timetable.notes.cancelled.get(section_id, '')}".strip()
        return SectionExplanation(section=section, price=None, roster=roster, takers=(), summary=summary)
    outside = [
        student
        for student in market.students
        if section_id in student.bids
        and student.may_take(section)
        and section_id not in (*student.fixed, *timetable.schedules[student.id])
    ]
    takers = []
    for done, student in enumerate(outside):
        job.advance(done, len(outside))
        if taker := _taker(timetable, student, section_id, job):
            takers.append(taker)
    takers.sort(key=lambda t: (t.offer is None, -(t.weight if t.offer is None else t.offer), t.student))
    price = background_of(timetable).price(section_id)
    summary = " ".join(_sentences(timetable, section, price, takers))
    return SectionExplanation(
        section=section, price=price, roster=roster, takers=tuple(takers), summary=summary
    )


def _taker(timetable: Timetable, student: Student, wanted: str, job: Job) -> Taker | None:
    background, held, solved = (
        background_of(timetable),
        timetable.schedules[student.id],
        timetable.solved_market,
    )

    def lost_for(better: Schedule) -> tuple[str, ...]:
        return tuple(one for one in held if one not in better)

    placement = timetable.allocation.students.get(student.id)
    if placement and placement.sections == held and student == solved.student(student.id):
        reasoner = Reasoner(timetable, student.id, job)
        if wanted in reasoner.choices.column:
            offer = reasoner.offer(wanted)
            return offer and Taker(student.id, student.bids[wanted], max(offer[0], 0), lost_for(offer[1]))
    market = background.present.market
    free = (s for link in market.links.get(wanted, ()) for s in link.sections)
    among = {*held, wanted, *(part for part in free if background.has_free_seat[market.section_index[part]])}
    choices = Choices(background.present, market.student(student.id), job=job)
    better = choices.best(beating=schedules.merit(market, choices.student, held), holding=wanted, among=among)
    return None if better is None else Taker(student.id, student.bids[wanted], None, lost_for(better))


def _sentences(
    timetable: Timetable, section: Section, price: int | None, takers: list[Taker]
) -> Iterator[str]:
    size, offer = timetable.enrolled[section.id], takers[0].offer if takers else None
    price_text, offer_text = money_texts(timetable.solved_market, price or 0, offer or 0)
    taken = f"{size:,} of {counted(section.capacity, 'seat')} taken"
    if price is None:
        yield f"{taken}. It opened after the allocation, so has no price."
    else:
        yield f"{taken}, {f'at a price of {price_text}' if price else 'free of charge'}."
    if chairs := timetable.chairs.get(section.id):
        yield f"It has {counted(chairs, 'added chair')}."
    if size < section.min_students:
        why = timetable.notes.kept.get(section.id, "")
        yield f"It is below its minimum of {section.min_students:,}. {why}".strip()
    if used_up := background_of(timetable).used_up.get(section.id):
        yield f"No seat is left under {listed([quota.name for quota in used_up])}."
    if waiting := {request.student for request in timetable.waitlist if request.add == section.id}:
        yield f"Its waitlist has {counted(len(waiting), 'student')}."
    text = f"{counted(len(takers), 'student') if takers else 'Nobody else'} would take a further seat"
    if offer is not None:
        first = student_label(timetable.market.student(takers[0].student))
        text += f"{' at a lower price' * (offer < (price or 0))}; {first} is first, at {offer_text}"
    yield f"{text}."

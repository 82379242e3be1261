"""Students who have nothing or are below their minimum: why, and the free seats that would fit."""

from dataclasses import dataclass, field
from typing import Literal, get_args

from aceei_desktop.analysis.audit.catalogue import MOST_MONEY
from aceei_desktop.analysis.audit.choices import SHORT_OF_REQUIREMENTS, Choices
from aceei_desktop.analysis.explain.catalogue import catalogue_of
from aceei_desktop.analysis.explain.free_seats import FreeSeat, free_seats, free_sections
from aceei_desktop.analysis.wording import limit_text, listed, money_texts
from aceei_desktop.market import schedules
from aceei_desktop.market.model import Rule, Student
from aceei_desktop.support.jobs import Job
from aceei_desktop.timetable.model import Timetable

Cause = Literal["too few bids", "clashes", "limits", "prices", "by hand", "not an equilibrium"]
CAUSES: tuple[Cause, ...] = get_args(Cause)

_ANY_COURSE = Rule("at least", 1, "courses")


@dataclass(frozen=True, slots=True)
class Shortage:
    """For a student with nothing, `cause` says why they have not even one course."""

    student: str
    lacks: str
    cause: Cause
    text: str
    _timetable: Timetable = field(compare=False, repr=False)

    @property
    def free_seats(self) -> tuple[FreeSeat, ...]:
        return free_seats(self._timetable, self.student)

    @property
    def free_sections(self) -> list[str]:
        return free_sections(self._timetable, self.student)


def short_students(timetable: Timetable, job: Job | None = None) -> list[Shortage]:
    job = job or Job()
    short = [
        s.id for s in timetable.market.students if s.id in timetable.unmet or not timetable.schedules[s.id]
    ]
    found = []
    for done, student_id in enumerate(short):
        job.advance(done, len(short))
        found.append(shortage_of(timetable, student_id, job))
    return [shortage for shortage in found if shortage]


def shortage_of(timetable: Timetable, student_id: str, job: Job | None = None) -> Shortage | None:
    market, held, unmet = timetable.market, timetable.schedules[student_id], timetable.unmet_by(student_id)
    if held and not unmet:
        return None
    student = market.student(student_id)
    goals = [rule for rule in market.rules_of(student) if rule.kind == "at least"] if held else [_ANY_COURSE]
    lacks = f"the required {listed([limit_text(rule) for rule in unmet])}" if held else "any course"
    return Shortage(student_id, lacks, *_cause(timetable, student, goals, job), timetable)


def _cause(timetable: Timetable, student: Student, goals: list[Rule], job: Job | None) -> tuple[Cause, str]:
    """Adds the obstacles one at a time, and names the first that puts the goals out of reach."""
    market, placement = timetable.market, timetable.allocation.students[student.id]
    offered = timetable.sections_on_offer

    def reaches_goals(section_ids: tuple[str, ...]) -> bool:
        sections = [market.section(section_id) for section_id in section_ids]
        return all(goal.allows(sum(map(goal.counts, sections))) for goal in goals)

    if reaches_goals(placement.sections):
        return "by hand", "A change by hand caused this."
    if not reaches_goals((*student.fixed, *offered.intersection(schedules.choosable(market, student)))):
        return "too few bids", "There are too few bids on open sections with seats."

    limits = [rule for rule in market.rules_of(student) if rule.kind == "at most"]
    choices = Choices(catalogue_of(timetable), student, goals + limits, job=job)
    cheapest = choices.cheapest(budget=MOST_MONEY, beating=SHORT_OF_REQUIREMENTS, among=offered)
    if cheapest is None:
        unlimited = Choices(catalogue_of(timetable), student, goals, job=job)
        if unlimited.best(beating=SHORT_OF_REQUIREMENTS, among=offered) is None:
            return "clashes", "There are enough bids, but too many of those sections clash."
        return "limits", f"The bids cannot reach that within {listed([limit_text(rule) for rule in limits])}."

    cost = schedules.cost(student, cheapest, timetable.allocation.prices)
    cost_text, budget_text = money_texts(market, cost, placement.budget)
    text = f"The cheapest schedule that would do costs {cost_text}; the budget was {budget_text}."
    return "prices" if cost > placement.budget else "not an equilibrium", text

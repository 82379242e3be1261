"""Students who have nothing or are below their minimum: why, and the free seats that would fit."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Literal, get_args

from aceei_desktop.analysis.audit.catalogue import MOST_MONEY
from aceei_desktop.analysis.audit.choices import SHORT_OF_REQUIREMENTS, Choices
from aceei_desktop.analysis.explain.background import background_of
from aceei_desktop.analysis.explain.free_seats import FreeSeat, free_seats, free_sections
from aceei_desktop.market.model import Market, Rule, Student
from aceei_desktop.market.wording import limit_text, listed, money_texts, sections_text
from aceei_desktop.support.jobs import Job
from aceei_desktop.timetable.model import Timetable

Cause = Literal[
    "too few bids", "cancelled", "clashes", "limits", "prices", "by hand", "amended", "not an equilibrium"
]
CAUSES: tuple[Cause, ...] = get_args(Cause)

_ANY_SECTION = Rule("at least", 1, "sections")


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
    found = []
    for done, student_id in enumerate(timetable.short):
        job.advance(done, len(timetable.short))
        found.append(shortage_of(timetable, student_id, job))
    return [shortage for shortage in found if shortage]


def shortage_of(timetable: Timetable, student_id: str, job: Job | None = None) -> Shortage | None:
    held, unmet = timetable.schedules[student_id], timetable.unmet_by(student_id)
    if held and not unmet:
        return None
    lacks = f"the required {listed([limit_text(rule) for rule in unmet])}" if held else "any course"
    cause = _since_the_run(timetable, student_id) or _in_the_run(timetable, student_id, job)
    return Shortage(student_id, lacks, *cause, timetable)


def _goals(timetable: Timetable, market: Market, student: Student) -> list[Rule]:
    requirements = [rule for rule in market.rules_of(student) if rule.kind == "at least"]
    return requirements if timetable.schedules[student.id] else [_ANY_SECTION]


def _reach(market: Market, goals: Sequence[Rule], section_ids: Iterable[str]) -> bool:
    sections = [market.section(section_id) for section_id in set(section_ids)]
    return all(goal.allows(sum(map(goal.counts, sections))) for goal in goals)


def _since_the_run(timetable: Timetable, student_id: str) -> tuple[Cause, str] | None:
    background, placement = background_of(timetable), timetable.allocation.students.get(student_id)
    if placement is None:
        if not timetable.market.student(student_id).bids:
            return "too few bids", "No choices were given."
        return "amended", "After the allocation, too few of the sections bid on had a free seat that fits."
    market = background.solved.market
    if not _reach(market, _goals(timetable, market, market.student(student_id)), placement.sections):
        return None
    drops = [step for step, move in background.moves.get(student_id, ()) if move.dropped]
    if drops[-1:] == ["hand"]:
        return "by hand", "A change by hand caused this."
    if drops[-1:] in (["request"], ["waitlist"]):
        return "amended", "A drop that was asked for caused this."
    return "amended", "A change after the allocation caused this."


def _in_the_run(timetable: Timetable, student_id: str, job: Job | None) -> tuple[Cause, str]:
    """Adds the obstacles one at a time, and names the first that puts the goals out of reach."""
    background, whole = background_of(timetable), timetable.solved_market
    catalogue, offered = background.solved, background.offered
    market, student = catalogue.market, catalogue.market.student(student_id)
    goals = _goals(timetable, market, student)
    within_reach = (*student.fixed, *offered.intersection(catalogue.options(student)))
    if not _reach(market, goals, within_reach):
        bids = whole.student(student_id).bids
        lost = [s for s in timetable.allocation.cancelled if s in bids and student.may_take(whole.section(s))]
        if _reach(whole, goals, (*within_reach, *lost)):
            verb = "was" if len(lost) == 1 else "were"
            return "cancelled", f"{sections_text(whole, lost)} {verb} cancelled, which left too few bids."
        few = "There are too few bids on open sections with seats."
        return "too few bids", few if bids else "No choices were given."

    limits = [rule for rule in market.rules_of(student) if rule.kind == "at most"]
    choices = Choices(catalogue, student, goals + limits, job=job)
    cheapest = choices.cheapest(budget=MOST_MONEY, beating=SHORT_OF_REQUIREMENTS, among=offered)
    if cheapest is None:
        if Choices(catalogue, student, goals, job=job).best(beating=SHORT_OF_REQUIREMENTS, among=offered):
            return "limits", f"The bids cannot reach that within {listed([limit_text(r) for r in limits])}."
        parts = ", or have no part that fits" if any(bid in market.links for bid in student.bids) else ""
        return "clashes", f"There are enough bids, but too many of those sections clash{parts}."

    cost, budget = catalogue.cost(student, cheapest), timetable.allocation.students[student_id].budget
    cost_text, budget_text = money_texts(market, cost, budget)
    text = f"The cheapest schedule that would do costs {cost_text}; the budget was {budget_text}."
    if cost > budget:
        return "prices", f"Too many others wanted the same sections. {text}"
    return "not an equilibrium", f"The result is not cleared, and the seats ran out. {text}"

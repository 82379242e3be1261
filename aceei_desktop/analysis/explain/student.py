"""One student's result, in the words that are handed to them."""

from dataclasses import dataclass

from aceei_desktop.analysis.audit.choices import Choices, Schedule
from aceei_desktop.analysis.explain.reasons import Reason, Reasoner
from aceei_desktop.analysis.explain.shortage import Shortage, shortage_of
from aceei_desktop.analysis.wording import counted, money_texts
from aceei_desktop.market import schedules
from aceei_desktop.market.model import Rule, Student
from aceei_desktop.market.units import credit_text
from aceei_desktop.support.jobs import Job
from aceei_desktop.timetable.changes import Move
from aceei_desktop.timetable.model import Timetable


@dataclass(frozen=True, slots=True)
class RankedSchedule:
    """`rank` is None for the student's own schedule when it is not among the top ones."""

    rank: int | None
    sections: Schedule
    utility: int
    requirements_met: bool
    cost: int
    affordable: bool
    held: bool


@dataclass(frozen=True, kw_only=True)
class StudentExplanation:
    """`sections`, `utility` and `unmet` follow the changes by hand; the rest is as it was solved."""

    student: Student
    sections: Schedule
    budget: int
    spent: int
    utility: int
    unmet: tuple[Rule, ...]
    changes: tuple[Move, ...]
    summary: str
    missed: tuple[Reason, ...]
    top: tuple[RankedSchedule, ...]
    shortage: Shortage | None


def explain_student(
    timetable: Timetable, student_id: str, top: int = 5, job: Job | None = None
) -> StudentExplanation:
    """`missed` runs from the highest weight down. `top` is how many of their best schedules to list."""
    student, placement = timetable.market.student(student_id), timetable.allocation.students[student_id]
    held = timetable.schedules[student_id]
    reasoner = Reasoner(timetable, student, job)
    wanted = [bid for bid in student.bids if bid not in held]
    wanted.sort(key=lambda bid: (-student.bids[bid], bid))
    missed = [reasoner.reason(bid) for bid in wanted]
    spent = schedules.cost(student, placement.sections, timetable.allocation.prices)
    shortage = shortage_of(timetable, student_id, job)
    return StudentExplanation(
        student=student,
        sections=held,
        budget=placement.budget,
        spent=spent,
        utility=schedules.utility(student, held),
        unmet=timetable.unmet_by(student_id),
        changes=timetable.moves_of(student_id),
        summary=_summary(timetable, student_id, spent, shortage),
        missed=tuple(missed),
        top=_top_schedules(timetable, reasoner.choices, top) if top else (),
        shortage=shortage,
    )


def _summary(timetable: Timetable, student_id: str, spent: int, shortage: Shortage | None) -> str:
    market, held = timetable.market, timetable.schedules[student_id]
    budget = timetable.allocation.students[student_id].budget
    credits = credit_text(sum(market.section(section_id).credits for section_id in held))
    spent_text, budget_text = money_texts(market, spent, budget)
    sentences = [
        f"You have {counted(len(held), 'course')} ({credits} credit{'' if credits == '1' else 's'}).",
        f"Your budget was {budget_text}, and you spent {spent_text}.",
    ]
    if spent > budget and timetable.allocation.settings.backfill:
        sentences.append("Backfill gave you empty seats beyond your budget.")
    if shortage:
        sentences.append(f"You lack {shortage.lacks}. {shortage.text}")
    if timetable.moves_of(student_id):
        sentences.append(
            "The registrar changed your schedule by hand; spending and reasons are from before that."
        )
    return " ".join(sentences)


def _top_schedules(timetable: Timetable, choices: Choices, count: int) -> tuple[RankedSchedule, ...]:
    """The best at any price, then the student's own if it is not one of them."""
    market, student = timetable.market, choices.student
    placement = timetable.allocation.students[student.id]
    own, own_merit = placement.sections, schedules.merit(market, student, placement.sections)
    found: list[Schedule] = []
    while len(found) < count:
        best = choices.best(other_than=found, among=timetable.sections_on_offer)
        if best is None:
            break
        is_level_with_own = own not in found and schedules.merit(market, student, best) == own_merit
        found.append(own if is_level_with_own else best)

    def ranked(rank: int | None, schedule: Schedule) -> RankedSchedule:
        has_met, utility = schedules.merit(market, student, schedule)
        cost = schedules.cost(student, schedule, timetable.allocation.prices)
        return RankedSchedule(
            rank, schedule, utility, has_met, cost, cost <= placement.budget, schedule == own
        )

    rows = [ranked(rank, schedule) for rank, schedule in enumerate(found, 1)]
    return tuple(rows if own in found else [*rows, ranked(None, own)])

"""One student's result, in the words that are handed to them."""

from collections.abc import Iterator
from dataclasses import dataclass

from aceei_desktop.analysis.audit.catalogue import MOST_MONEY
from aceei_desktop.analysis.audit.choices import Choices, Schedule
from aceei_desktop.analysis.explain.background import background_of
from aceei_desktop.analysis.explain.missed import Missed
from aceei_desktop.analysis.explain.moves import move_sentences
from aceei_desktop.analysis.explain.reasons import Reason, Reasoner
from aceei_desktop.analysis.explain.shortage import Shortage, shortage_of
from aceei_desktop.market import schedules
from aceei_desktop.market.choices import choice_ranks
from aceei_desktop.market.model import Rule, Student
from aceei_desktop.market.units import credit_text
from aceei_desktop.market.wording import choice_text, counted, listed, money_texts, ordinal, sections_text
from aceei_desktop.support.jobs import Job
from aceei_desktop.timetable.changes import Move
from aceei_desktop.timetable.model import Timetable

MOST_MOVES_IN_SUMMARY = 3
_MOST_CHOICES_NAMED = 6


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
    """`budget`, `spent` and `top` are of the equilibrium: 0 and empty for a student who came late.

    The rest follows every change. `why_changed` has a sentence for each of `changes`.
    """

    student: Student
    sections: Schedule
    budget: int
    spent: int
    utility: int
    unmet: tuple[Rule, ...]
    changes: tuple[Move, ...]
    why_changed: tuple[str, ...]
    summary: str
    missed: tuple[Reason, ...]
    top: tuple[RankedSchedule, ...]
    shortage: Shortage | None


def explain_student(
    timetable: Timetable, student_id: str, top: int = 5, job: Job | None = None
) -> StudentExplanation:
    """`missed` runs from the highest weight down. `top` is how many of their best schedules to list."""
    student, held = timetable.market.student(student_id), timetable.schedules[student_id]
    placement = timetable.allocation.students.get(student_id)
    missed, moves = Missed(timetable, student_id, job), move_sentences(timetable, student_id)
    why_changed = tuple(text for _, _, text in moves)
    shortage = shortage_of(timetable, student_id, job)
    sentences = [
        _holding(timetable, student),
        *([f"You lack {shortage.lacks}. {shortage.text}"] if shortage else ()),
        *_latest(why_changed),
        *_waiting(timetable, student_id),
        *_money(timetable, student_id, missed.reasoner, bool(moves)),
    ]
    return StudentExplanation(
        student=student,
        sections=held,
        budget=placement.budget if placement else 0,
        spent=background_of(timetable).spent(student_id) or 0,
        utility=schedules.utility(student, held),
        unmet=timetable.unmet_by(student_id),
        changes=tuple(move for _, move, _ in moves),
        why_changed=why_changed,
        summary=" ".join(sentences),
        missed=tuple(missed.reasons()),
        top=_top_schedules(timetable, missed.reasoner.choices, top) if top and missed.reasoner else (),
        shortage=shortage,
    )


def _holding(timetable: Timetable, student: Student) -> str:
    market, ranks = timetable.market, choice_ranks(timetable.market, student)
    sections = list(map(market.section, timetable.schedules[student.id]))
    courses = [section.id for section in sections if section.is_course]
    if len(courses) == 1 and courses[0] in ranks:
        return f"You have your {choice_text(ranks[courses[0]])}, {sections_text(market, courses)}."
    text = f"You have {counted(len(courses), 'course') if courses else 'no course'}"
    if courses and background_of(timetable).uses_credits:
        credits = credit_text(sum(section.credits for section in sections))
        text += f" ({credits} credit{'' if credits == '1' else 's'})"
    chosen = sorted(ranks[course] for course in courses if course in ranks)
    if chosen and len(chosen) == len(courses) and chosen[-1] == 1:
        return f"{text}, each a 1st choice."
    if 0 < len(chosen) <= _MOST_CHOICES_NAMED:
        opening = ":" if len(chosen) == len(courses) else ", among them"
        return f"{text}{opening} your {listed(list(map(ordinal, chosen)))} choice{'s' * (len(chosen) > 1)}."
    return f"{text}."


def _latest(why_changed: tuple[str, ...]) -> tuple[str, ...]:
    if len(why_changed) <= MOST_MOVES_IN_SUMMARY:
        return why_changed
    return (f"Your seats had {len(why_changed):,} changes after the allocation. The last: {why_changed[-1]}",)


def _waiting(timetable: Timetable, student_id: str) -> Iterator[str]:
    own = (request.add for request in timetable.waitlist if request.student == student_id)
    if wanted := dict.fromkeys(add for add in own if add and add in timetable.market.section_index):
        yield f"You are on the waitlist for {sections_text(timetable.market, wanted)}."


def _money(timetable: Timetable, student_id: str, reasoner: Reasoner | None, is_moved: bool) -> Iterator[str]:
    spent, allocation = background_of(timetable).spent(student_id), timetable.allocation
    if reasoner is None or spent is None:
        yield "You joined after the allocation, so had no budget."
        return
    budget = allocation.students[student_id].budget
    spent_text, budget_text = money_texts(timetable.solved_market, spent, budget)
    yield f"Your budget was {budget_text}, and you spent {spent_text}{'; changes cost nothing' * is_moved}."
    if spent > budget and allocation.settings.backfill:
        yield "Backfill gave you empty seats beyond your budget."
    if not allocation.cleared and reasoner.could_afford_better():
        yield "The result is not cleared: it gave you less than your budget could buy."


def _top_schedules(timetable: Timetable, choices: Choices, count: int) -> tuple[RankedSchedule, ...]:
    """The best at any price, each with its cheapest parts; then the student's own if it is not one."""
    background, student = background_of(timetable), choices.student
    market, placement = background.solved.market, timetable.allocation.students[student.id]
    own, own_merit = placement.sections, schedules.merit(market, student, placement.sections)
    parts = background.offered.intersection(choices.options).difference(student.bids)
    found: list[Schedule] = []
    while len(found) < count:
        best = choices.best(other_than=found, among=background.offered)
        if best is None:
            break
        has_met, utility = merit = schedules.merit(market, student, best)
        if own not in found and merit == own_merit:
            best = own
        elif not parts.isdisjoint(best):
            among = parts.union(best)
            cheapest = choices.cheapest(budget=MOST_MONEY, beating=(has_met, utility - 1), among=among)
            if cheapest and set(cheapest) - parts == set(best) - parts:
                best = cheapest
        found.append(best)

    def ranked(rank: int | None, schedule: Schedule) -> RankedSchedule:
        has_met, utility = schedules.merit(market, student, schedule)
        cost = background.solved.cost(student, schedule)
        return RankedSchedule(
            rank, schedule, utility, has_met, cost, cost <= placement.budget, schedule == own
        )

    rows = [ranked(rank, schedule) for rank, schedule in enumerate(found, 1)]
    return tuple(rows if own in found else [*rows, ranked(None, own)])

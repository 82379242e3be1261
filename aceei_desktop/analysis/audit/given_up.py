"""Which guarantees of the equilibrium a timetable no longer has, and for whom."""

from collections.abc import Iterator

from aceei_desktop.analysis.audit.validity import unchosen
from aceei_desktop.market import schedules
from aceei_desktop.market.model import Student
from aceei_desktop.market.wording import counted, first_few, listed, section_label, student_label
from aceei_desktop.timetable.changes import Step
from aceei_desktop.timetable.model import Timetable

_NAMED = 5
_CAN_REWARD_LYING: dict[Step, str] = {
    "place": "placing",
    "release": "releasing reserved seats",
    "rescue": "rescuing small classes",
    "fallback": "fallback",
    "balance": "balancing",
    "request": "drop/add",
    "waitlist": "drop/add",
    "hand": "changes by hand",
    "outside": "another program's changes",
}


def guarantees_given_up(timetable: Timetable) -> Iterator[str]:
    """Whole sentences. There are none for an equilibrium that is as it was solved."""
    market, allocation, held = timetable.market, timetable.allocation, timetable.schedules
    if allocation.cancelled:
        sections = counted(len(allocation.cancelled), "cancelled section")
        yield f"The guarantees are those of the market without the {sections}."
    if any(amendment.edit for amendment in timetable.amendments):
        yield "The market was edited after it was solved. The prices are those of the market as it was."
    if late := [student for student in market.students if student.id not in allocation.students]:
        yield _sentence(late, "came late, and has no guarantee", "came late, and have no guarantee")
    solved = {name: placement.sections for name, placement in allocation.students.items()}
    moved = [s for s in market.students if s.id in solved and set(held[s.id]) != set(solved[s.id])]
    if moved:
        yield (
            f"Seats have changed since the equilibrium for {counted(len(moved), 'student')}, at no charge. "
            "So a schedule may cost more than its budget, a priced section may have empty seats, "
            "and a student may envy one who drew less."
        )
    last_step = {move.student: change.step for change in timetable.changes for move in change.moves}
    unasked = [student for student in moved if last_step.get(student.id) not in ("request", "waitlist")]
    if down := [student for student in unasked if _is_down(timetable, student)]:
        yield _sentence(
            down, "now holds less than their budget bought", "now hold less than their budgets bought"
        )
    short = set(timetable.short)
    if made_short := [
        student for student in moved if student.id in short and not _was_short(timetable, student)
    ]:
        yield _sentence(made_short, "has become short since", "have become short since")
    if given := [student for student in (*moved, *late) if _holds_unchosen(timetable, student)]:
        yield _sentence(
            given, "holds a section that they did not choose", "hold sections that they did not choose"
        )
    small = [market.section(one) for one in timetable.below_minimum if one not in timetable.notes.kept]
    if small and "outside" in last_step.values():
        yield f"Below Min students, with no reason given: {first_few(map(section_label, small), _NAMED)}."
    steps = {change.step for change in timetable.changes}
    causes = ["cancelling"] * bool(allocation.cancelled)
    causes += dict.fromkeys(words for step, words in _CAN_REWARD_LYING.items() if step in steps)
    if causes:
        yield f"The equilibrium's protection of honest bids is lost: {listed(causes)} can make lying pay."


def _is_down(timetable: Timetable, student: Student) -> bool:
    """By the bids and rules of the present market, unless a seat that they had has left it."""
    market, held = timetable.market, timetable.schedules[student.id]
    solved = timetable.allocation.students[student.id].sections
    now = schedules.merit(market, student, held)
    if all(section_id in market.section_index for section_id in solved):
        return now < schedules.merit(market, student, solved)
    earlier = timetable.solved_market
    return now < schedules.merit(earlier, earlier.student(student.id), solved)


def _was_short(timetable: Timetable, student: Student) -> bool:
    market, solved = timetable.solved_market, timetable.allocation.students[student.id].sections
    return schedules.is_short(market, market.student(student.id), solved)


def _holds_unchosen(timetable: Timetable, student: Student) -> bool:
    market = timetable.market
    return any(
        market.section(held).is_course and timetable.step_of(student.id, held) not in ("request", "waitlist")
        for held in unchosen(market, student, timetable.schedules[student.id])
    )


def _sentence(students: list[Student], of_one: str, of_many: str) -> str:
    what = of_one if len(students) == 1 else of_many
    return f"{counted(len(students), 'student')} {what}: {first_few(map(student_label, students), _NAMED)}."

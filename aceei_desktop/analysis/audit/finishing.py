"""Checks that each step of finishing was asked for, and took from nobody what it promises not to."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from aceei_desktop.analysis.audit.improvements import Improvements
from aceei_desktop.analysis.audit.report import Kind, Violation
from aceei_desktop.analysis.audit.seats import Held, Seats
from aceei_desktop.analysis.audit.short_lists import gave_fewer
from aceei_desktop.analysis.audit.validity import is_shorter, seats_missing, unchosen
from aceei_desktop.market import schedules
from aceei_desktop.market.model import Student
from aceei_desktop.market.wording import counted, section_label, sections_text, student_label
from aceei_desktop.support.jobs import Job
from aceei_desktop.timetable.changes import Change
from aceei_desktop.timetable.model import Timetable
from aceei_desktop.timetable.policy import Finishing

STEPS: dict[Kind, str] = {
    "place": "Placing",
    "release": "Releasing reserved seats",
    "rescue": "Rescuing a small class",
    "fallback": "Fallback",
    "balance": "Balancing",
}
"""In the order in which they are made."""


def steps_asked(timetable: Timetable) -> list[Kind]:
    finishing = timetable.finishing
    has_minimums = any(section.min_students for section in timetable.solved_market.sections)
    asked = (finishing.place != "none", finishing.release_reserved, has_minimums)
    return [
        step for step, on in zip(STEPS, (*asked, finishing.fallback, finishing.balance), strict=True) if on
    ]


class FinishingChecks:
    """`seats` start as the equilibrium's, and end as finishing left them."""

    def __init__(self, timetable: Timetable, seats: Seats, job: Job) -> None:
        self._timetable, self._seats, self._job = timetable, seats, job
        self._market, self._finishing = seats.market, timetable.finishing
        self._gave_fewer = gave_fewer(timetable.solved_market, timetable.finishing.choices_asked)

    def violations(self, changes: Sequence[Change]) -> Iterator[Violation]:
        """`changes` are in the order of `STEPS`."""
        asked = steps_asked(self._timetable)
        answered = {student.id for student in self._timetable.solved_market.students if student.bids}
        if self._finishing.release_reserved:
            self._seats.release_reserved()
        for step, name in STEPS.items():
            before: Held = {}
            for change in (change for change in changes if change.step == step):
                self._job.check()
                replaced = self._seats.assign(self._seats.after(change))
                yield from self._seats.faults_since(replaced)
                before |= {student: held for student, held in replaced.items() if student not in before}
            if before and step not in asked:
                yield Violation(step, f"{name} moved {counted(len(before), 'student')}, but was not chosen.")
            faults = [*self._harms(step, name, before), *self._class_sizes(step, name, before)]
            yield from faults
            if step in asked and step not in self._timetable.notes.unproved and not faults:
                improvements = Improvements(self._seats, answered, self._job)
                yield from improvements.after(step, self._finishing, self._gave_fewer)

    def taken_together(self, change: Change) -> Iterator[Violation]:
        """A timetable with no list of changes must keep what the steps that it names promise in common."""
        if self._finishing.release_reserved:
            self._seats.release_reserved()
        before = self._seats.assign(self._seats.after(change))
        yield from self._seats.faults_since(before)
        if self._finishing != Finishing():
            yield from self._harms("finishing", "Finishing", before)
            yield from self._class_sizes("finishing", "Finishing", before)

    def small_classes(self, has_run: bool) -> Iterator[Violation]:
        notes = self._timetable.notes
        for section_id in sorted(set(self._finishing.must_run) & set(self._timetable.allocation.cancelled)):
            yield Violation("cancel", f"{section_id} must run, yet is cancelled.", (), (section_id,))
        for section in self._market.sections if has_run or notes.cancelled or notes.kept else ():
            size = len(self._seats.rosters[section.id])
            if size < section.min_students and section.id not in notes.kept:
                message = (
                    f"{section_label(section)} runs with {size:,}, below its minimum of "
                    f"{section.min_students:,}, and no reason is given."
                )
                yield Violation("cancel", message, (), (section.id,))

    def _harms(self, step: Kind, name: str, before: Held) -> Iterator[Violation]:
        market, now = self._market, self._seats.held
        moved_down = []
        for student in map(market.student, before):
            old, new = before[student.id], now[student.id]
            if schedules.merit(market, student, new) < schedules.merit(market, student, old):
                moved_down.append(student.id)
            for harm in self._harms_to(step, student, old, new):
                message = f"{name} {harm.replace('{}', student_label(student), 1)}."
                yield Violation(step, message, (student.id,), tuple(sorted(old ^ new)))
        if moved_down and self._may_move_down(step):
            full_lists = [market.student(one) for one in before if one not in self._gave_fewer]
            gain = sum(
                seats_missing(market, s, before[s.id]) - seats_missing(market, s, now[s.id])
                for s in full_lists
            )
            if gain <= 0:
                whom = "nobody who gave a full list" if self._gave_fewer else "nobody"
                message = f"{name} moved {counted(len(moved_down), 'student')} down, yet placed {whom}."
                yield Violation(step, message, tuple(moved_down))

    def _may_move_down(self, step: Kind) -> bool:
        return step in ("place", "finishing") and self._finishing.place == "most"

    def _harms_to(
        self, step: Kind, student: Student, old: frozenset[str], new: frozenset[str]
    ) -> Iterator[str]:
        market = self._market
        then, now = schedules.merit(market, student, old), schedules.merit(market, student, new)
        if is_shorter(market, student, new, old):
            yield "left {} shorter"
        elif not self._may_move_down(step) and (
            now < then or (step in ("fallback", "balance") and now[1] < then[1])
        ):
            yield "moved {} down"
        elif step == "release" and now == then and old != new and not is_shorter(market, student, old, new):
            yield "moved {} for no gain"
        if step == "balance" and self._courses(old) != self._courses(new):
            yield "changed the courses of {}"
        may_fall_back = step == "fallback" or (step == "finishing" and self._finishing.fallback)
        if not (may_fall_back and schedules.is_short(market, student, old)):
            had = self._courses(frozenset(unchosen(market, student, old)))
            if given := [s for s in unchosen(market, student, new) if market.section(s).course not in had]:
                yield f"gave {{}} {sections_text(market, sorted(given))} without a bid"

    def _courses(self, schedule: frozenset[str]) -> set[str]:
        return {self._market.section(held).course for held in schedule}

    def _class_sizes(self, step: Kind, name: str, before: Held) -> Iterator[Violation]:
        if not before:
            return
        sections = self._market.sections
        now = {section.id: len(self._seats.rosters[section.id]) for section in sections}
        then = dict(now)
        for student_id, old in before.items():
            for section_id in old ^ self._seats.held[student_id]:
                then[section_id] += 1 if section_id in old else -1
        for section in sections:
            if now[section.id] < min(section.min_students, then[section.id]):
                message = (
                    f"{name} took {section_label(section)} down to {now[section.id]:,}, "
                    f"below its minimum of {section.min_students:,}."
                )
                yield Violation(step, message, (), (section.id,))
        if step == "rescue":
            lacking = [sum(max(0, s.min_students - sizes[s.id]) for s in sections) for sizes in (then, now)]
            if lacking[1] >= lacking[0]:
                yield Violation(step, f"{name} brought no class nearer to its minimum.", tuple(before))
        if step == "balance" and self._widest_gap(now) > self._widest_gap(then):
            yield Violation(step, f"{name} made the sections of a course less even.", tuple(before))

    def _widest_gap(self, sizes: dict[str, int]) -> int:
        by_course = defaultdict(list)
        for section in self._market.sections:
            by_course[section.course].append(sizes[section.id])
        return max(max(each) - min(each) for each in by_course.values())

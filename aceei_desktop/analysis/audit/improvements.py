"""Looks for one more move that a step of finishing should have made.

Whatever it finds is tried on the seats, so is a true fault. It gives up after a fixed amount of work.
"""

from collections import defaultdict, deque
from collections.abc import Collection, Iterator
from itertools import islice

from aceei_desktop.analysis.audit.report import Kind, Violation
from aceei_desktop.analysis.audit.seats import Held, Seats
from aceei_desktop.analysis.audit.validity import is_shorter, seats_missing, unchosen
from aceei_desktop.market import schedules
from aceei_desktop.market.model import Student
from aceei_desktop.market.wording import counted, section_label, student_label
from aceei_desktop.support.jobs import Job
from aceei_desktop.timetable.policy import Finishing

MOST_TRIALS = 10_000


class Improvements:
    """`answered` are the students who gave a choice, even if only of cancelled sections."""

    def __init__(self, seats: Seats, answered: Collection[str], job: Job) -> None:
        self._answered = answered
        self._seats, self._market, self._job = seats, seats.market, job
        self._trials_left = MOST_TRIALS

    def after(self, step: Kind, finishing: Finishing, gave_fewer: Collection[str]) -> Iterator[Violation]:
        """The first one found, if any."""
        if step == "place":
            short = self._short()
            if finishing.place == "most":
                yield from islice(self._chains([s for s in short if s.id not in gave_fewer], True), 1)
                short = [student for student in short if student.id in gave_fewer]
            yield from islice(self._chains(short, False), 1)
        elif step == "fallback":
            yield from islice(self._fallbacks(), 1)
        elif step == "balance":
            yield from islice(self._evener(), 1)

    def _short(self) -> list[Student]:
        market = self._market
        return [s for s in market.students if schedules.is_short(market, s, self._seats.held[s.id])]

    def _chains(self, short: list[Student], may_move_down: bool) -> Iterator[Violation]:
        """A short student takes a seat, whose holder takes another, and so on to a free one."""
        seats = self._seats
        if all(seats.is_full(section.id) for section in self._market.sections):
            return
        reached: set[str] = set()
        queue: deque[tuple[str, Held]] = deque()
        for student in short:
            for wanted in sorted(student.bids.keys() - reached):
                new = self._exchanged(student, None, wanted)
                if new and self._suits(student, new) and self._helps(student, new):
                    reached.add(wanted)
                    queue.append((wanted, {student.id: new}))
        while queue:
            section_id, chain = queue.popleft()
            if not seats.is_full(section_id) and seats.allows(chain):
                first = self._market.student(next(iter(chain)))
                how = f"by moving {counted(len(chain) - 1, 'other')}" if len(chain) > 1 else "in a free seat"
                message = f"Placing left {student_label(first)} short, who could be placed {how}."
                yield Violation("place", message, tuple(chain), (section_id,))
            for holder in map(self._market.student, sorted(seats.rosters[section_id] - chain.keys())):
                least = 0 if may_move_down else holder.bids.get(section_id, 0)
                for other, weight in holder.bids.items() if self._trials_left > 0 else ():
                    if weight >= least and other not in reached:
                        new = self._exchanged(holder, section_id, other)
                        if new and self._suits(holder, new, may_move_down):
                            reached.add(other)
                            queue.append((other, {**chain, holder.id: new}))

    def _fallbacks(self) -> Iterator[Violation]:
        seats, market = self._seats, self._market
        free = [section.id for section in market.sections if not seats.is_full(section.id)]
        of_silent = {
            held: student.id
            for student in market.students
            if student.id not in self._answered
            for held in sorted(seats.held[student.id].difference(student.fixed))
        }
        for student in self._short():
            for section_id in dict.fromkeys((*free, *(of_silent if student.id in self._answered else ()))):
                if self._trials_left <= 0:
                    return
                new = self._exchanged(student, None, section_id)
                if not new or not self._helps(student, new) or self._loses_utility(student, new):
                    continue
                moves, whose = {student.id: new}, "is free"
                if section_id not in free:
                    moves[of_silent[section_id]] = seats.held[of_silent[section_id]] - {section_id}
                    whose = "went to a student who gave no choices"
                if seats.allows(moves):
                    seat = f"a seat in {section_label(market.section(section_id))} {whose}"
                    message = f"Fallback left {student_label(student)} short, though {seat}."
                    yield Violation("fallback", message, tuple(moves), (section_id,))

    def _evener(self) -> Iterator[Violation]:
        seats, market = self._seats, self._market
        by_course = defaultdict(list)
        for section in market.sections:
            by_course[section.course].append(section)
        for larger in market.sections:
            roster = seats.rosters[larger.id]
            for smaller in by_course[larger.course] if len(roster) > larger.min_students else ():
                if len(roster) - len(seats.rosters[smaller.id]) < 2 or seats.is_full(smaller.id):
                    continue
                for student in map(market.student, sorted(roster) if self._trials_left > 0 else ()):
                    if student.bids.get(smaller.id, 0) < student.bids.get(larger.id, 0):
                        continue
                    new = self._exchanged(student, larger.id, smaller.id)
                    if not new or self._loses_utility(student, new) or not self._suits(student, new):
                        continue
                    if seats.allows({student.id: new}):
                        message = (
                            f"Balancing left {student_label(student)} in {section_label(larger)}, "
                            f"though {section_label(smaller)} is smaller and as good for them."
                        )
                        yield Violation("balance", message, (student.id,), (larger.id, smaller.id))

    def _exchanged(self, student: Student, dropped: str | None, added: str) -> frozenset[str] | None:
        """The schedule after a move, unless it plainly cannot be made."""
        held, index = self._seats.held[student.id], self._market.section_index
        if self._trials_left <= 0 or added in held or dropped in student.fixed:
            return None
        kept, clashes = held - {dropped}, self._market.clashes[index[added]]
        if any(clashes[index[one]] for one in kept):
            return None
        self._job.check()
        self._trials_left -= 1
        return kept | {added}

    def _suits(self, student: Student, new: frozenset[str], may_move_down: bool = False) -> bool:
        market, old = self._market, self._seats.held[student.id]
        return (
            (may_move_down or schedules.merit(market, student, new) >= schedules.merit(market, student, old))
            and not self._seats.faults_of(student.id, new)
            and not is_shorter(market, student, new, old)
            and unchosen(market, student, new) <= unchosen(market, student, old)
        )

    def _helps(self, student: Student, new: frozenset[str]) -> bool:
        old = self._seats.held[student.id]
        return seats_missing(self._market, student, new) < seats_missing(self._market, student, old)

    def _loses_utility(self, student: Student, new: frozenset[str]) -> bool:
        return schedules.utility(student, new) < schedules.utility(student, self._seats.held[student.id])

"""One reason for each section that a student bid on and does not hold now."""

from functools import cached_property

from aceei_desktop.analysis.explain.background import background_of
from aceei_desktop.analysis.explain.moves import move_sentences
from aceei_desktop.analysis.explain.obstacles import Obstacles
from aceei_desktop.analysis.explain.phrases import closed_text
from aceei_desktop.analysis.explain.reasons import Reason, Reasoner
from aceei_desktop.support.jobs import Job
from aceei_desktop.timetable.model import Timetable


class Missed:
    """It gives the equilibrium's reason wherever that still holds. `reasoner` is None for a late student."""

    def __init__(self, timetable: Timetable, student_id: str, job: Job | None = None) -> None:
        self._timetable, self._student = timetable, timetable.market.student(student_id)
        self._held = timetable.schedules[student_id]
        self._solved = background_of(timetable).solved.market
        is_late = student_id not in timetable.allocation.students
        self.reasoner = None if is_late else Reasoner(timetable, student_id, job)
        self._lost = {
            move.dropped: (step, text) for step, move, text in move_sentences(timetable, student_id)
        }

    def reasons(self) -> list[Reason]:
        """From the highest weight down."""
        bids = self._student.bids
        return [
            self._reason(bid) for bid in sorted(bids, key=lambda b: (-bids[b], b)) if bid not in self._held
        ]

    def _reason(self, wanted: str) -> Reason:
        timetable, student = self._timetable, self._student
        section, weight = timetable.market.section(wanted), student.bids[wanted]
        if wanted in timetable.cancelled:
            why = timetable.notes.cancelled.get(wanted, "Too few students would have been in it.")
            return Reason(wanted, weight, "cancelled", f"It is cancelled. {why}")
        if wanted in self._lost:
            step, text = self._lost[wanted]
            return Reason(wanted, weight, "by hand" if step == "hand" else "moved", text)
        if not student.may_take(section):
            return Reason(wanted, weight, "closed", closed_text(student, section))
        opening = self._why_not_in_the_run(wanted)
        if self.reasoner and not opening and self._still_holds(reason := self.reasoner.reason(wanted)):
            return reason
        kind, text, blockers = self._obstacles.first(wanted)
        return Reason(wanted, weight, kind, opening + text, blockers)

    def _why_not_in_the_run(self, wanted: str) -> str:
        if self.reasoner is None:
            return "You joined after the allocation. "
        if wanted not in self._solved.section_index:
            return "It opened after the allocation. "
        if wanted not in self.reasoner.choices.column or wanted not in self.reasoner.choices.student.bids:
            return "It became a choice of yours after the allocation. "
        return ""

    def _still_holds(self, reason: Reason) -> bool:
        """A price is a fact of the run. Other reasons rest on seats and rules that may have changed."""
        if reason.kind in ("price", "quota"):
            return True
        now, then = self._timetable.market, self._timetable.solved_market
        placed = self._timetable.allocation.students[self._student.id].sections
        if reason.kind not in ("no seats", "not allowed", "clash") and set(placed) != set(self._held):
            return False
        if not set(reason.blockers) <= set(self._held):
            return False
        return now is then or (
            now.rules == then.rules
            and self._student == then.student(self._student.id)
            and all(now.section(one) == then.section(one) for one in (reason.section, *reason.blockers))
        )

    @cached_property
    def _obstacles(self) -> Obstacles:
        return Obstacles(self._timetable, self._student.id)

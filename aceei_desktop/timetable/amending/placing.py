"""Placing those who are new or displaced. It is finishing, on a market of only them and the free seats."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace

from aceei_desktop.market import schedules
from aceei_desktop.market.allocation import Placement
from aceei_desktop.market.model import Market, Quota, QuotaLimit, Student
from aceei_desktop.support.jobs import Job
from aceei_desktop.timetable.changes import Change, Schedules, Step, moves_between, schedules_after
from aceei_desktop.timetable.finishing import finish
from aceei_desktop.timetable.finishing.free_seats import place_in_free_seats
from aceei_desktop.timetable.model import Timetable
from aceei_desktop.timetable.policy import Finishing
from aceei_desktop.timetable.seating import Seating

_NOTES: Mapping[Step, str] = {
    "place": "placed by their choices",
    "fallback": "no choice was free",
}


class Placing:
    """`seating` is kept up to date, and `changes` lists what was done to it."""

    def __init__(self, before: Timetable, seating: Seating, luckiest_first: Sequence[str], job: Job) -> None:
        self._before, self._seating, self._students, self._job = before, seating, luckiest_first, job
        self.changes: list[Change] = []

    def run(self, *, fallback: bool, rearrange: bool) -> None:
        """With `rearrange`, one who would stay short may exchange seats that they hold."""
        market = self._market_of(self._students, keeping_bids=True)
        held = {name: self._seating.held[name] for name in self._students}
        held |= place_in_free_seats(market, held, self._students, fallback=False)
        self._make("place", self._finished(market, held, self._policy(market)))
        if rearrange and (short := self._short()):
            self._refinish("place", short, Finishing(place="harmless"), keeping_bids=False)
        if fallback and (short := self._short()):
            self._refinish("fallback", short, Finishing(fallback=True), keeping_bids=True)

    def _policy(self, market: Market) -> Finishing:
        """A list is not held to be short for a section that has since been cancelled."""
        policy, solved = self._before.finishing, self._before.solved_market
        if policy.place != "most":
            return Finishing(place="harmless")
        lists = (solved.student(name).bids if name in solved.student_index else {} for name in self._students)
        gone = min(len(bids.keys() - market.section_index.keys()) for bids in lists)
        return Finishing(
            place="most", choices_asked=policy.choices_asked and max(1, policy.choices_asked - gone)
        )

    def _short(self) -> list[str]:
        market, held = self._seating.market, self._seating.held
        return [
            name for name in self._students if schedules.is_short(market, market.student(name), held[name])
        ]

    def _refinish(
        self, step: Step, students: Sequence[str], finishing: Finishing, *, keeping_bids: bool
    ) -> None:
        held = {name: self._seating.held[name] for name in students}
        self._make(
            step, self._finished(self._market_of(students, keeping_bids=keeping_bids), held, finishing)
        )

    def _finished(self, market: Market, held: Schedules, finishing: Finishing) -> Schedules:
        if not any(schedules.is_short(market, student, held[student.id]) for student in market.students):
            return held
        # Finishing reads only the order of the budgets.
        placements = {
            name: Placement(luck, luck, held[name]) for luck, name in enumerate(reversed(list(held)), 1)
        }
        start = replace(
            self._before.allocation,
            students=placements,
            prices=dict.fromkeys(market.section_index, 0),
            quota_prices={},
            cancelled=(),
        )
        finished = finish(market, start, finishing, self._job, remedies=False)
        self._job.check()
        return schedules_after(start, finished.changes)

    def _make(self, step: Step, held: Schedules) -> None:
        each = (
            moves_between(name, self._seating.held[name], new, _NOTES[step]) for name, new in held.items()
        )
        if moves := tuple(move for own in each for move in own):
            self.changes.append(Change(moves, step))
            self._seating.make(self.changes[-1])

    def _market_of(self, names: Sequence[str], *, keeping_bids: bool) -> Market:
        """Their seats and the free ones. A seat that they are to keep is fixed.

        What is left of each quota is a quota on a tag and a group of its own.
        """
        seating, whole = self._seating, self._seating.market
        labels = {f"\0{quota.name}": quota for quota in seating.quotas}
        own = Counter(seat for name in names for seat in seating.held[name])
        sections = tuple(
            replace(
                section,
                capacity=own[section.id] + max(0, section.capacity - seating.enrolled[section.id]),
                min_students=0,
                tags=(*section.tags, *(label for label, q in labels.items() if section.id in q.sections)),
            )
            for section in whole.sections
        )
        students = tuple(
            replace(
                student,
                fixed=seating.held[student.id] if keeping_bids else self._settled_seats(student),
                also_in=(
                    *student.also_in,
                    *(label for label, q in labels.items() if student.id in q.students),
                ),
            )
            for student in map(whole.student, names)
        )
        quotas = tuple(
            Quota(quota.name, "at most", self._seats_left(quota, names), (label,), (label,))
            for label, quota in labels.items()
        )
        return Market(sections, students, whole.rules, quotas).without(seating.cancelled)

    def _settled_seats(self, student: Student) -> tuple[str, ...]:
        """Those that are fixed, asked for or given by hand. All, if the bids cannot account for the rest."""
        held, chosen = self._seating.held[student.id], ("hand", "request", "waitlist")
        settled = tuple(
            s for s in held if s in student.fixed or self._before.step_of(student.id, s) in chosen
        )
        return (
            settled
            if schedules.is_valid(self._seating.market, replace(student, fixed=settled), held)
            else held
        )

    def _seats_left(self, quota: QuotaLimit, names: Sequence[str]) -> int:
        own = sum(quota.used_by(name, self._seating.held[name]) for name in names)
        return own + max(0, quota.seats - self._seating.used[quota.name])

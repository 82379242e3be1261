"""Replays a timetable's changes, and holds each to the promise of the step that it is labelled with."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from aceei_desktop.analysis.audit.edits import EditChecks
from aceei_desktop.analysis.audit.finishing import STEPS, FinishingChecks
from aceei_desktop.analysis.audit.report import Violation
from aceei_desktop.analysis.audit.requests import RequestChecks
from aceei_desktop.analysis.audit.seats import Held, Seats, Unplayable
from aceei_desktop.analysis.audit.validity import is_shorter, unchosen
from aceei_desktop.market import schedules
from aceei_desktop.market.model import Market
from aceei_desktop.market.wording import sections_text, student_label
from aceei_desktop.support.jobs import Job
from aceei_desktop.timetable.amendments import Amendment
from aceei_desktop.timetable.changes import Change
from aceei_desktop.timetable.model import Timetable

_MAY_BE_OVERRULED = ("rule broken", "reserved seat taken")


class History:
    """`running` is the solved market without its cancelled sections."""

    def __init__(self, timetable: Timetable, running: Market, job: Job) -> None:
        self._timetable, self._job = timetable, job
        solved = {name: frozenset(placed.sections) for name, placed in timetable.allocation.students.items()}
        self._seats = Seats(running, solved)
        self._cancelled = set(timetable.allocation.cancelled)
        self.is_whole = True
        """Whether every change could be replayed."""

    def violations(self) -> Iterator[Violation]:
        timetable, opening = self._timetable, ""
        try:
            yield from self._before_amendments(timetable.changes_in(0))
            for number, amendment in enumerate(timetable.amendments, 1):
                opening = f"Amendment {number}: "
                for found in self._amendment(number, amendment):
                    yield replace(found, message=opening + found.message)
        except Unplayable as error:
            self.is_whole = False
            yield Violation("impossible change", f"{opening}A change cannot be made: {error}.")

    def overruled(self) -> Iterator[Violation]:
        """What is wrong with the final seats. If there was no violation, the registrar allowed it."""
        seats, moved = self._seats, {move.student for move in self._timetable.moves}
        for section in seats.market.sections:
            yield from seats.overfilled(section.id)
        for quota in seats.quotas:
            yield from seats.passed(quota)
        for student in seats.market.students:
            if student.id in moved:
                yield from (seats.broken(student.id, fault) for fault in seats.faults_of(student.id))

    def _before_amendments(self, changes: Sequence[Change]) -> Iterator[Violation]:
        checks, count = FinishingChecks(self._timetable, self._seats, self._job), 0
        if changes and changes[0].step == "outside":
            count = 1
            yield from checks.taken_together(changes[0])
            yield from checks.small_classes(has_run=False)
        else:
            for step in STEPS:
                while count < len(changes) and changes[count].step == step:
                    count += 1
            yield from checks.violations(changes[:count])
            yield from checks.small_classes(has_run=count > 0)
        self._seats.keeps_reservations = not self._timetable.finishing.release_reserved
        for change in changes[count:]:
            yield from self._made(change, ("hand",))[1]
        yield from _needless_chairs(changes)

    def _amendment(self, number: int, amendment: Amendment) -> Iterator[Violation]:
        changes = self._timetable.changes_in(number)
        count = next((at for at, change in enumerate(changes) if change.step != "edit"), len(changes))
        involved = {
            *amendment.edit.students,
            *(m.student for change in changes[:count] for m in change.moves),
        }
        if amendment.edit or amendment.reopened or count:
            yield from self._edit(number, amendment, changes[:count])
        requests = RequestChecks(amendment, self._seats)
        for change in changes[count:]:
            before, found = self._made(change, ("place", "fallback", "request", "waitlist", "hand"))
            yield from found
            if change.step in ("place", "fallback"):
                yield from self._late_placing(before, involved, change.step == "fallback")
                involved.update(before)
            elif change.step in ("request", "waitlist"):
                yield from requests.of_change(before)
        yield from requests.of_answers()
        yield from _needless_chairs(changes)

    def _edit(self, number: int, amendment: Amendment, changes: Sequence[Change]) -> Iterator[Violation]:
        self._cancelled.difference_update(amendment.reopened)
        old, market = self._seats, self._timetable.markets[number].without(self._cancelled)
        self._seats = seats = Seats(market, old.held)
        for change in changes:
            seats.assign(seats.after(change))
        for section_id, roster in seats.rosters.items():
            strays = (
                roster if section_id not in market.section_index else roster - market.student_index.keys()
            )
            if strays:
                raise Unplayable(f"{min(strays)} stays in {section_id}, though one of them is gone")
        seats.held = {student.id: seats.held[student.id] for student in market.students}
        yield from EditChecks(self._timetable, amendment.edit, old, seats).violations()
        seats.keeps_reservations = old.keeps_reservations

    def _made(self, change: Change, steps: Sequence[str]) -> tuple[Held, list[Violation]]:
        """Makes a change, due to be of these steps. Returns the schedules it replaced, and its faults."""
        self._job.check()
        before = self._seats.assign(self._seats.after(change))
        if change.step == "hand":
            chairs = [(move.student, move.added) for move in change.moves if move.chair]
            faults = self._seats.faults_since(before, chairs)
            return before, [fault for fault in faults if fault.kind not in _MAY_BE_OVERRULED]
        found = list(self._seats.faults_since(before))
        if change.step not in steps:
            message = f'A change labelled "{change.step}" ({change.moves[0]}) cannot come where it does.'
            found.append(Violation("mislabelled", message, tuple(before)))
        return before, found

    def _late_placing(self, before: Held, involved: set[str], is_fallback: bool) -> Iterator[Violation]:
        """An amendment places only students whom the edit touched, or who are short."""
        market = self._seats.market
        for student in map(market.student, before):
            old, new, name = before[student.id], self._seats.held[student.id], student_label(student)
            is_short = schedules.is_short(market, student, old)
            parts = (link.sections for held in new for link in market.links.get(held, ()))
            given = sorted(unchosen(market, student, new).difference(old, *parts))
            is_down = schedules.merit(market, student, new) < schedules.merit(market, student, old)
            if student.id not in involved and not is_short:
                yield Violation(
                    "edit", f"{name} was moved, though the edit did not touch them.", (student.id,)
                )
            elif is_down or is_shorter(market, student, new, old):
                yield Violation("edit", f"Placing left {name} worse off.", (student.id,))
            elif given and not is_fallback:
                message = f"Placing gave {name} {sections_text(market, given)} without a bid."
                yield Violation("edit", message, (student.id,), tuple(given))


def _needless_chairs(changes: Sequence[Change]) -> Iterator[Violation]:
    for change in changes:
        for move in change.moves:
            if move.chair and change.step not in ("hand", "edit"):
                yield Violation(
                    "mislabelled", f"Only a change by hand can add a chair ({move}).", (move.student,)
                )

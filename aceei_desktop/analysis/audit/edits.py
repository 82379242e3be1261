"""Checks the changes that an edit of the market is said to have forced."""

from collections.abc import Iterator

from aceei_desktop.analysis.audit.report import Violation
from aceei_desktop.analysis.audit.seats import Seats
from aceei_desktop.market import lottery
from aceei_desktop.market.model import Student
from aceei_desktop.market.wording import sections_text, student_label
from aceei_desktop.timetable.amendments import Edit
from aceei_desktop.timetable.model import Timetable


class EditChecks:
    """`old` are the seats before the edit, and `new` those in the edited market, after its changes."""

    def __init__(self, timetable: Timetable, edit: Edit, old: Seats, new: Seats) -> None:
        self._timetable, self._edit, self._old, self._new = timetable, edit, old, new
        self._market = new.market
        self._moved = {name for name, held in new.held.items() if held != old.held.get(name, frozenset())}

    def violations(self) -> Iterator[Violation]:
        yield from self._rooms_and_quotas()
        for student in self._affected():
            yield from self._new_faults(student)
            if student.id in self._moved:
                yield from self._gains(student)
                yield from self._losses(student)

    def _affected(self) -> list[Student]:
        if self._edit.rules is not None:
            return list(self._market.students)
        holders = (self._new.rosters[section_id] for section_id in self._edit.sections)
        affected = self._moved.union(self._edit.students, *holders)
        return [student for student in self._market.students if student.id in affected]

    def _rooms_and_quotas(self) -> Iterator[Violation]:
        """What the registrar allowed before may stay, under a new ID too."""
        old, market = self._old, self._market
        chairs = {s.id: max(0, len(old.rosters[s.id]) - s.capacity) for s in old.market.sections}
        of_removed = max((n for name, n in chairs.items() if name not in market.section_index), default=0)
        for section in market.sections:
            yield from self._new.overfilled(section.id, chairs.get(section.id, of_removed))
        overruled = {
            quota.name: max(0, old.used[quota.name] - quota.seats) for quota in old.market.quota_limits
        }
        for quota in self._new.quotas:
            yield from self._new.passed(quota, overruled.get(quota.name, 0))

    def _new_faults(self, student: Student) -> Iterator[Violation]:
        if faults := self._new.faults_of(student.id):
            overruled = {
                fault.code for name in self._earlier_ids(student) for fault in self._old.faults_of(name)
            }
            yield from (
                self._new.broken(student.id, fault) for fault in faults if fault.code not in overruled
            )

    def _earlier_ids(self, student: Student) -> list[str]:
        """The student's own, or for a new ID, that of anyone of the same name who is gone."""
        if student.id in self._old.market.student_index:
            return [student.id]
        gone = (old for name, old in self._edit.students.items() if name not in self._market.student_index)
        return [old.id for old in gone if old and old.name and old.name == student.name]

    def _gains(self, student: Student) -> Iterator[Violation]:
        """An edit gives only fixed seats, the parts that go with a seat, and the same seat under a new ID."""
        market, held = self._market, self._new.held[student.id]
        had = frozenset[str]().union(*(self._old.held[name] for name in self._earlier_ids(student)))
        parts = (link.sections for one in held for link in market.links.get(one, ()))
        gained = held.difference(had, student.fixed, *parts)
        renamed = sorted(gained - self._old.market.section_index.keys())[
            : len(had - market.section_index.keys())
        ]
        if given := sorted(gained.difference(renamed)):
            message = (
                f"The edit does not call for giving {student_label(student)} {sections_text(market, given)}."
            )
            yield Violation("edit", message, (student.id,), tuple(given))

    def _losses(self, student: Student) -> Iterator[Violation]:
        old, new, market = self._old, self._new, self._market
        if student.id not in old.market.student_index:
            return
        was, held, had = old.market.student(student.id), new.held[student.id], old.held[student.id]
        wanted = {*student.bids, *student.fixed}
        lost = {one for one in had - held if one in market.section_index}
        lost -= {*was.bids, *was.fixed} - wanted
        parts = {part for one in had for link in old.market.links.get(one, ()) for part in link.sections}
        valued = sorted(lost - (parts - wanted))
        for back in (*({one} for one in valued), lost) if valued else ():
            if new.allows({student.id: held | back}):
                seats = sections_text(market, sorted(back))
                message = f"The edit did not force {student_label(student)} out of {seats}."
                yield Violation("edit", message, (student.id,), tuple(sorted(back)))
                return
        if len(had - held) == 1 and valued and valued[0] not in parts and valued[0] not in market.links:
            yield from self._unluckier(student, valued[0])

    def _unluckier(self, student: Student, lost: str) -> Iterator[Violation]:
        new, luck = self._new, self._luck(student)
        for other in map(self._market.student, sorted(new.rosters[lost] - self._moved)):
            instead = {student.id: new.held[student.id] | {lost}, other.id: new.held[other.id] - {lost}}
            if self._luck(other) < luck and new.allows(instead):
                message = (
                    f"{student_label(student)} lost {sections_text(self._market, [lost])}, "
                    f"though {student_label(other)} drew less and kept it."
                )
                yield Violation("edit", message, (student.id, other.id), (lost,))
                return

    def _luck(self, student: Student) -> tuple[int, int]:
        """A late student draws as they would have in the run."""
        allocation = self._timetable.allocation
        draw = lottery.draw(allocation.settings.seed or 0, student.id)
        if student.id in allocation.students:
            return allocation.students[student.id].initial_budget, draw
        base = self._timetable.solved_market.base_budget(student)
        return lottery.budget_bounds(base, allocation.settings).initial_budget(draw), draw

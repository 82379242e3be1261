"""Seats as changes are replayed on them, with the audit's own counts."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Mapping
from dataclasses import replace

from aceei_desktop.analysis.audit.report import Kind, Violation
from aceei_desktop.analysis.audit.validity import Fault, schedule_faults
from aceei_desktop.market.model import Market, QuotaLimit
from aceei_desktop.market.wording import counted, section_label
from aceei_desktop.timetable.changes import Change

Held = dict[str, frozenset[str]]
"""Sections by student ID."""


class Unplayable(Exception):
    """A change that makes no sense where it stands, so that nothing after it can be judged."""


class Seats:
    """`market` has only the sections that run. Until an edit's drops are made, `held` may name others."""

    def __init__(self, market: Market, held: Mapping[str, frozenset[str]]) -> None:
        self.market = market
        self.held: Held = {**dict.fromkeys(market.student_index, frozenset()), **held}
        self.rosters: defaultdict[str, set[str]] = defaultdict(set)
        for student_id, schedule in held.items():
            for section_id in schedule:
                self.rosters[section_id].add(student_id)
        self._set_quotas(market.quota_limits)
        self.keeps_reservations = True

    def release_reserved(self) -> None:
        """Lets others have the reserved seats that their group does not hold now."""

        def released(quota: QuotaLimit) -> QuotaLimit:
            capacity = sum(self.market.section(section_id).capacity for section_id in quota.sections)
            of_group = sum(len(self.rosters[section_id] - quota.students) for section_id in quota.sections)
            return replace(quota, seats=max(quota.seats, capacity - of_group))

        self._set_quotas(tuple(released(quota) if quota.is_reservation else quota for quota in self.quotas))

    def after(self, change: Change) -> Held:
        """The new schedules of the students in a change."""
        after: Held = {}
        for move in change.moves:
            schedule = after.get(move.student, self.held.get(move.student))
            if schedule is None or (move.added and move.student not in self.market.student_index):
                raise Unplayable(f"there is no student {move.student}")
            if move.dropped is None and move.added is None:
                raise Unplayable(f"a move of {move.student} names no section")
            if move.dropped is not None and move.dropped not in schedule:
                raise Unplayable(f"{move.student} is not in {move.dropped}")
            if move.added in schedule:
                raise Unplayable(f"{move.student} is already in {move.added}")
            if move.added is not None and move.added not in self.market.section_index:
                raise Unplayable(f"{move.added} does not run")
            after[move.student] = frozenset(move.applied_to(schedule))
        return after

    def assign(self, schedules: Held) -> Held:
        """Returns the schedules that these replace."""
        before = {student_id: self.held[student_id] for student_id in schedules}
        for student_id, schedule in schedules.items():
            for section_id in schedule ^ before[student_id]:
                self.rosters[section_id] ^= {student_id}
                for quota in self.quotas_on(student_id, section_id):
                    self.used[quota.name] += 1 if section_id in schedule else -1
            self.held[student_id] = schedule
        return before

    def quotas_on(self, student_id: str, section_id: str) -> list[QuotaLimit]:
        return [quota for quota in self._quotas_of.get(section_id, ()) if student_id in quota.students]

    def is_full(self, section_id: str) -> bool:
        return len(self.rosters[section_id]) >= self.market.section(section_id).capacity

    def faults_of(self, student_id: str, schedule: frozenset[str] | None = None) -> list[Fault]:
        schedule = self.held[student_id] if schedule is None else schedule
        running = [held for held in schedule if held in self.market.section_index]
        return schedule_faults(self.market, self.market.student(student_id), running)

    def faults_since(
        self, before: Held, chairs: Collection[tuple[str, str | None]] = ()
    ) -> Iterator[Violation]:
        """What is wrong now that was not when these students held `before`.

        `chairs` are the students, each with a section, who need no free seat there.
        """
        seats, quota_seats = Counter[str](), Counter[str]()
        for student_id, old in before.items():
            new = self.held[student_id]
            for section_id in (old ^ new) - {
                chair for whose, chair in chairs if whose == student_id and chair in new
            }:
                seats[section_id] += 1 if section_id in new else -1
                for quota in self.quotas_on(student_id, section_id):
                    quota_seats[quota.name] += 1 if section_id in new else -1
            if student_id in self.market.student_index and (faults := self.faults_of(student_id)):
                earlier = self.faults_of(student_id, old)
                yield from (self.broken(student_id, f) for f in faults if not any(map(f.is_part_of, earlier)))
        for section_id in sorted(+seats):
            yield from self.overfilled(section_id)
        for name in sorted(+quota_seats):
            yield from self.passed(self._quota_named[name])

    def allows(self, schedules: Held) -> bool:
        """Whether these students could be given these schedules, with no new fault."""
        before = self.assign(schedules)
        fault = next(self.faults_since(before), None)
        self.assign(before)
        return fault is None

    def broken(self, student_id: str, fault: Fault) -> Violation:
        return fault.of(self.market.student(student_id), "clash" if fault.code == "clash" else "rule broken")

    def overfilled(self, section_id: str, allowed: int = 0) -> Iterator[Violation]:
        section, roster = self.market.section(section_id), self.rosters[section_id]
        if len(roster) > section.capacity + allowed:
            seats = f"{counted(len(roster), 'student')} for {counted(section.capacity, 'seat')}"
            yield Violation("overfilled", f"{section_label(section)} has {seats}.", (), (section_id,))

    def passed(self, quota: QuotaLimit, allowed: int = 0) -> Iterator[Violation]:
        used = self.used[quota.name]
        if used > quota.seats + allowed and (self.keeps_reservations or not quota.is_reservation):
            kind: Kind = "reserved seat taken" if quota.is_reservation else "quota passed"
            others = " to other students" * quota.is_reservation
            message = f"{quota.name} allows {counted(quota.seats, 'seat')}{others}, and they hold {used:,}."
            yield Violation(kind, message, (), tuple(sorted(quota.sections)))

    def _set_quotas(self, quotas: tuple[QuotaLimit, ...]) -> None:
        self.quotas, self._quota_named = quotas, {quota.name: quota for quota in quotas}
        self._quotas_of = defaultdict(list)
        self.used = Counter[str]()
        for quota in quotas:
            for section_id in quota.sections:
                self._quotas_of[section_id].append(quota)
                self.used[quota.name] += len(self.rosters[section_id] & quota.students)

"""Whether a change can be made, given the seats as they stand."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Iterator
from dataclasses import replace

from aceei_desktop.market import schedules
from aceei_desktop.market.model import Market, QuotaLimit, Student
from aceei_desktop.market.sections import Section
from aceei_desktop.support.errors import InputError
from aceei_desktop.timetable.changes import Change, Move, Objection, Schedules


class Seating:
    """Schedules and head counts, kept up to date as changes are made. A change is judged by where it ends."""

    def __init__(self, market: Market, held: Schedules, cancelled: Collection[str] = ()) -> None:
        self.market, self.cancelled = market, frozenset(cancelled)
        self.held: dict[str, tuple[str, ...]] = {**dict.fromkeys(market.student_index, ()), **held}
        self.enrolled = Counter(section for schedule in held.values() for section in schedule)
        self.quotas = market.without(cancelled).quota_limits if market.quotas else ()
        self._quotas_of = defaultdict(list)
        for quota in self.quotas:
            for section_id in quota.sections:
                self._quotas_of[section_id].append(quota)
        self.used = Counter({quota.name: 0 for quota in self.quotas})
        for student_id, schedule in held.items() if self.quotas else ():
            for section_id in self._quotas_of.keys() & schedule:
                self.used.update(quota.name for quota in self.quotas_on(student_id, section_id))

    def quotas_on(self, student_id: str, section_id: str | None) -> list[QuotaLimit]:
        """Those toward which this seat counts."""
        return [quota for quota in self._quotas_of.get(section_id or "", ()) if student_id in quota.students]

    def make(self, change: Change) -> None:
        for move in change.moves:
            self.held[move.student] = move.applied_to(self.held[move.student])
            self._count(move, self.enrolled, self.used)

    def make_checked(self, changes: Iterable[Change], start: int = 1) -> None:
        """Refuse recorded changes unless each could be made, in its turn. `start` numbers the first."""
        for number, change in enumerate(changes, start):
            if blocking := [found.message for found in self.objections(change) if found.blocking]:
                shown = f"{change.moves[0]}; ..." if len(change.moves) > 6 else change
                raise InputError(
                    f"Change {number}{' by hand' * (change.step == 'hand')} ({shown}) cannot be made. "
                    f"{' '.join(blocking[:5])} "
                    "Remove that change, or use the market that the result was solved for."
                )
            self.make(change)

    def objections(self, change: Change) -> list[Objection]:
        after: dict[str, tuple[str, ...]] = {}
        for move in change.moves:
            schedule = after.get(move.student, self.held.get(move.student))
            if mistake := self._mistake(move, schedule):
                return [mistake]
            after[move.student] = move.applied_to(schedule or ())
        found = list(self._overfilling(change))
        for student_id, schedule in after.items():
            if student_id in self.market.student_index:
                found += self.objections_to_schedule(self.market.student(student_id), schedule)
        return found

    def objections_to_schedule(self, student: Student, schedule: Collection[str]) -> Iterator[Objection]:
        """Only what is new: a fault that the student's schedule has already is passed over."""
        market = self.market
        before = [held for held in self.held[student.id] if held in market.section_index]
        after = [held for held in schedule if held in market.section_index]
        added = [market.section(held) for held in after if held not in before]
        for first, second in schedules.clashing_pairs(market, after):
            if first not in before:
                yield Objection("clash", f"{first} clashes with {second}.", True)
            elif second not in before:
                yield Objection("clash", f"{second} clashes with {first}.", True)
        for section in added:
            if not student.may_take(section):
                yield Objection("closed", why_closed(student, section), False)
        for fixed in student.fixed:
            if fixed in before and fixed not in after:
                yield Objection("fixed", f"{fixed} is a fixed seat.", False)
        for rule in schedules.broken_rules(market, student, after):
            if rule.kind == "at most":
                if any(map(rule.counts, added)):
                    yield Objection("limit", f"{label(student)} would be past the limit of {rule}.", False)
            elif rule not in schedules.broken_rules(market, student, before):
                yield Objection("requirement", f"{label(student)} would no longer have {rule}.", False)
        for held, link in schedules.broken_links(market, student, after):
            if (held, link) not in schedules.broken_links(market, student, before):
                message = f"{held} is taken with {link.name}, which {label(student)} would not have."
                yield Objection("link", message, False)

    def _count(self, move: Move, seats: Counter[str], quota_seats: Counter[str]) -> None:
        for section_id, sign in ((move.dropped, -1), (move.added, 1)):
            if section_id is not None:
                seats[section_id] += sign
                for quota in self.quotas_on(move.student, section_id):
                    quota_seats[quota.name] += sign

    def overflow(self, change: Change) -> tuple[Counter[str], Counter[str]]:
        """How many of the seats that it takes are not there: by section, and by quota."""
        seats, quota_seats = Counter[str](), Counter[str]()
        for move in change.moves:
            self._count(replace(move, added=None) if move.chair else move, seats, quota_seats)
        for section_id in +seats:
            seats[section_id] -= max(0, self.market.section(section_id).capacity - self.enrolled[section_id])
        for quota in self.quotas:
            quota_seats[quota.name] -= max(0, quota.seats - self.used[quota.name])
        return +seats, +quota_seats

    def _overfilling(self, change: Change) -> Iterator[Objection]:
        seats, quota_seats = self.overflow(change)
        for section in map(self.market.section, seats):
            yield Objection("full", f"{section.id} is full: its capacity is {section.capacity}.", True)
        for quota in (quota for quota in self.quotas if quota.name in quota_seats):
            if quota.is_reservation:
                yield Objection("reserved", f"The seats left are reserved by {quota.name}.", False)
            else:
                yield Objection("quota", f"{quota.name} is used up: its limit is {quota.seats}.", True)

    def _mistake(self, move: Move, schedule: Collection[str] | None) -> Objection | None:
        """A student or a section that has left the market can still be dropped."""
        if schedule is None or (move.added is not None and move.student not in self.market.student_index):
            return Objection("unknown", f"There is no student {move.student}.", True)
        if move.added is None and move.dropped is None:
            return Objection("empty", "Choose a section to add or to drop.", True)
        if move.added is not None and move.added not in self.market.section_index:
            return Objection("unknown", f"There is no section {move.added}.", True)
        if move.dropped is not None and move.dropped not in schedule:
            return Objection("not held", f"{move.student} is not in {move.dropped}.", True)
        if move.added in schedule:
            return Objection("already held", f"{move.student} is already in {move.added}.", True)
        if move.added in self.cancelled:
            return Objection("cancelled", f"{move.added} is cancelled.", True)
        return None


def label(student: Student) -> str:
    """Such as "Ann Lee (S001)"."""
    return student.id if student.name in ("", student.id) else f"{student.name} ({student.id})"


def why_closed(student: Student, section: Section) -> str:
    if section.course in student.completed:
        return f"{label(student)} has already completed {section.course}."
    if missing := [course for course in section.prerequisites if course not in student.completed]:
        return f"{section.id} needs {', '.join(missing)}, which {label(student)} has not completed."
    return f"{section.id} is open only to {', '.join(section.open_to)}."

"""What an edit has made wrong with the seats as they stand. A fault that was there before it is let be."""

from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple

from aceei_desktop.market import schedules
from aceei_desktop.market.model import Link, Market, Student
from aceei_desktop.timetable.amending.renames import Renames
from aceei_desktop.timetable.model import Timetable
from aceei_desktop.timetable.seating import Seating, why_closed

Seat = tuple[str, str]
"""A student's ID and a section's."""


class Bound(NamedTuple):
    """What the seats that are held count for may total at most `most`. `reason` is a clause."""

    counts: Mapping[Seat, int]
    most: int
    reason: str


class Problem(NamedTuple):
    """`offered` seats are not held yet. A need is a seat, those that it needs one of, and a clause."""

    bounds: list[Bound]
    offered: list[Seat]
    needs: list[tuple[Seat, list[Seat], str]]


class Conflicts:
    """`seating` is in the edited market, with its new fixed seats, and without what has left it."""

    def __init__(self, before: Timetable, seating: Seating, renames: Renames) -> None:
        self._before, self.seating, self._renames = before, seating, renames
        self._market: Market = seating.market
        self._old_section = {new: old for old, new in renames.sections.items()}
        self._old_student = {new: old for old, new in renames.students.items()}

    def most_seats(self, section_id: str) -> int:
        """Added chairs stay, unless the room is made smaller."""
        capacity, was = (
            self._market.section(section_id).capacity,
            self._old_section.get(section_id, section_id),
        )
        if was not in self._before.enrolled or capacity < self._before.market.section(was).capacity:
            return capacity
        return max(capacity, self._before.enrolled[was])

    def most_of_quotas(self) -> dict[str, int]:
        """Likewise, a quota that was overruled stays so, unless it is made smaller."""
        earlier = Seating(self._before.market, self._before.schedules, self._before.cancelled)
        over = {
            q.name: (q.seats, earlier.used[q.name]) for q in earlier.quotas if earlier.used[q.name] > q.seats
        }
        return {
            q.name: max(q.seats, over[q.name][1])
            if q.name in over and q.seats >= over[q.name][0]
            else q.seats
            for q in self.seating.quotas
        }

    def concerns(self, student: Student) -> bool:
        """Whether the edit touches the student's row, a section that they hold, or the rules."""
        market, old, held = self._market, self._before.market, self.seating.held[student.id]
        return (
            self._earlier(student) != (student, held)
            or market.rules != old.rules
            or any(s not in old.section_index or market.section(s) != old.section(s) for s in held)
        )

    def own_bounds(self, student: Student, offered: Iterable[str] = ()) -> Iterator[Bound]:
        """Those on the student's seats, together with any `offered` to them."""
        market, old = self._market, self._before.market
        seats = [*self.seating.held[student.id], *offered]
        was, held_before = self._earlier(student)
        for pair in schedules.clashing_pairs(market, seats):
            yield Bound({(student.id, each): 1 for each in pair}, 1, f"{pair[0]} and {pair[1]} now clash")
        overruled = schedules.broken_rules(old, was, held_before) if was else []
        for rule in schedules.broken_rules(market, student, seats):
            if rule.kind == "at most":
                alike = (
                    r for r in overruled if (r.kind, r.amount, r.unit) == (rule.kind, rule.amount, rule.unit)
                )
                most = max(
                    (sum(r.counts(old.section(s)) for s in held_before) for r in alike), default=rule.amount
                )
                counts = {(student.id, each): rule.counts(market.section(each)) for each in seats}
                yield Bound({seat: n for seat, n in counts.items() if n}, most, f"the limit is now {rule}")

    def barred(self, student: Student) -> dict[str, str]:
        """The seats that the student may no longer have at all, each with a clause that says why."""
        was, held_before = self._earlier(student)
        if was is None:
            return {}
        held, old = self.seating.held[student.id], self._before.market
        found = {}
        for section in map(self._market.section, held):
            earlier = self._old_section.get(section.id, section.id)
            is_new_bar = earlier in held_before and (
                earlier in was.fixed or was.may_take(old.section(earlier))
            )
            if section.id not in student.fixed and not student.may_take(section) and is_new_bar:
                found[section.id] = why_closed(student, section).removesuffix(".")
        for section_id in held:
            earlier = self._old_section.get(section_id, section_id)
            is_own = section_id in student.bids or section_id in student.fixed
            if not is_own and section_id not in schedules.linked_only(self._market, student):
                if earlier in was.fixed:
                    found[section_id] = "the seat is no longer fixed"
                elif earlier in was.bids:
                    found[section_id] = f"the bid on {section_id} was withdrawn"
        return found

    def links(self, student: Student, section_id: str) -> list[Link]:
        """Those that the holder must meet. A fixed seat's are requirements, and bar nothing."""
        if section_id in student.fixed or section_id not in self._market.links:
            return []
        was, held_before = self._earlier(student)
        broken = schedules.broken_links(self._before.market, was, held_before) if was else []
        overruled = {
            link.name for held, link in broken if held == self._old_section.get(section_id, section_id)
        }
        return [link for link in self._market.links[section_id] if link.name not in overruled]

    def mere_parts(self, student: Student) -> set[str]:
        """The seats that the student had only to meet a link."""
        was, held_before = self._earlier(student)
        if was is None or not self._before.market.links:
            return set()
        old = self._before.market
        linked = {s for held in held_before for link in old.links.get(held, ()) for s in link.sections}
        parts = (s for s in held_before if s in linked and s not in was.bids and s not in was.fixed)
        parts = (s for s in parts if not (old.section(s).is_course and self._before.step_of(was.id, s)))
        return set(self._renames.applied_to(parts)) - {*student.bids, *student.fixed}

    def _earlier(self, student: Student) -> tuple[Student | None, tuple[str, ...]]:
        was = self._old_student.get(student.id, student.id)
        if was not in self._before.market.student_index:
            return None, ()
        return self._before.market.student(was), self._before.schedules[was]

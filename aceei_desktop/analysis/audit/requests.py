"""Checks that a drop/add round changed only what students asked it to."""

from collections import defaultdict
from collections.abc import Iterator

from aceei_desktop.analysis.audit.report import Violation
from aceei_desktop.analysis.audit.seats import Held, Seats
from aceei_desktop.market.wording import sections_text, student_label
from aceei_desktop.timetable.amendments import Amendment


class RequestChecks:
    """A student may trade up within a round, and so give back a seat that it gave them."""

    def __init__(self, amendment: Amendment, seats: Seats) -> None:
        self._seats, self._market = seats, seats.market
        self._granted = defaultdict(list)
        for answer in amendment.answers:
            if answer.verdict == "granted":
                self._granted[answer.request.student].append(answer.request)
        self._given: defaultdict[str, set[str]] = defaultdict(set)

    def of_change(self, before: Held) -> Iterator[Violation]:
        """The seats have just been changed from `before`."""
        market = self._market
        for student_id, old in before.items():
            new, granted = self._seats.held[student_id], self._granted.get(student_id, ())
            met = [request for request in granted if request.add is None or request.add in new - old]
            named = {section_id for request in met for section_id in (request.add, request.drop)}
            if any(request.add for request in met):
                named |= self._given[student_id]
            self._given[student_id] |= new - old
            if unasked := sorted((old ^ new) - self._with_linked(old ^ new, named)):
                message = (
                    f"No granted request of {student_label(market.student(student_id))} "
                    f"covers the change to {sections_text(market, unasked)}."
                )
                yield Violation("request", message, (student_id,), tuple(unasked))

    def of_answers(self) -> Iterator[Violation]:
        """At the end of the round."""
        for student_id, granted in self._granted.items():
            held, given = self._seats.held.get(student_id, frozenset()), self._given[student_id]
            for request in granted:
                if (request.add and request.add not in held | given) or request.drop in held - given:
                    message = (
                        f"The request of {student_id} ({request}) is recorded as granted, but was not made."
                    )
                    yield Violation("request", message, (student_id,))

    def _with_linked(self, changed: frozenset[str], named: set[str | None]) -> set[str]:
        """The changed sections that were named, or that links join to those."""
        parts = {
            one: {s for link in self._market.links.get(one, ()) for s in link.sections} for one in changed
        }
        found = {one for one in changed if one in named}
        while more := {a for a in changed - found for b in found if a in parts[b] or b in parts[a]}:
            found |= more
        return found

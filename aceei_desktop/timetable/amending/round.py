"""A drop/add round.

The waitlist comes first. Then comes every student's first request, the luckiest student first; then every
student's second; and so on. Each is granted if it can be, alone or with others that have come up so far.
"""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace
from itertools import count

from aceei_desktop.market.model import Market
from aceei_desktop.support.jobs import Job
from aceei_desktop.timetable.amending.chains import ChainSearch, Spare
from aceei_desktop.timetable.amending.exchanges import (
    MOST_COMPLETIONS,
    Exchange,
    Limit,
    exchanges,
    mistake,
    why_impossible,
)
from aceei_desktop.timetable.amendments import Answer, Request, Verdict
from aceei_desktop.timetable.changes import Change, Move, Schedules, Step
from aceei_desktop.timetable.policy import Finishing
from aceei_desktop.timetable.seating import Seating


def open_seating(
    market: Market, held: Schedules, cancelled: Collection[str], finishing: Finishing
) -> Seating:
    """Without the reservations, if the school has released those."""
    if finishing.release_reserved:
        market = replace(market, quotas=tuple(quota for quota in market.quotas if quota.kind == "at most"))
    return Seating(market, held, cancelled)


def in_turn(
    requests: Iterable[Request], luckiest_first: Sequence[str], first_turn: int
) -> list[list[Request]]:
    """The students' first requests, their second requests, and so on, each with its turn."""
    place = {student_id: index for index, student_id in enumerate(luckiest_first)}
    passes: dict[int, list[Request]] = defaultdict(list)
    seen = Counter[str]()
    for request in dict.fromkeys(requests):
        passes[seen[request.student]].append(request)
        seen[request.student] += 1
    turns = count(first_turn)
    ordered = (sorted(each, key=lambda request: place[request.student]) for each in passes.values())
    return [[replace(request, turn=next(turns)) for request in each] for each in ordered]


class Round:
    """`waiting` holds the open requests by turn. A drop in one follows the seat that has taken its place."""

    def __init__(
        self, seating: Seating, waitlist: Iterable[Request], passes: Sequence[Sequence[Request]]
    ) -> None:
        self._seating, self._search = seating, ChainSearch(seating)
        self.waiting = {request.turn: request for request in waitlist}
        self._waitlisted = set(self.waiting)
        self._passes = [list(self.waiting), *([request.turn for request in each] for each in passes)]
        self.changes: list[Change] = []
        self._answers: dict[int, Answer] = {}
        self._asked = self.waiting | {request.turn: request for each in passes for request in each}
        self._turns_of: dict[str, list[int]] = defaultdict(list)
        self._ways: dict[int, list[Exchange]] = {}
        self._come_up: set[int] = set()
        listed = {replace(request, turn=0) for request in self.waiting.values()}
        for turn, request in self._asked.items():
            if turn in self._waitlisted:
                self._turns_of[request.student].append(turn)
            elif replace(request, turn=0) in listed:
                self._answers[turn] = Answer(
                    request, "refused", "It was on the waitlist already, and keeps its place."
                )
            elif reason := mistake(seating, request):
                self._answers[turn] = Answer(request, "refused", reason)
            else:
                self.waiting[turn] = request
                self._turns_of[request.student].append(turn)

    def run(self, job: Job) -> None:
        # Plain drops take nothing from anyone, and the seats that they free should go to the first in line.
        self._passes[0] += [turn for turn, request in self.waiting.items() if not request.add]
        for number, turns in enumerate(self._passes):
            job.advance(number, len(self._passes))
            self._bring_up(turns)
            while self._grant_each(sorted(self._come_up & self.waiting.keys()), job):
                pass
        for turn, request in list(self.waiting.items()):
            if turn in self._waitlisted:
                continue
            if request.add and self._ways[turn]:
                self._answers[turn] = Answer(self._asked[turn], "waitlisted", self.obstacle(request))
            else:
                self._close(turn, "refused", self.obstacle(request))

    def grant_only(self, turn: int) -> bool:
        """One request of the waitlist, into seats that are free."""
        self._bring_up(self._turns_of[self.waiting[turn].student])
        ways = [way for way in self._ways[turn] if not self._search.spare.overdrawn(way.uses)]
        if ways:
            self._grant(ways[:1])
        return bool(ways)

    def obstacle(self, request: Request) -> str:
        return obstacle(self._seating, self._search.spare, request, self._ways[request.turn])

    @property
    def answers(self) -> tuple[Answer, ...]:
        return tuple(self._answers[turn] for turn in sorted(self._answers))

    def _bring_up(self, turns: Iterable[int]) -> None:
        come = [turn for turn in turns if turn in self.waiting]
        self._come_up.update(come)
        for student_id in dict.fromkeys(self.waiting[turn].student for turn in come):
            self._review(student_id)

    def _open(self, student_id: str) -> list[Request]:
        return [self.waiting[turn] for turn in self._turns_of[student_id] if turn in self.waiting]

    def _review(self, student_id: str) -> None:
        own = self._open(student_id)
        come_up = [request for request in own if request.turn in self._come_up]
        for request in come_up:
            self._ways[request.turn] = exchanges(self._seating, request, own)
        self._search.offer(student_id, (way for request in come_up for way in self._ways[request.turn]))

    def _grant_each(self, turns: Iterable[int], job: Job) -> bool:
        before = len(self.changes)
        for turn in turns:
            job.check()
            if turn in self.waiting and len(self._ways[turn]) >= MOST_COMPLETIONS:  # Others may now be free.
                self._review(self.waiting[turn].student)
            if turn in self.waiting and (chain := self._search.find(self._ways[turn])):
                self._grant(chain)
        return len(self.changes) > before

    def _grant(self, chain: Sequence[Exchange]) -> None:
        granted = [request for exchange in chain for request in exchange.requests]
        step: Step = "waitlist" if granted[0].turn in self._waitlisted else "request"
        change = Change(tuple(move for exchange in chain for move in exchange.moves), step)
        self.changes.append(change)
        self._search.make(change)
        market = self._seating.market
        students = list(dict.fromkeys(request.student for request in granted))
        for request in granted:
            others = [market.student(other).name or other for other in students if other != request.student]
            named = ", ".join(others[:5]) + (f" and {len(others) - 5} more" if len(others) > 5 else "")
            self._close(request.turn, "granted", f"Together with the move of {named}." if others else "")
        for exchange in chain:
            self._follow(exchange)
        for student_id in students:
            self._review(student_id)

    def _follow(self, exchange: Exchange) -> None:
        """Brings the student's other requests up to date with what they have just been granted."""
        student_id = exchange.moves[0].student
        held = self._seating.held[student_id]
        for other in self._open(student_id):
            rival = next((r for r in exchange.requests if r.drop and r.drop == other.drop), None)
            if other.drop not in held and (other.add is None or other.add in held) and not rival:
                self._close(
                    other.turn, "granted", f"It came with their request to {_wish(exchange.requests[0])}."
                )
            elif other.add in held or (rival and rival.add and not self._is_preferred(other, rival)):
                instead = rival or exchange.requests[0]
                self._close(other.turn, "refused", f"Their request to {_wish(instead)} was granted instead.")
            elif other.drop and other.drop not in held:
                self.waiting[other.turn] = replace(other, drop=successor(other, exchange.moves))
            elif not other.drop and not exchanges(self._seating, other, ()):
                # A seat that they gave another for is theirs to keep: this request offered neither.
                for lesser in (request for request in exchange.requests if not request.drop):
                    instead = replace(other, drop=lesser.add)
                    if self._is_preferred(other, lesser) and exchanges(self._seating, instead, ()):
                        self.waiting[other.turn] = instead

    def _is_preferred(self, request: Request, other: Request) -> bool:
        """A new request overrides one of the waitlist."""
        is_older = request.turn in self._waitlisted and other.turn not in self._waitlisted
        return request.add is not None and request.turn < other.turn and not is_older

    def _close(self, turn: int, verdict: Verdict, reason: str) -> None:
        del self.waiting[turn]
        self._answers[turn] = Answer(self._asked[turn], verdict, reason)


def successor(request: Request, moves: Iterable[Move]) -> str | None:
    """The seat that these moves gave the student for the one that the request would drop."""
    for move in moves:
        if (move.student, move.dropped) == (request.student, request.drop):
            return move.added
    return None


def obstacle(seating: Seating, spare: Spare, request: Request, ways: Sequence[Exchange]) -> str:
    """Why a request cannot be granted by itself. Empty if it can."""
    if not ways:
        return why_impossible(seating, request)
    overdrawn = min((spare.overdrawn(way.uses) for way in ways), key=len)
    return " ".join(_used_up(seating, limit) for limit in reversed(overdrawn))


def _used_up(seating: Seating, limit: Limit) -> str:
    if limit.kind == "section":
        return f"{limit.name} is full."
    if limit.kind == "minimum":
        return (
            f"{limit.name} would fall below its minimum of {seating.market.section(limit.name).min_students}."
        )
    if any(quota.name == limit.name and quota.is_reservation for quota in seating.quotas):
        return f"The seats left are reserved by {limit.name}."
    return f"{limit.name} is used up."


def _wish(request: Request) -> str:
    return f"take {request}" if request.add and request.drop else str(request)

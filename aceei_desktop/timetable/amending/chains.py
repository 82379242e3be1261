"""Finding requests that can be granted only together: a swap, a ring, or a chain that ends at a free seat."""

from bisect import bisect_left, insort
from collections import defaultdict, deque
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from aceei_desktop.timetable.amending.exchanges import Exchange, Limit
from aceei_desktop.timetable.changes import Change
from aceei_desktop.timetable.seating import Seating

_MOST_OVERDRAWN = 4
_MOST_BRANCHES = 2000
_UNLIMITED = 10**9


class _Chain(NamedTuple):
    exchanges: tuple[Exchange, ...]
    uses: Mapping[Limit, int]
    overdrawn: tuple[Limit, ...]


class _Offer(NamedTuple):
    """Offers sort by `turn`, and those of one request by `number`."""

    turn: int
    number: int
    takes: tuple[Limit, ...]
    frees: tuple[Limit, ...]
    exchange: Exchange


class Spare(dict[Limit, int]):
    """How much more of each limit may be used, as the seats stand now."""

    def __init__(self, seating: Seating) -> None:
        super().__init__(
            {Limit("quota", q.name): max(0, q.seats - seating.used[q.name]) for q in seating.quotas}
        )
        self._seating = seating

    def __missing__(self, limit: Limit) -> int:
        section, enrolled = self._seating.market.section(limit.name), self._seating.enrolled[limit.name]
        if limit.kind == "section":
            self[limit] = max(0, section.capacity - enrolled)
        else:  # A class that is below its minimum already holds nobody back.
            self[limit] = enrolled - section.min_students if enrolled >= section.min_students else _UNLIMITED
        return self[limit]

    def overdrawn(self, uses: Mapping[Limit, int]) -> tuple[Limit, ...]:
        return tuple(sorted(limit for limit, amount in uses.items() if amount > 0 and amount > self[limit]))


class ChainSearch:
    """Breadth first, so the shortest chain is found, and of those the one with the earliest requests.

    Where each exchange is one seat for another, it finds a chain whenever there is one.
    """

    def __init__(self, seating: Seating) -> None:
        self._seating = seating
        self.spare = Spare(seating)
        self._freeing: dict[Limit, list[_Offer]] = defaultdict(list)
        self._offered: dict[str, list[_Offer]] = {}

    def offer(self, student_id: str, exchanges: Iterable[Exchange]) -> None:
        """These take the place of the student's earlier ones."""
        for offer in self._offered.get(student_id, ()):
            for limit in offer.frees:
                del self._freeing[limit][bisect_left(self._freeing[limit], offer[:2])]
        self._offered[student_id] = [_offer(number, exchange) for number, exchange in enumerate(exchanges)]
        for offer in self._offered[student_id]:
            for limit in offer.frees:
                insort(self._freeing[limit], offer)

    def make(self, change: Change) -> None:
        self._seating.make(change)
        self.spare = Spare(self._seating)

    def find(self, starts: Sequence[Exchange]) -> tuple[Exchange, ...]:
        """A chain that begins with one of these and overdraws nothing. Empty if there is none."""
        queue = deque(_Chain((start,), start.uses, self.spare.overdrawn(start.uses)) for start in starts)
        for chain in queue:
            if not chain.overdrawn:
                return chain.exchanges
        seen = {chain.overdrawn for chain in queue}
        branches = 0
        while queue:
            chain = queue.popleft()
            is_simple = len(chain.overdrawn) == 1
            for _, _, takes, _, exchange in self._freeing[chain.overdrawn[0]]:
                if is_simple and takes in seen:
                    continue
                uses = dict(chain.uses)
                for limit, amount in exchange.uses.items():
                    uses[limit] = uses.get(limit, 0) + amount
                overdrawn = self.spare.overdrawn(uses)
                if overdrawn in seen or len(overdrawn) > _MOST_OVERDRAWN or not self._fits(chain, exchange):
                    continue
                if not overdrawn:
                    return (*chain.exchanges, exchange)
                seen.add(overdrawn)
                if not all(self._freeing[limit] for limit in overdrawn):
                    continue
                branches += len(overdrawn) > 1
                if len(overdrawn) == 1 or branches <= _MOST_BRANCHES:
                    queue.append(_Chain((*chain.exchanges, exchange), uses, overdrawn))
        return ()

    def _fits(self, chain: _Chain, exchange: Exchange) -> bool:
        """Two exchanges of one student must suit them together too."""
        student_id = exchange.moves[0].student
        own = [move for each in chain.exchanges if each.moves[0].student == student_id for move in each.moves]
        if not own:
            return True
        own += exchange.moves
        named = [name for move in own for name in (move.dropped, move.added) if name]
        schedule = self._seating.held[student_id]
        for move in own:
            schedule = move.applied_to(schedule)
        objections = self._seating.objections_to_schedule(self._seating.market.student(student_id), schedule)
        return len(set(named)) == len(named) and not any(objections)


def _offer(number: int, exchange: Exchange) -> _Offer:
    takes = tuple(sorted(limit for limit, amount in exchange.uses.items() if amount > 0))
    frees = tuple(limit for limit, amount in exchange.uses.items() if amount < 0)
    return _Offer(exchange.requests[0].turn, number, takes, frees, exchange)

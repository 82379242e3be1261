"""What all the explanations of one timetable share, worked out once."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from functools import cached_property
from itertools import islice, pairwise

import numpy as np

from aceei_desktop.analysis.audit.catalogue import Catalogue
from aceei_desktop.analysis.audit.kernels.arrays import Flags
from aceei_desktop.market.choices import choice_lists
from aceei_desktop.market.model import QuotaLimit
from aceei_desktop.market.units import CREDIT_SCALE
from aceei_desktop.timetable.changes import Move, Step
from aceei_desktop.timetable.model import Timetable

_STUDENTS_SAMPLED = 200


class Background:
    def __init__(self, timetable: Timetable) -> None:
        self._timetable = timetable

    @cached_property
    def solved(self) -> Catalogue:
        """The market that the equilibrium is of, at its prices."""
        allocation = self._timetable.allocation
        running = self._timetable.solved_market.without(allocation.cancelled)
        return Catalogue(running, allocation.prices, allocation.quota_prices)

    @cached_property
    def present(self) -> Catalogue:
        """The sections that run now, and the students who are here now. Its prices mean nothing."""
        timetable = self._timetable
        if any(amendment.edit or amendment.reopened for amendment in timetable.amendments):
            return Catalogue(timetable.market.without(timetable.cancelled))
        return self.solved

    @cached_property
    def offered(self) -> frozenset[str]:
        """The sections that had a seat to allocate."""
        market = self.solved.market
        fixed = Counter(section_id for student in market.students for section_id in student.fixed)
        return frozenset(section.id for section in market.sections if section.capacity > fixed[section.id])

    @cached_property
    def moves(self) -> Mapping[str, Sequence[tuple[Step, Move]]]:
        """By student ID, in order."""
        moves = defaultdict(list)
        for change in self._timetable.changes:
            for move in change.moves:
                moves[move.student].append((change.step, move))
        return dict(moves)

    @cached_property
    def before_amendments(self) -> frozenset[Move]:
        return frozenset(move for change in self._timetable.changes_in(0) for move in change.moves)

    @cached_property
    def has_free_seat(self) -> Flags:
        """In the order of the present catalogue's sections."""
        enrolled = self._timetable.enrolled
        return np.array([enrolled[s.id] < s.capacity for s in self.present.market.sections], dtype=np.bool_)

    @cached_property
    def quota_use(self) -> Mapping[str, int]:
        """The seats that count toward each of the present market's quota limits."""
        rosters = self._timetable.rosters
        return {
            quota.name: sum(len(quota.students.intersection(rosters[one])) for one in quota.sections)
            for quota in self.present.market.quota_limits
        }

    @cached_property
    def used_up(self) -> Mapping[str, Sequence[QuotaLimit]]:
        """The quota limits that have no seat left, by section ID."""
        found = defaultdict(list)
        for quota in self.present.market.quota_limits:
            for section_id in quota.sections if self.quota_use[quota.name] >= quota.seats else ():
                found[section_id].append(quota)
        return dict(found)

    @cached_property
    def uses_credits(self) -> bool:
        courses = (section for section in self._timetable.market.sections if section.is_course)
        return any(section.credits != CREDIT_SCALE for section in courses)

    @cached_property
    def uses_weights(self) -> bool:
        """False where the weights only stand for 1st, 2nd and 3rd choice: they fall in even steps."""
        market = self._timetable.market
        for student in islice(market.students, _STUDENTS_SAMPLED):
            for bids in choice_lists(market, student).values():
                weights = dict.fromkeys(student.bids[bid] for bid in bids)
                if len({high - low for high, low in pairwise(weights)}) > 1:
                    return True
        return False

    def price(self, section_id: str, student_id: str | None = None) -> int | None:
        """A student's includes their quotas. None for a section or a student that was not in the run."""
        market = self.solved.market
        if section_id not in market.section_index:
            return None
        if student_id is None:
            return self._timetable.allocation.prices[section_id]
        is_known = student_id in market.student_index
        return self.solved.price(market.student(student_id), section_id) if is_known else None

    def spent(self, student_id: str) -> int | None:
        """In the equilibrium."""
        if (placement := self._timetable.allocation.students.get(student_id)) is None:
            return None
        return self.solved.cost(self.solved.market.student(student_id), placement.sections)


def background_of(timetable: Timetable) -> Background:
    """Kept on the timetable as its cached properties are, though that layer cannot import the audit."""
    kept: dict[str, Background] = vars(timetable)
    if "background" not in kept:
        kept["background"] = Background(timetable)
    return kept["background"]

"""Turns a Market into the arrays that the kernels read."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import accumulate, chain
from operator import attrgetter

import numpy as np

from aceei_desktop.market import lottery
from aceei_desktop.market.model import Market, Rule, Student
from aceei_desktop.market.sections import Section
from aceei_desktop.market.units import MAX_BIDS_PER_STUDENT
from aceei_desktop.solver.kernels.arrays import Bids, Ints, indices, ints
from aceei_desktop.solver.kernels.pool import Schedules
from aceei_desktop.solver.kernels.shaping import shape


@dataclass(frozen=True)
class PackedMarket:
    """Sections and students are in the order of their IDs, so the order of rows cannot matter."""

    market: Market
    sections: Sequence[Section]
    students: Sequence[Student]
    seats: Ints  # What fixed students leave.
    draws: Ints
    bids: Bids

    def nothing_held(self) -> Schedules:
        width = max(1, self.bids.width.max(initial=0))
        return np.full((len(self.students), width), len(self.sections), np.uint16)

    def schedules(self, held: Schedules) -> dict[str, tuple[str, ...]]:
        """Each student's section IDs, fixed ones included."""
        names, padding = [section.id for section in self.sections], len(self.sections)
        return {
            student.id: tuple(sorted([*student.fixed, *[names[at] for at in row if at != padding]]))
            for student, row in zip(self.students, held.tolist(), strict=True)
        }


def pack(market: Market, seed: int, *, strict: bool = False) -> PackedMarket:
    """With `strict`, the lottery also orders the schedules that a student values equally."""
    sections = sorted(market.sections, key=attrgetter("id"))
    students = sorted(market.students, key=attrgetter("id"))
    number = {section.id: index for index, section in enumerate(sections)}
    original = [market.section_index[section.id] for section in sections]
    taken = Counter(chain.from_iterable(student.fixed for student in students))
    seats = _array(section.capacity - taken[section.id] for section in sections)

    limits = _Limits(market, sections)
    profiles = [limits.profile_of(student) for student in students]
    choices = [_choices(student, profile) for student, profile in zip(students, profiles, strict=True)]
    weights, pairs = [choice[0] for choice in choices], [choice[1] for choice in choices]
    section = np.fromiter(map(number.__getitem__, chain.from_iterable(weights)), np.uint32)
    bids = Bids(
        clashes=np.ascontiguousarray(market.clashes[original][:, original]),
        coefficients=np.array(limits.coefficients, np.int64).reshape(len(limits.coefficients), len(sections)),
        width=_array(profile.width for profile in profiles),
        first_bid=_starts(weights),
        section=section,
        weight=_array(chain.from_iterable(own.values() for own in weights)),
        hope=ints(len(section)),
        clique=indices(len(section)),
        first_row=_starts(profile.rows for profile in profiles),
        row_kind=_array(kind for profile in profiles for kind, _ in profile.rows),
        row_limit=_array(limit for profile in profiles for _, limit in profile.rows),
        first_pair=_starts(pairs),
        pair_carrier=_array(number[pair[0]] for own in pairs for pair in own),
        pair_partner=_array(number[pair[1]] for own in pairs for pair in own),
        pair_adjustment=_array(pair[2] for own in pairs for pair in own),
    )
    draws = _array(lottery.draw(seed, student.id) for student in students)
    shape(bids, draws, strict, ints(len(sections)), indices(len(sections)))
    return PackedMarket(market, sections, students, seats, draws, bids)


@dataclass(frozen=True)
class _Profile:
    """What students with the same group, limits and fixed seats have in common."""

    width: int
    rows: Sequence[tuple[int, int]]
    barred: frozenset[str]


class _Limits:
    def __init__(self, market: Market, sections: Sequence[Section]) -> None:
        self._market = market
        self._sections = sections
        self._named = {name for rule in market.rules for name in rule.students}
        self._restricted = [section for section in sections if section.open_to]
        self._profiles: dict[object, _Profile] = {}
        self._kinds: dict[object, int] = {}
        self.coefficients: list[list[int]] = []

    def profile_of(self, student: Student) -> _Profile:
        loads = student.max_courses, student.max_credits, student.min_credits, student.min_courses
        key = student.id in self._named and student.id, student.group, student.fixed, loads
        if key not in self._profiles:
            self._profiles[key] = self._new_profile(student)
        return self._profiles[key]

    def _new_profile(self, student: Student) -> _Profile:
        market = self._market
        barred = {*student.fixed, *(closed.id for closed in self._restricted if not student.may_take(closed))}
        for held in student.fixed:
            barred.update(
                market.sections[at].id for at in np.flatnonzero(market.clashes[market.section_index[held]])
            )
        width, tightest = MAX_BIDS_PER_STUDENT, dict[int, int]()
        for rule in market.rules_of(student):
            rest = rule.amount - sum(rule.counts(market.section(held)) for held in student.fixed)
            if rule.kind == "at most" and rule.unit == "courses" and not rule.sections:
                width = min(width, rest)
            elif rule.kind == "at most" or rest > 0:
                kind, limit = self._kind_of(rule), rest if rule.kind == "at most" else -rest
                tightest[kind] = min(limit, tightest.get(kind, limit))
        for kind, limit in tightest.items():
            if limit >= 0 and (least := min(self.coefficients[kind], default=0)):
                width = min(width, limit // least)
        rows = sorted(tightest.items(), key=lambda row: (-row[1], self.coefficients[row[0]]))
        return _Profile(width, rows, frozenset(barred if width > 0 else market.section_index))

    def _kind_of(self, rule: Rule) -> int:
        key = rule.kind, rule.unit, rule.sections
        if key not in self._kinds:
            sign = 1 if rule.kind == "at most" else -1
            self._kinds[key] = len(self.coefficients)
            self.coefficients.append([sign * rule.counts(section) for section in self._sections])
        return self._kinds[key]


def _choices(student: Student, profile: _Profile) -> tuple[Mapping[str, int], list[tuple[str, str, int]]]:
    """The bids and pairs still open to choice. A pair with a fixed section joins the other's weight."""
    if not profile.barred and not student.pairs:
        return student.bids, []
    weights = {bid: weight for bid, weight in student.bids.items() if bid not in profile.barred}
    pairs = []
    for pair in student.pairs:
        one, other = sorted(pair[:2])
        if one in weights and other in weights:
            pairs.append((one, other, pair.adjustment))
        elif one in weights and other in student.fixed:
            weights[one] += pair.adjustment
        elif other in weights and one in student.fixed:
            weights[other] += pair.adjustment
    return weights, pairs


def _array(numbers: Iterable[int]) -> Ints:
    return np.fromiter(numbers, np.int64)


def _starts(groups: Iterable[Sequence[object] | Mapping[str, int]]) -> Ints:
    return _array(accumulate(map(len, groups), initial=0))

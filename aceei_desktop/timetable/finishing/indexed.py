"""A market as arrays. Sections and students are numbered by ID, so the order of rows cannot matter.

A seat is one number, `student * len(sections) + section`, and a timetable is a sorted array of seats.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence, Sized
from functools import cached_property
from itertools import accumulate, chain
from operator import attrgetter

import numpy as np

from aceei_desktop.market import schedules
from aceei_desktop.market.model import Market, Rule, Student
from aceei_desktop.timetable.finishing.kernels.arrays import Flags, Ints, Rules
from aceei_desktop.timetable.finishing.linked_courses import course_numbers, parts


class IndexedMarket:
    """Its goods are the sections, and then the quotas."""

    def __init__(self, market: Market) -> None:
        self.market = market
        self.sections = sorted(market.sections, key=attrgetter("id"))
        self.students = sorted(market.students, key=attrgetter("id"))
        self.section_number = {section.id: at for at, section in enumerate(self.sections)}
        self.student_number = {student.id: at for at, student in enumerate(self.students)}
        self.stride = max(1, len(self.sections))
        self.quotas = market.quota_limits
        self.capacity = ints([*(s.capacity for s in self.sections), *(quota.seats for quota in self.quotas)])
        self.minimum = ints([*(s.min_students for s in self.sections), *(0 for _ in self.quotas)])
        self.fixed = self.seats_of({student.id: student.fixed for student in self.students})
        self._open_to: dict[object, Flags] = {}

        bids = self._unsorted_seats({student.id: student.bids for student in self.students})
        order = np.argsort(bids)
        self.bids = bids[order]
        self.weights = ints(chain.from_iterable(student.bids.values() for student in self.students))[order]
        self.weights[np.isin(self.bids, self.fixed)] = 0
        self.choosable = self.bids
        if market.links or any(s.open_to or s.prerequisites for s in self.sections) or self._has_transcripts:
            self.choosable = self.seats_of({s.id: schedules.choosable(market, s) for s in self.students})
        self.course = course_numbers(market, self.sections)
        self.rules = self._pack_rules()

    def seats_of(self, held: Mapping[str, Iterable[str]]) -> Ints:
        return np.sort(self._unsorted_seats(held))

    def schedules_of(self, seats: Ints) -> dict[str, tuple[str, ...]]:
        """Only those of students who have any of these seats."""
        held = defaultdict(list)
        for seat in seats.tolist():
            held[self.students[seat // self.stride].id].append(self.sections[seat % self.stride].id)
        return {student_id: tuple(sections) for student_id, sections in held.items()}

    def weight_of(self, seats: Ints) -> Ints:
        weights = np.zeros(len(seats), np.int64)
        is_bid = np.isin(seats, self.bids)
        weights[is_bid] = self.weights[np.searchsorted(self.bids, seats[is_bid])]
        return weights

    def open_to(self, student: int) -> Flags:
        """By section."""
        who = self.students[student]
        key = who.groups, who.completed
        if key not in self._open_to:
            self._open_to[key] = np.array([who.may_take(section) for section in self.sections], np.bool_)
        return self._open_to[key]

    def goods_of(self, seats: Ints) -> tuple[Ints, Ints]:
        """Each good that a seat uses, beside the seat's position. In order of position."""
        student, section = np.divmod(seats, self.stride)
        positions, goods = [np.arange(len(seats))], [section]
        if self.quotas:
            order = np.argsort(section, kind="stable")
            starts = np.searchsorted(section[order], np.arange(self.stride + 1))
            for good, (covered, counted) in enumerate(self._quota_scopes, len(self.sections)):
                for each in covered:
                    within = order[starts[each] : starts[each + 1]]
                    positions.append(within[counted[student[within]]])
                    goods.append(np.full(len(positions[-1]), good))
        position = np.concatenate(positions)
        order = np.argsort(position, kind="stable")
        return position[order], np.concatenate(goods)[order]

    def used(self, seats: Ints) -> Ints:
        """By good."""
        return np.bincount(self.goods_of(seats)[1], minlength=len(self.capacity))

    def missing(self, seats: Ints) -> Ints:
        """Each student's seats missing, as docs/timetable.md defines them."""
        rules, (student, section) = self.rules, np.divmod(seats, self.stride)
        owner = np.repeat(np.arange(len(self.students)), np.diff(rules.first_rule))
        general, named = np.zeros((2, len(self.students)), np.int64)
        for kind in np.unique(rules.kind[rules.seat_size > 0]):
            own = np.flatnonzero((rules.kind == kind) & (rules.seat_size > 0))
            totals = np.bincount(student, rules.counts[kind, section], len(self.students)).astype(np.int64)
            gaps = np.maximum(0, -((totals[owner[own]] - rules.amount[own]) // rules.seat_size[own]))
            if rules.names_sections[own[0]]:
                np.add.at(named, owner[own], gaps)
            else:
                np.maximum.at(general, owner[own], gaps)
        holds_nothing = np.bincount(student, minlength=len(self.students)) == 0
        missing: Ints = np.maximum(np.maximum(general, named), holds_nothing)
        return missing

    @cached_property
    def slot(self) -> Ints:
        """By section: a number that it shares only with sections that clash with it."""
        linked = {*self.market.links, *(self.sections[at].id for at in self.rules.member.tolist())}
        slot = self.course.copy()
        together = defaultdict(list)
        for at, section in enumerate(self.sections):
            if section.id not in linked:
                when = section.periods, section.meetings, section.terms, section.starts, section.ends
                together[when].append(at)
        for number, members in enumerate(together.values(), len(self.sections)):
            if (
                len(members) > 1
                and self.rules.clashes[np.ix_(members, members)].sum(1).min() == len(members) - 1
            ):
                slot[members] = number
        return slot

    @property
    def _has_transcripts(self) -> bool:
        return any(student.completed for student in self.students)

    @cached_property
    def _quota_scopes(self) -> list[tuple[list[int], Flags]]:
        counted = {
            students: np.array([student.id in students for student in self.students], np.bool_)
            for students in {quota.students for quota in self.quotas}
        }
        return [
            (sorted(map(self.section_number.__getitem__, q.sections)), counted[q.students])
            for q in self.quotas
        ]

    def _unsorted_seats(self, held: Mapping[str, Iterable[str]]) -> Ints:
        number = self.section_number
        starts = ((self.student_number[student_id] * self.stride, own) for student_id, own in held.items())
        return ints([start + number[section_id] for start, own in starts for section_id in own])

    def _pack_rules(self) -> Rules:
        market, number = self.market, self.section_number
        kinds: dict[object, int] = {}
        counts: list[list[int]] = []

        named_students = {name for rule in market.rules for name in rule.students}
        alike: dict[object, list[tuple[Rule, int]]] = {}

        def kind_of(rule: Rule) -> int:
            kind = kinds.setdefault((rule.unit, rule.sections), len(kinds))
            if kind == len(counts):
                counts.append([rule.counts(section) for section in self.sections])
            return kind

        def rows_of(student: Student) -> Iterator[tuple[int, int, int, bool]]:
            loads = student.max_courses, student.max_credits, student.min_courses, student.min_credits
            key = student.id in named_students and student.id, student.groups, student.fixed, loads
            if key not in alike:
                alike[key] = [(rule, kind_of(rule)) for rule in market.rules_of(student)]
            for rule, kind in alike[key]:
                seat_size = int(rule.kind == "at least")
                if seat_size and rule.unit == "credits":
                    largest = max((counts[kind][number[bid]] for bid in student.bids), default=0)
                    seat_size = largest or max(counts[kind], default=0) or max(1, rule.amount)
                yield kind, rule.amount, seat_size, bool(rule.sections)

        rows = [list(rows_of(student)) for student in self.students]
        kind, amount, seat_size, named = (
            np.array([*chain.from_iterable(rows)], np.int64).reshape(-1, 4).T.copy()
        )
        links = [market.links.get(section.id, ()) for section in self.sections]
        members = [link.sections for own in links for link in own]
        pairs = [(number[p.first], number[p.second], p.adjustment) for s in self.students for p in s.pairs]
        original = ints(market.section_index[section.id] for section in self.sections)
        part_of, links_back = parts(market, self.sections, self.course)
        return Rules(
            clashes=np.ascontiguousarray(market.clashes[np.ix_(original, original)]),
            is_course=np.array([section.is_course for section in self.sections], np.bool_),
            first_link=_starts(links),
            first_member=_starts(members),
            member=ints(number[member] for own in members for member in own),
            part_of=part_of,
            links_back=links_back,
            counts=np.array(counts, np.int64).reshape(len(counts), len(self.sections)),
            first_rule=_starts(rows),
            kind=kind,
            amount=amount,
            seat_size=seat_size,
            names_sections=named.astype(np.bool_),
            first_pair=_starts([student.pairs for student in self.students]),
            pair=np.array(pairs, np.int64).reshape(-1, 3),
        )


def ints(numbers: Iterable[int]) -> Ints:
    return np.fromiter(numbers, np.int64)


def _starts(groups: Sequence[Sized]) -> Ints:
    return ints(accumulate(map(len, groups), initial=0))

"""How well groups of students fare under any set of schedules, with or without prices."""

from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from aceei_desktop.analysis.envy import Degree, Envy, envy_by_student
from aceei_desktop.analysis.welfare import ZERO_UTILITY_NOTE, Welfare, welfare
from aceei_desktop.market import schedules
from aceei_desktop.market.model import Market, Student
from aceei_desktop.market.units import CREDIT_SCALE
from aceei_desktop.market.wording import group_name, natural_order
from aceei_desktop.support.jobs import Job
from aceei_desktop.timetable.changes import Schedules

EVERYONE = "All students"


@dataclass(frozen=True, kw_only=True)
class GroupFigures:
    """`loads` counts students by their number of courses. `envy` is empty where it was not measured."""

    name: str
    students: int
    with_nothing: int
    below_minimum: int
    bidders: int
    first_choice: int
    loads: Mapping[int, int]
    credits: int
    empty_seats: int
    welfare: Welfare
    envy: Sequence[Envy]

    def mean(self, total: float) -> float:
        return total / max(self.students, 1)


class Measure(NamedTuple):
    title: str
    of: Callable[[GroupFigures], float]
    decimals: int = 0
    meaning: str = ""


MEAN_UTILITY = Measure(
    "Mean utility", lambda group: group.mean(group.welfare.total), 2, "Weights and pair adjustments."
)
FIRST_CHOICE = Measure(
    "Got a first choice (%)",
    lambda group: 100 * group.first_choice / max(group.bidders, 1),
    1,
    "Of the students who bid on a section open to them, those who hold one that they rated highest.",
)
STUDENTS = Measure("Students", lambda group: group.students)
EMPTY_SEATS = Measure(
    "Empty seats", lambda group: group.empty_seats, 0, "In the sections that are open to the group."
)
SEAT_MEASURES = (
    MEAN_UTILITY,
    FIRST_CHOICE,
    Measure("With nothing", lambda group: group.with_nothing, 0, "Students with no course at all."),
    Measure("Below their minimum", lambda group: group.below_minimum, 0, "Students who miss a requirement."),
    Measure("Mean courses", lambda group: group.mean(sum(n * count for n, count in group.loads.items())), 2),
    Measure("Mean credits", lambda group: group.mean(group.credits / CREDIT_SCALE), 2),
)
_PEER = "A peer is a student whose Budget is no greater."
_BEYOND = "Students who would still envy someone after any one course was taken from that person."
MEASURES = (
    *SEAT_MEASURES,
    EMPTY_SEATS,
    Measure("Utilitarian welfare", lambda group: group.welfare.utilitarian, 2, ZERO_UTILITY_NOTE),
    Measure("Nash welfare", lambda group: group.welfare.nash, 2, ZERO_UTILITY_NOTE),
    Measure("Left out of Nash welfare", lambda group: group.welfare.zero_utility, 0, ZERO_UTILITY_NOTE),
    Measure(
        "Envy a peer",
        lambda group: sum(envy.of_peers > Degree.NONE for envy in group.envy),
        meaning=f"Students who could make a better schedule from a peer's sections. {_PEER}",
    ),
    Measure(
        "Envy a peer beyond one course",
        lambda group: sum(envy.of_peers == Degree.BEYOND_ONE_COURSE for envy in group.envy),
        meaning=f"{_BEYOND} {_PEER}",
    ),
    Measure(
        "Envy anyone",
        lambda group: sum(envy.of_anyone > Degree.NONE for envy in group.envy),
        meaning="Students who could make a better schedule from another's sections, whatever their Budget.",
    ),
    Measure(
        "Envy anyone beyond one course",
        lambda group: sum(envy.of_anyone == Degree.BEYOND_ONE_COURSE for envy in group.envy),
        meaning=_BEYOND,
    ),
)


def groups_of(market: Market) -> dict[str, list[Student]]:
    """By the name that people see, with "9A" before "10A"."""
    members = defaultdict(list)
    for student in market.students:
        members[group_name(student.group)].append(student)
    return {name: members[name] for name in sorted(members, key=natural_order)}


def figures_by_group(
    market: Market,
    held: Schedules,
    job: Job | None = None,
    *,
    with_envy: bool = True,
    cancelled: Collection[str] = (),
) -> list[GroupFigures]:
    """The whole school first, then each group if there are several."""
    envy = envy_by_student(market, held, job) if with_envy else {}
    enrolled = Counter(section_id for schedule in held.values() for section_id in schedule)
    first_choice = {s.id: _has_first_choice(market, s, held[s.id]) for s in market.students}
    short = {s.id for s in market.students if not schedules.meets_requirements(market, s, held[s.id])}
    running = [section for section in market.sections if section.id not in cancelled]

    def figures(name: str, students: Sequence[Student]) -> GroupFigures:
        ids, groups = (
            [student.id for student in students],
            {g for student in students for g in student.groups},
        )
        open_to_some = [s for s in running if not s.open_to or not groups.isdisjoint(s.open_to)]
        return GroupFigures(
            name=name,
            students=len(ids),
            with_nothing=sum(not held[one] for one in ids),
            below_minimum=len(short.intersection(ids)),
            bidders=sum(first_choice[one] is not None for one in ids),
            first_choice=sum(bool(first_choice[one]) for one in ids),
            loads=Counter(sum(market.section(s).is_course for s in held[one]) for one in ids),
            credits=sum(market.section(section_id).credits for one in ids for section_id in held[one]),
            empty_seats=sum(
                max(0, section.capacity - enrolled[section.id])
                for section in (running if students is market.students else open_to_some)
            ),
            welfare=welfare(market, held, students),
            envy=[envy[one] for one in ids if one in envy],
        )

    groups = groups_of(market)
    return [figures(EVERYONE, market.students), *(figures(*g) for g in groups.items() if len(groups) > 1)]


def _has_first_choice(market: Market, student: Student, schedule: tuple[str, ...]) -> bool | None:
    options = [b for b in student.bids if b not in student.fixed and student.may_take(market.section(b))]
    highest = max((student.bids[option] for option in options), default=None)
    return any(student.bids[o] == highest and o in schedule for o in options) if options else None

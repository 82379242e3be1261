"""What a school asks first: how many got their 1st, 2nd or 3rd choice, or none."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass
from typing import Literal, get_args

from aceei_desktop.analysis.listing import Cell, Listing
from aceei_desktop.market import schedules
from aceei_desktop.market.choices import choice_lists, choice_ranks
from aceei_desktop.market.model import Market, Student
from aceei_desktop.market.wording import counted, group_name, listed, natural_order, period_text
from aceei_desktop.timetable.changes import Schedules
from aceei_desktop.timetable.model import Timetable

Seat = tuple[str, str]
"""A student's ID and a section's."""

Outcome = Literal[
    "1st choice", "2nd choice", "3rd choice", "Lower choice", "Asked for", "Not chosen", "Fixed", "None"
]
OUTCOMES: tuple[Outcome, ...] = get_args(Outcome)
"""From best to worst. With no bid, a seat may be "Asked for" in drop/add, or "Fixed" beforehand."""

_ALWAYS_SHOWN = (*OUTCOMES[:3], "None")
_LOWEST = OUTCOMES.index("Lower choice")


@dataclass(frozen=True, kw_only=True)
class ChoiceTally:
    """`total` counts each student once a period if `by_period`, and otherwise once, by their best course.

    `parts` divides it by period, or else by group. `seats` counts every course held, and is empty unless
    `total` leaves some out.
    """

    students: int
    by_period: bool
    total: Counter[Outcome]
    parts: Mapping[str, Counter[Outcome]]
    seats: Counter[Outcome]

    @property
    def outcomes(self) -> list[Outcome]:
        """Those worth a column or a bar."""
        return [each for each in OUTCOMES if each in _ALWAYS_SHOWN or self.total[each] or self.seats[each]]

    @property
    def summary(self) -> str:
        students, places = counted(self.students, "student"), self.total.total()
        if not places:
            return f"There is nothing to count among {students}."
        first = self.total["1st choice"]
        share = f"{first:,} ({100 * first // places}%)"
        if self.by_period:
            opening = f"Of {counted(places, 'place')} for {students} in {len(self.parts)} periods, {share}"
            opening += f" {'is' if first == 1 else 'are'} a 1st choice"
            rest = (
                "a 2nd",
                "a 3rd",
                "a lower choice",
                "asked for later",
                "not chosen",
                "fixed beforehand",
                "unfilled",
            )
        else:
            at_best = " at best" if self.seats else ""
            opening = f"Of {students}, {share} got their 1st choice"
            rest = (
                *(
                    f"their 2nd{at_best}",
                    f"their 3rd{at_best}",
                    "a lower one",
                    "one that they asked for later",
                ),
                *("a section that they did not choose", "only a fixed seat", "nothing"),
            )
        others = zip((self.total[outcome] for outcome in OUTCOMES[1:]), rest, strict=True)
        return listed([opening, *(f"{count:,} {words}" for count, words in others if count)]) + "."


def tally_timetable(timetable: Timetable) -> ChoiceTally:
    return tally_choices(timetable.market, timetable.schedules, asked_for(timetable))


def asked_for(timetable: Timetable) -> set[Seat]:
    """The seats that drop/add has granted, at any time."""
    granted = (change for change in timetable.changes if change.step in ("request", "waitlist"))
    return {(move.student, move.added) for change in granted for move in change.moves if move.added}


def tally_choices(market: Market, held: Schedules, asked: Collection[Seat] = ()) -> ChoiceTally:
    """Give the market with its cancelled sections, so that each choice keeps the place it was given."""
    lists = {student.id: choice_lists(market, student) for student in market.students}
    periods = sorted({period for own in lists.values() for period in own} - {""}, key=natural_order)
    in_one_list = sum("" in own for own in lists.values())
    by_period = len(periods) > 1 and 2 * in_one_list < sum(map(bool, lists.values()))
    parts: defaultdict[str, Counter[Outcome]] = defaultdict(Counter)
    seats: Counter[Outcome] = Counter()
    for student in market.students:
        outcomes = _outcomes(market, student, held[student.id], asked)
        if by_period:
            for period, outcome in _by_period(market, student, held[student.id], outcomes, periods):
                parts[period_text(period)][outcome] += 1
        else:
            seats.update(outcomes.values())
            parts[group_name(student.group)][min(outcomes.values(), key=OUTCOMES.index, default="None")] += 1
    total: Counter[Outcome] = sum(parts.values(), Counter())
    return ChoiceTally(
        students=len(market.students),
        by_period=by_period,
        total=total,
        parts={name: parts[name] for name in sorted(parts, key=natural_order)},
        seats=seats if seats.total() > total.total() - total["None"] else Counter(),
    )


def tally_listing(tally: ChoiceTally) -> Listing:
    def row(name: str, counts: Counter[Outcome]) -> tuple[Cell, ...]:
        return name, *(counts[outcome] for outcome in tally.outcomes)

    rows = [row("All periods" if tally.by_period else "All students", tally.total)]
    rows += [row(*part) for part in tally.parts.items() if len(tally.parts) > 1]
    note = "Each student counts once in each period." if tally.by_period else ""
    if tally.seats:
        rows.append((*row("All seats given", tally.seats)[:-1], None))
        note = "Each student counts once, by the best course that they hold. The last row counts every seat."
    return Listing("Choices", ("Period" if tally.by_period else "Group", *tally.outcomes), rows, note)


def _outcomes(
    market: Market, student: Student, schedule: tuple[str, ...], asked: Collection[Seat]
) -> dict[str, Outcome]:
    """By section. One that is held only because another must be taken with it is left out."""
    ranks = choice_ranks(market, student)
    unbid = [held for held in schedule if held not in ranks and held not in student.fixed]
    linked = {s for held in schedule for link in market.links.get(held, ()) for s in link.sections}
    unchosen = schedules.unwanted(market, student, schedule) if unbid else set()
    outcomes: dict[str, Outcome] = {}
    for held in schedule:
        if held in ranks:
            outcomes[held] = OUTCOMES[min(ranks[held] - 1, _LOWEST)]
        elif held in student.fixed:
            outcomes[held] = "Fixed"
        elif held in unchosen and (market.section(held).is_course or held not in linked):
            outcomes[held] = "Asked for" if (student.id, held) in asked else "Not chosen"
    return outcomes


def _by_period(
    market: Market,
    student: Student,
    schedule: tuple[str, ...],
    outcomes: Mapping[str, Outcome],
    periods: list[str],
) -> Iterator[tuple[str, Outcome]]:
    """An empty period counts if it has a course that the student bid on and lacks, or if they are short."""
    courses = {market.section(held).course for held in schedule}
    bids = map(market.section, student.bids)
    asked = {period for bid in bids if bid.course not in courses for period in bid.periods}
    taken = {period for held in schedule for period in market.section(held).periods}
    empty = [period for period in periods if period not in taken]
    unfilled = [period for period in empty if period in asked]
    if len(unfilled) < len(empty) and schedules.is_short(market, student, schedule):
        open_in = {period for s in market.sections if student.may_take(s) for period in s.periods}
        unfilled += [period for period in empty if period not in asked and period in open_in]
    room = len(unfilled) if student.max_courses is None else max(0, student.max_courses - len(outcomes))
    yield from ((period, "None") for period in unfilled[:room])
    for period in periods:
        if there := [how for held, how in outcomes.items() if period in market.section(held).periods]:
            yield period, min(there, key=OUTCOMES.index)

"""Two results side by side: who gains, who loses, and which prices move."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Literal, NamedTuple

from aceei_desktop.analysis.compare.solving import name_column
from aceei_desktop.analysis.listing import Figure, Listing, weight
from aceei_desktop.market import schedules
from aceei_desktop.market.sections import Section
from aceei_desktop.market.wording import counted, listed, money_decimals, section_label
from aceei_desktop.timetable.model import Timetable

Verdict = Literal["gains", "loses", "no better or worse"]


class StudentMove(NamedTuple):
    """`gain` is in utility. Meeting the requirements outweighs it in the `verdict`."""

    student: str
    group: str
    verdict: Verdict
    gain: int
    met_before: bool
    met_after: bool
    lost: tuple[str, ...]
    gained: tuple[str, ...]


class PriceMove(NamedTuple):
    """Prices are in the Budget unit, and None where a run had no such section, or cancelled it."""

    section: str
    before: float | None
    after: float | None
    enrolled_before: int | None
    enrolled_after: int | None

    @property
    def change(self) -> float:
        return (self.after or 0) - (self.before or 0)


@dataclass(frozen=True, kw_only=True)
class RunComparison:
    """`moves` holds the students of both runs whose schedules differ, the greatest gain first."""

    moves: tuple[StudentMove, ...]
    prices: tuple[PriceMove, ...]
    conclusion: str
    details: str
    money_decimals: int
    names: Mapping[str, str]
    sections: Mapping[str, Section]

    @property
    def summary(self) -> str:
        return f"{self.conclusion} {self.details}"

    def listings(self) -> tuple[Listing, Listing]:
        def requirements(move: StudentMove) -> str:
            return (
                "" if move.met_before == move.met_after else "Now met" if move.met_after else "No longer met"
            )

        def money(amount: float | None, signed: bool = False) -> Figure | None:
            return None if amount is None else Figure(amount, self.money_decimals, signed)

        def labels(section_ids: tuple[str, ...]) -> str:
            return ", ".join(section_label(self.sections[held]) for held in section_ids)

        moves = [
            (
                *(move.student, move.group, move.verdict.capitalize(), weight(move.gain, signed=True)),
                *(requirements(move), labels(move.lost), labels(move.gained)),
            )
            for move in self.moves
        ]
        prices = [
            (
                p.section,
                money(p.before),
                money(p.after),
                money(p.change, True),
                p.enrolled_before,
                p.enrolled_after,
            )
            for p in self.prices
        ]
        who = ("Student", "Group", "Timetable", "Utility", "Minimum", "Out of", "Into")
        which = ("Section", "Price before", "Price after", "Change", "Enrolled before", "Enrolled after")
        titles = {section.id: section.title for section in self.sections.values()}
        return (
            name_column(Listing("Who moves", who, moves), "Name", self.names),
            name_column(Listing("Prices that move", which, prices), "Title", titles),
        )


def compare_runs(before: Timetable, after: Timetable) -> RunComparison:
    common = [student.id for student in after.market.students if student.id in before.schedules]
    moves = [
        _move(before, after, one) for one in common if set(before.schedules[one]) != set(after.schedules[one])
    ]
    moves.sort(key=lambda move: (move.met_before - move.met_after, -move.gain, move.student))
    prices = sorted(_price_moves(before, after), key=lambda move: (-abs(move.change), move.section))

    gainers, losers = (sum(move.verdict == verdict for move in moves) for verdict in ("gains", "loses"))
    sentences = [
        f"Of {counted(len(common), 'student')}: {gainers:,} better off, {losers:,} worse off, "
        f"{len(moves) - gainers - losers:,} moved but no better or worse, "
        f"{len(common) - len(moves):,} unchanged.",
        f"{counted(len(prices), 'price')} moved.",
    ]
    if before.short or after.short:
        sentences.insert(
            1, f"With nothing, or below their minimum: {len(before.short):,}, then {len(after.short):,}."
        )
    if alone := len(before.schedules) + len(after.schedules) - 2 * len(common):
        sentences.append(f"Not compared: {counted(alone, 'student')} in only one of the runs.")
    if any(before.market.student(one).bids != after.market.student(one).bids for one in common):
        sentences.append("Bids differ between the runs; both schedules are scored by the second run's bids.")
    if before.allocation.settings.seed != after.allocation.settings.seed:
        sentences.append("The lotteries differ, which by itself moves students.")
    for name, timetable in (("first", before), ("second", after)):
        if not timetable.allocation.cleared:
            sentences.append(f"The {name} run is not cleared.")
        if extras := _beyond_equilibrium(timetable):
            sentences.append(f"The {name} run includes {listed(extras)}.")
    return RunComparison(
        moves=tuple(moves),
        prices=tuple(prices),
        conclusion=sentences[0],
        details=" ".join(sentences[1:]),
        money_decimals=money_decimals(after.market),
        names={student.id: student.name for student in after.market.students},
        sections={
            s.id: s for run in (before, after) for m in (run.solved_market, run.market) for s in m.sections
        },
    )


def _beyond_equilibrium(timetable: Timetable) -> list[str]:
    steps = [change.step for change in timetable.changes_in(0)]
    counts = (
        (len(timetable.cancelled), "cancelled section", ""),
        (len(steps) - steps.count("hand"), "change", " by finishing"),
        (steps.count("hand"), "change", " by hand"),
        (len(timetable.amendments), "amendment", ""),
    )
    return [counted(count, noun) + how for count, noun, how in counts if count]


def _move(before: Timetable, after: Timetable, student_id: str) -> StudentMove:
    earlier, later = before.market.student(student_id), after.market.student(student_id)
    old, new = before.schedules[student_id], after.schedules[student_id]
    # A removed section takes its bids with it, yet losing it is still a loss.
    cancelled = {bid: rated for bid, rated in earlier.bids.items() if bid not in after.market.section_index}
    judge = replace(later, bids={**cancelled, **later.bids})
    gain = schedules.utility(judge, new) - schedules.utility(judge, old)
    met_before, met_after = not before.unmet_by(student_id), not after.unmet_by(student_id)
    direction = (met_after - met_before) or gain
    verdict: Verdict = "gains" if direction > 0 else "loses" if direction < 0 else "no better or worse"
    lost, gained = (
        tuple(held for held in old if held not in new),
        tuple(held for held in new if held not in old),
    )
    return StudentMove(student_id, later.group, verdict, gain, met_before, met_after, lost, gained)


def _price_moves(before: Timetable, after: Timetable) -> Iterator[PriceMove]:
    old, new = (
        {
            name: run.solved_market.money(p)
            for name, p in run.allocation.prices.items()
            if name not in run.allocation.cancelled
        }
        for run in (before, after)
    )
    for name in old.keys() | new.keys():
        if name not in old or name not in new or not math.isclose(old[name], new[name], rel_tol=1e-14):
            yield PriceMove(
                name, old.get(name), new.get(name), before.enrolled.get(name), after.enrolled.get(name)
            )

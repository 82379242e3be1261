"""The subsidy question: what each group gets as one group's budget is swept, on the same lotteries."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal, InvalidOperation
from fractions import Fraction
from typing import NamedTuple

from aceei_desktop.analysis.compare.solving import (
    finished,
    mean_figure,
    seeds_of,
    seeds_text,
    solve_unless_stopped,
)
from aceei_desktop.analysis.figures import (
    FIRST_CHOICE,
    SEAT_MEASURES,
    GroupFigures,
    Measure,
    figures_by_group,
    groups_of,
)
from aceei_desktop.analysis.listing import Cell, Figure, Listing
from aceei_desktop.market.model import Market
from aceei_desktop.market.settings import Settings
from aceei_desktop.market.units import MAX_BUDGET_RATIO
from aceei_desktop.market.wording import group_name, listed
from aceei_desktop.support.errors import InputError
from aceei_desktop.support.jobs import Job
from aceei_desktop.timetable.policy import Finishing

MAX_BUDGETS = 50
_USUAL_FACTORS = ("0.6", "0.8", "0.9", "1", "1.1", "1.25", "1.5", "2")
_LARGEST_EXPONENT = 18


class SweepPoint(NamedTuple):
    """`lotteries` holds the figures by group for each seed."""

    budget: Fraction
    lotteries: list[list[GroupFigures]]
    cleared: int

    def figure(self, measure: Measure, group: int) -> Figure:
        return mean_figure([measure.of(groups[group]) for groups in self.lotteries], measure.decimals)


@dataclass(frozen=True)
class Sweep:
    group: str
    present_budget: Fraction
    seeds: Sequence[int]
    points: Sequence[SweepPoint]

    @property
    def group_names(self) -> list[str]:
        return [group.name for group in self.points[0].lotteries[0]]

    @property
    def conclusion(self) -> str:
        group = self.group_names.index(self.group, 1)
        ends = (
            f"{point.figure(FIRST_CHOICE, group).value:.0f}% with a Budget of {budget_text(point.budget)}"
            for point in (self.points[0], *self.points[1:][-1:])
        )
        return f"Of {self.group}, those who get a first choice are {', and '.join(ends)}."

    @property
    def summary(self) -> str:
        return f"{self.conclusion} {self.details}"

    @property
    def details(self) -> str:
        runs = len(self.points) * len(self.seeds)
        return (
            f"The Budget of {self.group} is now {budget_text(self.present_budget)}. {seeds_text(self.seeds)} "
            f"Cleared in {sum(point.cleared for point in self.points)} of {runs}."
        )

    def listing(self, measure: Measure) -> Listing:
        names = self.group_names
        rows: list[Sequence[Cell]] = [
            (
                Figure(float(point.budget), len(budget_text(point.budget).partition(".")[2])),
                *(point.figure(measure, group) for group in range(len(names))),
            )
            for point in self.points
        ]
        return Listing(measure.title, (f"Budget of {self.group}", *names), rows)

    def listings(self) -> list[Listing]:
        return [self.listing(measure) for measure in SEAT_MEASURES]


def budget_text(budget: Fraction) -> str:
    return f"{Decimal(f'{float(budget):.10g}'):f}"


def parse_budgets(words: Sequence[str]) -> list[Fraction]:
    budgets = set()
    for word in words:
        try:
            number = Decimal(word)
        except InvalidOperation:
            number = Decimal(0)
        if not (number.is_finite() and number > 0 and abs(number.adjusted()) <= _LARGEST_EXPONENT):
            raise InputError(
                f"A budget cannot be {word!r}. Give numbers above 0, with spaces between: 4000 4500.5"
            )
        budgets.add(Fraction(number))
    return sorted(budgets)


def present_budget(market: Market, group: str) -> Fraction:
    """The group's smallest Budget. Any larger ones keep their proportion to it in a sweep."""
    groups = groups_of(market)
    if len(groups) < 2:
        raise InputError("A budget sweep needs two or more groups. Fill in the Group column of Students.")
    if group not in groups:
        raise InputError(f"There is no group {group!r}. The groups are {listed(list(groups))}.")
    return min(student.budget for student in groups[group])


def usual_budgets(market: Market, group: str) -> list[Fraction]:
    present = present_budget(market, group)
    return [present * Fraction(factor) for factor in _USUAL_FACTORS]


def sweep_budget(
    market: Market,
    settings: Settings,
    group: str,
    budgets: Sequence[Fraction],
    lotteries: int,
    job: Job | None = None,
    report: Callable[[Sweep], None] | None = None,
    finishing: Finishing | None = None,
) -> Sweep:
    """`report` gets the sweep so far after each budget."""
    job, seeds, present = job or Job(), seeds_of(settings, lotteries), present_budget(market, group)
    if not 1 <= len(budgets) <= MAX_BUDGETS:
        raise InputError(f"A sweep cannot have {len(budgets)} budgets. Give 1 to {MAX_BUDGETS}.")
    for extreme in (min(budgets), max(budgets)):
        swept = [student.budget for student in _scaled(market, group, extreme / present).students]
        if max(swept) > MAX_BUDGET_RATIO * min(swept):
            raise InputError(
                f"A budget of {budget_text(extreme)} would make one Budget over {MAX_BUDGET_RATIO:,} times "
                f"another. Give budgets nearer to {budget_text(present)}."
            )

    points: list[SweepPoint] = []
    for budget in budgets:
        changed, figures, cleared = _scaled(market, group, budget / present), [], 0
        for done, seed in enumerate(seeds, len(points) * len(seeds)):
            job.advance(done, len(budgets) * len(seeds))
            allocation = solve_unless_stopped(changed, replace(settings, seed=seed), job)
            timetable = finished(changed, allocation, finishing or Finishing(), job.is_stopped)
            figures.append(figures_by_group(changed, timetable.schedules, with_envy=False))
            cleared += timetable.allocation.cleared
        points.append(SweepPoint(budget, figures, cleared))
        sweep = Sweep(group, present, seeds, tuple(points))
        if report:
            report(sweep)
    return sweep


def _scaled(market: Market, group: str, factor: Fraction) -> Market:
    return market.with_students(
        replace(student, budget=student.budget * factor) if group_name(student.group) == group else student
        for student in market.students
    )

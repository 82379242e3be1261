"""The checks that need no optimiser: names, prices, seats, budgets and validity."""

from collections import Counter, defaultdict
from collections.abc import Iterator

from aceei_desktop.analysis.audit.report import Violation
from aceei_desktop.analysis.wording import counted, money_text, money_texts
from aceei_desktop.market import lottery, schedules
from aceei_desktop.market.allocation import Allocation
from aceei_desktop.market.model import Market, Student


def check_names(market: Market, allocation: Allocation) -> Iterator[Violation]:
    for name in sorted(allocation.students.keys() - market.student_index.keys()):
        yield Violation("unknown student", f"{name} is in the result but not in the market.", (name,))
    for name in sorted(market.student_index.keys() - allocation.students.keys()):
        yield Violation("missing student", f"{name} is in the market but not in the result.", (name,))
    holders = _holders(allocation)
    for name in sorted({*allocation.prices, *holders} - market.section_index.keys()):
        message = f"{name} is in the result but not in the market."
        yield Violation("unknown section", message, tuple(holders[name]), (name,))
    for name in sorted(market.section_index.keys() - allocation.prices.keys()):
        yield Violation("missing section", f"{name} has no price in the result.", (), (name,))


def check_sections(market: Market, allocation: Allocation) -> Iterator[Violation]:
    holders = _holders(allocation)
    for section in market.sections:
        price, roster = allocation.prices.get(section.id, 0), tuple(holders[section.id])
        seats = f"{counted(len(roster), 'student')} for {counted(section.capacity, 'seat')}"
        if price < 0:
            message = f"{section.id} has a price of {money_text(market, price)}."
            yield Violation("negative price", message, (), (section.id,))
        if len(roster) > section.capacity:
            yield Violation("over capacity", f"{section.id} has {seats}.", roster, (section.id,))
        elif len(roster) < section.capacity and price > 0:
            message = f"{section.id} costs {money_text(market, price)}, yet has {seats}."
            yield Violation("empty priced seats", message, (), (section.id,))


def check_budgets(market: Market, allocation: Allocation, redraw: bool) -> Iterator[Violation]:
    settings = allocation.settings
    bounds_of = {
        budget: lottery.budget_bounds(market.base_budget(student), settings)
        for budget, student in {student.budget: student for student in market.students}.items()
    }
    for student in market.students:
        if (placement := allocation.students.get(student.id)) is None:
            continue
        bounds, initial, who = bounds_of[student.budget], placement.initial_budget, (student.id,)
        if not bounds.lowest <= initial <= bounds.highest:
            has, low, high = money_texts(market, initial, bounds.lowest, bounds.highest)
            message = f"{student.id} has an initial budget of {has}, outside {low} to {high}."
            yield Violation("initial budget", message, who)
        elif redraw and initial != (
            drawn := bounds.initial_budget(lottery.draw(settings.seed or 0, student.id))
        ):
            has, due = money_texts(market, initial, drawn)
            message = f"{student.id} has an initial budget of {has}, but seed {settings.seed} draws {due}."
            yield Violation("lottery", message, who)
        if abs(placement.budget - initial) > bounds.leeway:
            has, low, high = money_texts(
                market, placement.budget, initial - bounds.leeway, initial + bounds.leeway
            )
            yield Violation(
                "final budget", f"{student.id} has a budget of {has}, outside {low} to {high}.", who
            )


def check_validity(market: Market, student: Student, schedule: tuple[str, ...]) -> Iterator[Violation]:
    def invalid(fault: str, *sections: str) -> Violation:
        return Violation("invalid schedule", f"{student.id} {fault}.", (student.id,), sections)

    for held, times in Counter(schedule).items():
        if times > 1:
            yield invalid(f"holds {held} {times} times", held)
        if held in student.fixed:
            continue
        if held not in student.bids:
            yield invalid(f"holds {held} without a bid on it", held)
        if not student.may_take(market.section(held)):
            yield invalid(f"holds {held}, which is closed to them", held)
    for fixed in student.fixed:
        if fixed not in schedule:
            yield invalid(f"lacks their fixed seat in {fixed}", fixed)
    for first, second in schedules.clashing_pairs(market, schedule):
        yield invalid(f"holds {first} and {second}, which clash", first, second)
    for rule in schedules.broken_rules(market, student, schedule):
        if rule.kind == "at most":
            yield invalid(
                f"is past the limit of {rule}", *(s for s in schedule if rule.counts(market.section(s)))
            )


def _holders(allocation: Allocation) -> defaultdict[str, list[str]]:
    holders = defaultdict(list)
    for student_id, placement in allocation.students.items():
        for held in placement.sections:
            holders[held].append(student_id)
    return holders

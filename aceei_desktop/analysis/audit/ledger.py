"""The checks that need no optimiser: names, prices, seats, budgets and validity."""

from collections import Counter, defaultdict
from collections.abc import Iterator

from aceei_desktop.analysis.audit.report import Violation
from aceei_desktop.analysis.audit.validity import Fault, schedule_faults, unchosen
from aceei_desktop.market import lottery
from aceei_desktop.market.allocation import Allocation
from aceei_desktop.market.model import Market, Student
from aceei_desktop.market.wording import counted, listed, money_text, money_texts, section_label


def check_names(market: Market, allocation: Allocation) -> Iterator[Violation]:
    for name in sorted(allocation.students.keys() - market.student_index.keys()):
        yield Violation("unknown student", f"{name} is in the result but not in the market.", (name,))
    for name in sorted(market.student_index.keys() - allocation.students.keys()):
        yield Violation("missing student", f"{name} is in the market but not in the result.", (name,))
    holders = _holders(allocation)
    for name in sorted({*allocation.prices, *holders} - {*market.section_index, *allocation.cancelled}):
        message = f"{name} is in the result but not in the market."
        yield Violation("unknown section", message, tuple(holders[name]), (name,))
    for name in sorted(market.section_index.keys() - {*allocation.prices, *allocation.cancelled}):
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


def check_quotas(market: Market, allocation: Allocation) -> Iterator[Violation]:
    holders, prices = _holders(allocation), allocation.quota_prices
    for name in sorted(prices.keys() - {quota.name for quota in market.quota_limits}):
        yield Violation("unknown quota", f"The quota {name} is in the result but not in the market.")
    for quota in market.quota_limits:
        price, sections = prices.get(quota.name, 0), tuple(sorted(quota.sections))
        users = tuple(one for section in sections for one in holders[section] if one in quota.students)
        taken = f"{len(users):,} of its {counted(quota.seats, 'seat')} taken"
        if price < 0:
            yield Violation("negative price", f"{quota.name} has a price of {money_text(market, price)}.")
        if len(users) > quota.seats:
            yield Violation("over quota", f"{quota.name} has {taken}.", users, sections)
        elif len(users) < quota.seats and price > 0:
            message = f"{quota.name} costs {money_text(market, price)}, yet has {taken}."
            yield Violation("unused priced quota", message, (), sections)


def check_cancelled(market: Market, allocation: Allocation) -> Iterator[Violation]:
    """Give the market with its cancelled sections."""
    holders = _holders(allocation)
    fixed = {section_id for student in market.students for section_id in student.fixed}
    for name in allocation.cancelled:
        if name not in market.section_index:
            yield Violation("unknown section", f"{name} is cancelled but not in the market.", (), (name,))
            continue
        faults = (
            ("no Min students", not market.section(name).min_students),
            ("a fixed seat", name in fixed),
            ("students", bool(holders[name])),
            ("a price", bool(allocation.prices.get(name))),
        )
        if found := [fault for fault, applies in faults if applies]:
            message = f"{section_label(market.section(name))} is cancelled, yet has {listed(found)}."
            yield Violation("cancel", message, tuple(holders[name]), (name,))


def check_validity(market: Market, student: Student, schedule: tuple[str, ...]) -> Iterator[Violation]:
    faults = schedule_faults(market, student, schedule)
    if len(set(schedule)) < len(schedule):
        repeated = ((held, times) for held, times in Counter(schedule).items() if times > 1)
        faults += (Fault("twice", f"holds {held} {times} times", (held,)) for held, times in repeated)
    faults += [
        Fault("no bid", f"holds {held} without a bid on it", (held,))
        for held in sorted(unchosen(market, student, schedule))
    ]
    for fault in faults:
        yield fault.of(student, "invalid schedule")


def _holders(allocation: Allocation) -> defaultdict[str, list[str]]:
    holders = defaultdict(list)
    for student_id, placement in allocation.students.items():
        for held in placement.sections:
            holders[held].append(student_id)
    return holders

"""The Students table."""

from collections.abc import Mapping
from decimal import Context
from fractions import Fraction
from functools import lru_cache
from itertools import chain

from aceei_desktop.market.cells import CellError, parse_list, parse_number
from aceei_desktop.market.checks.choices import Choices
from aceei_desktop.market.checks.courses import Courses
from aceei_desktop.market.checks.identities import Labels, Roster
from aceei_desktop.market.checks.page import COUNT, CREDITS, Page, quoted
from aceei_desktop.market.model import Student
from aceei_desktop.market.units import MAX_BUDGET_RATIO

SPREADSHEET_PRECISION = Context(prec=15)
_LARGEST_BUDGET = 10**15
_DEFAULT_BUDGET = Fraction(1)


def read_groups(page: Page) -> Labels:
    lists = ((page.text(row, "Group"), *parse_list(page.text(row, "Also in"))) for row in page.rows())
    return Labels(chain.from_iterable(lists), few=True)


def read_students(roster: Roster, groups: Labels, courses: Courses, choices: Choices) -> tuple[Student, ...]:
    page = roster.page
    students = []
    budgets = {}
    for row in page.rows():
        name = page.text(row, "Student")
        budget = page.parsed(row, "Budget", _parse_budget) if page.text(row, "Budget") else _DEFAULT_BUDGET
        if budget is not None:
            budgets[row] = budget
        student = Student(
            id=name,
            name=page.text(row, "Name"),
            group=groups.spell(page, row, "Group", page.text(row, "Group")),
            budget=budget or _DEFAULT_BUDGET,
            max_courses=page.amount(row, "Max courses", COUNT),
            max_credits=page.amount(row, "Max credits", CREDITS),
            min_credits=page.amount(row, "Min credits", CREDITS),
            bids=choices.bids.get(name, {}),
            pairs=tuple(choices.pairs.get(name, ())),
            fixed=tuple(choices.fixed_rows.get(name, ())),
            min_courses=page.optional_count(row, "Min courses"),
            also_in=_also_in(page, row, groups),
            completed=courses.completed(page, row),
        )
        if roster.rows.get(name) == row:
            students.append(student)
    _compare_budgets(page, budgets)
    return tuple(students)


def _also_in(page: Page, row: int, groups: Labels) -> tuple[str, ...]:
    listed = parse_list(page.text(row, "Also in"))
    return tuple(dict.fromkeys(groups.spell(page, row, "Also in", group) for group in listed))


@lru_cache(maxsize=1024)
def _parse_budget(text: str) -> Fraction:
    budget = Fraction(SPREADSHEET_PRECISION.plus(parse_number(text)))
    if budget <= 0:
        code, fault = ("negative", "is negative") if budget else ("zero-budget", "can buy nothing")
        raise CellError(code, fault, "Give a number above 0, or leave it blank for 1.")
    if not Fraction(1, _LARGEST_BUDGET) <= budget <= _LARGEST_BUDGET:
        raise CellError(
            "too-large", "is past the limit", "Only ratios matter: use budgets such as 1 or 5000."
        )
    return budget


def _compare_budgets(page: Page, budgets: Mapping[int, Fraction]) -> None:
    written = {page.text(row, "Budget"): row for row in reversed(list(budgets))}
    if len(written) < 2:
        return
    poorest = min(written.values(), key=budgets.__getitem__)
    richest = max(written.values(), key=budgets.__getitem__)
    top = f"{quoted(page.text(richest, 'Budget') or '1')} in {page.cell(richest, 'Budget')}"
    if budgets[richest] > budgets[poorest] * MAX_BUDGET_RATIO:
        least = quoted(page.text(poorest, "Budget")) if page.text(poorest, "Budget") else "1 (blank)"
        message = f"Budget {least} is more than {MAX_BUDGET_RATIO:,} times smaller than {top}."
        page.error(poorest, "Budget", "budget-ratio", message, "Bring the budgets closer together.")
    elif "" in written and budgets[richest] >= 10:
        message = f"A blank Budget is read as 1, far below {top}."
        for row in budgets:
            if not page.text(row, "Budget"):
                page.warn(row, "Budget", "blank-budget", message, "Give this student a Budget.")

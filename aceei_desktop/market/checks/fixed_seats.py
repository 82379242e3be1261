"""Fixed seats that no schedule could hold."""

from collections import defaultdict
from collections.abc import Mapping

from aceei_desktop.market.checks.page import Page, quoted
from aceei_desktop.market.checks.rulebook import Rulebook


def check_fixed_seats(
    page: Page, rulebook: Rulebook, fixed_rows: Mapping[str, Mapping[str, int]]
) -> set[str]:
    """Returns the students whose fixed seats are no valid schedule."""
    market = rulebook.market
    rows_of = defaultdict(list)
    faulty = set()
    for student, rows in fixed_rows.items():
        _check_clashes(page, rulebook, student, rows)
        _check_limits(page, rulebook, student, rows)
        if not page.faulty_rows.isdisjoint(rows.values()):
            faulty.add(student)
        for section, row in rows.items():
            rows_of[section].append(row)
    for section, taken in rows_of.items():
        capacity = market.section(section).capacity
        if len(taken) > capacity:
            message = f"Fixed seats overfill {quoted(section)}: {len(taken)}, for a capacity of {capacity}."
            remedy = "Raise its Capacity, or delete some of its fixed seats."
            page.error(sorted(taken)[capacity], "Section", "fixed-overfill", message, remedy)
    return faulty


def _check_clashes(page: Page, rulebook: Rulebook, student: str, rows: Mapping[str, int]) -> None:
    if len(rows) < 2:
        return
    held = 0
    for section, row in rows.items():
        if clashing := held & rulebook.excludes[section]:
            other = rulebook.market.sections[clashing.bit_length() - 1]
            this = rulebook.market.section(section)
            why, remedy = "their meetings overlap", "Delete one of the two fixed seats."
            if other.course == this.course:
                why = "they are of one course"
            elif not set(other.periods).isdisjoint(this.periods):
                why = "they share a period"
                remedy += " If the column Periods means something else, rename it."
            message = (
                f"The fixed seats of {quoted(student)} in {quoted(section)} and {quoted(other.id)} "
                f"({page.cell(rows[other.id], 'Section')}) clash: {why}."
            )
            page.error(row, "Section", "fixed-clash", message, remedy)
        held |= rulebook.bit[section]


def _check_limits(page: Page, rulebook: Rulebook, student: str, rows: Mapping[str, int]) -> None:
    limits, _ = rulebook.of(rulebook.market.student(student))
    for limit in limits:
        total = 0
        for section, row in rows.items():
            total += limit.counts[section]
            if total > limit.rule.amount:
                message = (
                    f"With {quoted(section)}, the fixed seats of {quoted(student)} pass the limit of {limit}."
                )
                page.error(
                    row, "Section", "fixed-over-limit", message, "Raise the limit, or delete a fixed seat."
                )
                break

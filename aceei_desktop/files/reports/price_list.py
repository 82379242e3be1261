"""Each section's price and fill. It names no student, so it can be published."""

from collections import Counter
from dataclasses import replace
from pathlib import Path

from aceei_desktop.analysis.outcome import Outcome
from aceei_desktop.analysis.wording import money_texts
from aceei_desktop.files.reports.cells import COUNT, Money, marked, text_columns, when, without_blank_columns
from aceei_desktop.files.reports.labels import cautions
from aceei_desktop.files.xlsx import Column, Worksheet, write_xlsx
from aceei_desktop.market.units import CREDIT_SCALE
from aceei_desktop.support.jobs import Job


def write_price_list(outcome: Outcome, path: Path, job: Job | None = None) -> None:
    sheet = price_sheet(outcome)
    columns, rows = without_blank_columns(
        sheet.columns, sheet.rows, ("Title", "When", "Instructor", "By hand")
    )
    title = ["Price list", *cautions(outcome.allocation, outcome.changes), *_budget_range(outcome)]
    write_xlsx([replace(sheet, columns=columns, rows=rows, title=title, frozen_columns=0)], path, job)


def price_sheet(outcome: Outcome) -> Worksheet:
    money = Money(outcome.market)
    added = Counter(change.added for change in outcome.changes)
    dropped = Counter(change.dropped for change in outcome.changes)
    columns = [
        *text_columns("Section", "Title", "When", "Instructor"),
        Column("Credits"),
        money.column("Price"),
        *(Column(header, COUNT) for header in ("Capacity", "Enrolled", "Empty seats")),
        Column("By hand", "@"),
    ]
    rows = []
    for section in outcome.market.sections:
        enrolled = outcome.enrolled[section.id]
        by_hand = ((added[section.id], "added"), (dropped[section.id], "dropped"))
        rows.append(
            [
                *(section.id, section.title, when(section), section.instructor),
                *(section.credits / CREDIT_SCALE, money.cell(outcome.allocation.prices[section.id])),
                *(section.capacity, enrolled, section.capacity - enrolled),
                marked(", ".join(f"{count} {verb}" for count, verb in by_hand if count)),
            ]
        )
    return Worksheet("Prices", columns, rows, frozen_columns=1)


def _budget_range(outcome: Outcome) -> list[str]:
    budgets = [placement.budget for placement in outcome.allocation.students.values()]
    if not budgets:
        return []
    lowest, highest = money_texts(outcome.market, min(budgets), max(budgets))
    return [f"Prices are in budget points, not money. Students' budgets ran from {lowest} to {highest}."]

"""Each section's price and fill. It names no student, so it can be published."""

from collections import Counter
from dataclasses import replace
from pathlib import Path

from aceei_desktop.analysis.wording import money_texts
from aceei_desktop.files.xlsx import Column, Worksheet, write_xlsx
from aceei_desktop.handouts.cells import COUNT, Money, marked, text_columns, when, without_blank_columns
from aceei_desktop.handouts.labels import cautions
from aceei_desktop.market.units import CREDIT_SCALE
from aceei_desktop.support.jobs import Job
from aceei_desktop.timetable.model import Timetable


def write_price_list(timetable: Timetable, path: Path, job: Job | None = None) -> None:
    sheet = price_sheet(timetable)
    columns, rows = without_blank_columns(
        sheet.columns, sheet.rows, ("Title", "When", "Instructor", "By hand")
    )
    title = ["Price list", *cautions(timetable.allocation, timetable.changes), *_budget_range(timetable)]
    write_xlsx([replace(sheet, columns=columns, rows=rows, title=title, frozen_columns=0)], path, job)


def price_sheet(timetable: Timetable) -> Worksheet:
    money = Money(timetable.market)
    added = Counter(change.added for change in timetable.moves)
    dropped = Counter(change.dropped for change in timetable.moves)
    columns = [
        *text_columns("Section", "Title", "When", "Instructor"),
        Column("Credits"),
        money.column("Price"),
        *(Column(header, COUNT) for header in ("Capacity", "Enrolled", "Empty seats")),
        Column("By hand", "@"),
    ]
    rows = []
    for section in timetable.market.sections:
        enrolled = timetable.enrolled[section.id]
        by_hand = ((added[section.id], "added"), (dropped[section.id], "dropped"))
        rows.append(
            [
                *(section.id, section.title, when(section), section.instructor),
                *(section.credits / CREDIT_SCALE, money.cell(timetable.allocation.prices[section.id])),
                *(section.capacity, enrolled, section.capacity - enrolled),
                marked(", ".join(f"{count} {verb}" for count, verb in by_hand if count)),
            ]
        )
    return Worksheet("Prices", columns, rows, frozen_columns=1)


def _budget_range(timetable: Timetable) -> list[str]:
    budgets = [placement.budget for placement in timetable.allocation.students.values()]
    if not budgets:
        return []
    lowest, highest = money_texts(timetable.market, min(budgets), max(budgets))
    return [f"Prices are in budget points, not money. Students' budgets ran from {lowest} to {highest}."]

"""Each section's price and fill. It names no student, so it can be published."""

from collections import Counter
from dataclasses import replace
from pathlib import Path

from aceei_desktop.analysis.explain.background import background_of
from aceei_desktop.files.xlsx import Cell, Column, Worksheet, write_xlsx
from aceei_desktop.handouts.cells import (
    COUNT,
    Money,
    marked,
    standing,
    text_columns,
    when,
    without_blank_columns,
)
from aceei_desktop.handouts.labels import cautions
from aceei_desktop.market.units import CREDIT_SCALE
from aceei_desktop.market.wording import money_texts
from aceei_desktop.support.jobs import Job
from aceei_desktop.timetable.model import Timetable


def write_price_list(timetable: Timetable, path: Path, job: Job | None = None) -> None:
    sheet = price_sheet(timetable)
    optional = ("Title", "When", "Instructor", "By hand", "Note")
    columns, rows = without_blank_columns(sheet.columns, sheet.rows, optional)
    title = ["Price list", *cautions(timetable), *_budget_range(timetable)]
    sheet = replace(sheet, columns=columns, rows=rows, title=title, frozen_columns=0)
    write_xlsx([sheet, *quota_sheets(timetable)], path, job)


def price_sheet(timetable: Timetable) -> Worksheet:
    money = Money(timetable.solved_market)
    moves = [move for change in timetable.changes if change.step == "hand" for move in change.moves]
    added, dropped = Counter(move.added for move in moves), Counter(move.dropped for move in moves)
    columns = [
        *text_columns("Section", "Title", "When", "Instructor"),
        Column("Credits"),
        money.column("Price"),
        *(Column(header, COUNT) for header in ("Capacity", "Enrolled", "Empty seats")),
        *text_columns("By hand", "Note"),
    ]
    rows = []
    for section, left in zip(timetable.market.sections, timetable.seats_left.tolist(), strict=True):
        runs, price = section.id not in timetable.cancelled, background_of(timetable).price(section.id)
        by_hand = ((added[section.id], "added"), (dropped[section.id], "dropped"))
        notes = [standing(timetable, section), "opened after the run" * (runs and price is None)]
        rows.append(
            [
                *(section.id, section.title, when(section), section.instructor),
                *(section.credits / CREDIT_SCALE, None if price is None else money.cell(price)),
                *(section.capacity, timetable.enrolled[section.id], left if runs else None),
                marked(", ".join(f"{count} {verb}" for count, verb in by_hand if count)),
                marked("; ".join(filter(None, notes))),
            ]
        )
    return Worksheet("Prices", columns, rows, frozen_columns=1)


def quota_sheets(timetable: Timetable) -> list[Worksheet]:
    """None without quotas. Whom a quota covers is left out, since it may name students."""
    market, money = timetable.market, Money(timetable.solved_market)
    prices = dict(timetable.allocation.quota_prices)
    rows: list[list[Cell]] = []
    for quota in market.quotas:
        sections = [s for s in market.sections if quota.covers(s) and s.id not in timetable.cancelled]
        holders = (market.student(holder) for s in sections for holder in timetable.rosters[s.id])
        used = sum(student.is_among(quota.students) for student in holders)
        empty = sum(max(0, section.capacity - timetable.enrolled[section.id]) for section in sections)
        unfilled = min(max(0, quota.seats - used), empty) if quota.kind == "reserved" else None
        price = prices.pop(quota.name, None)
        payers = "everyone else" if quota.kind == "reserved" else "those whom it limits"
        paid = [money.cell(price), payers if price else None] if price is not None else []
        rows.append([quota.name, quota.kind, quota.seats, used, unfilled, *paid])
    rows += [
        [name, *[None] * 4, money.cell(price), "everyone else"] for name, price in prices.items() if price
    ]
    columns = [
        *text_columns("Quota", "Rule"),
        *(Column(header, COUNT) for header in ("Seats", "Used", "Reserved and empty")),
        money.column("Price"),
        Column("Paid by", "@"),
    ]
    return [Worksheet("Quotas", columns, rows, frozen_columns=1)] if rows else []


def _budget_range(timetable: Timetable) -> list[str]:
    budgets = [placement.budget for placement in timetable.allocation.students.values()]
    if not budgets:
        return []
    lowest, highest = money_texts(timetable.solved_market, min(budgets), max(budgets))
    return [f"Prices are in budget points, not money. Students' budgets ran from {lowest} to {highest}."]

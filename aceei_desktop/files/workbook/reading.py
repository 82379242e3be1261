"""Finds the market's tables among a workbook's sheets."""

from dataclasses import replace
from pathlib import Path

from aceei_desktop.files.sheets import Sheet, read_sheets
from aceei_desktop.files.workbook.grid import read_grid
from aceei_desktop.files.workbook.layout import Layout
from aceei_desktop.files.workbook.own_columns import with_own_columns
from aceei_desktop.market.checks.page import Severity, quoted
from aceei_desktop.market.headers import REQUIRED_SHEETS, header_key, resembled
from aceei_desktop.market.names import Names, loose
from aceei_desktop.market.origin import SheetOrigin
from aceei_desktop.market.problems import Problem
from aceei_desktop.market.tables import COLUMNS, Table, Tables
from aceei_desktop.market.units import MAX_SECTIONS, MAX_STUDENTS
from aceei_desktop.support.errors import InputError
from aceei_desktop.support.jobs import Job


class NotAMarket(InputError):
    """The file is a readable spreadsheet, but not a market workbook. It may be imported."""


def read_tables(path: Path, job: Job | None = None) -> Tables:
    """Faults, even a missing sheet or column, are left for `build_market` to list."""
    sheets = read_sheets(path, job, watch=_refuse_if_too_long)
    found = {name: sheet for name in COLUMNS if (sheet := _sheet_named(name, sheets))}
    if found.keys().isdisjoint(REQUIRED_SHEETS) or sheets[0].separator:
        raise NotAMarket(
            f"{path} is not a market workbook, which has the sheets Sections, Students and Bids. "
            "To make a market from it, use Import in the window, or `aceei import`."
        )
    others = [sheet for sheet in sheets if sheet not in found.values() and sheet.rows]
    tables: dict[str, Table] = {}
    for name in COLUMNS:
        if name == "Quotas" and name in found:
            tables[name] = _quotas(found[name], others)
        elif name in found:
            tables[name] = _noting_sequels(_table(name, found[name], tables), name, others)
        else:
            tables[name] = _absent(name, others, tables)
    return with_own_columns(tables)


def _refuse_if_too_long(start: Sheet) -> None:
    """As soon as it is sure, since reading 200,000 rows to the end takes many seconds."""
    for name, column, limit in (("Sections", "Section", MAX_SECTIONS), ("Students", "Student", MAX_STUDENTS)):
        if loose(start.name) == loose(name) and column in (layout := Layout(name, start)).columns:
            ids = {row[layout.columns[column]] for row in start.rows[layout.header + 1 :]}
            if len(ids - {""}) > limit:
                raise InputError(
                    f"{name}: There are more {name.lower()} than the limit of {limit:,}. "
                    "Split the market into parts that share no section."
                )


def _quotas(sheet: Sheet, others: list[Sheet]) -> Table:
    """A school may have had a sheet of this name before it had a meaning."""
    name, layout = "Quotas", Layout("Quotas", sheet)
    if not sheet.rows:
        return Table(COLUMNS[name])
    if layout.missing:
        why = f"it has no column {' or '.join(layout.missing)}"
    else:
        rules = [row[layout.columns["Rule"]] for row in sheet.rows[layout.header + 1 :]]
        if 2 * sum(len(rule.split()) > 2 for rule in rules) <= len(rules):
            return _noting_sequels(layout.table(), name, others)
        why = 'its rules are remarks, and not "at most" or "reserved"'
    message = f"The sheet {quoted(sheet.name)} is not read: {why}."
    remedy = "If it is meant to count, fill it in as the blank template describes."
    return _noting(Table(COLUMNS[name]), name, "warning", "unread-sheet", message, remedy, sheet.name)


def _sheet_named(name: str, sheets: list[Sheet]) -> Sheet | None:
    """The closest spelling wins, but an empty sheet hides no other."""
    matches = [sheet for sheet in sheets if header_key(sheet.name) == header_key(name)]
    filled = [sheet for sheet in matches if len(sheet.rows) > 1]
    if len(filled) > 1 and sum(loose(sheet.name) == loose(name) for sheet in filled) != 1:
        raise InputError(
            f"The sheets {' and '.join(quoted(sheet.name) for sheet in filled)} could each be {name}. "
            "Rename or delete all but one."
        )
    return min(filled or matches, key=lambda sheet: loose(sheet.name) != loose(name), default=None)


def _table(name: str, sheet: Sheet, earlier: Tables) -> Table:
    layout = Layout(name, sheet)
    if name == "Bids":
        ids = (Names(row[0] for row in earlier[table].rows if row[0]) for table in ("Sections", "Students"))
        return read_grid(layout, *ids) or layout.table()
    return layout.table()


def _noting_sequels(table: Table, name: str, others: list[Sheet]) -> Table:
    """A sheet such as "Bids 2" may be meant to continue the table."""
    for sheet in others:
        if header_key(sheet.name).startswith(header_key(name)) and not Layout(name, sheet).missing:
            message = f"The sheet {quoted(sheet.name)} is not read."
            remedy = f"If its rows are meant to count, move them to {name}."
            table = _noting(table, name, "warning", "unread-sheet", message, remedy, sheet.name)
    return table


def _absent(name: str, others: list[Sheet], earlier: Tables) -> Table:
    """A sheet with a similar name, or with this table's columns, must not be passed over in silence."""
    for sheet in others:
        layout = Layout(name, sheet)
        is_near, has_columns = resembled(sheet.name, [name]), not layout.missing
        if is_near and has_columns and len(header_key(sheet.name).removesuffix("seat")) <= len(name) + 1:
            message = f"The sheet {quoted(sheet.name)} is read as {name}."
            remedy = f"Name it {name}, or something quite different if it is not meant to be read."
            return _noting(
                _table(name, sheet, earlier), name, "warning", "respelt", message, remedy, sheet.name
            )
        is_just_that = has_columns and len(layout.columns) == sum(map(bool, layout.headers)) > 1
        if (is_near or is_just_that) and len(sheet.rows) > 1 and name not in REQUIRED_SHEETS:
            message = f"The sheet {quoted(sheet.name)} is not read, and there is no sheet {name}."
            remedy = f"If it is meant to count, name it {name}."
            return _noting(Table(COLUMNS[name]), name, "warning", "unread-sheet", message, remedy, sheet.name)
    if name not in REQUIRED_SHEETS:
        return Table(COLUMNS[name])
    unread = ", ".join(quoted(sheet.name) for sheet in others[:5])
    remedy = f"Add it{unread and f', or give that name to the right one of {unread}'}."
    return _noting(
        Table(COLUMNS[name]), name, "error", "missing-sheet", f"There is no sheet {name}.", remedy, ""
    )


def _noting(
    table: Table, name: str, severity: Severity, code: str, message: str, remedy: str, value: str
) -> Table:
    problem = Problem(severity=severity, code=code, sheet=name, value=value, message=message, remedy=remedy)
    origin = table.origin if isinstance(table.origin, SheetOrigin) else SheetOrigin(columns={})
    return replace(table, origin=replace(origin, problems=[problem, *origin.problems]))

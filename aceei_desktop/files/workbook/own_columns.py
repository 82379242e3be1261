"""Tells a school's own column, such as Prerequisites in prose, from the school rule of that name."""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace

from aceei_desktop.market.cells import CellError, is_prose, parse_count, parse_list
from aceei_desktop.market.checks.name_lists import split_names
from aceei_desktop.market.checks.page import quoted
from aceei_desktop.market.editing.vocabulary import vocabulary
from aceei_desktop.market.names import Names, loose
from aceei_desktop.market.origin import SheetOrigin
from aceei_desktop.market.problems import Problem
from aceei_desktop.market.tables import SCHOOL_COLUMNS, Table, Tables, own_name

_NOT_A_COURSE = re.compile(r"[\d\s.,:/%-]+|yes|no|y|n|true|false|x")
_MORE_THAN_CHANCE = 3


def with_own_columns(tables: Tables) -> Tables:
    """Students come first, since Prerequisites mean nothing without Completed."""
    for sheet in ("Students", "Sections"):
        for column in SCHOOL_COLUMNS[sheet]:
            filled = list(filter(None, _cells(tables[sheet], column)))
            if filled and (why := _TESTS[column](filled, tables)):
                tables = {**tables, sheet: _set_aside(tables[sheet], sheet, column, why)}
    return tables


def _cells(table: Table, column: str) -> list[str]:
    at = table.columns.index(column)
    return [row[at].strip() for row in table.rows]


def _mostly(filled: Sequence[str], is_strange: Callable[[str], object], what: str) -> str:
    """The reason, if more than half of the cells are strange."""
    strange = {text for text in set(filled) if is_strange(text)}
    found = [text for text in filled if text in strange]
    return f"{quoted(found[0])} {what}" if 2 * len(found) > len(filled) else ""


def _counts(filled: Sequence[str], tables: Tables) -> str:
    def is_no_number(text: str) -> bool:
        try:
            parse_count(text)
        except CellError:
            return True
        return False

    return _mostly(filled, is_no_number, "is not a number")


def _periods(filled: Sequence[str], tables: Tables) -> str:
    if why := _mostly(
        filled, lambda text: re.search(r"(\ba |\bper |/ ?)week|weekly", text.lower()), "is no slot"
    ):
        return why
    timed = zip(_cells(tables["Sections"], "Periods"), _cells(tables["Sections"], "Meetings"), strict=True)
    times = [meetings for periods, meetings in timed if periods]
    if not all(times) or len(set(times)) < _MORE_THAN_CHANCE:
        return ""
    periods_at: dict[str, set[str]] = {}
    for periods, meetings in zip(filled, times, strict=True):
        periods_at.setdefault(meetings, set()).add(periods)
    is_by_time = all(len(names) == 1 for names in periods_at.values()) and len(set(filled)) == len(periods_at)
    if not is_by_time and (len(set(filled)) == 1 or all(text.isdigit() for text in filled)):
        return f"sections that share {quoted(filled[0])} or another of its values meet at different times"
    return ""


def _take_with(filled: Sequence[str], tables: Tables) -> str:
    known = Names(vocabulary(tables, "Sections", ("tag", "course", "section")))
    return _mostly(
        filled,
        lambda text: not any(map(known.find, split_names(text, known))),
        "names no section, course or tag, so as a link it could never be met",
    )


def _prerequisites(filled: Sequence[str], tables: Tables) -> str:
    origin = tables["Students"].origin
    if isinstance(origin, SheetOrigin) and "Completed" not in origin.columns:
        return "Students has no column Completed, so these sections would be open to nobody"
    completed = (
        course for text in set(_cells(tables["Students"], "Completed")) for course in parse_list(text)
    )
    known = Names({*vocabulary(tables, "Sections", ("course", "section")), *completed})
    return _mostly(
        filled,
        lambda text: any(is_prose(name) and not known.find(name) for name in split_names(text, known)),
        "is not a list of courses",
    )


def _completed(filled: Sequence[str], tables: Tables) -> str:
    needed = (name for text in _cells(tables["Sections"], "Prerequisites") for name in parse_list(text))
    known = Names({*vocabulary(tables, "Sections", ("course", "section")), *needed})
    return _mostly(
        filled,
        lambda text: (
            (_NOT_A_COURSE.fullmatch(loose(text)) or is_prose(text))
            and not any(map(known.find, parse_list(text)))
        ),
        "is not a list of courses",
    )


_TESTS: dict[str, Callable[[Sequence[str], Tables], str]] = {
    "Periods": _periods,
    "Min students": _counts,
    "Take with": _take_with,
    "Prerequisites": _prerequisites,
    "Min courses": _counts,
    "Also in": lambda filled, tables: _mostly(filled, is_prose, "is not a list of groups"),
    "Completed": _completed,
}


def _set_aside(table: Table, sheet: str, column: str, why: str) -> Table:
    origin, at, name = table.origin, table.columns.index(column), own_name(column, table.columns)
    assert isinstance(origin, SheetOrigin)
    problem = Problem(
        severity="warning",
        code="own-column",
        sheet=sheet,
        column=name,
        cell=origin.header_cell(column),
        value=column,
        message=f"{column} is kept as a column of your own, and is not read: {why}.",
        remedy="If it is meant to count, fill it in as the blank template describes. If not, rename it.",
    )
    places = {name if title == column else title: place for title, place in origin.columns.items()}
    return Table(
        (*table.columns, name),
        tuple((*row[:at], "", *row[at + 1 :], row[at]) for row in table.rows),
        replace(origin, columns=places, problems=[*origin.problems, problem]),
    )

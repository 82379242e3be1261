"""Reads seats given as a matrix: a row for each course, and a column for each period, term or role."""

from collections.abc import Sequence
from dataclasses import replace

from aceei_desktop.importing.columns import content
from aceei_desktop.importing.columns.fields import PARTIAL
from aceei_desktop.importing.columns.headers import header_words
from aceei_desktop.importing.columns.matching import Match
from aceei_desktop.importing.records import Record
from aceei_desktop.importing.spelling.days import DAY_OF_NAME
from aceei_desktop.importing.spelling.patterns import is_unscheduled
from aceei_desktop.importing.spelling.text import tidy
from aceei_desktop.importing.timetable.amounts import read_capacities
from aceei_desktop.importing.timetable.terms import is_term
from aceei_desktop.market.cells import format_list


def match_matrix(match: Match) -> None:
    """One column of several alike would leave the rest unexplained. A matrix needs a sign that it is one."""
    source = match.source
    if len(match["Capacity"]) > 1:
        match.columns["Capacities"], match.columns["Capacity"] = match["Capacity"], []
    if (
        match["Capacities"]
        or match.given.intersection(("Capacity", "Capacities"))
        or source.header_line is None
    ):
        return
    counts = count_columns(match)
    named = [column for column in counts if match.score("Capacity", column) >= PARTIAL]
    if len(named) > 1 and _kind(match, named) != "Tags":
        match.take("Capacities", named)
    elif len(counts) > 1 and not named:
        labels = [c for c in match.free() if c not in counts]
        is_headed = any(
            match.score("Capacity", c) >= PARTIAL and source.share(c, content.is_text) > 0.5
            for c in labels[:1]
        )
        is_titled = (
            len(labels) == 1
            and match.fields["Capacity"].score(source.caption or source.sheet.name) >= PARTIAL
        )
        slots = [column for column in counts if _kind(match, [column]) != "Tags"]
        are_seats = any(int(cell.partition(".")[0]) > 9 for c in slots for cell in source.sample(c))
        is_alone = not any(match.score("Capacity", column) for column in counts)
        if len(slots) > 1 and is_alone and (are_seats or is_headed or is_titled):
            match.take("Capacities", slots)
        elif is_alone and (is_headed or is_titled):
            match.take("Capacities", counts)


def count_columns(match: Match) -> list[int]:
    """The free columns of whole numbers, other than those that are named for something else."""
    others = [
        name for name in match.fields if name not in ("Capacity", "Period", "Terms", "Part of term", "Days")
    ]
    return [
        column
        for column in match.free()[1:]
        if match.source.share(column, content.is_count) == 1
        if all(match.score(name, column) <= PARTIAL for name in others)
    ]


def spread(match: Match, records: Sequence[Record]) -> list[Record]:
    """A section for each cell that has seats."""
    source, columns = match.source, match["Capacities"]
    kind, sections = _kind(match, columns), []
    seats = {column: read_capacities(match, column) for column in columns}
    for record in records:
        for column in columns:
            cell, label = seats[column][record.row], _label(match, column)
            if cell == "0" or is_unscheduled(cell):
                continue
            values = {"Course": record.id, "Title": record.id} | {k: v for k, v in record.values.items() if v}
            values["Capacity"] = cell
            values[kind] = ", ".join(
                filter(None, [values.get(kind) if kind == "Tags" else "", format_list([label])])
            )
            places = record.places | {"Capacity": source.place(record.row, column)}
            aliases = [f"{alias}/{label}" for alias in record.aliases]
            sections.append(
                replace(
                    record,
                    id=f"{record.id}/{label}",
                    values=values,
                    places=places,
                    aliases=aliases + record.aliases,
                )
            )
    what = {"Periods": "period", "Terms": "term", "Tags": "category"}[kind]
    message = f"The seats are a matrix, so each row has a section for each {what} in which it has seats."
    match.inquiry.tell("note", "matrix", source.name, message)
    return sections


def _label(match: Match, column: int) -> str:
    """The header without its word for seats."""
    header = tidy(match.source.bare_header(column).replace("_", " "))
    words = [
        word for word in header.split() if not match.fields["Capacity"].score(word) or content.is_slot(header)
    ]
    return " ".join(words).strip("()[]:- ") or header


def _kind(match: Match, columns: Sequence[int]) -> str:
    labels = [_label(match, column) for column in columns]
    if all(map(is_term, labels)):
        return "Terms"
    is_day = (not DAY_OF_NAME.keys().isdisjoint(header_words(label)) for label in labels)
    is_slot = (
        content.is_slot(label) or content.is_times(label) or content.is_written_date(label)
        for label in labels
    )
    return "Periods" if all(map(any, zip(is_day, is_slot, strict=True))) else "Tags"

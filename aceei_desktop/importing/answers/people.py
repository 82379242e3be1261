"""Reads who each row is about, in a roster or in a form's answers."""

from collections import defaultdict
from itertools import chain

from aceei_desktop.importing.columns import content
from aceei_desktop.importing.columns.fields import EXACT, FIELDS, OWN_NAME, WEAK_EXACT
from aceei_desktop.importing.columns.headers import header_words
from aceei_desktop.importing.columns.matching import Match
from aceei_desktop.importing.records import Record
from aceei_desktop.importing.spelling.numbers import decimal_text, read_number
from aceei_desktop.importing.spelling.patterns import is_unscheduled
from aceei_desktop.importing.spelling.text import (
    harmonised,
    identifiers,
    identity,
    lost_digits,
    phrase,
    phrases,
    quoted,
    tidy,
)
from aceei_desktop.market.cells import format_list, parse_list

_AMOUNTS = ("Budget", "Max courses", "Min courses", "Max credits", "Min credits")
_NAMES = ("Name", "First name", "Last name")
_ANONYMOUS = phrases("anonymous|anonym|anonyme|anónimo|anoniem")


def match_people(match: Match) -> None:
    source = match.source
    match.by_name(FIELDS["students"])
    for name in ("Student", "Email", *_NAMES):
        if not _says_who(match, match[name]):
            match.take(name, [column for column in match.candidates(name) if _says_who(match, [column])][:1])
    for name in _AMOUNTS:
        match.insist(name)
    _match_groups(match)
    if match["First name"] and not match["Last name"]:  # "Name" beside "Vorname" is the surname.
        match.take("Last name", match["Name"])
        match.take("Name", [])
    if not match["Email"]:
        match.take(
            "Email",
            [c for c in match.fitting("Email") if source.header_line is None or not match["Student"]][:1],
        )
    if match["Student"] and _numbers_responses(match, match["Student"][0]):
        others = [c for c in match.candidates("Student") if _says_who(match, [c])]
        if others or any(match[name] for name in ("Email", *_NAMES)):
            match.take("Student", others[:1])
    if not any(match[name] for name in ("Student", "Email", *_NAMES)):
        filled = [c for c in match.free() if all(source.column(c)) and source.share(c, content.is_day) < 1]
        if source.header_line is None:
            filled = filled[:1]
        most = max((len(set(source.column(column))) for column in filled), default=0)
        match.take("Student", [column for column in filled if len(set(source.column(column))) == most][:1])
        if match["Student"] and source.header_line is not None and not source.is_unnamed(match["Student"][0]):
            message = (
                f"{quoted(source.headers[match['Student'][0]])} was taken as the student ID. "
                "Check that it is."
            )
            match.inquiry.tell("warning", "column-assumed", source.header_place(match["Student"][0]), message)
        if not match["Student"]:
            match.ask("Student", "Which column says who the student is?", filter(source.sample, match.free()))


def read_people(match: Match) -> list[Record | None]:
    """One entry a row. A row that names nobody is reported, and gives None."""
    source = match.source
    groups = harmonised(identifiers(match.cells("Group")))
    parts = zip(match.cells("First name"), match.cells("Last name"), match.cells("Name"), strict=True)
    names = [tidy(whole or f"{first} {last}") for first, last, whole in parts]
    emails = [cell.lower() if content.is_email(cell) else "" for cell in map(tidy, match.cells("Email"))]
    values = {name: _amounts(match, name) for name in _AMOUNTS if match[name]}
    values |= {"Group": groups} if match["Group"] else {}
    if match["Also in"]:
        others = zip(*(harmonised(identifiers(source.column(c))) for c in match["Also in"]), strict=True)
        values["Also in"] = [format_list(dict.fromkeys(chain(*map(parse_list, cells)))) for cells in others]
    values |= {"Name": names} if any(match[name] for name in _NAMES) else {}
    column = next(match[name][0] for name in ("Student", "Email", *_NAMES) if match[name])
    if match["Student"]:
        ids = [
            "-".join(filter(None, row))
            for row in zip(*(identifiers(source.column(c)) for c in match["Student"]), strict=True)
        ]
    else:
        ids = emails if match["Email"] else _ids_from_names(match, names, groups)
    people: list[Record | None] = []
    for row, name in enumerate(ids):
        place = source.place(row, column)
        if lost_digits(name):
            message = (
                f"The ID {quoted(name)} has lost digits. Format the column as text, and export it again."
            )
            match.inquiry.tell("error", "id-rounded", place, message)
        elif not name:
            _report_nobody(match, row, place)
        aliases = list(filter(None, [emails[row], "" if match["Student"] else names[row]]))
        person = Record(name, place, {key: cells[row] for key, cells in values.items()}, aliases=aliases)
        person.aliases += [] if name.isdigit() else [name]
        people.append(person if name and not lost_digits(name) else None)
    return people


def read_roster(match: Match) -> list[Record]:
    match_people(match)
    match.conclude()
    roster: dict[str, Record] = {}
    for person in filter(None, read_people(match)):
        first = roster.setdefault(identity(person.id), person)
        if first is not person:
            message = f"{quoted(person.id)} is also in {first.place.rpartition(', ')[2]}"
            if first.values == person.values:
                match.inquiry.tell("warning", "row-repeated", person.place, f"{message}, and counts once.")
            else:
                remedy = "with other details. Delete one row, or give each student their own ID."
                match.inquiry.tell("error", "duplicate-id", person.place, f"{message}, {remedy}")
    return list(roster.values())


def _match_groups(match: Match) -> None:
    """Of a grade and a class, the finer is the group, since lists are printed by it."""
    source = match.source
    if not match["Group"] or match["Also in"] or "Also in" in match.given:
        return
    columns = match["Group"] + [c for c in match.candidates("Group") if match.score("Group", c) >= WEAK_EXACT]
    if "Group" not in match.given and match.score("Group", columns[0]) < OWN_NAME:
        columns.sort(
            key=lambda c: (
                match.score("Group", c) < EXACT,
                -len(set(source.column(c))),
                -source.share(c, content.is_text),
            )
        )
    match.take("Group", columns[:1])
    match.take("Also in", [c for c in columns[1:] if source.column(c) != source.column(columns[0])])


def _report_nobody(match: Match, row: int, place: str) -> None:
    filled = [column for column, cell in enumerate(match.source.rows[row]) if cell]
    opening = quoted(match.source.rows[row][filled[0]])
    if match.used().isdisjoint(filled):
        match.inquiry.tell(
            "warning", "row-skipped", place, f"The row with {opening} names no student, and was left out."
        )
    else:
        match.inquiry.tell(
            "error", "no-id", place, f"The row with {opening} names no student. Add one, or delete the row."
        )


def _says_who(match: Match, columns: list[int]) -> bool:
    if not match.source.rows:
        return bool(columns)
    return any(phrase(value) not in _ANONYMOUS for column in columns for value in match.source.sample(column))


def _numbers_responses(match: Match, column: int) -> bool:
    """Microsoft Forms and others number the responses in a column called ID."""
    headers = match.source.headers
    is_form = "Timestamp" in match.fields and any(
        match.score("Timestamp", c) >= EXACT - 1 for c in range(len(headers))
    )
    numbers = identifiers(match.source.column(column))
    is_counter = all(number.isdecimal() and len(number) < 5 and number[0] != "0" for number in numbers)
    return (
        is_form and is_counter and header_words(headers[column]) in (("id",), ("nr",), ("no",), ("number",))
    )


def _ids_from_names(match: Match, names: list[str], groups: list[str]) -> list[str]:
    groups_of = defaultdict(set)
    for name, group in zip(names, groups, strict=True):
        groups_of[identity(name)].add(group)
    message = (
        "No column has a student ID, so each student is known by name, and by group where names are equal."
    )
    match.inquiry.tell("note", "ids-from-names", match.source.name, message)
    return [
        f"{name} ({group})" if name and group and len(groups_of[identity(name)]) > 1 else name
        for name, group in zip(names, groups, strict=True)
    ]


def _amounts(match: Match, name: str) -> list[str]:
    cells, column = match.cells(name), match[name][0]
    mark = match.source.decimal_mark(set(cells), match.inquiry)
    amounts = []
    for row, cell in enumerate(cells):
        number = read_number(cell, mark)
        is_blank = number is None and is_unscheduled(cell)
        if number is None and cell and not match.source.is_faulty(row, column):
            remedy = "It was left blank." if is_blank else "Write it in digits, or leave it blank."
            message = f"{name} {quoted(cell)} is not a number. {remedy}"
            match.inquiry.tell(
                "warning" if is_blank else "error", "not-a-number", match.source.place(row, column), message
            )
        amounts.append(decimal_text(number) if number is not None else "" if is_blank else cell)
    return amounts

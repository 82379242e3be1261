"""Reads a file of answers into one submission for each time that a student answered."""

import re
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import datetime
from decimal import Decimal
from typing import NamedTuple

from aceei_desktop.analysis.wording import first_few
from aceei_desktop.importing.answers.layouts import choice_rank, match_bids, split_list
from aceei_desktop.importing.answers.names import NameBook
from aceei_desktop.importing.answers.numbering import numbered
from aceei_desktop.importing.answers.people import read_people
from aceei_desktop.importing.answers.scale import Scale
from aceei_desktop.importing.answers.valuing import Valuer
from aceei_desktop.importing.columns.matching import Match
from aceei_desktop.importing.records import Record
from aceei_desktop.importing.spelling.dates import read_moment
from aceei_desktop.importing.spelling.ratings import is_nothing
from aceei_desktop.importing.spelling.text import fold, identifiers, identity, quoted

_IN_ORDER = re.compile(r"rank|rang|order|reihenfolge|ordre|orden|sort|priorit")
_ANY_OF = re.compile(r"all that|check|tick|select|any\b|which")
_CHOSEN = "Selected"


class Pick(NamedTuple):
    sections: tuple[str, ...]
    weight: Decimal | None
    place: str


@dataclass
class Submission:
    person: Record
    when: datetime | None
    picks: list[Pick] = field(default_factory=list)
    asked: dict[str, int] = field(default_factory=dict)
    """How many ranked choices the form asked for, in each scope."""


def read_submissions(match: Match, names: NameBook, scale: Scale) -> list[Submission]:
    match_bids(match, names.catalog)
    match.conclude()
    if match["Students"] and match["Section"]:
        return _read_grid_on_its_side(match, names, scale)
    people = zip(read_people(match), _moments(match.cells("Timestamp")), strict=True)
    by_row = {row: Submission(person, when) for row, (person, when) in enumerate(people) if person}
    if not by_row:
        match.inquiry.tell("error", "empty", match.source.name, "The table has no answers. Check the file.")
    if match["Grid"]:
        _read_grid(match, by_row, names, scale)
    elif match["Choices"]:
        _read_choices(match, by_row, names, scale)
    else:
        return _read_list(match, by_row, names, scale)
    return list(by_row.values())


def _moments(cells: Sequence[str]) -> list[datetime | None]:
    """Day or month first: whichever fits more cells, and then gives the shorter stretch of time."""
    readings = [{cell: read_moment(cell, day_first) for cell in set(cells)} for day_first in (False, True)]

    def strain(reading: dict[str, datetime | None]) -> tuple[int, float]:
        read = list(filter(None, reading.values()))
        return -len(read), (max(read) - min(read)).total_seconds() if read else 0

    best = min(readings, key=strain)
    return [best[cell] for cell in cells]


def _read_grid(match: Match, by_row: dict[int, Submission], names: NameBook, scale: Scale) -> None:
    source, columns = match.source, match["Grid"]
    headers = [source.bare_header(column) for column in columns]
    headings = [names.catalog.heading(header) for header in headers]
    answers = [list(filter(None, map(source.rows[row].__getitem__, columns))) for row in by_row]
    valuer = Valuer(
        match, scale, answers, {heading.question for heading in headings if heading} | {source.caption}
    )
    for column, header, heading in zip(columns, headers, headings, strict=True):
        rows = [
            row
            for row, cell in enumerate(source.column(column))
            if not valuer.is_no_bid(cell) and row in by_row
        ]
        if rows:
            sections = names.sections(heading.name if heading else header, source.header_place(column))
        for row in rows:
            if not source.is_faulty(row, column):
                place = source.place(row, column)
                by_row[row].picks.append(
                    Pick(sections, valuer.weight(source.rows[row][column], place), place)
                )


def _read_grid_on_its_side(match: Match, names: NameBook, scale: Scale) -> list[Submission]:
    source, columns, naming = match.source, match["Students"], match["Section"][0]
    valuer = Valuer(match, scale, [list(filter(None, source.column(c))) for c in columns], [source.caption])
    submissions = []
    for column, student in zip(columns, identifiers([source.bare_header(c) for c in columns]), strict=True):
        submissions.append(Submission(Record(student, source.header_place(column)), None))
        for row, cells in enumerate(source.rows):
            if not valuer.is_no_bid(cells[column]) and not source.is_faulty(row, column):
                sections, place = (
                    names.sections(cells[naming], source.place(row, naming)),
                    source.place(row, column),
                )
                submissions[-1].picks.append(Pick(sections, valuer.weight(cells[column], place), place))
    return submissions


def _read_choices(match: Match, by_row: dict[int, Submission], names: NameBook, scale: Scale) -> None:
    source, columns = match.source, match["Choices"]
    chosen = {
        (row, column): [
            name for name in split_list(cell, names.catalog) if name in names.catalog or not is_nothing(name)
        ]
        for row in by_row
        for column in columns
        if (cell := source.rows[row][column]) and not source.is_faulty(row, column)
    }
    if unused := sorted({source.rows[row][column] for (row, column), found in chosen.items() if not found}):
        match.inquiry.tell(
            "note", "no-choice-words", source.name, f"Read as no choice: {first_few(map(quoted, unused))}."
        )
    points = dict(zip(columns, match["Points"], strict=False))
    answers = [[cell for c in points.values() if (cell := source.rows[row][c])] for row in by_row]
    valuer = Valuer(match, scale, answers, [source.headers[column] for column in points.values()])
    ranks = _column_ranks(match)
    longest = max(map(len, chosen.values()), default=0)
    are_lists_ranked = longest > 1 and len(set(ranks.values())) == 1 and _lists_are_ranked(match, chosen)
    lowest = longest if are_lists_ranked else max(ranks.values())
    questions = defaultdict(list)
    for column in columns:
        questions[numbered(source.headers[column]).words].append(column)
    named = {
        words: [
            ids
            for (_, c), found in chosen.items()
            if c in own
            for n in found
            if (ids := names.catalog.find(n))
        ]
        for words, own in questions.items()
    }
    scopes = dict(zip(questions, names.scopes.of_questions(list(named.items())), strict=True))
    scope_of = {column: scopes[words] for words, own in questions.items() for column in own}
    asked = Counter(scope.name if scope else "" for scope in scope_of.values())
    for submission in by_row.values():
        submission.asked = dict.fromkeys(asked, longest) if are_lists_ranked else dict(asked)
    for (row, column), listed_names in chosen.items():
        place, scope = source.place(row, column), scope_of[column]
        for position, name in enumerate(listed_names, 1):
            if column in points:
                weight = _listed_weight(match, valuer, row, points[column], name)
            elif lowest == 1:
                weight = scale.of_word(_CHOSEN, place)
            else:
                weight = scale.of_rank(position if are_lists_ranked else ranks[column], lowest, place)
            by_row[row].picks.append(Pick(names.sections(name, place, scope), weight, place))


def _column_ranks(match: Match) -> dict[int, int]:
    """By the numbers in the headers or, without any, by the order of the columns."""
    source, columns = match.source, match["Choices"]
    stated = [choice_rank(source.headers[column]) for column in columns]
    if None not in stated:
        order = sorted({rank or 0 for rank in stated})
        return {column: order.index(rank or 0) + 1 for column, rank in zip(columns, stated, strict=True)}
    is_ordered = (
        len(columns) == 1
        or match.inquiry.ask(
            "choices",
            "Do the columns of choices run from the best to the last?",
            {"ranked": "Yes, in order", "equal": "No, all are worth the same"},
            "ranked" if source.header_line is None or "Choices" in match.given else None,
            doubt=True,
        )
        == "ranked"
    )
    return {column: position if is_ordered else 1 for position, column in enumerate(columns, 1)}


def _lists_are_ranked(match: Match, chosen: dict[tuple[int, int], list[str]]) -> bool:
    """A ranking question lists every option in the student's order; check boxes keep the form's order."""
    wording = fold(" ".join(match.source.headers[column] for column in match["Choices"]))
    lists = [[identity(name) for name in listed_names] for listed_names in chosen.values()]
    are_complete = len(lists) > 1 and len({frozenset(entry) for entry in lists}) == 1 < len(
        set(map(tuple, lists))
    )
    assumed = (
        "ranked"
        if _IN_ORDER.search(wording) or are_complete
        else "equal"
        if _ANY_OF.search(wording)
        else None
    )
    options = {"ranked": "Yes, the best is first", "equal": "No, all are worth the same"}
    text = "Some cells list several sections. Are they in order of preference?"
    return match.inquiry.ask("lists", text, options, assumed, doubt=True) == "ranked"


def _read_list(
    match: Match, by_row: dict[int, Submission], names: NameBook, scale: Scale
) -> list[Submission]:
    source = match.source
    column = next(iter(match["Weight"] + match["Rank"]), None)
    parts = zip(
        *(
            identifiers(source.column(c)) if len(match["Section"]) > 1 else source.column(c)
            for c in match["Section"]
        ),
        strict=True,
    )
    texts = ["-".join(filter(None, part)) for part in parts]
    # With no weights, each dated row is a whole answer, such as a form with one question gives.
    rows_of = defaultdict(list)
    for row, submission in by_row.items():
        rows_of[identity(submission.person.id), submission.when if column is None else None].append(row)
    answers = [
        [cell for row in rows if column is not None and (cell := source.rows[row][column])]
        for rows in rows_of.values()
    ]
    valuer = Valuer(match, scale, answers, [] if column is None else [source.headers[column]])
    for rows in rows_of.values():
        for row in rows:
            text, place = texts[row], source.place(row, match["Section"][-1])
            if source.is_faulty(row, match["Section"][-1]):
                continue
            if text in names.catalog or not is_nothing(text):
                weight = (
                    scale.of_word(_CHOSEN, place)
                    if column is None
                    else _listed_weight(match, valuer, row, column, text)
                )
                by_row[rows[0]].picks.append(Pick(names.sections(text, place), weight, place))
            elif column is not None and not valuer.is_no_bid(source.rows[row][column]):
                match.inquiry.tell(
                    "error", "no-id", place, "The bid names no section. Add one, or delete the row."
                )
    return [by_row[rows[0]] for rows in rows_of.values()]


def _listed_weight(match: Match, valuer: Valuer, row: int, column: int, name: str) -> Decimal | None:
    cell, place = match.source.rows[row][column], match.source.place(row, column)
    if not cell:
        match.inquiry.tell(
            "warning", "weight-blank", place, f"{quoted(name)} has no weight, so it is not a bid."
        )
    return (
        None if valuer.is_no_bid(cell) or match.source.is_faulty(row, column) else valuer.weight(cell, place)
    )

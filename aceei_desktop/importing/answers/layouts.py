"""Tells how a file lays out its bids: one a row, as a grid, or as choices."""

import re
from collections import defaultdict

from aceei_desktop.importing.answers.catalog import Catalog, Heading
from aceei_desktop.importing.answers.numbering import numbered as split_rank
from aceei_desktop.importing.answers.people import match_people
from aceei_desktop.importing.columns.fields import EXACT, FIELDS, PARTIAL, WEAK_EXACT
from aceei_desktop.importing.columns.matching import Match
from aceei_desktop.importing.columns.vocabulary import TOTALS
from aceei_desktop.importing.spelling.numbers import is_number
from aceei_desktop.importing.spelling.ratings import CHOICE_WORD, ordinal, usual_weight
from aceei_desktop.importing.spelling.text import (
    fold,
    identifiers,
    is_code,
    phrase,
    phrases,
    quoted,
    tokens,
)

_REMARK = re.compile(
    r"why|reason|comment|explain|motivat|warum|grund|pourquoi|taken|already|previous|avoid|\bnot\b"
)
_LIST_BREAK = re.compile(r"[;,\n]| > ")
_LONGEST_NAME_IN_PARTS = 6


def match_bids(match: Match, catalog: Catalog) -> None:
    """Afterwards exactly one of Grid, Choices and Section has columns, or a question is open."""
    if not any(match[name] for name in ("Grid", "Choices", "Section", "Weight", "Rank")):
        match.take("Choices", _numbered_choices(match, catalog))
        if not match["Choices"]:
            match.take("Grid", _grid(match, catalog))
    if not (match["Grid"] or match["Choices"] or match["Section"]):
        _match_unnumbered(match, catalog)
    if match["Choices"]:
        _match_points(match)
    match.by_name(["Timestamp"])
    if match["Section"]:
        match.by_name(["Weight", "Rank"])
        match.take("Students", _students_in_headers(match))
    if match["Students"] and match["Section"]:
        return
    match_people(match)
    if match["Section"]:
        _settle_list(match)
    elif not (match["Grid"] or match["Choices"]):
        text = "No header or cell names a section of the timetable. Which column holds the sections chosen?"
        match.ask("Section", text, filter(match.source.sample, match.free()))
    for column in match.free():
        if match.source.share(column, catalog.__contains__) > 0.5 > match.source.share(column, is_number):
            message = f"{quoted(match.source.headers[column])} names sections, but was not read as bids."
            match.inquiry.tell("warning", "column-passed-over", match.source.header_place(column), message)


def split_list(cell: str, catalog: Catalog) -> list[str]:
    """The names in a cell. A comma inside a name, as in "Law, Ethics & AI", parts nothing."""
    if catalog.whole(cell) or not _LIST_BREAK.search(cell):
        return [cell]
    if re.search("[;\n]| > ", cell):
        return [name for name in re.split(r"\s*(?:[;\n]| > )\s*", cell) if name]
    parts, names = [part for part in re.split(r",(?![^()]*\))", cell) if part.strip()], []
    while parts:
        sizes = range(1, min(len(parts), _LONGEST_NAME_IN_PARTS) + 1)
        runs = {size: ",".join(parts[:size]).strip() for size in sizes}
        whole = [size for size in sizes if catalog.whole(runs[size])]
        size = max(whole) if whole else next((size for size in sizes if runs[size] in catalog), 1)
        names.append(runs[size])
        parts = parts[size:]
    return names if any(name in catalog for name in names) else [cell]


def choice_rank(header: str) -> int | None:
    return split_rank(header).rank


def is_rating(cell: str) -> bool:
    return (
        is_number(cell)
        or usual_weight(cell) is not None
        or (len(cell) < 30 and bool(ordinal(cell) or cell[0].isdigit()))
    )


def _names_sections(match: Match, column: int, catalog: Catalog) -> bool:
    return (
        match.source.share(column, lambda cell: any(name in catalog for name in split_list(cell, catalog)))
        >= 0.5
    )


def _numbered_choices(match: Match, catalog: Catalog) -> list[int]:
    source = match.source
    if source.header_line is None:
        return []
    numbered = [
        column
        for column in match.free()
        if choice_rank(source.headers[column]) is not None
        and not _REMARK.search(fold(source.headers[column])[-60:])
        if not _is_about_one_section(source.headers[column], catalog)
        if not source.is_unnamed(column)
        and (match.score("First name", column) < EXACT or _names_sections(match, column, catalog))
        if not match.score("Weight", column)
        or (_names_sections(match, column, catalog) and source.share(column, is_number) < 0.5)
    ]
    worded = {
        c for c in numbered if CHOICE_WORD.search(fold(source.headers[c])) and ordinal(source.headers[c])
    }
    naming = [
        column
        for column in numbered
        if _names_sections(match, column, catalog)
        if column in worded
        or source.share(column, is_number) < 0.5
        or _cannot_be_grid(match, numbered, catalog)
    ]
    if not naming:
        return [
            c
            for c in sorted(worded)
            if source.share(c, is_rating) < 0.5 and not catalog.heading(source.headers[c])
        ]
    shapes = {_shape(source.headers[column]) for column in naming}
    chosen = [
        column
        for column in numbered
        if column in naming
        or _shape(source.headers[column]) in shapes
        or (column in worded and len(tokens(source.headers[column])) <= 4)
    ]
    is_section_number = (
        len(chosen) == 1
        and not worded
        and any(match.score(n, c) >= EXACT for n in ("Weight", "Rank") for c in match.free())
    )
    return (
        []
        if is_section_number
        else sorted(chosen, key=lambda column: choice_rank(source.headers[column]) or 0)
    )


def _is_about_one_section(header: str, catalog: Catalog) -> bool:
    """As "Rank [First aid]" is, although it has an ordinal."""
    heading = catalog.heading(header)
    return heading is not None and heading.name in catalog and not is_number(heading.name)


def _cannot_be_grid(match: Match, columns: list[int], catalog: Catalog) -> bool:
    """Under the headers 1, 2 and 3, the numbers 17, 4 and 9 are sections rather than ranks."""
    source = match.source
    cells = {cell for column in columns for cell in source.sample(column)}
    all_known = sum(cell in catalog for cell in cells) >= 0.9 * len(cells)
    filled = [[row[column] for column in columns if row[column]] for row in source.rows[:200]]
    distinct = sum(len(set(row)) == len(row) for row in filled) >= 0.7 * len(filled)
    return all_known and distinct and len(columns) < len(cells) and len(columns) < len(catalog.sections)


def _shape(header: str) -> tuple[str, ...]:
    return tuple(
        w for w in tokens(header) if not (w.isdigit() or ordinal(w) or w in ("st", "nd", "rd", "th"))
    )


def _grid(match: Match, catalog: Catalog) -> list[int]:
    source = match.source
    if source.header_line is None:
        return []
    by_question: dict[str, dict[int, Heading]] = defaultdict(dict)
    for column in match.free():
        if (heading := catalog.heading(source.bare_header(column))) and not _is_personal(match, column):
            by_question[heading.question][column] = heading
    grids = {
        question: [c for c, heading in headings.items() if heading.name in catalog]
        for question, headings in by_question.items()
        if question != "Column"
    }
    grids = {question: columns for question, columns in grids.items() if columns}
    rated = {
        q: columns for q, columns in grids.items() if any(source.share(c, is_rating) >= 0.5 for c in columns)
    }
    grids = rated or grids
    named = [{by_question[question][c].name for c in columns} for question, columns in grids.items()]
    if sum(map(len, named)) > len(set().union(*named)):
        options = {question or "plain": question or "The section's name alone" for question in grids}
        answer = match.inquiry.ask(
            "grid", "Several questions rate the same sections. Which holds the bids?", options
        )
        grids = {question: columns for question, columns in grids.items() if (question or "plain") == answer}
    known = [column for columns in grids.values() for column in columns]
    if len(known) == 1 < len(catalog.sections) and any(
        match.score("Weight", c) >= EXACT for c in match.free()
    ):
        return []
    strays = [c for c in match.free() if known and c not in known and _belongs(match, c, grids, catalog)]
    return sorted(known + strays)


def _is_personal(match: Match, column: int) -> bool:
    """A column called Group is not a rating, even if a section has that name."""
    is_named = any(match.score(name, column) >= WEAK_EXACT for name in (*FIELDS["students"], "Timestamp"))
    return is_named and (
        match.source.share(column, is_rating) < 0.5 or match.score("Student", column) >= WEAK_EXACT
    )


def _belongs(match: Match, column: int, grids: dict[str, list[int]], catalog: Catalog) -> bool:
    """Whether a column that names no known section is still part of the grid, and so must be reported."""
    source, header = match.source, match.source.headers[column]
    if any(question and fold(header).startswith(fold(question)) for question in grids):
        return bool(re.search(r"\]$", header)) or source.share(column, is_rating) >= 0.5
    if "" not in grids or source.share(column, is_rating) < 0.5 or not grids[""]:
        return False
    if any(match.score(name, column) >= PARTIAL for name in (*FIELDS["students"], "Timestamp")):
        return False
    if phrase(header) in phrases(TOTALS):
        return False
    columns = grids[""]
    if min(columns) < column < max(columns):
        return True
    if source.is_unnamed(column) or column in (0, *range(min(columns) - 1)):
        return False
    ratings = {identifiers([cell])[0] for other in columns for cell in source.sample(other)}
    is_alike = source.share(column, lambda cell: identifiers([cell])[0] in ratings) >= 0.5
    are_codes = all(is_code(source.headers[other]) for other in columns)
    return is_alike or (is_code(header) if are_codes else bool(catalog.nearest(header)))


def _match_unnumbered(match: Match, catalog: Catalog) -> None:
    source = match.source
    named = match.candidates("Section")
    for pair in ([course, number] for course in named for number in named if course != number):
        joined = ["-".join(identifiers([row[column] for column in pair])) for row in source.rows[:50]]
        if sum(len(catalog.whole(name)) == 1 for name in joined) > len(joined) / 2:
            match.take("Section", pair)
            return
    personal = [
        c for c in match.free() if any(match.score(name, c) >= WEAK_EXACT for name in FIELDS["students"])
    ]
    is_valued = [c for c in match.free() if max(match.score("Weight", c), match.score("Rank", c)) >= EXACT]
    naming = [
        column
        for column in match.free()
        if _names_sections(match, column, catalog) and not _REMARK.search(fold(source.headers[column]))
        if source.share(column, is_number) < 0.5 or column in named or column not in personal + is_valued
    ]
    if source.header_line is None:
        naming = [
            column for column in naming if column != match.free()[0] or source.share(column, is_number) < 0.5
        ]
    naming = [c for c in naming if source.share(c, is_number) < 0.5] or naming
    best = [column for column in named if column in naming and match.score("Section", column) >= WEAK_EXACT]
    has_lists = any(len(split_list(cell, catalog)) > 1 for column in naming for cell in source.sample(column))
    repeats_student = (
        source.header_line is None and len(set(source.column(match.free()[0]))) < len(source.rows) * 0.7
    )
    if has_lists or (len(naming) > 1 and not best and not repeats_student and not is_valued):
        match.take("Choices", naming)
    else:
        best.sort(key=lambda column: -source.share(column, lambda cell: len(catalog.find(cell)) == 1))
        match.take(
            "Section", (best or naming or [c for c in named if match.score("Section", c) >= EXACT])[:1]
        )


def _students_in_headers(match: Match) -> list[int]:
    """A grid on its side: a row for each section, and no column that says who the student is."""
    source = match.source
    if source.header_line is None or match["Weight"] or match["Rank"] or match.is_asking("Weight"):
        return []
    names = source.column(match["Section"][0])
    columns = [c for c in match.free() if source.share(c, is_rating) >= 0.5 or not any(source.column(c))]
    columns = [column for column in columns if not source.is_unnamed(column)]
    has_students = any(
        match.score(name, c) >= WEAK_EXACT for name in ("Student", "Email") for c in match.free()
    )
    is_first = bool(columns) and match["Section"][0] < columns[0]
    return (
        columns
        if is_first and len(columns) > 1 and len(set(names)) == len(names) and not has_students
        else []
    )


def _match_points(match: Match) -> None:
    """For the layout Course 1, Bid 1, Course 2, Bid 2."""
    headers = match.source.headers
    numbered = {
        choice_rank(headers[column]): column
        for column in match.free()
        if match.score("Weight", column)
        and match.source.share(column, is_rating) >= bool(match.source.sample(column)) / 2
    }
    ranks = [choice_rank(headers[column]) for column in match["Choices"]]
    if all(rank is not None and rank in numbered for rank in ranks):
        match.take("Points", [numbered[rank] for rank in ranks])


def _settle_list(match: Match) -> None:
    source = match.source
    if match["Weight"] and match["Rank"]:
        match.take("Weight" if "Rank" in match.given else "Rank", [])
    if match["Weight"] or match["Rank"] or match.is_asking("Weight") or "Weight" in match.given:
        return
    ratings = [column for column in match.free() if source.share(column, is_rating) >= 0.8]
    if len(ratings) == 1 and source.header_line is None:
        match.take("Weight", ratings)
    elif ratings and not CHOICE_WORD.search(fold(source.headers[match["Section"][0]])):
        match.ask("Weight", "Which column says how much the student wants the section?", ratings)

"""Carries a renamed or deleted section, student or label through the tables that name it.

A reference is read as `build_market` reads it, so `fin501` follows the section `FIN501`.
"""

from collections.abc import Collection, Iterable, Iterator, Mapping

from aceei_desktop.market.cells import format_list
from aceei_desktop.market.editing.vocabulary import DEFINED_IN, NAME_LISTS, NameList, names_of, vocabulary
from aceei_desktop.market.names import Names, loose
from aceei_desktop.market.tables import COLUMNS, Row, Table, Tables
from aceei_desktop.support.errors import InputError

# For each sheet that gives out IDs, the columns elsewhere that hold one of them.
REFERRERS: Mapping[str, tuple[tuple[str, str], ...]] = {
    "Sections": (("Bids", "Section"), ("Pairs", "Section A"), ("Pairs", "Section B"), ("Fixed", "Section")),
    "Students": (("Bids", "Student"), ("Pairs", "Student"), ("Fixed", "Student")),
}
_COURSE = COLUMNS["Sections"].index("Course")
_ID_KINDS = ("section", "student")


def with_rows(tables: Tables, sheet: str, rows: Iterable[Row]) -> Tables:
    """Returns `tables` itself if nothing changes."""
    table = Table(tables[sheet].columns, tuple(rows))
    return tables if table.rows == tables[sheet].rows else {**tables, sheet: table}


def with_cell(row: Row, position: int, text: str) -> Row:
    return (*row[:position], text, *row[position + 1 :])


def ids(tables: Tables, sheet: str) -> list[str]:
    return [name for name in dict.fromkeys(row[0] for row in tables[sheet].rows) if name]


def is_named(tables: Tables, sheet: str, name: str) -> bool:
    """Whether any other cell holds this ID."""
    is_listed = any(name in names for each in _lists_of(sheet) for names in each.names(tables))
    return is_listed or any(_spellings(tables, sheet, *place, {name}) for place in REFERRERS[sheet])


def carry_renames(before: Tables, after: Tables, sheet: str, renames: Mapping[str, str]) -> Tables:
    """`after` differs from `before` only in `sheet`, which holds the new IDs."""
    for referrer, column in REFERRERS[sheet]:
        new = {
            text: renames[old] for text, old in _spellings(before, sheet, referrer, column, renames).items()
        }
        at, rows = COLUMNS[referrer].index(column), after[referrer].rows
        after = with_rows(
            after, referrer, [with_cell(r, at, new[r[at]]) if r[at] in new else r for r in rows]
        )
    if sheet == "Sections":
        after = _keep_courses_together(after, renames)
    for each in _lists_of(sheet):
        if any(row[each.position] for row in after[each.sheet].rows):
            after = _with_names(before, after, each, _following_ids(before, after, each, renames))
    return after


def carry_labels(before: Tables, after: Tables, sheet: str, renames: Mapping[str, str]) -> Tables:
    """As `carry_renames`, for courses, tags, periods, instructors and groups."""
    for each in _lists_of(sheet):
        was, left = vocabulary(before, sheet, each.kinds), vocabulary(after, sheet, each.kinds)
        followed = {
            old: [old] * (old in left) + [new] for old, new in renames.items() if old in was and new in left
        }
        after = _with_names(before, after, each, followed)
    return after


def carry_deletions(before: Tables, after: Tables, sheet: str) -> Tables:
    """`after` has lost rows of `sheet`. An ID that another row still holds is left alone.

    So are the lists of courses and of groups, which may name what is no longer offered.
    """
    gone = set(ids(before, sheet)).difference(ids(after, sheet))
    for referrer, column in REFERRERS[sheet]:
        at, doomed = COLUMNS[referrer].index(column), _spellings(before, sheet, referrer, column, gone)
        after = with_rows(after, referrer, [row for row in after[referrer].rows if row[at] not in doomed])
    for each in _lists_of(sheet):
        if not set(each.kinds).isdisjoint(_ID_KINDS):
            left = Names(vocabulary(after, sheet, each.kinds))
            lost = vocabulary(before, sheet, each.kinds).keys() - left.exact
            after = _with_names(before, after, each, {n: [] for n in lost if n in gone or not left.find(n)})
    return after


def _lists_of(sheet: str) -> Iterator[NameList]:
    """Those that refer to the sheet's names. Also in defines its own."""
    return (each for each in NAME_LISTS.values() if each.of == sheet and each.column != "Also in")


def _following_ids(
    before: Tables, after: Tables, each: NameList, renames: Mapping[str, str]
) -> dict[str, list[str]]:
    """What is to stand for each old ID in this list, so that it covers the same rows."""
    kinds = [kind for kind in DEFINED_IN[each.of] if kind in each.kinds]
    names = {
        row[0]: {n for kind in kinds for n in names_of(each.of, row, kind)} for row in after[each.of].rows
    }
    listed = {name for cell in each.names(before) for name in cell}
    followed = {}
    for old, new in renames.items():
        if old not in listed or old in names[new] or new not in names[new]:
            continue
        if any(new in held for holder, held in names.items() if holder != new):
            raise InputError(
                f"The ID {old} was not changed: a rule names it, and would cover more with {new} in its "
                "place. Choose an ID that is not also a course, a tag or a group."
            )
        followed[old] = [old, new] if any(old in held for held in names.values()) else [new]
    return followed


def _spellings(
    tables: Tables, sheet: str, referrer: str, column: str, wanted: Collection[str]
) -> dict[str, str]:
    """The texts in a referring column that mean one of the wanted IDs, each with its ID."""
    known, at = Names(ids(tables, sheet)), COLUMNS[referrer].index(column)
    meanings = {text: known.find(text) for text in {row[at] for row in tables[referrer].rows}}
    return {text: name for text, name in meanings.items() if name and name in wanted}


def _keep_courses_together(tables: Tables, renames: Mapping[str, str]) -> Tables:
    """A blank Course stands for the ID, so it must be spelled out if other sections share it."""
    rows = tables["Sections"].rows
    courses = {loose(row[_COURSE]) for row in rows}
    kept = {new: old for old, new in renames.items() if loose(old) in courses}
    rows = tuple(with_cell(r, _COURSE, r[_COURSE] or kept[r[0]]) if r[0] in kept else r for r in rows)
    return with_rows(tables, "Sections", rows)


def _with_names(before: Tables, after: Tables, each: NameList, new: Mapping[str, list[str]]) -> Tables:
    """A rule or quota left with no name is dropped, because a blank list would widen it to everything."""
    if not new:
        return after
    at = each.position
    read = dict(zip((row[at] for row in before[each.sheet].rows), each.names(before), strict=True))
    rows = []
    for row in after[each.sheet].rows:
        names = read.get(row[at], [])
        replaced = [other for name in names for other in new.get(name, [name])]
        if replaced == names:
            rows.append(row)
        elif replaced or each.sheet in REFERRERS:
            rows.append(with_cell(row, at, format_list(dict.fromkeys(replaced))))
    return with_rows(after, each.sheet, rows)

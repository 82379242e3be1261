"""Carries a renamed or deleted section or student through the tables that name it.

A reference is read as `build_market` reads it, so `fin501` follows the section `FIN501`.
"""

from collections.abc import Callable, Collection, Iterable, Mapping

from aceei_desktop.market.cells import format_list, parse_list
from aceei_desktop.market.checks.name_lists import listed_names
from aceei_desktop.market.checks.page import Page
from aceei_desktop.market.names import Names, loose
from aceei_desktop.market.tables import COLUMNS, Row, Table, Tables
from aceei_desktop.support.errors import InputError

# For each sheet that gives out IDs, the columns elsewhere that hold one of them.
REFERRERS: Mapping[str, tuple[tuple[str, str], ...]] = {
    "Sections": (("Bids", "Section"), ("Pairs", "Section A"), ("Pairs", "Section B"), ("Fixed", "Section")),
    "Students": (("Bids", "Student"), ("Pairs", "Student"), ("Fixed", "Student")),
}
_COURSE, _TAGS = (COLUMNS["Sections"].index(column) for column in ("Course", "Tags"))
_GROUP = COLUMNS["Students"].index("Group")


def with_rows(tables: Tables, sheet: str, rows: Iterable[Row]) -> Tables:
    """Returns `tables` itself if nothing changes."""
    table = Table(tables[sheet].columns, tuple(rows))
    return tables if table.rows == tables[sheet].rows else {**tables, sheet: table}


def ids(tables: Tables, sheet: str) -> list[str]:
    return [name for name in dict.fromkeys(row[0] for row in tables[sheet].rows) if name]


def rule_vocabulary(tables: Tables, sheet: str) -> dict[str, str]:
    """What a rule may call the rows of Sections or Students, and the kind of each name."""
    rows = tables[sheet].rows
    if sheet == "Students":
        kinds = {"group": [row[_GROUP] for row in rows], "student": ids(tables, sheet)}
    else:
        tags = [tag for row in rows for tag in parse_list(row[_TAGS])]
        kinds = {"tag": tags, "course": [row[_COURSE] for row in rows], "section": ids(tables, sheet)}
    vocabulary: dict[str, str] = {}
    for kind, names in kinds.items():
        vocabulary |= {name: kind for name in names if name and name not in vocabulary}
    return vocabulary


def rule_names(tables: Tables, sheet: str) -> list[list[str]]:
    """For each rule, the names in its Sections or its Students cell."""
    page, known = Page("Rules", tables["Rules"]), Names(rule_vocabulary(tables, sheet))
    rows = range(len(tables["Rules"].rows))
    return [[name for name, _ in listed_names(page, row, sheet, known)] for row in rows]


def is_named(tables: Tables, sheet: str, name: str) -> bool:
    """Whether any bid, pair, fixed seat or rule holds this ID."""
    in_rules = any(name in names for names in rule_names(tables, sheet))
    return in_rules or any(_spellings(tables, sheet, *place, {name}) for place in REFERRERS[sheet])


def carry_renames(before: Tables, after: Tables, sheet: str, renames: Mapping[str, str]) -> Tables:
    """`after` differs from `before` only in `sheet`, which holds the new IDs."""
    for referrer, column in REFERRERS[sheet]:
        new = {
            text: renames[old] for text, old in _spellings(before, sheet, referrer, column, renames).items()
        }
        at, rows = COLUMNS[referrer].index(column), after[referrer].rows
        after = with_rows(after, referrer, [_set(r, at, new[r[at]]) if r[at] in new else r for r in rows])
    if sheet == "Sections":
        after = _keep_courses_together(after, renames)
    labels = {row[0]: _labels(sheet, row) for row in after[sheet].rows}

    def renamed(name: str) -> list[str]:
        if name not in renames or name in labels[renames[name]]:
            return [name]
        new = renames[name]
        if any(new in held for holder, held in labels.items() if holder != new):
            raise InputError(
                f"The ID {name} was not changed: a rule names it, and would cover more with {new} in its "
                "place. Choose an ID that is not also a course, a tag or a group."
            )
        return [name, new] if any(name in held for held in labels.values()) else [new]

    return _with_rule_names(before, after, sheet, renamed)


def carry_deletions(before: Tables, after: Tables, sheet: str) -> Tables:
    """`after` has lost rows of `sheet`. An ID that another row still holds is left alone."""
    gone = set(ids(before, sheet)).difference(ids(after, sheet))
    for referrer, column in REFERRERS[sheet]:
        at, doomed = COLUMNS[referrer].index(column), _spellings(before, sheet, referrer, column, gone)
        after = with_rows(after, referrer, [row for row in after[referrer].rows if row[at] not in doomed])
    left = Names(rule_vocabulary(after, sheet))
    lost = rule_vocabulary(before, sheet).keys() - left.exact
    unknown = {name for name in lost if name in gone or not left.find(name)}
    return _with_rule_names(before, after, sheet, lambda name: [] if name in unknown else [name])


def _spellings(
    tables: Tables, sheet: str, referrer: str, column: str, wanted: Collection[str]
) -> dict[str, str]:
    """The texts in a referring column that mean one of the wanted IDs, each with its ID."""
    known, at = Names(ids(tables, sheet)), COLUMNS[referrer].index(column)
    meanings = {text: known.find(text) for text in {row[at] for row in tables[referrer].rows}}
    return {text: name for text, name in meanings.items() if name and name in wanted}


def _labels(sheet: str, row: Row) -> list[str]:
    return [row[_COURSE], *parse_list(row[_TAGS])] if sheet == "Sections" else [row[_GROUP]]


def _keep_courses_together(tables: Tables, renames: Mapping[str, str]) -> Tables:
    """A blank Course stands for the ID, so it must be spelled out if other sections share it."""
    rows = tables["Sections"].rows
    courses = {loose(row[_COURSE]) for row in rows}
    kept = {new: old for old, new in renames.items() if loose(old) in courses}
    rows = tuple(_set(row, _COURSE, row[_COURSE] or kept[row[0]]) if row[0] in kept else row for row in rows)
    return with_rows(tables, "Sections", rows)


def _with_rule_names(
    before: Tables, after: Tables, sheet: str, replace: Callable[[str], list[str]]
) -> Tables:
    """A rule left with no name is dropped, because a blank list would widen it to everything."""
    rules = []
    for row, names in zip(before["Rules"].rows, rule_names(before, sheet), strict=True):
        replaced = [new for name in names for new in replace(name)]
        if replaced == names:
            rules.append(row)
        elif replaced:
            rules.append(_set(row, COLUMNS["Rules"].index(sheet), format_list(dict.fromkeys(replaced))))
    return with_rows(after, "Rules", rules)


def _set(row: Row, position: int, text: str) -> Row:
    return (*row[:position], text, *row[position + 1 :])

"""Renaming a course, tag, period, instructor or group."""

from collections import defaultdict

from aceei_desktop.market.cells import format_list
from aceei_desktop.market.editing.references import carry_labels, with_cell, with_rows
from aceei_desktop.market.editing.vocabulary import DEFINED_IN, labels_in, names_of, vocabulary
from aceei_desktop.market.names import Names, loose
from aceei_desktop.market.tables import COLUMNS, Tables
from aceei_desktop.support.errors import InputError


def label_kind(sheet: str, column: str) -> str | None:
    """The kind of label that a column defines. An ID is no label."""
    kinds = DEFINED_IN.get(sheet, {}).items()
    return next((kind for kind, columns in kinds if column in columns and column != COLUMNS[sheet][0]), None)


def renamed_label(tables: Tables, sheet: str, kind: str, old: str, new: str) -> Tables:
    """Renames it in every row, and in every list that names it."""
    new = new.strip()
    taken = Names(vocabulary(tables, sheet, DEFINED_IN[sheet])).spellings.get(loose(new), [])
    if not new or (taken and loose(new) != loose(old)):
        cause = f"{taken[0]} is already in use" if new else "a name cannot be blank"
        raise InputError(f"The {kind} {old} was not renamed: {cause}. Type another name.")
    rows = list(tables[sheet].rows)
    for column in DEFINED_IN[sheet][kind]:
        at = COLUMNS[sheet].index(column)
        for number, row in enumerate(rows):
            labels = names_of(sheet, row, kind) if kind == "course" else labels_in(column, row[at])
            if loose(old) in map(loose, labels):
                labels = [new if loose(label) == loose(old) else label for label in labels]
                is_list = column in ("Tags", "Periods", "Also in")
                rows[number] = with_cell(row, at, format_list(labels) if is_list else "; ".join(labels))
    return carry_labels(tables, with_rows(tables, sheet, rows), sheet, {old: new})


def carry_retyped_labels(before: Tables, after: Tables, sheet: str) -> Tables:
    """A label is renamed when every row that had it now has one and the same fresh label in its place."""
    changed = [(a, b) for a, b in zip(before[sheet].rows, after[sheet].rows, strict=False) if a != b]
    renames = {}
    for kind, columns in DEFINED_IN[sheet].items():
        successors = defaultdict(set)
        for old_row, new_row in changed if label_kind(sheet, columns[0]) else ():
            had, has = set(names_of(sheet, old_row, kind)), set(names_of(sheet, new_row, kind))
            for lost in had - has:
                is_swap = old_row[0] == new_row[0] and len(had - has) == len(has - had) == 1
                successors[lost].add(min(has - had) if is_swap else "")
        if successors:
            was, left = vocabulary(before, sheet, DEFINED_IN[sheet]), vocabulary(after, sheet, [kind])
            for old, (new, *others) in successors.items():
                if new and not others and old not in left and new not in was:
                    renames[old] = new
    return carry_labels(before, after, sheet, renames) if renames else after

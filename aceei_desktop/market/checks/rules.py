"""The Rules table."""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence

from aceei_desktop.market.cells import CellError
from aceei_desktop.market.checks.identities import suggestion
from aceei_desktop.market.checks.name_lists import listed_names
from aceei_desktop.market.checks.page import COUNT, CREDITS, Page, quoted
from aceei_desktop.market.model import Rule, RuleKind, RuleUnit, Student
from aceei_desktop.market.names import Names
from aceei_desktop.market.sections import Section

_KINDS: dict[str, RuleKind] = {"atmost": "at most", "atleast": "at least"}
_UNITS: dict[str, RuleUnit] = {"course": "courses", "credit": "credits"}


class _Vocabulary(Names):
    """What a list in a rule may name. `meanings` maps a name to its kinds, and each to the IDs covered."""

    def __init__(self, uses: Iterable[tuple[str, str, str]], kinds: str) -> None:
        self.kinds = kinds
        self.meanings: defaultdict[str, defaultdict[str, set[str]]] = defaultdict(lambda: defaultdict(set))
        for name, kind, member in uses:
            if name:
                self.meanings[name][kind].add(member)
        super().__init__(self.meanings)


def read_rules(page: Page, sections: Sequence[Section], students: Sequence[Student]) -> dict[int, Rule]:
    """The sound rules, by row."""
    rows = list(page.rows())
    if not rows:
        return {}
    of_sections = _Vocabulary(
        [
            *((section.id, "section", section.id) for section in sections),
            *((section.course, "course", section.id) for section in sections),
            *((tag, "tag", section.id) for section in sections for tag in section.tags),
        ],
        "section, course or tag",
    )
    of_students = _Vocabulary(
        [
            *((student.id, "student", student.id) for student in students),
            *((student.group, "group", student.id) for student in students),
        ],
        "student or group",
    )
    rules = {}
    for row in rows:
        for column in ("Rule", "Amount", "Unit"):
            page.required(row, column)
        kind, unit = page.parsed(row, "Rule", _parse_kind), page.parsed(row, "Unit", _parse_unit)
        amount = page.amount(row, "Amount", COUNT if unit == "courses" else CREDITS)
        among, whom = _names(page, row, "Sections", of_sections), _names(page, row, "Students", of_students)
        if kind and unit and amount is not None and row not in page.faulty_rows:
            rules[row] = Rule(kind, amount, unit, among, whom)
    return rules


def _parse_kind(text: str) -> RuleKind:
    if kind := _KINDS.get(re.sub(r"[\s_-]", "", text.lower())):
        return kind
    raise CellError("unknown-rule", "is not a kind of rule", 'Write "at most" or "at least".')


def _parse_unit(text: str) -> RuleUnit:
    if unit := _UNITS.get(text.lower().removesuffix("s")):
        return unit
    raise CellError("unknown-unit", "is not a unit", 'Write "courses" or "credits".')


def _names(page: Page, row: int, column: str, vocabulary: _Vocabulary) -> tuple[str, ...]:
    listed = dict(listed_names(page, row, column, vocabulary))
    for name, is_known in listed.items():
        if not is_known:
            message = f"{quoted(name)} is not a {vocabulary.kinds} in {column}."
            remedy = suggestion(vocabulary, name) + "Correct or delete it; put commas between names."
            # While a table is still empty, a rule that waits for its rows can change nothing.
            report = page.error if vocabulary.exact else page.warn
            report(row, column, "unknown-name", message, remedy, name)
            continue
        kinds = dict(vocabulary.meanings[name])
        if kinds.get("section", {name}) <= kinds.get("course", set()):
            kinds.pop("section", None)  # A course may well bear the ID of one of its sections.
        if len(set(map(frozenset, kinds.values()))) > 1:
            message = f"{quoted(name)} is a {' and a '.join(kinds)}, and the rule covers each of them."
            page.warn(row, column, "ambiguous-name", message, "To cover only one, rename the other.", name)
    return tuple(listed)

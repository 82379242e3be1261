"""The Rules table."""

import re
from collections.abc import Sequence

from aceei_desktop.market.cells import CellError
from aceei_desktop.market.checks.page import COUNT, CREDITS, Page
from aceei_desktop.market.checks.vocabulary import section_names, student_names
from aceei_desktop.market.model import Rule, RuleKind, RuleUnit, Student
from aceei_desktop.market.sections import Section

_KINDS: dict[str, RuleKind] = {"atmost": "at most", "atleast": "at least"}
_UNITS: dict[str, RuleUnit] = {"course": "courses", "credit": "credits"}


def read_rules(page: Page, sections: Sequence[Section], students: Sequence[Student]) -> dict[int, Rule]:
    """The sound rules, by row."""
    rows = list(page.rows())
    if not rows:
        return {}
    of_sections, of_students = section_names(sections), student_names(students)
    rules = {}
    for row in rows:
        for column in ("Rule", "Amount", "Unit"):
            page.required(row, column)
        kind, unit = page.parsed(row, "Rule", _parse_kind), page.parsed(row, "Unit", _parse_unit)
        amount = page.amount(row, "Amount", COUNT if unit == "courses" else CREDITS)
        among, whom = of_sections.listed(page, row, "Sections"), of_students.listed(page, row, "Students")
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

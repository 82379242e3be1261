"""From tables of text to a Market, finding every problem on the way."""

from collections.abc import Mapping

from aceei_desktop.market.checks.choices import Choices
from aceei_desktop.market.checks.diagnosis import Diagnosis
from aceei_desktop.market.checks.fixed_seats import check_fixed_seats
from aceei_desktop.market.checks.identities import Roster
from aceei_desktop.market.checks.links import check_links
from aceei_desktop.market.checks.page import Page
from aceei_desktop.market.checks.quotas import check_fixed_within_quotas, read_quotas
from aceei_desktop.market.checks.rulebook import Rulebook
from aceei_desktop.market.checks.rules import read_rules
from aceei_desktop.market.checks.sections import read_sections
from aceei_desktop.market.checks.strays import check_own_columns, check_spreadsheet_errors
from aceei_desktop.market.checks.students import read_groups, read_students
from aceei_desktop.market.model import Market
from aceei_desktop.market.problems import Problem
from aceei_desktop.market.tables import COLUMNS, Tables
from aceei_desktop.market.units import MAX_SECTIONS, MAX_STUDENTS


def build_market(tables: Tables, *, diagnose: bool = True) -> tuple[Market | None, list[Problem]]:
    """The market, or None if there is any error; and all problems, errors first, each kind in sheet order.

    Without `diagnose`, the slower warnings are not looked for.
    """
    pages = {sheet: Page(sheet, tables[sheet]) for sheet in COLUMNS}
    market = _read(pages, diagnose)
    problems = [problem for page in pages.values() for problem in page.problems()]
    problems.sort(key=lambda problem: problem.severity != "error")
    return (None if problems and problems[0].severity == "error" else market), problems


def _read(pages: Mapping[str, Page], diagnose: bool) -> Market | None:
    """As much of the market as is sound, so that one error hides no other."""
    for page in pages.values():
        check_own_columns(page)
    check_spreadsheet_errors(pages["Sections"])
    check_spreadsheet_errors(pages["Students"])
    section_ids = Roster(pages["Sections"], "Section", MAX_SECTIONS)
    student_ids = Roster(pages["Students"], "Student", MAX_STUDENTS)
    if section_ids.is_too_long or student_ids.is_too_long:
        return None
    groups = read_groups(pages["Students"])
    choices = Choices(pages, student_ids, section_ids)
    sections, courses = read_sections(section_ids, groups.names, pages["Students"])
    students = read_students(student_ids, groups, courses, choices)
    rules = read_rules(pages["Rules"], sections, students)
    quotas = read_quotas(pages["Quotas"], sections, students)
    market = Market(sections, students, tuple(rules.values()), tuple(quotas.values()))
    check_fixed_within_quotas(pages["Quotas"], market, quotas)

    rulebook = Rulebook(market)
    choices.doubtful |= check_fixed_seats(pages["Fixed"], rulebook, choices.fixed_rows)
    if not diagnose:
        return market
    faulty_sections = [pages["Sections"].text(row, "Section") for row in pages["Sections"].faulty_rows]
    diagnosis = Diagnosis(pages, rulebook, choices, faulty_sections)
    for student in students:
        diagnosis.check_student(student, student_ids.rows[student.id])
    diagnosis.check_seats(rules)
    if not faulty_sections:
        check_links(pages["Sections"], rulebook, section_ids.rows)
    return market

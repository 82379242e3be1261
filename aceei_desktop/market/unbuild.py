"""From a Market back to tables of text."""

from fractions import Fraction
from functools import cache

from aceei_desktop.market.cells import format_list
from aceei_desktop.market.checks.students import SPREADSHEET_PRECISION
from aceei_desktop.market.meetings import format_meetings
from aceei_desktop.market.model import Market, Rule, Student
from aceei_desktop.market.sections import Section
from aceei_desktop.market.tables import COLUMNS, Row, Table, Tables
from aceei_desktop.market.units import credit_text, weight_text


def tables_of(market: Market) -> Tables:
    """The tables from which `build_market` gives this market."""
    weight = cache(weight_text)
    students = market.students
    rows: dict[str, list[Row]] = {
        "Sections": list(map(_section_row, market.sections)),
        "Students": list(map(_student_row, students)),
        "Bids": [(s.id, section, weight(amount)) for s in students for section, amount in s.bids.items()],
        "Rules": list(map(_rule_row, market.rules)),
        "Pairs": [(s.id, p.first, p.second, weight(p.adjustment)) for s in students for p in s.pairs],
        "Fixed": [(s.id, section) for s in students for section in s.fixed],
        "Quotas": [
            (q.name, q.kind, str(q.seats), format_list(q.sections), format_list(q.students))
            for q in market.quotas
        ],
    }
    return {sheet: Table(columns, tuple(rows[sheet])) for sheet, columns in COLUMNS.items()}


def _section_row(section: Section) -> Row:
    return (
        section.id,
        str(section.capacity),
        "" if section.course == section.id else section.course,
        section.title,
        credit_text(section.credits),
        format_list(section.terms),
        format_meetings(section.meetings),
        str(section.starts or ""),
        str(section.ends or ""),
        format_list(section.tags),
        section.instructor,
        section.room,
        format_list(section.open_to),
        format_list(section.periods),
        str(section.min_students or ""),
        format_list(section.take_with),
        format_list(section.prerequisites),
    )


def _student_row(student: Student) -> Row:
    return (
        student.id,
        student.name,
        student.group,
        _budget_text(student.budget),
        "" if student.max_courses is None else str(student.max_courses),
        "" if student.max_credits is None else credit_text(student.max_credits),
        "" if student.min_credits is None else credit_text(student.min_credits),
        "" if student.min_courses is None else str(student.min_courses),
        format_list(student.also_in),
        format_list(student.completed),
    )


def _rule_row(rule: Rule) -> Row:
    amount = str(rule.amount) if rule.unit == "courses" else credit_text(rule.amount)
    return rule.kind, amount, rule.unit, format_list(rule.sections), format_list(rule.students)


def _budget_text(budget: Fraction) -> str:
    return f"{SPREADSHEET_PRECISION.divide(budget.numerator, budget.denominator):f}"

"""A result from before the school rules was solved with their columns unread, and goes on that way."""

from collections.abc import Collection, Mapping
from dataclasses import replace
from typing import Any, Literal

from aceei_desktop.market.model import Market

OwnColumn = Literal[
    "Periods", "Min students", "Take with", "Prerequisites", "Min courses", "Also in", "Completed", "Quotas"
]
"""Quotas is a whole sheet."""

_Blanks = Mapping[OwnColumn, tuple[str, Any]]
_OF_SECTIONS: _Blanks = {
    "Periods": ("periods", ()),
    "Min students": ("min_students", 0),
    "Take with": ("take_with", ()),
    "Prerequisites": ("prerequisites", ()),
}
_OF_STUDENTS: _Blanks = {
    "Min courses": ("min_courses", None),
    "Also in": ("also_in", ()),
    "Completed": ("completed", ()),
}


def school_columns_in(market: Market) -> tuple[OwnColumn, ...]:
    used = [
        column
        for rows, blanks in ((market.sections, _OF_SECTIONS), (market.students, _OF_STUDENTS))
        for column, (field, blank) in blanks.items()
        if any(getattr(row, field) != blank for row in rows)
    ]
    return (*used, "Quotas") if market.quotas else tuple(used)


def leaving_unread(market: Market, columns: Collection[OwnColumn]) -> Market:
    if not columns:
        return market
    of_sections, of_students = (
        dict(blanks[column] for column in columns if column in blanks)
        for blanks in (_OF_SECTIONS, _OF_STUDENTS)
    )
    return Market(
        tuple(replace(section, **of_sections) for section in market.sections),
        tuple(replace(student, **of_students) for student in market.students),
        market.rules,
        () if "Quotas" in columns else market.quotas,
    )

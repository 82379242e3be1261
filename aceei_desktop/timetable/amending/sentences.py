"""An edit of the market in words, for the history."""

from collections.abc import Iterator
from dataclasses import fields, replace

from aceei_desktop.market.meetings import format_meetings
from aceei_desktop.market.model import Market, Student
from aceei_desktop.market.sections import Section
from aceei_desktop.market.units import credit_text
from aceei_desktop.timetable.amending.renames import Renames
from aceei_desktop.timetable.amendments import Edit

_COLUMNS = {"fixed": "Fixed seats"}


def edit_sentences(edit: Edit, market: Market, renames: Renames) -> Iterator[str]:
    """`market` is the edited one."""
    for name, section in edit.sections.items():
        if name in renames.sections:
            yield f"{name} is now called {renames.sections[name]}."
        elif section is None:
            if name not in renames.sections.values():
                yield f"{_named(market.section(name).title, name)} was added."
        elif name not in market.section_index:
            yield f"{_named(section.title, name)} was cancelled."
        else:
            changes = "; ".join(_section_changes(section, market.section(name)))
            yield f"{_named(section.title, name)}: {changes}."
    passing = {name for name, was in edit.sections.items() if was is None or name not in market.section_index}
    for name, student in edit.students.items():
        if name in renames.students:
            yield f"The ID {name} is now {renames.students[name]}."
        elif student is None:
            if name not in renames.students.values():
                yield f"{_named(market.student(name).name, name)} joined."
        elif name not in market.student_index:
            yield f"{_named(student.name, name)} left."
        elif changed := _student_changes(student, market.student(name), passing):
            yield f"{_named(student.name, name)}: {', '.join(changed)} changed."
    if edit.rules is not None:
        yield "The rules changed."
    if edit.quotas is not None:
        yield "The quotas changed."


def _named(name: str, identifier: str) -> str:
    return f"{name} ({identifier})" if name and name != identifier else identifier


def _differing(old: Section | Student, new: Section | Student) -> list[str]:
    return [each.name for each in fields(old) if getattr(old, each.name) != getattr(new, each.name)]


def _column(field: str) -> str:
    return _COLUMNS.get(field, field.replace("_", " ").capitalize())


def _section_changes(old: Section, new: Section) -> Iterator[str]:
    for field in _differing(old, new):
        yield f"{_column(field)} from {_shown(old, field)} to {_shown(new, field)}"


def _shown(section: Section, field: str) -> str:
    value = getattr(section, field)
    if field == "meetings":
        value = format_meetings(section.meetings)
    elif field == "credits":
        value = credit_text(section.credits)
    elif isinstance(value, tuple):
        value = ", ".join(value)
    return "blank" if value in ("", None) else str(value)


def _student_changes(old: Student, new: Student, passing: set[str]) -> list[str]:
    """Bids come and go with a section that is added or cancelled, which is not worth a sentence each."""

    def lasting(student: Student) -> Student:
        return replace(
            student,
            bids={name: weight for name, weight in student.bids.items() if name not in passing},
            pairs=tuple(sorted(pair for pair in student.pairs if passing.isdisjoint(pair[:2]))),
            fixed=tuple(sorted(set(student.fixed) - passing)),
        )

    return list(map(_column, _differing(lasting(old), lasting(new))))

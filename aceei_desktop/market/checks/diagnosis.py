"""Warnings about a market that can be solved, but perhaps not as its author hopes."""

from collections import Counter
from collections.abc import Collection, Mapping

from aceei_desktop.market.checks.choices import Choices
from aceei_desktop.market.checks.page import Page, quoted
from aceei_desktop.market.checks.requirements import RequirementSearch
from aceei_desktop.market.checks.rulebook import Bound, Rulebook
from aceei_desktop.market.model import Rule, Student
from aceei_desktop.market.schedules import linked_only
from aceei_desktop.market.sections import Section
from aceei_desktop.market.units import credit_text


class Diagnosis:
    """It says nothing that rests on a faulty cell: mending the cell might make it untrue."""

    def __init__(
        self,
        pages: Mapping[str, Page],
        rulebook: Rulebook,
        choices: Choices,
        faulty_sections: Collection[str],
    ) -> None:
        self._pages, self._rulebook, self._choices = pages, rulebook, choices
        self._market = rulebook.market
        self._faulty_sections = set(faulty_sections)
        completed = {course for student in self._market.students for course in student.completed}
        self._restricted = {
            section.id
            for section in self._market.sections
            if section.open_to or section.prerequisites or section.course in completed
        }
        self._seatless = {section.id for section in self._market.sections if not section.capacity}
        self._search = RequirementSearch(rulebook)

    def check_student(self, student: Student, row: int) -> None:
        page, name = self._pages["Students"], _named(student)
        closed = self._closed_bids(student)
        limits, needs = self._rulebook.of(student)
        if row not in page.faulty_rows and not self._pages["Rules"].faulty_rows:
            self._check_load(student, row, limits)
        if student.id in self._choices.doubtful:
            return
        if not student.bids and not self._pages["Bids"].lacks("Student"):
            message = (
                f"{name} has no bids, and will get {'only fixed seats' if student.fixed else 'nothing'}."
            )
            remedy = "Add their bids, let finishing fall back on free seats, or delete the student."
            page.warn(row, "Student", "no-bids", message, remedy)
            return
        if needs and self._faulty_sections.isdisjoint((*student.bids, *student.fixed)):
            wanted = (*student.bids, *sorted(linked_only(self._market, student)))
            options = [bid for bid in wanted if bid not in closed and bid not in self._seatless]
            self._check_requirements(student, row, options)

    def check_seats(self, rules: Mapping[int, Rule]) -> None:
        if self._faulty_sections:
            return
        students = self._market.students
        minimums: tuple[tuple[str, Rule], ...] = (
            ("Min credits", Rule("at least", sum(s.min_credits or 0 for s in students), "credits")),
            ("Min courses", Rule("at least", sum(s.min_courses or 0 for s in students), "courses")),
        )
        for column, total in minimums:
            if total.amount and (shortage := self._shortage(total, total.amount, "all seats together")):
                page = self._pages["Students"]
                row = next(row for row in page.rows() if page.text(row, column))
                remedy = f"Add seats, or lower {column}."
                page.warn(row, column, "too-few-seats", f"Minimum loads need {shortage}.", remedy)
        bound_by = Counter(need.rule for s in students for need in self._rulebook.of(s)[1] if not need.column)
        for row, rule in rules.items():
            needed = rule.amount * bound_by[rule]
            if needed and (shortage := self._shortage(rule, needed, "its sections")):
                message, remedy = f'"{rule}" needs {shortage}.', "Add seats, or ask for less."
                self._pages["Rules"].warn(row, "Amount", "too-few-seats", message, remedy)

    def _shortage(self, rule: Rule, needed: int, source: str) -> str:
        counts = self._rulebook.bound(rule).counts
        offered = sum(section.capacity * counts[section.id] for section in self._market.sections)
        text, unit = (str, "seats") if rule.unit == "courses" else (credit_text, "credits")
        return f"{text(needed)} {unit} in all, but {source} give {text(offered)}" if needed > offered else ""

    def _closed_bids(self, student: Student) -> set[str]:
        closed = set()
        for bid in filter(self._restricted.__contains__, student.bids):
            section = self._market.section(bid)
            if not student.may_take(section) and bid not in student.fixed:
                closed.add(bid)
                why, cells = _why_closed(student, section)
                message = (
                    f"{_named(student)} bids on {_titled(bid, section.title)}, which is closed to them: "
                    f"{why}. The bid has no effect."
                )
                remedy = f"Delete the bid, or change {cells}."
                page, row = self._pages["Bids"], self._choices.bid_rows[student.id][bid]
                in_grid = page.origin is not None and bool(page.origin.grid_columns)
                page.warn(row, "Weight" if in_grid else "Section", "closed-section", message, remedy)
        return closed

    def _check_load(self, student: Student, row: int, limits: list[Bound]) -> None:
        page, name = self._pages["Students"], _named(student)
        if all(limit.rule.sections for limit in limits):
            message = f"{name} has no load limit, and may get every section that fits their timetable."
            column = "Student" if page.lacks("Max courses") else "Max courses"
            page.warn(row, column, "no-load-limit", message, "Give them Max courses or Max credits.")
        for limit in limits:
            if limit.column and limit.rule.amount == 0:
                message = f"{limit.column} is 0, so {name} may take no {limit.rule.unit}."
                page.warn(row, limit.column, "zero-limit", message, "For no such limit, leave it blank.")

    def _check_requirements(self, student: Student, row: int, options: list[str]) -> None:
        limits, needs = self._rulebook.of(student)
        if self._search.may_meet(student.fixed, options, limits, needs):
            return
        beyond = needs
        if len(needs) > 1:
            beyond = [n for n in needs if not self._search.may_meet(student.fixed, options, limits, [n])]
        what = ", nor ".join(map(str, beyond)) or f"all of these together: {'; '.join(map(str, needs))}"
        message = f"No schedule from the bids of {_named(student)} can give {what}."
        remedy = "Add bids on open sections that fit together, raise their limits, or ask for less."
        column = (beyond or needs)[0].column or "Student"
        self._pages["Students"].warn(row, column, "requirement-out-of-reach", message, remedy)


def _named(student: Student) -> str:
    return _titled(student.id, student.name)


def _titled(id_: str, name: str) -> str:
    return f"{quoted(id_)} ({quoted(name)[1:-1]})" if name and name != id_ else quoted(id_)


def _why_closed(student: Student, section: Section) -> tuple[str, str]:
    """The cause, and the cells that make it."""
    if section.course in student.completed:
        return f"they have completed {quoted(section.course)}", "their Completed"
    if missing := [course for course in section.prerequisites if course not in student.completed]:
        cells = "their Completed or the section's Prerequisites"
        return f"they have not completed {' or '.join(map(quoted, missing))}", cells
    return (
        f"it is open to {' and '.join(map(quoted, section.open_to))}",
        "their Group or the section's Open to",
    )

"""Warnings about a market that can be solved, but perhaps not as its author hopes."""

from collections import Counter
from collections.abc import Collection, Mapping

from aceei_desktop.market.checks.choices import Choices
from aceei_desktop.market.checks.page import Page, quoted
from aceei_desktop.market.checks.requirements import RequirementSearch
from aceei_desktop.market.checks.rulebook import Bound, Rulebook
from aceei_desktop.market.model import Rule, Student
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
        self._restricted = {section.id for section in self._market.sections if section.open_to}
        self._seatless = {section.id for section in self._market.sections if not section.capacity}
        self._search = RequirementSearch(rulebook)

    def check_student(self, student: Student, row: int) -> None:
        page, name = self._pages["Students"], quoted(student.id)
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
            page.warn(row, "Student", "no-bids", message, "Add their bids, or delete the student.")
        if needs and self._faulty_sections.isdisjoint((*student.bids, *student.fixed)):
            options = [bid for bid in student.bids if bid not in closed and bid not in self._seatless]
            self._check_requirements(student, row, options)

    def check_seats(self, rules: Mapping[int, Rule]) -> None:
        if self._faulty_sections:
            return
        students = self._market.students
        needed, offered = (
            sum(s.min_credits or 0 for s in students),
            self._offered(Rule("at least", 0, "credits")),
        )
        if needed > offered:
            page = self._pages["Students"]
            row = next(row for row in page.rows() if page.text(row, "Min credits"))
            message = (
                f"Minimum loads need {credit_text(needed)} credits in all, "
                f"but all seats together give {credit_text(offered)}."
            )
            page.warn(row, "Min credits", "too-few-seats", message, "Add seats, or lower Min credits.")
        bound_by = Counter(need.rule for s in students for need in self._rulebook.of(s)[1] if not need.column)
        for row, rule in rules.items():
            needed = rule.amount * bound_by[rule]
            if needed and needed > (offered := self._offered(rule)):
                text, unit = (str, "seats") if rule.unit == "courses" else (credit_text, "credits")
                message = (
                    f'"{rule}" needs {text(needed)} {unit} in all, but its sections give {text(offered)}.'
                )
                self._pages["Rules"].warn(
                    row, "Amount", "too-few-seats", message, "Add seats, or ask for less."
                )

    def _offered(self, rule: Rule) -> int:
        counts = self._rulebook.bound(rule).counts
        return sum(section.capacity * counts[section.id] for section in self._market.sections)

    def _closed_bids(self, student: Student) -> set[str]:
        closed = set()
        for bid in filter(self._restricted.__contains__, student.bids):
            section = self._market.section(bid)
            if not student.may_take(section) and bid not in student.fixed:
                closed.add(bid)
                message = (
                    f"{quoted(student.id)} bids on {quoted(bid)}, which is closed to them: "
                    f"it is open to {' and '.join(map(quoted, section.open_to))}. The bid has no effect."
                )
                remedy = "Delete the bid, or change their Group or the section's Open to."
                page, row = self._pages["Bids"], self._choices.bid_rows[student.id][bid]
                in_grid = page.origin is not None and bool(page.origin.grid_columns)
                page.warn(row, "Weight" if in_grid else "Section", "closed-section", message, remedy)
        return closed

    def _check_load(self, student: Student, row: int, limits: list[Bound]) -> None:
        page, name = self._pages["Students"], quoted(student.id)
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
        message = f"No schedule from the bids of {quoted(student.id)} can give {what}."
        remedy = "Add bids on open sections that fit together, raise their limits, or ask for less."
        column = (beyond or needs)[0].column or "Student"
        self._pages["Students"].warn(row, column, "requirement-out-of-reach", message, remedy)

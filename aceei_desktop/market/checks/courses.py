"""Courses as Prerequisites and Completed name them."""

from aceei_desktop.market.cells import parse_list
from aceei_desktop.market.checks.identities import suggestion
from aceei_desktop.market.checks.name_lists import listed_names
from aceei_desktop.market.checks.page import Page, quoted
from aceei_desktop.market.names import Names, loose


class Courses(Names):
    """Those offered now, and the past ones that some student has completed."""

    def __init__(self, offered: list[str], students: Page) -> None:
        spellings = {loose(course): course for course in reversed(offered)}
        self._completed: set[str] = set()
        for text in sorted({students.text(row, "Completed") for row in students.rows()}):
            for course in parse_list(text):
                self._completed.add(spellings.setdefault(loose(course), course))
        super().__init__({*offered, *spellings.values()})

    def completed(self, page: Page, row: int) -> tuple[str, ...]:
        if not page.text(row, "Completed"):
            return ()
        return tuple(dict(listed_names(page, row, "Completed", self)))

    def prerequisites(self, page: Page, row: int) -> tuple[str, ...]:
        if not page.text(row, "Prerequisites"):
            return ()
        listed = tuple(dict(listed_names(page, row, "Prerequisites", self)))
        for course in listed:
            if course not in self._completed:
                message = f"No student has completed {quoted(course)}, so the section is open to nobody."
                hint = "" if self.find(course) else suggestion(self, course)
                remedy = hint + "List courses with commas between, as Completed in Students names them."
                page.warn(row, "Prerequisites", "unmet-prerequisite", message, remedy, course)
        return listed

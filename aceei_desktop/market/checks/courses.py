"""Courses as Prerequisites and Completed name them."""

from aceei_desktop.market.cells import is_prose, parse_list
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
        if any(is_prose(course) and not self.find(course) for course in listed):
            message = f"{quoted(page.text(row, 'Prerequisites'))} is not a list of courses, and is not read."
            remedy = "To enforce it, list the courses that are all needed, with commas between."
            page.warn(row, "Prerequisites", "unread-cell", message, remedy)
            return ()
        for course in listed:
            if course not in self._completed:
                message = f"No student has completed {quoted(course)}, so the section is open to nobody."
                hint = "" if self.find(course) else suggestion(self, course)
                remedy = hint + "List courses with commas between, as Completed in Students names them."
                page.warn(row, "Prerequisites", "unmet-prerequisite", message, remedy, course)
        return listed

"""What a list of sections, or of students, may name."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

from aceei_desktop.market.checks.identities import suggestion
from aceei_desktop.market.checks.name_lists import listed_names
from aceei_desktop.market.checks.page import Page, quoted
from aceei_desktop.market.model import Student
from aceei_desktop.market.names import Names
from aceei_desktop.market.sections import Section


class Vocabulary(Names):
    """`meanings` maps a name to its kinds, and each to the IDs covered."""

    def __init__(self, uses: Iterable[tuple[str, str, str]], kinds: str) -> None:
        self.kinds = kinds
        self.meanings: defaultdict[str, defaultdict[str, set[str]]] = defaultdict(lambda: defaultdict(set))
        for name, kind, member in uses:
            if name:
                self.meanings[name][kind].add(member)
        super().__init__(self.meanings)

    def listed(self, page: Page, row: int, column: str) -> tuple[str, ...]:
        listed = dict(listed_names(page, row, column, self))
        for name, is_known in listed.items():
            if not is_known:
                message = f"{quoted(name)} is not a {self.kinds} in {column}."
                remedy = suggestion(self, name) + "Correct or delete it; put commas between names."
                # While a table is still empty, a row that waits for it can change nothing.
                report = page.error if self.exact else page.warn
                report(row, column, "unknown-name", message, remedy, name)
                continue
            kinds = dict(self.meanings[name])
            if kinds.get("section", {name}) <= kinds.get("course", set()):
                kinds.pop("section", None)  # A course may well bear the ID of one of its sections.
            if len(set(map(frozenset, kinds.values()))) > 1:
                message = f"{quoted(name)} is a {' and a '.join(kinds)}, and the rule covers each of them."
                remedy = "To cover only one, rename the other."
                page.warn(row, column, "ambiguous-name", message, remedy, name)
        return tuple(listed)


def section_names(sections: Sequence[Section], *, instructors: bool = False) -> Vocabulary:
    def uses(section: Section) -> Iterator[tuple[str, str, str]]:
        yield section.id, "section", section.id
        yield section.course, "course", section.id
        yield from ((tag, "tag", section.id) for tag in section.tags)
        yield from ((period, "period", section.id) for period in section.periods)
        yield from ((name, "teacher", section.id) for name in section.instructors if instructors)

    kinds = ["section", "course", "tag"]
    kinds += ["period"] * any(section.periods for section in sections) + ["instructor"] * instructors
    return Vocabulary((use for s in sections for use in uses(s)), f"{', '.join(kinds[:-1])} or {kinds[-1]}")


def student_names(students: Sequence[Student]) -> Vocabulary:
    return Vocabulary(
        [
            *((student.id, "student", student.id) for student in students),
            *((group, "group", student.id) for student in students for group in student.groups),
        ],
        "student or group",
    )

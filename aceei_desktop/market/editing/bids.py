"""The bids as a grid, and as one student's list. Both edit the same long table."""

import math
from collections import Counter
from collections.abc import Callable, Iterable, Mapping
from functools import lru_cache

from aceei_desktop.market.cells import CellError, parse_list, parse_number
from aceei_desktop.market.editing.cells import Cell, delete_rows, write_cells
from aceei_desktop.market.editing.lenses import Computed, Lens
from aceei_desktop.market.editing.references import ids
from aceei_desktop.market.editing.vocabulary import names_of
from aceei_desktop.market.names import Names, loose
from aceei_desktop.market.problems import Problem
from aceei_desktop.market.tables import COLUMNS, Row, Tables

STUDENT, SECTION, WEIGHT = range(3)
_NAME, _TITLE = COLUMNS["Students"].index("Name"), COLUMNS["Sections"].index("Title")
_LONGEST_LABEL = 24


class BidGrid(Lens):
    """A row for each student and a column for each section. Sorting it reorders the Students sheet."""

    grows = False
    is_grid = True

    def __init__(self, tables: Tables, sections_wanted: str = "") -> None:
        super().__init__(tables, "Students")
        sections = Lens(tables, "Sections")
        matches = (sections.record(row)[0] for row in sections.matching(sections_wanted))
        self.columns = [section for section in dict.fromkeys(matches) if section]
        self.positions = [position for position, row in enumerate(tables["Students"].rows) if row[0]]
        self._column_of = {section: column for column, section in enumerate(self.columns)}
        self._students = [tables["Students"].rows[position][0] for position in self.positions]
        self._titles = {row[0]: row[_TITLE] for row in tables["Sections"].rows}
        self._bids = tables["Bids"].rows
        self._index = _positions(tables, "Bids")
        self._top: dict[int, float] = {}

    def text(self, row: int, column: int) -> str:
        position = self._held(row).get(self.columns[column])
        return "" if position is None else self._bids[position][WEIGHT]

    def row_title(self, row: int) -> str:
        return self._students[row]

    def row_label(self, row: int) -> str:
        return _labelled(self._students[row], self.record(row)[_NAME], "  ")

    def column_label(self, column: int) -> str:
        return _labelled(self.columns[column], self._titles[self.columns[column]], "\n")

    def is_editable(self, column: int) -> bool:
        return True

    def shade(self, row: int, column: int) -> float:
        """Against the student's own highest weight, because weights mean nothing across students."""
        if row not in self._top:
            self._top[row] = max(
                (_weight(self._bids[p][WEIGHT]) for p in self._held(row).values()), default=0
            )
        return _weight(self.text(row, column)) / self._top[row] if self._top[row] else 0

    def filled_cells(self, row: int) -> Iterable[tuple[int, str]]:
        held = self._held(row).items()
        return sorted((self._column_of[s], self._bids[p][WEIGHT]) for s, p in held if s in self._column_of)

    def places_of(self, problems: Iterable[Problem]) -> Iterable[tuple[Cell, Problem]]:
        row_of = {student: row for row, student in enumerate(self._students)}
        for problem in problems:
            if problem.sheet == "Bids" and problem.row is not None and problem.row < len(self._bids):
                student, section = self._bids[problem.row][:WEIGHT]
                if student in row_of and section in self._column_of:
                    yield (row_of[student], self._column_of[section]), problem

    def written(self, cells: Mapping[Cell, str]) -> Tables:
        """Clearing a cell deletes the bid."""
        writes: dict[Cell, str] = {}
        cleared = []
        end = len(self._bids)
        for (row, column), text in cells.items():
            position = self._held(row).get(self.columns[column])
            if position is None and text.strip():
                writes[end, STUDENT], writes[end, SECTION] = self._students[row], self.columns[column]
                position, end = end, end + 1
            if position is not None:
                writes[position, WEIGHT] = text
                if not text.strip():
                    cleared.append(position)
        tables = write_cells(self.tables, "Bids", writes)
        return delete_rows(tables, "Bids", cleared) if cleared else tables

    def deleted(self, rows: Iterable[int]) -> Tables:
        """Deletes the bids shown in these rows, and keeps the students."""
        return self.written({(row, column): "" for row in rows for column, _ in self.filled_cells(row)})

    def _held(self, row: int) -> Mapping[str, int]:
        return self._index[self._students[row]]


class StudentBids(Lens):
    def __init__(self, tables: Tables, student: str) -> None:
        sections = {row[0]: row for row in tables["Sections"].rows}
        known_sections, known_students = Names(ids(tables, "Sections")), Names(ids(tables, "Students"))

        def detail(title: str) -> Callable[[Row], str]:
            column = COLUMNS["Sections"].index(title)
            return lambda bid: sections[name][column] if (name := known_sections.find(bid[SECTION])) else ""

        periods = COLUMNS["Sections"].index("Periods")
        when = "Periods" if any(row[periods] for row in sections.values()) else "Meetings"
        details = [Computed(title, detail(title)) for title in ("Title", "Credits", when)]
        super().__init__(tables, "Bids", [SECTION, WEIGHT, *details])
        self.grows = bool(student)
        self._student = student
        rows = tables["Bids"].rows
        spellings = {text for text in {row[STUDENT] for row in rows} if known_students.find(text) == student}
        self.positions = [position for position, row in enumerate(rows) if row[STUDENT] in spellings]
        self._top = max((_weight(rows[position][WEIGHT]) for position in self.positions), default=0)

    def row_title(self, row: int) -> str:
        return str(row + 1) if row < self.height else "+"

    def shade(self, row: int, column: int) -> float:
        is_weight = self.columns[column] == "Weight"
        return _weight(self.text(row, column)) / self._top if is_weight and self._top else 0

    def matching(self, wanted: str) -> list[int]:
        words = wanted.casefold().split()
        lines = (
            "\t".join(text for _, text in self.filled_cells(row)).casefold() for row in range(self.height)
        )
        return [row for row, line in enumerate(lines) if all(word in line for word in words)]

    def written(self, cells: Mapping[Cell, str]) -> Tables:
        added = {row for (row, _), text in cells.items() if row >= self.height and text.strip()}
        owners = {(self._position(row), STUDENT): self._student for row in added}
        return write_cells(self.tables, "Bids", self._in_sheet(cells) | owners)

    def _new_record(self) -> Row:
        return (self._student, *super()._new_record()[1:])


def _labelled(id_: str, name: str, gap: str) -> str:
    shown = name if len(name) <= _LONGEST_LABEL else name[: _LONGEST_LABEL - 1] + "…"
    return id_ if not name or name in id_ else f"{id_}{gap}{shown}"


def first_choices(tables: Tables) -> Counter[str]:
    """For each section, the students who could choose it and weigh no such section higher."""
    is_open = _eligibility(tables)
    fixed = _positions(tables, "Fixed")
    bids = tables["Bids"].rows
    counts: Counter[str] = Counter()
    for student, held in _positions(tables, "Bids").items():
        weights = {
            section: _weight(bids[position][WEIGHT])
            for section, position in held.items()
            if is_open(student, section) and section not in fixed[student]
        }
        top = max(weights.values(), default=0)
        counts.update(section for section, weight in weights.items() if weight == top > 0)
    return counts


def _eligibility(tables: Tables) -> Callable[[str, str], bool]:
    """`Student.may_take`, for tables that may hold errors."""

    def listed(sheet: str, column: str) -> dict[str, set[str]]:
        at = COLUMNS[sheet].index(column)
        return {row[0]: set(map(loose, parse_list(row[at]))) for row in tables[sheet].rows}

    admits, needs = listed("Sections", "Open to"), listed("Sections", "Prerequisites")
    completed = listed("Students", "Completed")
    groups = {r[0]: set(map(loose, names_of("Students", r, "group"))) for r in tables["Students"].rows}
    courses = {r[0]: set(map(loose, names_of("Sections", r, "course"))) for r in tables["Sections"].rows}
    return lambda student, section: (
        (not admits[section] or not admits[section].isdisjoint(groups[student]))
        and needs[section] <= completed[student]
        and courses[section].isdisjoint(completed[student])
    )


def _positions(tables: Tables, sheet: str) -> dict[str, dict[str, int]]:
    """Each row of Bids or Fixed, by student and section. IDs are spelt as their own sheets spell them."""
    students, sections = Names(ids(tables, "Students")), Names(ids(tables, "Sections"))
    index: dict[str, dict[str, int]] = {student: {} for student in students.exact}
    for position, row in enumerate(tables[sheet].rows):
        student = row[STUDENT] if row[STUDENT] in index else students.find(row[STUDENT])
        section = row[SECTION] if row[SECTION] in sections.exact else sections.find(row[SECTION])
        if student and section:
            index[student][section] = position
    return index


@lru_cache(maxsize=4096)
def _weight(text: str) -> float:
    """Only for shading and counting: anything unreadable is 0 here, and an error in the list of problems."""
    try:
        weight = float(parse_number(text))
    except CellError:
        return 0
    return weight if 0 < weight < math.inf else 0

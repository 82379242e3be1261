"""The order of the lottery, in which a late student has a place too."""

from collections.abc import Iterable

from aceei_desktop.market import lottery
from aceei_desktop.market.model import Student
from aceei_desktop.timetable.model import Timetable


def luckiest_first(timetable: Timetable, students: Iterable[Student]) -> list[str]:
    """A late student draws as they would have in the run, from its seed and their ID."""
    allocation = timetable.allocation
    settings = allocation.settings
    assert settings.seed is not None
    seed = settings.seed

    def luck(student: Student) -> tuple[int, int]:
        draw = lottery.draw(seed, student.id)
        if student.id in allocation.students:
            return allocation.students[student.id].initial_budget, draw
        bounds = lottery.budget_bounds(timetable.solved_market.base_budget(student), settings)
        return bounds.initial_budget(draw), draw

    return [student.id for student in sorted(students, key=luck, reverse=True)]

"""The whole school's result, by group."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass

from aceei_desktop.analysis.explain.shortage import CAUSES, Cause, Shortage, short_students
from aceei_desktop.analysis.figures import MEASURES, STUDENTS, GroupFigures, Measure, figures_by_group
from aceei_desktop.market.wording import group_name
from aceei_desktop.support.jobs import Job
from aceei_desktop.timetable.model import Timetable

_ALWAYS_SHOWN: tuple[Cause, ...] = ("too few bids", "clashes", "prices")


@dataclass(frozen=True)
class SchoolFigures:
    """`groups` starts with the whole school. `causes` counts its short students by (group name, cause)."""

    groups: tuple[GroupFigures, ...]
    shortages: tuple[Shortage, ...]
    causes: Mapping[tuple[str, Cause], int]

    def short_because(self, group: GroupFigures, cause: Cause) -> int:
        if group is self.groups[0]:
            return sum(shortage.cause == cause for shortage in self.shortages)
        return self.causes.get((group.name, cause), 0)

    def shown_causes(self) -> list[Cause]:
        return [
            cause for cause in CAUSES if cause in _ALWAYS_SHOWN or self.short_because(self.groups[0], cause)
        ]

    def measures(self) -> list[Measure]:
        def of_cause(cause: Cause) -> Measure:
            meaning = "Students with nothing or below their minimum, for this reason."
            return Measure(f"Short: {cause}", lambda group: self.short_because(group, cause), 0, meaning)

        # Plain counts come first, and the paper's measures last.
        counts = (*MEASURES[1:4], *map(of_cause, self.shown_causes()), *MEASURES[4:7])
        return [STUDENTS, *counts, MEASURES[0], *MEASURES[7:]]


def school_figures(timetable: Timetable, job: Job | None = None) -> SchoolFigures:
    shortages = tuple(short_students(timetable, job))
    causes = Counter((group_name(timetable.market.student(s.student).group), s.cause) for s in shortages)
    groups = figures_by_group(timetable.market, timetable.schedules, job, cancelled=timetable.cancelled)
    return SchoolFigures(tuple(groups), shortages, causes)

"""A workbook for each instructor whose rosters have changed, with only those rosters."""

from collections import defaultdict
from pathlib import Path

from aceei_desktop.files.outputs import file_names, new_folder
from aceei_desktop.files.xlsx import Worksheet, write_xlsx
from aceei_desktop.handouts.cells import marked, text_columns, when, who, without_blank_columns
from aceei_desktop.handouts.faculty_packs import NO_INSTRUCTOR
from aceei_desktop.handouts.notices.words import alterations, period_covered
from aceei_desktop.market.wording import counted
from aceei_desktop.support.jobs import Job
from aceei_desktop.timetable.amending.since import Difference


def changed_sections_by_instructor(difference: Difference) -> dict[str, list[str]]:
    """One who has handed a section over is told too."""
    taught = defaultdict(list)
    for section_id in difference.sections:
        markets = (each.market for each in (difference.later, difference.earlier))
        sections = [market.section(section_id) for market in markets if section_id in market.section_index]
        names = [*(sections[0].instructors or [NO_INSTRUCTOR]), *sections[-1].instructors]
        for name in dict.fromkeys(names):
            taught[name].append(section_id)
    return dict(sorted(taught.items()))


def write_changed_rosters(difference: Difference, folder: Path, job: Job) -> None:
    taught = changed_sections_by_instructor(difference)
    with new_folder(folder) as scratch:
        for done, (instructor, name) in enumerate(zip(taught, file_names(taught), strict=True)):
            job.advance(done, len(taught))
            write_xlsx(
                [_roster(difference, section_id) for section_id in taught[instructor]],
                scratch / f"{name}.xlsx",
            )
        job.check()


def _roster(difference: Difference, section_id: str) -> Worksheet:
    section = difference.section(section_id)
    old, new = (set(each.rosters.get(section_id, ())) for each in (difference.earlier, difference.later))
    students = sorted(
        map(difference.student, old | new), key=lambda s: (s.id not in new, s.name.casefold(), s.id)
    )
    columns, rows = without_blank_columns(
        text_columns("Student", "Name", "Group", "Change"),
        [[*who(s), marked("added" * (s.id not in old) + "dropped" * (s.id not in new))] for s in students],
        optional=("Name", "Group"),
    )
    facts = [when(section), section.room and f"room {section.room}", counted(len(new), "student")]
    is_running = section_id in difference.later.rosters
    title = [
        f"{section.id} {section.title}".strip(),
        "; ".join(filter(None, facts)) if is_running else "This section is cancelled.",
        f"{len(new - old):,} added and {len(old - new):,} dropped {period_covered(difference)}.",
        *alterations(difference, section_id),
    ]
    return Worksheet(f"Roster {section.id}", columns, rows, title)

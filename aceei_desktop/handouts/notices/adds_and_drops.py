"""One line for each seat dropped or added, for a records system to load."""

from pathlib import Path

from aceei_desktop.handouts.enrolment_csv import write_csv
from aceei_desktop.support.jobs import Job
from aceei_desktop.timetable.amending.since import Difference


def write_adds_and_drops(difference: Difference, path: Path, job: Job) -> None:
    """All drops come first, so that a system that loads it line by line never sees a room overfull."""
    students = difference.students.items()
    rows = [[student_id, section, "drop"] for student_id, each in students for section in each.dropped]
    rows += [[student_id, section, "add"] for student_id, each in students for section in each.added]
    write_csv([["Student", "Section", "Action"], *rows], path, job)

"""Every export of what has changed, once, for the dialog and for `aceei amend`."""

from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from aceei_desktop.support.jobs import Job
from aceei_desktop.timetable.amending.since import Difference


class ChangeExport(NamedTuple):
    """`name` is that of the file to suggest or, with no suffix, of the folder to make."""

    flag: str
    description: str
    name: str
    write: Callable[[Difference, Path, Job], None]
    needs_qt: bool = False


# Each imports late: an amendment that exports nothing should wait for neither Qt nor openpyxl.
def _notices(difference: Difference, path: Path, job: Job) -> None:
    from aceei_desktop.handouts.notices.notice_pdf import write_notices

    write_notices(difference, path, job)


def _notice_files(difference: Difference, folder: Path, job: Job) -> None:
    from aceei_desktop.handouts.notices.notice_pdf import write_notice_files

    write_notice_files(difference, folder, job)


def _rosters(difference: Difference, folder: Path, job: Job) -> None:
    from aceei_desktop.handouts.notices.rosters import write_changed_rosters

    write_changed_rosters(difference, folder, job)


def _adds_and_drops(difference: Difference, path: Path, job: Job) -> None:
    from aceei_desktop.handouts.notices.adds_and_drops import write_adds_and_drops

    write_adds_and_drops(difference, path, job)


CHANGE_EXPORTS = (
    ChangeExport("notices", "Notices for the students concerned, to print", "Notices.pdf", _notices, True),
    ChangeExport("notice-files", "The same notices, a PDF each, to send", "Notices", _notice_files, True),
    ChangeExport("rosters", "Changed rosters, a workbook for each instructor", "Rosters", _rosters),
    ChangeExport("csv", "Adds and drops, for the records system", "Adds and drops.csv", _adds_and_drops),
)

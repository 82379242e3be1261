"""A notice for each student whose schedule has changed: what changed, and then the whole new schedule."""

from collections.abc import Callable
from pathlib import Path

from aceei_desktop.handouts.notices.words import notice_lines, period_covered, students_to_tell
from aceei_desktop.handouts.pdf import rich_text
from aceei_desktop.handouts.pdf.pages import Handout, write_pdf, write_pdf_each
from aceei_desktop.handouts.pdf.plain_pdf import PlainLayout
from aceei_desktop.support.jobs import Job
from aceei_desktop.timetable.amending.since import Difference


def write_notices(difference: Difference, path: Path, job: Job) -> None:
    if_none = f"No student's schedule has changed {period_covered(difference)}."
    write_pdf("Notices", students_to_tell(difference), _notices(difference), path, job, if_none)


def write_notice_files(difference: Difference, folder: Path, job: Job) -> None:
    write_pdf_each(students_to_tell(difference), _notices(difference), folder, job)


def _notices(difference: Difference) -> Callable[[str], Handout]:
    layout = PlainLayout(difference.later)

    def notice(student_id: str) -> Handout:
        page = layout.page(student_id)
        if student_id not in difference.earlier.schedules:
            return page
        news = rich_text.paragraph(f"What has changed {period_covered(difference)}:", bold=True)
        news += "".join(map(rich_text.paragraph, notice_lines(difference, student_id)))
        return page._replace(
            opening=page.opening + news + rich_text.paragraph("Your schedule now:", bold=True)
        )

    return notice

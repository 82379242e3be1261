"""The exports that the dialog offers."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from aceei_desktop.analysis.audit import AuditReport, audit
from aceei_desktop.files.project import Run
from aceei_desktop.files.result_json import write_result
from aceei_desktop.handouts.enrolment_csv import altered_ids_note, write_enrolment_csv
from aceei_desktop.handouts.faculty_packs import write_faculty_packs
from aceei_desktop.handouts.pdf.schedule_pdf import write_schedule_files, write_schedules
from aceei_desktop.handouts.price_list import write_price_list
from aceei_desktop.handouts.results_workbook import write_results
from aceei_desktop.handouts.seats import exportable
from aceei_desktop.support.errors import InputError
from aceei_desktop.support.jobs import Job
from aceei_desktop.timetable.model import Timetable

# Each returns what the user should be told, if anything. With no report, the run is audited first.
Writer = Callable[[Run, AuditReport | None, Path, Job], str]


@dataclass(frozen=True)
class Export:
    """`name` is that of the file to suggest or, with no suffix, of the folder to make."""

    title: str
    description: str
    name: str
    write: Writer


def _workbook(run: Run, report: AuditReport | None, path: Path, job: Job) -> str:
    report = report or audit(run.market, run.allocation, job)
    write_results(run.timetable, report, path, job, version=run.version)
    return ""


def _result_file(run: Run, _: AuditReport | None, path: Path, __: Job) -> str:
    write_result(run.market, run.allocation, path, run.changes, version=run.version)
    return ""


def _handout(
    write: Callable[[Timetable, Path, Job], None], note: Callable[[Timetable], str] = lambda _: ""
) -> Writer:
    """These do not show the audit, so a result that failed it must not leave the office in one."""

    def write_if_sound(run: Run, report: AuditReport | None, path: Path, job: Job) -> str:
        report = report or audit(run.market, run.allocation, job)
        if not report.passed:
            raise InputError(f"This cannot be handed out. {report.summary} The results workbook lists them.")
        timetable = exportable(run.timetable)
        write(timetable, path, job)
        return note(timetable)

    return write_if_sound


EXPORTS = (
    Export(
        "Results &workbook",
        "For your office: summary and audit, schedules, enrolments, prices, and who is short.",
        "Results.xlsx",
        _workbook,
    ),
    Export(
        "&Faculty packs",
        "A workbook for each instructor: rosters, and a sheet to send back. No bids or budgets.",
        "Faculty packs",
        _handout(write_faculty_packs),
    ),
    Export(
        "Student &schedules, a PDF each",
        "To send: the student's timetable, and why they missed each section that they wanted.",
        "Student schedules",
        _handout(write_schedule_files),
    ),
    Export(
        "Student schedules, &one PDF",
        "To print: the same pages in one file.",
        "Schedules.pdf",
        _handout(write_schedules),
    ),
    Export(
        "Enrolments as &CSV",
        "For the records system: a line for each student and section.",
        "Enrolments.csv",
        _handout(write_enrolment_csv, altered_ids_note),
    ),
    Export(
        "&Price list",
        "To publish: each section's price and fill. It names no student.",
        "Prices.xlsx",
        _handout(write_price_list),
    ),
    Export(
        "&Record of the run",
        "For an auditor: the result, seed, settings and market fingerprint, which aceei audit verifies.",
        "Result.json",
        _result_file,
    ),
)

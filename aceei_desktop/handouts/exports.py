"""Every export, once, for the dialog and for `aceei export`."""

from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path

from aceei_desktop.analysis.audit import AuditReport
from aceei_desktop.files.result_json import write_result
from aceei_desktop.handouts import calendars
from aceei_desktop.handouts.class_lists import write_class_lists
from aceei_desktop.handouts.enrolment_csv import altered_ids_note, write_enrolment_csv
from aceei_desktop.handouts.faculty_packs import write_faculty_packs
from aceei_desktop.handouts.mail_merge import write_mail_merge
from aceei_desktop.handouts.price_list import write_price_list
from aceei_desktop.handouts.results_workbook import write_results
from aceei_desktop.handouts.seats import exportable
from aceei_desktop.support.errors import InputError
from aceei_desktop.support.jobs import Job
from aceei_desktop.support.version import VERSION
from aceei_desktop.timetable.model import Timetable


@dataclass(frozen=True)
class Source:
    """What exports are made from. `version` is that of the program that solved it."""

    timetable: Timetable
    report: AuditReport
    version: str = VERSION
    term_dates: calendars.TermDates = field(default_factory=dict)


Writer = Callable[[Source, Path, Job], None]


@dataclass(frozen=True)
class Export:
    """`name` is that of the file to suggest or, with no suffix, of the folder to make.

    `why_not` says why a timetable has no such export, and `note` what to tell whoever wrote it.
    """

    flag: str
    title: str
    description: str
    name: str
    writer: Writer
    needs_qt: bool = False
    why_not: Callable[[Timetable], str] = lambda _: ""
    note: Callable[[Timetable], str] = lambda _: ""

    @property
    def suffix(self) -> str:
        return Path(self.name).suffix

    def write(self, source: Source, path: Path, job: Job) -> str:
        self.writer(source, path, job)
        return self.note(source.timetable)


def _sound(source: Source) -> Timetable:
    """A handout does not show the audit, so a result that failed it must not leave the office in one."""
    if not source.report.passed:
        raise InputError(
            f"This cannot be handed out. {source.report.summary} The results workbook lists them."
        )
    return exportable(source.timetable)


def _handout(write: Callable[[Timetable, Path, Job], None]) -> Writer:
    return lambda source, path, job: write(_sound(source), path, job)


def _printed(flag: str, title: str, description: str, name: str) -> Export:
    def write(timetable: Timetable, path: Path, job: Job) -> None:
        from aceei_desktop.handouts.pdf.writers import WRITERS  # The other exports need no Qt.

        WRITERS[flag](timetable, path, job)

    return Export(flag, title, description, name, _handout(write), needs_qt=True)


CALENDARS = Export(
    "calendars",
    "Calendars",
    "An .ics file for each student, for a phone or a mail program.",
    "Calendars",
    lambda source, path, job: calendars.write_calendars(_sound(source), path, job, source.term_dates),
    why_not=calendars.why_no_calendars,
    note=calendars.left_out_note,
)

EXPORTS_BY_READER = {
    "For students": (
        _printed(
            "plain",
            "Schedules, a page each",
            "To print, class by class: what, when, where, with whom, and which choice it was. No budgets.",
            "Schedules.pdf",
        ),
        _printed(
            "slips",
            "Schedules, as slips",
            "The plain schedules, several to a page, to cut apart. Each class starts a page.",
            "Schedule slips.pdf",
        ),
        _printed(
            "plain-files",
            "Schedules, a PDF each",
            "The plain schedules, to send. Each file is named by the student's ID.",
            "Schedules",
        ),
        _printed(
            "schedules",
            "Full explanations, one PDF",
            "To print: each schedule with its budget and prices, and why the student missed what they did.",
            "Explanations.pdf",
        ),
        _printed(
            "students",
            "Full explanations, a PDF each",
            "The full explanations, to send. Each file is named by the student's ID.",
            "Explanations",
        ),
        CALENDARS,
        Export(
            "mail-merge",
            "Mail merge",
            "A workbook with one row a student, for your own letters.",
            "Mail merge.xlsx",
            _handout(write_mail_merge),
        ),
    ),
    "For teachers": (
        Export(
            "classes",
            "Lists by class",
            "A sheet for each class, or Group, with a row a student and a column a period.",
            "Lists by class.xlsx",
            _handout(write_class_lists),
        ),
        _printed("rosters", "Rosters for the door", "A page of names for each section.", "Rosters.pdf"),
        Export(
            "faculty",
            "Faculty packs",
            "A workbook for each instructor: rosters, and a sheet to send back. No bids or budgets.",
            "Faculty packs",
            _handout(write_faculty_packs),
        ),
    ),
    "For the office": (
        Export(
            "out",
            "Results workbook",
            "The summary and audit, schedules, enrolments, prices, who is short, and every change.",
            "Results.xlsx",
            lambda s, path, job: write_results(s.timetable, s.report, path, job, version=s.version),
        ),
        Export(
            "csv",
            "Enrolments as CSV",
            "A line for each seat, for the records system.",
            "Enrolments.csv",
            _handout(write_enrolment_csv),
            note=altered_ids_note,
        ),
        Export(
            "prices",
            "Price list",
            "To publish: each section's price and fill. It names no student.",
            "Prices.xlsx",
            _handout(write_price_list),
        ),
        Export(
            "json",
            "Record of the run",
            "The result file, with the seed, settings and market fingerprint, which aceei audit verifies.",
            "Result.json",
            lambda source, path, _: write_result(source.timetable, path, version=source.version),
        ),
    ),
}
EXPORTS = tuple(export for exports in EXPORTS_BY_READER.values() for export in exports)

"""The first sheet of the results workbook: the timetable, the record of the run, and the audit."""

from aceei_desktop.analysis.audit import AuditReport
from aceei_desktop.files.xlsx import Cell, Column, Styled, Worksheet
from aceei_desktop.handouts.cells import COUNT, marked
from aceei_desktop.handouts.labels import cautions, ending_sentence
from aceei_desktop.market.fingerprint import fingerprint
from aceei_desktop.timetable.model import Timetable

Rows = list[tuple[str, Cell]]


def summary_sheet(timetable: Timetable, report: AuditReport, version: str) -> Worksheet:
    parts: dict[str, Rows] = {
        "Result": _result(timetable, report),
        "Students and seats": _counts(timetable),
        "Record of the run": _record(timetable, version),
        "Audit, before any change by hand": [(name, verdict) for name, verdict in report.checks],
    }
    rows: list[tuple[Cell, ...]] = []
    for heading, entries in parts.items():
        rows += [(Styled(heading, bold=True, fill="DCE6F1"), Styled(None, fill="DCE6F1")), *entries, ()]
    columns = [Column("", width=50), Column("", width=72)]
    title = ["Course allocation", *cautions(timetable.allocation, timetable.changes)]
    return Worksheet("Summary", columns, rows[:-1], title, filtered=False)


def _result(timetable: Timetable, report: AuditReport) -> Rows:
    allocation = timetable.allocation
    return [
        ("Status", "cleared" if allocation.cleared else marked("not cleared")),
        ("Ending", ending_sentence(allocation)),
        ("Audit", report.summary if report.passed else marked(report.summary)),
        ("Clearing error", _number(round(allocation.clearing_error, 3))),
        ("Changes by hand", _number(len(timetable.changes))),
    ]


def _counts(timetable: Timetable) -> Rows:
    market = timetable.market
    counts = {
        "Students": len(market.students),
        "Students with no section": sum(not held for held in timetable.schedules.values()),
        "Students below their minimum": len(timetable.unmet),
        "Sections": len(market.sections),
        "Sections with a price": sum(price > 0 for price in timetable.allocation.prices.values()),
        "Seats": sum(section.capacity for section in market.sections),
        "Seats taken": sum(timetable.enrolled.values()),
    }
    return [(name, _number(count)) for name, count in counts.items()]


def _record(timetable: Timetable, version: str) -> Rows:
    settings = timetable.allocation.settings
    return [
        ("Market fingerprint", fingerprint(timetable.market)),
        ("Seed", str(settings.seed)),  # A spreadsheet would round a long one.
        ("Algorithm", settings.algorithm),
        ("Fairness rule (envy)", settings.envy),
        ("Budget spread (beta)", _number(settings.beta)),
        ("Time limit (seconds)", _number(settings.time_limit)),
        ("Price step (delta)", _number(settings.step)),
        ("Backfill", "yes" if settings.backfill else "no"),
        ("Version", version),
    ]


def _number(value: float) -> Cell:
    """This format pads with spaces, which sets the number on the left, in line with the words."""
    return Styled(value, f"{COUNT}* " if value == int(value) else "0.0########* ")

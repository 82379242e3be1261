"""The first sheet of the results workbook: the outcome, the record of the run, and the audit."""

from aceei_desktop.analysis.audit import AuditReport
from aceei_desktop.analysis.outcome import Outcome
from aceei_desktop.files.reports.cells import COUNT, marked
from aceei_desktop.files.reports.labels import cautions, ending_sentence
from aceei_desktop.files.xlsx import Cell, Column, Styled, Worksheet
from aceei_desktop.market.fingerprint import fingerprint

Rows = list[tuple[str, Cell]]


def summary_sheet(outcome: Outcome, report: AuditReport, version: str) -> Worksheet:
    parts: dict[str, Rows] = {
        "Result": _result(outcome, report),
        "Students and seats": _counts(outcome),
        "Record of the run": _record(outcome, version),
        "Audit, before any change by hand": [(name, verdict) for name, verdict in report.checks],
    }
    rows: list[tuple[Cell, ...]] = []
    for heading, entries in parts.items():
        rows += [(Styled(heading, bold=True, fill="DCE6F1"), Styled(None, fill="DCE6F1")), *entries, ()]
    columns = [Column("", width=50), Column("", width=72)]
    title = ["Course allocation", *cautions(outcome.allocation, outcome.changes)]
    return Worksheet("Summary", columns, rows[:-1], title, filtered=False)


def _result(outcome: Outcome, report: AuditReport) -> Rows:
    allocation = outcome.allocation
    return [
        ("Status", "cleared" if allocation.cleared else marked("not cleared")),
        ("Ending", ending_sentence(allocation)),
        ("Audit", report.summary if report.passed else marked(report.summary)),
        ("Clearing error", _number(round(allocation.clearing_error, 3))),
        ("Changes by hand", _number(len(outcome.changes))),
    ]


def _counts(outcome: Outcome) -> Rows:
    market = outcome.market
    counts = {
        "Students": len(market.students),
        "Students with no section": sum(not held for held in outcome.schedules.values()),
        "Students below their minimum": len(outcome.unmet),
        "Sections": len(market.sections),
        "Sections with a price": sum(price > 0 for price in outcome.allocation.prices.values()),
        "Seats": sum(section.capacity for section in market.sections),
        "Seats taken": sum(outcome.enrolled.values()),
    }
    return [(name, _number(count)) for name, count in counts.items()]


def _record(outcome: Outcome, version: str) -> Rows:
    settings = outcome.allocation.settings
    return [
        ("Market fingerprint", fingerprint(outcome.market)),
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

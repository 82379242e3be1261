"""The first sheet of the results workbook: the timetable, the record of the run, and the audit."""

from aceei_desktop.analysis.audit import AuditReport
from aceei_desktop.analysis.explain.overview import remedies
from aceei_desktop.files.xlsx import Cell, Column, Styled, Worksheet
from aceei_desktop.handouts.cells import COUNT, marked
from aceei_desktop.handouts.labels import cautions, ending_sentence, finishing_changes
from aceei_desktop.handouts.seats import SOURCES
from aceei_desktop.market.cells import format_list
from aceei_desktop.market.fingerprint import fingerprint
from aceei_desktop.timetable.model import Timetable
from aceei_desktop.timetable.policy import Finishing

Rows = list[tuple[str, Cell]]


def summary_sheet(timetable: Timetable, report: AuditReport, version: str, choices: str) -> Worksheet:
    parts: dict[str, Rows] = {
        "Result": [("Choices", choices), *_result(timetable, report)],
        "Students and seats": _counts(timetable),
        "Steps beyond the equilibrium": _finishing(timetable, report),
        "Record of the run": _record(timetable, version),
        "Checks of the audit": [(name, verdict) for name, verdict in report.checks],
    }
    rows: list[tuple[Cell, ...]] = []
    for heading, entries in parts.items():
        if entries:
            rows += [(Styled(heading, bold=True, fill="DCE6F1"), Styled(None, fill="DCE6F1")), *entries, ()]
    columns = [Column("", width=50), Column("", width=72)]
    title = ["Course allocation", *cautions(timetable)]
    return Worksheet("Summary", columns, rows[:-1], title, filtered=False)


def _result(timetable: Timetable, report: AuditReport) -> Rows:
    allocation = timetable.allocation
    return [
        ("Status", "cleared" if allocation.cleared else marked("not cleared")),
        ("Ending", ending_sentence(allocation)),
        ("Audit", report.summary if report.passed else marked(report.summary)),
        ("Clearing error", _number(round(allocation.clearing_error, 3))),
        ("Changes by hand", _number(sum(change.step == "hand" for change in timetable.changes))),
    ]


def _counts(timetable: Timetable) -> Rows:
    market = timetable.market
    counts = {
        "Students": len(market.students),
        "Students with no section": sum(not held for held in timetable.schedules.values()),
        "Students below their minimum": len(timetable.unmet),
        "Sections": len(market.sections),
        "Sections with a price": sum(price > 0 for price in timetable.allocation.prices.values()),
        "Seats": sum(s.capacity for s in market.sections if s.id not in timetable.cancelled),
        "Seats taken": sum(timetable.enrolled.values()),
    }
    if any(section.min_students for section in market.sections):
        counts["Sections cancelled"] = len(timetable.cancelled)
        counts["Sections that run below their minimum"] = len(timetable.below_minimum)
    if timetable.amendments:
        counts["Amendments"] = len(timetable.amendments)
        counts["Requests on the waitlist"] = len(timetable.waitlist)
        counts["Added chairs"] = sum(timetable.chairs.values())
    return [(name, _number(count)) for name, count in counts.items()]


def _finishing(timetable: Timetable, report: AuditReport) -> Rows:
    """The steps that the school chose, what they did, and the guarantees that they give up."""
    finishing, notes, changes = timetable.finishing, timetable.notes, finishing_changes(timetable)
    rows: Rows = []
    if finishing != Finishing():
        rows += [
            ("Placement", finishing.place),
            ("Fallback", _yes_or_no(finishing.fallback)),
            ("Balance", _yes_or_no(finishing.balance)),
            ("Release empty reserved seats", _yes_or_no(finishing.release_reserved)),
            ("Sections that must run", format_list(finishing.must_run) or "none"),
            (
                "Choices asked for",
                _number(finishing.choices_asked) if finishing.choices_asked else "not given",
            ),
        ]
    for step in dict.fromkeys(change.step for change in changes):
        moved = {move.student for change in changes if change.step == step for move in change.moves}
        rows.append((f"Students changed by {SOURCES[step]}", _number(len(moved))))
    rows += [("Given up", marked(sentence)) for sentence in report.given_up]
    rows += [("Not proved to be the best possible", sentence) for sentence in notes.unproved]
    rows += [("To place those still short", sentence) for sentence in remedies(timetable)]
    return rows


def _yes_or_no(answer: bool) -> str:
    return "yes" if answer else "no"


def _record(timetable: Timetable, version: str) -> Rows:
    settings = timetable.allocation.settings
    return [
        ("Market fingerprint", fingerprint(timetable.solved_market)),
        *[
            ("Market fingerprint, as amended", fingerprint(timetable.market))
            for _ in timetable.amendments[-1:]
        ],
        ("Seed", str(settings.seed)),  # A spreadsheet would round a long one.
        ("Algorithm", settings.algorithm),
        ("Fairness rule (envy)", settings.envy),
        ("Budget spread (beta)", _number(settings.beta)),
        ("Time limit (seconds)", _number(settings.time_limit)),
        ("Price step (delta)", _number(settings.step)),
        ("Backfill", _yes_or_no(settings.backfill)),
        ("Version", version or "another program"),
    ]


def _number(value: float) -> Cell:
    """This format pads with spaces, which sets the number on the left, in line with the words."""
    return Styled(value, f"{COUNT}* " if value == int(value) else "0.0########* ")

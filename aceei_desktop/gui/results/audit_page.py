"""What the audit checked, and each thing that it found."""

from PySide6.QtWidgets import QWidget

from aceei_desktop.analysis.audit import AuditReport
from aceei_desktop.analysis.listing import Listing
from aceei_desktop.gui.results.parts import ListingTable, column
from aceei_desktop.gui.widgets.text import PlainLabel

_AS_SOLVED = (
    " The checks of prices, budgets and envy are of the allocation as it was solved."
    " Summary lists what was given up after that."
)


class AuditPage(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.summary = PlainLabel()
        self.checks, self.findings = ListingTable("Checks", sortable=False), ListingTable("Findings")
        self.checks.widest_column, self.findings.widest_column = 500, 2000
        column(self.summary, self.checks, self.findings, on=self, margin=6)

    def show_report(self, report: AuditReport | None) -> None:
        said = (
            report.summary + _AS_SOLVED * bool(report.given_up) if report else "The audit has not finished."
        )
        self.summary.setText(said)
        self.checks.show_listing(Listing("Checks", ("Check", "Result"), report.checks if report else ()))
        found = report.findings if report else ()
        rows = [(effect, one.kind.capitalize(), one.message) for effect, one in found]
        self.findings.show_listing(Listing("Findings", ("Audit", "Kind", "Finding"), rows))
        self.findings.setVisible(bool(rows))

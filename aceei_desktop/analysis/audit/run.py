"""Runs every check, and sorts the findings by whether the result's label admits them."""

from dataclasses import replace

from aceei_desktop.analysis.audit.ledger import check_budgets, check_names, check_sections
from aceei_desktop.analysis.audit.preferences import StudentChecks
from aceei_desktop.analysis.audit.report import CHECKS, AuditReport, Kind
from aceei_desktop.analysis.audit.seats import check_final_seats
from aceei_desktop.market.allocation import Allocation, Placement
from aceei_desktop.market.model import Market, Student
from aceei_desktop.market.sections import Section
from aceei_desktop.market.settings import Settings
from aceei_desktop.support.jobs import Job
from aceei_desktop.timetable.model import Timetable

_ORDER = [kind for kinds in CHECKS.values() for kind in kinds]


def audit(
    market: Market, allocation: Allocation, job: Job | None = None, *, redraw: bool = False
) -> AuditReport:
    """Check an allocation against its market. `redraw` also checks initial budgets against the seed."""
    market = market.without(allocation.cancelled)
    priced = {name: p for name, p in allocation.prices.items() if p or name not in allocation.cancelled}
    allocation = replace(allocation, prices=priced)
    found = [
        *check_names(market, allocation),
        *check_sections(market, allocation),
        *check_budgets(market, allocation, redraw),
        *StudentChecks(market, allocation).violations(job or Job()),
    ]
    found.sort(key=lambda violation: (_ORDER.index(violation.kind), violation.students[:1]))

    backfilled = allocation.settings.backfill and not allocation.cleared
    admitted: list[Kind] = [] if allocation.cleared else ["empty priced seats", "not optimal", "envy"]
    if backfilled:
        admitted.append("unaffordable")
    unchecked: list[Kind] = [] if redraw else ["lottery"]
    if allocation.settings.envy == "none":
        unchecked.append("envy")
    return AuditReport(
        violations=tuple(violation for violation in found if violation.kind not in admitted),
        shortfalls=tuple(violation for violation in found if violation.kind in admitted),
        cleared=allocation.cleared,
        backfilled=backfilled,
        unchecked=tuple(unchecked),
    )


def audit_timetable(timetable: Timetable, job: Job | None = None, *, redraw: bool = False) -> AuditReport:
    """Check the equilibrium, and the seats as they stand after every change."""
    report = audit(timetable.market, timetable.allocation, job, redraw=redraw)
    if not timetable.changes or not report.passed:
        return report
    by_hand = any(change.step == "hand" for change in timetable.changes)
    found = check_final_seats(timetable.market, timetable.schedules)
    faults = tuple(f for f in found if not by_hand or f.kind in ("overfilled", "clash"))
    return replace(report, violations=faults, has_changes=True)


def compile_kernels() -> None:
    """Do the one-off compilation now, or load its result, by auditing a market of one student."""
    allocation = Allocation(
        settings=Settings(seed=0),
        prices={"A": 0},
        students={"S": Placement(0, 0, ())},
        ending="stopped",
        clearing_error=0.0,
        solve_seconds=0.0,
    )
    audit(Market((Section("A", 1),), (Student("S", bids={"A": 1}),)), allocation)

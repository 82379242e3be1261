"""Runs every check, and sorts the findings by whether the result's label admits them."""

from dataclasses import replace

from aceei_desktop.analysis.audit import ledger
from aceei_desktop.analysis.audit.finishing import steps_asked
from aceei_desktop.analysis.audit.given_up import guarantees_given_up
from aceei_desktop.analysis.audit.history import History
from aceei_desktop.analysis.audit.preferences import StudentChecks
from aceei_desktop.analysis.audit.report import CHECKS, AuditReport, Kind
from aceei_desktop.market.allocation import Allocation, Placement
from aceei_desktop.market.model import Market, Student
from aceei_desktop.market.sections import Section
from aceei_desktop.market.settings import Settings
from aceei_desktop.support.jobs import Job
from aceei_desktop.timetable.model import Timetable

_ORDER = [kind for kinds in CHECKS.values() for kind in kinds]
_OF_ANOTHER_MARKET = ("unknown student", "missing student", "unknown section", "missing section", "cancel")


def audit(
    market: Market, allocation: Allocation, job: Job | None = None, *, redraw: bool = False
) -> AuditReport:
    """Check an allocation against its market. `redraw` also checks initial budgets against the seed."""
    running = market.without(allocation.cancelled)
    found = [
        *ledger.check_names(running, allocation),
        *ledger.check_cancelled(market, allocation),
        *ledger.check_sections(running, allocation),
        *ledger.check_quotas(running, allocation),
        *ledger.check_budgets(running, allocation, redraw),
        *StudentChecks(running, allocation).violations(job or Job()),
    ]
    found.sort(key=lambda violation: (_ORDER.index(violation.kind), violation.students[:1]))

    backfilled = allocation.settings.backfill and not allocation.cleared
    admitted: list[Kind] = ["empty priced seats", "unused priced quota", "not optimal", "envy"]
    if backfilled:
        admitted.append("unaffordable")
    if allocation.cleared:
        admitted.clear()
    unchecked: list[Kind] = [] if redraw else ["lottery"]
    if allocation.settings.envy == "none":
        unchecked.append("envy")
    further: list[Kind] = ["over quota", "unused priced quota"] if market.quotas else []
    if allocation.cancelled:
        further.append("cancel")
    return AuditReport(
        violations=tuple(violation for violation in found if violation.kind not in admitted),
        shortfalls=tuple(violation for violation in found if violation.kind in admitted),
        cleared=allocation.cleared,
        backfilled=backfilled,
        unchecked=tuple(unchecked),
        further=tuple(further),
    )


def audit_timetable(
    timetable: Timetable, job: Job | None = None, *, redraw: bool = False, earlier: AuditReport | None = None
) -> AuditReport:
    """Check the equilibrium, then every change in its turn.

    `earlier` is a report on the very same allocation, and spares checking the equilibrium again.
    """
    market, allocation = timetable.solved_market, timetable.allocation
    base = (earlier.of_allocation or earlier) if earlier else audit(market, allocation, job, redraw=redraw)
    if any(violation.kind in _OF_ANOTHER_MARKET for violation in base.violations):
        return base
    further = [*base.further, *steps_asked(timetable)]
    if not (timetable.changes or timetable.amendments or timetable.notes.kept or further):
        return base

    history = History(timetable, market.without(allocation.cancelled), job or Job())
    found = tuple(history.violations())
    steps = {change.step for change in timetable.changes}
    if "outside" in steps:
        further = [*base.further, "finishing"] if steps_asked(timetable) else [*base.further]
    elif "rescue" in further and "rescue" not in steps:
        further.remove("rescue")
    applying: tuple[tuple[Kind, object], ...] = (
        ("cancel", timetable.notes.kept or "rescue" in steps),
        *((kind, steps) for kind in ("impossible change", "overfilled", "clash")),
        ("edit", any(amendment.edit for amendment in timetable.amendments)),
        ("request", any(amendment.answers for amendment in timetable.amendments)),
    )
    return replace(
        base,
        violations=base.violations + found,
        further=(*further, *(kind for kind, applies in applying if applies)),
        overruled=tuple(history.overruled()) if base.passed and not found else (),
        given_up=tuple(guarantees_given_up(timetable)) if history.is_whole else (),
        of_allocation=base,
    )


def compile_kernels() -> None:
    """Do the one-off compilation now, or load its result, by auditing a student whose labs clash."""
    sections = [Section(lecture, 1, take_with=(f"{lecture} lab",)) for lecture in "AB"]
    sections += (
        Section(f"{lecture}{at}", 1, f"{lecture} lab", periods=(str(at),))
        for lecture in "AB"
        for at in range(40)
    )
    allocation = Allocation(
        settings=Settings(seed=0),
        prices={section.id: 0 for section in sections},
        students={"S": Placement(0, 0, ())},
        ending="stopped",
        clearing_error=0.0,
        solve_seconds=0.0,
    )
    audit(Market(tuple(sections), (Student("S", bids={"A": 1, "B": 1}),)), allocation)

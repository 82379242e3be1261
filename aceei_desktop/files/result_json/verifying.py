"""Auditing a result file: its allocation, and everything else that it says."""

import json
import math
from collections.abc import Iterator
from dataclasses import dataclass

from aceei_desktop.analysis.audit import AuditReport, audit_timetable
from aceei_desktop.analysis.audit.ledger import check_names
from aceei_desktop.files.result_json.result import Result
from aceei_desktop.files.result_json.writing import quotas_used
from aceei_desktop.market import schedules
from aceei_desktop.market.allocation import Allocation
from aceei_desktop.market.fingerprint import fingerprint
from aceei_desktop.market.model import Market
from aceei_desktop.market.units import WEIGHT_SCALE
from aceei_desktop.support.errors import InputError
from aceei_desktop.timetable.changes import schedules_after
from aceei_desktop.timetable.model import Timetable
from aceei_desktop.timetable.seating import Seating


@dataclass(frozen=True)
class Verification:
    """`file_checks` maps each further check to its faults, or to None where there is nothing to check."""

    timetable: Timetable
    report: AuditReport
    file_checks: dict[str, list[str] | None]

    @property
    def faults(self) -> list[str]:
        in_file = (fault for faults in self.file_checks.values() for fault in faults or ())
        return [*in_file, *map(str, self.report.violations)]


def verify(market: Market, result: Result) -> Verification:
    """Another program may draw budgets in its own way, so they are redrawn only under our record."""
    timetable = result.timetable(market)
    report = audit_timetable(timetable, redraw=bool(result.version))
    return Verification(timetable, report, _file_checks(timetable, result))


def file_faults(timetable: Timetable, result: Result) -> list[str]:
    """All that `verify` finds without the audit itself. It is for a result that will be audited later."""
    in_file = (fault for faults in _file_checks(timetable, result).values() for fault in faults or ())
    return [*in_file, *map(str, check_names(timetable.solved_market, result.allocation))]


def _file_checks(timetable: Timetable, result: Result) -> dict[str, list[str] | None]:
    solved = timetable.solved_market
    by_hand = " by hand" * all(change.step == "hand" for change in result.changes)
    return {
        "The record of the run is of this market": list(_record(timetable, result))
        if result.record
        else None,
        "The stated figures are true": [
            *_section_figures(solved, result),
            *_student_figures(solved, result),
            *_final_schedules(timetable, result),
        ],
        f"The changes{by_hand} can be made": list(_changes(timetable, by_hand)) if result.changes else None,
    }


def _record(timetable: Timetable, result: Result) -> Iterator[str]:
    record = result.record
    assert record
    recorded = record.amended_fingerprint or record.fingerprint
    if recorded != (actual := fingerprint(timetable.market)):
        cause = "It is another market, or was edited after the run."
        if record.amended_fingerprint:
            cause = "An amended result goes with the market as it was edited for its last amendment."
        yield f"fingerprint: The result is of market {recorded[:16]}, but this one is {actual[:16]}. {cause}"
    elif record.amended_fingerprint and record.fingerprint != fingerprint(timetable.solved_market):
        yield "fingerprint: Undoing the amendments does not give the market that was solved."
    if record.ending != result.allocation.ending:
        status = "cleared" if result.allocation.cleared else "not_cleared"
        yield f'status: The file says {status}, but its record says that the run ended "{record.ending}".'


def _section_figures(market: Market, result: Result) -> Iterator[str]:
    allocation = result.allocation
    for name, stated in result.stated.enrolled.items():
        if stated != allocation.enrolled[name]:
            yield _misstated(f"enrolled of {name}", stated, allocation.enrolled[name])
    if market.quotas or result.stated.quotas_used:
        yield from _quota_figures(market, result)
    error = _clearing_error(market, allocation)
    if not math.isclose(allocation.clearing_error, error, rel_tol=1e-4):
        yield _misstated("clearing_error", allocation.clearing_error, error)


def _quota_figures(market: Market, result: Result) -> Iterator[str]:
    """Another program may count the use of reserved seats in its own way."""
    used = quotas_used(market, result.allocation)
    reserved = {quota.name for quota in market.quotas if quota.kind == "reserved"}
    for name, stated in result.stated.quotas_used.items():
        if name not in used:
            yield f"misstated: The file gives a quota {name}, but the market has none of that name."
        elif stated != used[name] and (result.record or name not in reserved):
            yield _misstated(f"used of {name}", stated, used[name])


def _clearing_error(market: Market, allocation: Allocation) -> float:
    """The length of the excess demand, in which a spare seat counts only if it has a price."""
    prices, seating = allocation.prices, Seating(market, schedules_after(allocation), allocation.cancelled)
    excess = [(seating.enrolled[s.id] - s.capacity, prices[s.id]) for s in market.sections if s.id in prices]
    excess += [
        (seating.used[q.name] - q.seats, allocation.quota_prices.get(q.name, 0)) for q in seating.quotas
    ]
    return math.sqrt(sum(seats**2 for seats, price in excess if seats > 0 or price > 0))


def _student_figures(market: Market, result: Result) -> Iterator[str]:
    for student in market.students:
        placement = result.allocation.students.get(student.id)
        if placement is None or not all(held in market.section_index for held in placement.sections):
            continue  # The audit names these.
        met, thousandths = schedules.merit(market, student, placement.sections)
        utility, stated = thousandths / WEIGHT_SCALE, result.stated.utility[student.id]
        if not math.isclose(stated, utility, rel_tol=1e-14, abs_tol=0.1 / WEIGHT_SCALE):
            yield _misstated(f"utility of {student.id}", stated, utility)
        if result.stated.requirements_met[student.id] != met:
            yield _misstated(f"requirements_met of {student.id}", not met, met)


def _final_schedules(timetable: Timetable, result: Result) -> Iterator[str]:
    stated = result.stated.timetable
    if stated is not None:
        for name in {**timetable.schedules, **stated}:
            if stated.get(name) != timetable.schedules.get(name):
                yield _misstated(f"the timetable of {name}", stated.get(name), timetable.schedules.get(name))


def _changes(timetable: Timetable, by_hand: str) -> Iterator[str]:
    try:
        timetable.check()
    except InputError as error:
        yield f"change{by_hand}: {error}"


def _misstated(figure: str, stated: object, actual: object) -> str:
    return f"misstated: The file gives {figure} as {json.dumps(stated)}, but it is {json.dumps(actual)}."

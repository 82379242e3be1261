"""Auditing a result file: its allocation, and everything else that it says."""

import json
import math
from collections.abc import Iterator
from dataclasses import dataclass

from aceei_desktop.analysis.audit import AuditReport, audit
from aceei_desktop.files.result_json.result import Result
from aceei_desktop.market import schedules
from aceei_desktop.market.allocation import Allocation
from aceei_desktop.market.fingerprint import fingerprint
from aceei_desktop.market.model import Market
from aceei_desktop.market.units import WEIGHT_SCALE
from aceei_desktop.support.errors import InputError
from aceei_desktop.timetable.changes import check_changes


@dataclass(frozen=True)
class Verification:
    """`file_checks` maps each further check to its faults, or to None where there is nothing to check."""

    report: AuditReport
    file_checks: dict[str, list[str] | None]

    @property
    def faults(self) -> list[str]:
        in_file = (fault for faults in self.file_checks.values() for fault in faults or ())
        return [*in_file, *map(str, self.report.violations)]


def verify(market: Market, result: Result) -> Verification:
    """Another program may draw budgets in its own way, so they are redrawn only under our record."""
    return Verification(
        audit(market, result.allocation, redraw=result.record is not None),
        {
            "The record of the run is of this market": list(_record(market, result))
            if result.record
            else None,
            "The stated figures are true": [
                *_section_figures(market, result),
                *_student_figures(market, result),
            ],
            "The changes by hand can be made": list(_changes(market, result)) if result.changes else None,
        },
    )


def _record(market: Market, result: Result) -> Iterator[str]:
    record = result.record
    assert record
    if record.fingerprint != (actual := fingerprint(market)):
        yield (
            f"fingerprint: The result is of market {record.fingerprint[:16]}, but this one is {actual[:16]}. "
            "It is another market, or was edited after the run."
        )
    if record.ending != result.allocation.ending:
        status = "cleared" if result.allocation.cleared else "not_cleared"
        yield f'status: The file says {status}, but its record says that the run ended "{record.ending}".'


def _section_figures(market: Market, result: Result) -> Iterator[str]:
    allocation = result.allocation
    for name, stated in result.stated.enrolled.items():
        if stated != allocation.enrolled[name]:
            yield _misstated(f"enrolled of {name}", stated, allocation.enrolled[name])
    error = _clearing_error(market, allocation)
    if not math.isclose(allocation.clearing_error, error, rel_tol=1e-4):
        yield _misstated("clearing_error", allocation.clearing_error, error)


def _clearing_error(market: Market, allocation: Allocation) -> float:
    """The length of the excess demand, in which a spare seat counts only if it has a price."""
    excess = (
        (s.id, allocation.enrolled[s.id] - s.capacity) for s in market.sections if s.id in allocation.prices
    )
    return math.sqrt(sum(seats**2 for name, seats in excess if seats > 0 or allocation.prices[name] > 0))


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


def _changes(market: Market, result: Result) -> Iterator[str]:
    try:
        check_changes(market, result.allocation, result.changes)
    except InputError as error:
        yield f"change by hand: {error}"


def _misstated(figure: str, stated: float, actual: float) -> str:
    return f"misstated: The file gives {figure} as {json.dumps(stated)}, but it is {json.dumps(actual)}."

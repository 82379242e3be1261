"""Writing a result file. docs/results.md describes each field."""

import json
from collections.abc import Iterable
from dataclasses import asdict
from pathlib import Path
from typing import Any

from aceei_desktop.files.result_json.result import FORMAT
from aceei_desktop.market import schedules
from aceei_desktop.market.allocation import Allocation, Placement
from aceei_desktop.market.fingerprint import fingerprint
from aceei_desktop.market.model import Market, Student
from aceei_desktop.market.units import WEIGHT_SCALE
from aceei_desktop.support.atomic import replacing
from aceei_desktop.support.version import VERSION
from aceei_desktop.timetable.changes import Change


def write_result(
    market: Market,
    allocation: Allocation,
    path: Path | str,
    changes: Iterable[Change] = (),
    *,
    version: str = VERSION,
) -> None:
    """Write the result as JSON. Changes by hand are listed apart; the allocation stays as solved."""
    text = _one_entry_a_line(result_to_dict(market, allocation, changes, version=version))
    with replacing(Path(path)) as scratch:
        scratch.write_bytes(text.encode("ascii"))


def result_to_dict(
    market: Market, allocation: Allocation, changes: Iterable[Change] = (), *, version: str = VERSION
) -> dict[str, Any]:
    """`version` is that of the program that solved it."""
    settings = allocation.settings
    return {
        "format": FORMAT,
        "status": "cleared" if allocation.cleared else "not_cleared",
        "seed": settings.seed,
        "clearing_error": float(allocation.clearing_error),
        "solve_seconds": float(allocation.solve_seconds),
        "parameters": {"algorithm": settings.algorithm, "envy": settings.envy, "beta": settings.beta},
        "record": {
            "fingerprint": fingerprint(market),
            "version": version,
            "ending": allocation.ending,
            "time_limit": settings.time_limit,
            "step": settings.step,
            "backfill": settings.backfill,
        },
        "sections": {
            section.id: {"price": allocation.prices[section.id], "enrolled": allocation.enrolled[section.id]}
            for section in market.sections
        },
        "students": {
            student.id: _student_entry(market, student, allocation.students[student.id])
            for student in market.students
        },
        "changes": [asdict(move) for change in changes for move in change.moves],
    }


def _student_entry(market: Market, student: Student, placement: Placement) -> dict[str, Any]:
    return {
        "initial_budget": placement.initial_budget,
        "budget": placement.budget,
        "sections": list(placement.sections),
        "utility": schedules.utility(student, placement.sections) / WEIGHT_SCALE,
        "requirements_met": schedules.meets_requirements(market, student, placement.sections),
    }


def _one_entry_a_line(result: dict[str, Any]) -> str:
    """So that a text search finds a whole student, and two results compare line by line."""
    fields = []
    for name, value in result.items():
        if name in ("sections", "students") and value:
            entries = ",\n".join(f"  {json.dumps(key)}: {json.dumps(entry)}" for key, entry in value.items())
            fields.append(f' "{name}": {{\n{entries}\n }}')
        else:
            fields.append(f' "{name}": {json.dumps(value)}')
    return "{\n" + ",\n".join(fields) + "\n}\n"

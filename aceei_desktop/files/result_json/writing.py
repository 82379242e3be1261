"""Writing a result file. docs/results.md describes each field."""

import json
from pathlib import Path
from typing import Any

from aceei_desktop.files.result_json.encoding import encoded
from aceei_desktop.files.result_json.result import FORMAT
from aceei_desktop.market import schedules
from aceei_desktop.market.allocation import Allocation, Placement
from aceei_desktop.market.fingerprint import fingerprint
from aceei_desktop.market.model import Market, Student
from aceei_desktop.market.units import WEIGHT_SCALE
from aceei_desktop.support.atomic import replacing
from aceei_desktop.timetable.changes import Move, schedules_after
from aceei_desktop.timetable.model import Timetable
from aceei_desktop.timetable.policy import Finishing, FinishingNotes
from aceei_desktop.timetable.seating import Seating


def write_result(timetable: Timetable, path: Path | str, *, version: str | None = None) -> None:
    """Write the result as JSON. Changes are listed apart; the allocation stays as solved."""
    text = _one_entry_a_line(result_to_dict(timetable, version=version))
    with replacing(Path(path)) as scratch:
        scratch.write_bytes(text.encode("ascii"))


def result_to_dict(timetable: Timetable, *, version: str | None = None) -> dict[str, Any]:
    version = timetable.version if version is None else version
    result = _equilibrium(timetable.solved_market, timetable.allocation, version)
    final = {student_id: list(held) for student_id, held in timetable.schedules.items()}
    if not _needs_format_2(timetable):
        if any(section.min_students for section in timetable.market.sections):
            result |= {"cancelled": [], "timetable": final}  # A script finds them whatever the lottery.
        return result | {"changes": list(map(_move_entry, timetable.moves))}
    reopened = {section_id for amendment in timetable.amendments for section_id in amendment.reopened}
    if timetable.amendments:
        result["record"]["amended_fingerprint"] = fingerprint(timetable.market)
    if timetable.own_columns:
        result["record"]["own_columns"] = list(timetable.own_columns)
    return result | {
        "format": FORMAT,
        "quotas": _quota_entries(timetable.solved_market, timetable.allocation),
        "cancelled": sorted(set(timetable.allocation.cancelled) - reopened),
        "timetable": final,
        "finishing": encoded(timetable.finishing),
        "notes": encoded(timetable.notes),
        "changes": [
            _move_entry(move) | {"change": number, "step": change.step}
            for number, change in enumerate(timetable.changes, 1)
            for move in change.moves
        ],
        "amendments": encoded(timetable.amendments),
        "waitlist": encoded(timetable.waitlist),
    }


def _needs_format_2(timetable: Timetable) -> bool:
    return bool(
        timetable.market.quotas
        or timetable.allocation.cancelled
        or timetable.amendments
        or (timetable.finishing, timetable.notes) != (Finishing(), FinishingNotes())
        or any(c.step != "hand" or len(c.moves) != 1 or c.moves[0].chair for c in timetable.changes)
    )


def _equilibrium(market: Market, allocation: Allocation, version: str) -> dict[str, Any]:
    settings = allocation.settings
    return {
        "format": 1,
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
    }


def _quota_entries(market: Market, allocation: Allocation) -> dict[str, Any]:
    return {
        name: {"price": allocation.quota_prices.get(name, 0), "used": used}
        for name, used in quotas_used(market, allocation).items()
    }


def quotas_used(market: Market, allocation: Allocation) -> dict[str, int]:
    return dict(Seating(market, schedules_after(allocation), allocation.cancelled).used)


def _move_entry(move: Move) -> dict[str, Any]:
    entry = {"student": move.student, "dropped": move.dropped, "added": move.added, "note": move.note}
    return {**entry, "chair": True} if move.chair else entry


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
        if name in ("sections", "students", "quotas", "timetable") and value:
            entries = ",\n".join(f"  {json.dumps(key)}: {json.dumps(entry)}" for key, entry in value.items())
            fields.append(f' "{name}": {{\n{entries}\n }}')
        elif name in ("changes", "amendments", "waitlist") and value and result["format"] > 1:
            entries = ",\n".join(f"  {json.dumps(entry)}" for entry in value)
            fields.append(f' "{name}": [\n{entries}\n ]')
        else:
            fields.append(f' "{name}": {json.dumps(value)}')
    return "{\n" + ",\n".join(fields) + "\n}\n"

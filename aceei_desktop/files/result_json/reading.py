"""Reading a result file. Only its form is checked here; whether it is true is for the audit."""

import json
from collections import Counter
from dataclasses import replace
from itertools import groupby
from pathlib import Path
from typing import get_args

from aceei_desktop.files.result_json.fields import FieldError, Fields
from aceei_desktop.files.result_json.result import FORMAT, Record, Result, Stated
from aceei_desktop.market.allocation import Allocation, Ending, Placement
from aceei_desktop.market.settings import ALGORITHMS, ENVY_RULES, Settings
from aceei_desktop.support.errors import InputError
from aceei_desktop.support.version import APP_NAME
from aceei_desktop.timetable.amendments import Amendment
from aceei_desktop.timetable.changes import Change, Move, Schedules, Step, moves_between, schedules_after
from aceei_desktop.timetable.own_columns import OwnColumn
from aceei_desktop.timetable.policy import Finishing, FinishingNotes

MAX_MEGABYTES = 200
_REMEDY = "Use an undamaged copy, or solve the market again."


def read_result(path: Path | str) -> Result:
    """Read a file that `write_result` or `aceei solve --json` wrote."""
    try:
        with Path(path).open("rb") as file:
            content = file.read(MAX_MEGABYTES * 2**20 + 1)
    except OSError as error:
        raise InputError(f"Cannot read {path}: {error.strerror}. Give the name of a result file.") from error
    if len(content) > MAX_MEGABYTES * 2**20:
        raise InputError(f"{path} is over {MAX_MEGABYTES} MB, which no result is. Give a result file.")
    try:
        data = json.loads(content, object_pairs_hook=_without_repeats)
    except FieldError as error:
        raise InputError(f"{path} is damaged: {error}. {_REMEDY}") from error
    except (ValueError, RecursionError) as error:
        place = f" from line {error.lineno}" if isinstance(error, json.JSONDecodeError) else ""
        raise InputError(
            f"{path} is damaged or is not a result: it is not JSON{place}. "
            "Give a file that `aceei solve --json` wrote."
        ) from error
    return result_from_dict(data, str(path))


def result_from_dict(data: object, source: str) -> Result:
    """`source` names the file in messages."""
    try:
        top = Fields(data)
        version = top.whole("format")
        if version < 1:
            raise FieldError(f"there is no format {version}")
        if version <= FORMAT:
            return _result(top)
    except (FieldError, InputError) as error:
        raise InputError(f"{source} is damaged: {str(error).rstrip('.')}. {_REMEDY}") from error
    raise InputError(
        f"{source} is in result format {version}, and this version reads up to format {FORMAT}. "
        f"Open it with a newer {APP_NAME}."
    )


def _without_repeats(pairs: list[tuple[str, object]]) -> dict[str, object]:
    """Readers differ on which of two entries counts, so an audit of either would prove nothing."""
    unique = dict(pairs)
    if len(unique) < len(pairs):
        ((name, _),) = Counter(name for name, _ in pairs).most_common(1)
        raise FieldError(f"{json.dumps(name)} is listed twice")
    return unique


def _result(top: Fields) -> Result:
    record = _record(top.part("record")) if top.has("record") else None
    sections, students = dict(top.part("sections").parts()), dict(top.part("students").parts())
    quotas = dict(top.part("quotas").parts()) if top.has("quotas") else {}
    amendments = top.decoded("amendments", tuple[Amendment, ...], ())
    cancelled = {*top.decoded("cancelled", tuple[str, ...], ()), *(s for a in amendments for s in a.reopened)}
    allocation = Allocation(
        settings=_settings(top),
        prices=dict.fromkeys(sorted(cancelled - sections.keys()), 0)
        | {name: entry.whole("price") for name, entry in sections.items()},
        students={name: _placement(entry) for name, entry in students.items()},
        ending=_ending(top, record),
        clearing_error=top.number("clearing_error"),
        solve_seconds=top.number("solve_seconds"),
        quota_prices={name: entry.whole("price") for name, entry in quotas.items()},
        cancelled=tuple(sorted(cancelled)),
    )
    final = _final_schedules(top.part("timetable")) if top.has("timetable") else None
    changes = _changes(top.listed_parts("changes")) if top.has("changes") else ()
    if final is not None and not top.has("changes") and not amendments:
        changes = _changes_to(final, allocation)
    starts = [0, *(amendment.start for amendment in amendments), len(changes)]
    if starts != sorted(starts):
        raise FieldError("the amendments do not start in order among the changes")
    return Result(
        format=top.whole("format"),
        allocation=allocation,
        changes=changes,
        record=record,
        stated=Stated(
            enrolled={name: entry.whole("enrolled") for name, entry in sections.items()},
            utility={name: entry.number("utility") for name, entry in students.items()},
            requirements_met={name: entry.flag("requirements_met") for name, entry in students.items()},
            quotas_used={name: entry.whole("used") for name, entry in quotas.items()},
            timetable=final,
        ),
        finishing=top.decoded("finishing", Finishing, Finishing()),
        notes=top.decoded("notes", FinishingNotes, FinishingNotes()),
        amendments=amendments,
    )


def _record(record: Fields) -> Record:
    return Record(
        fingerprint=record.text("fingerprint"),
        version=record.text("version"),
        ending=record.choice("ending", get_args(Ending)),
        amended_fingerprint=record.text("amended_fingerprint") if record.has("amended_fingerprint") else None,
        own_columns=record.decoded("own_columns", tuple[OwnColumn, ...], ()),
    )


def _settings(top: Fields) -> Settings:
    parameters = top.part("parameters")
    settings = Settings(
        algorithm=parameters.choice("algorithm", ALGORITHMS),
        envy=parameters.choice("envy", ENVY_RULES),
        beta=parameters.number("beta"),
        seed=top.whole("seed"),
    )
    if not top.has("record"):
        return settings
    record = top.part("record")
    return replace(
        settings,
        time_limit=record.number("time_limit"),
        step=record.number("step"),
        backfill=record.flag("backfill"),
    )


def _ending(top: Fields, record: Record | None) -> Ending:
    """`status` decides whether it cleared, since scripts read that; the record only says why not."""
    if top.choice("status", ("cleared", "not_cleared")) == "cleared":
        return "cleared"
    return record.ending if record and record.ending != "cleared" else "stopped"


def _placement(entry: Fields) -> Placement:
    sections = tuple(sorted(entry.texts("sections")))
    return Placement(entry.whole("initial_budget"), entry.whole("budget"), sections)


def _final_schedules(timetable: Fields) -> Schedules:
    return {student_id: tuple(sorted(timetable.texts(student_id))) for student_id in timetable.names()}


def _changes(entries: list[Fields]) -> tuple[Change, ...]:
    """Neighbouring moves with one `change` number are made together."""

    def change_of(numbered: tuple[int, Fields]) -> tuple[int, Step]:
        index, entry = numbered
        step: Step = entry.choice("step", get_args(Step)) if entry.has("step") else "hand"
        return entry.whole("change") if entry.has("change") else -1 - index, step

    groups = groupby(enumerate(entries), change_of)
    return tuple(Change(tuple(_move(entry) for _, entry in group), step) for (_, step), group in groups)


def _move(entry: Fields) -> Move:
    dropped, added, note = (entry.text(n) if entry.has(n) else None for n in ("dropped", "added", "note"))
    chair = entry.has("chair") and entry.flag("chair")
    return Move(student=entry.text("student"), dropped=dropped, added=added, note=note or "", chair=chair)


def _changes_to(final: Schedules, allocation: Allocation) -> tuple[Change, ...]:
    """Another program gives only where its timetable ends, so all of it is one change."""
    solved = schedules_after(allocation)
    moves = [move for name, held in final.items() for move in moves_between(name, solved.get(name, ()), held)]
    return (Change(tuple(moves), "outside"),) if moves else ()

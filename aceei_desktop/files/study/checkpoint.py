"""The checkpoint of a study, as JSON. docs/manipulation.md describes the format."""

import json
from dataclasses import asdict
from pathlib import Path
from typing import Any, get_args

from aceei_desktop.files.result_json.encoding import encoded
from aceei_desktop.files.result_json.fields import FieldError, Fields
from aceei_desktop.incentives.mechanisms import MECHANISMS, UNCERTAINTIES
from aceei_desktop.incentives.misreport import Score
from aceei_desktop.incentives.scoring import Scored
from aceei_desktop.incentives.search import METHODS
from aceei_desktop.incentives.significance import Estimate, Evidence, Measure
from aceei_desktop.incentives.study.model import Case, Finding, Part, Plan, Study
from aceei_desktop.incentives.validation import Stage
from aceei_desktop.market.settings import ALGORITHMS, Settings
from aceei_desktop.market.units import MAX_STUDENTS
from aceei_desktop.support.atomic import replacing
from aceei_desktop.support.errors import InputError
from aceei_desktop.timetable.policy import PLACE_POLICIES, Finishing

KIND = "aceei study"
FORMAT = 2
MAX_MEGABYTES = 500


def write_checkpoint(study: Study, path: Path) -> None:
    settings = {name: value for name, value in asdict(study.settings).items() if name != "envy"}
    content = {
        "kind": KIND,
        "format": FORMAT,
        "version": study.version,
        "resumed_by": study.resumed_by,
        "fingerprint": study.fingerprint,
        "settings": settings,
        "finishing": encoded(study.finishing),
        "plan": asdict(study.plan),
        "parts": _plain(study.parts),
        "memory": {key: _plain_scored(scored) for key, scored in study.memory.items()},
    }
    with replacing(path) as scratch:
        scratch.write_text(json.dumps(content, separators=(",", ":")), encoding="ascii")


def read_checkpoint(path: Path) -> Study:
    """Checks the form only. See `resuming` for whether it fits a market."""
    remedy = "Give a checkpoint that a study wrote, or a new file name."
    try:
        with path.open("rb") as file:
            content = json.loads(file.read(MAX_MEGABYTES * 2**20))
    except OSError as error:
        raise InputError(f"Cannot read {path}: {error.strerror}. {remedy}") from error
    except (ValueError, RecursionError) as error:
        raise InputError(f"{path} is damaged, or is not a study's checkpoint. {remedy}") from error
    if not isinstance(content, dict) or content.get("kind") != KIND:
        raise InputError(f"{path} is not a study's checkpoint. {remedy}")
    try:
        top = Fields(content)
        if 1 <= (number := top.whole("format")) <= FORMAT:
            return _study(top)
    except (FieldError, InputError) as error:
        raise InputError(f"{path} is damaged: {str(error).rstrip('.')}. {remedy}") from error
    raise InputError(
        f"{path} has format {number}, and this version reads up to {FORMAT}. Use a newer version."
    )


def _plain(value: Any) -> Any:
    if isinstance(value, Finding):
        weights = [{"section": section, "weight": weight} for section, weight in value.weights.items()]
        value = {**value._asdict(), "weights": weights}
    elif hasattr(value, "_asdict"):
        value = value._asdict()
    if isinstance(value, dict):
        return {name: _plain(part) for name, part in value.items()}
    return [_plain(part) for part in value] if isinstance(value, list | tuple) else value


def _plain_scored(scored: Scored) -> dict[str, object]:
    """Apart from `_plain`, since there are so many."""
    scores = {name: {"met": met, "utility": utility} for name, (met, utility) in scored.scores.items()}
    return {"cleared": scored.cleared, "scores": scores}


def _study(top: Fields) -> Study:
    """What format 1 lacks takes the value that it then had."""
    memory = {key: _scored(scored) for key, scored in top.part("memory").parts()}
    study = Study(
        top.text("fingerprint"),
        _settings(top.part("settings")),
        _plan(top.part("plan")),
        top.text("version"),
        tuple(map(_part, top.listed_parts("parts"))),
        memory,
        top.decoded("finishing", Finishing, Finishing()),
        top.decoded("resumed_by", str, ""),
    )
    planned = [(case, len(cohort)) for case, cohort in study.agenda[: len(study.parts)]]
    if planned != [(part.case, len(part.findings)) for part in study.parts]:
        raise FieldError("parts do not follow the plan")
    return study


def _settings(fields: Fields) -> Settings:
    return Settings(
        algorithm=fields.choice("algorithm", ALGORITHMS),
        beta=fields.number("beta"),
        seed=fields.whole("seed"),
        time_limit=fields.number("time_limit"),
        step=fields.number("step"),
        backfill=fields.flag("backfill"),
    )


def _plan(fields: Fields) -> Plan:
    if fields.whole("students") > MAX_STUDENTS:
        raise FieldError(f"plan.students is over {MAX_STUDENTS}")
    mechanisms = tuple(name for name in MECHANISMS if name in fields.texts("mechanisms"))
    uncertainties = tuple(name for name in UNCERTAINTIES if name in fields.texts("uncertainties"))
    places = fields.texts("places") if fields.has("places") else ["none"]
    return Plan(
        *(fields.whole("students"), fields.whole("batch"), mechanisms, uncertainties),
        places=tuple(place for place in PLACE_POLICIES if place in places),
        method=fields.choice("method", METHODS) if fields.has("method") else "paper",
        thorough=fields.decoded("thorough", bool, False),
    )


def _part(fields: Fields) -> Part:
    case = fields.part("case")
    place = case.choice("place", PLACE_POLICIES) if case.has("place") else "none"
    return Part(
        Case(case.choice("mechanism", MECHANISMS), case.choice("uncertainty", UNCERTAINTIES), place),
        [_finding(finding) for finding in fields.listed_parts("findings")],
        fields.whole("allocations"),
        fields.whole("not_cleared"),
    )


def _finding(fields: Fields) -> Finding:
    return Finding(
        fields.text("student"),
        {bid.text("section"): bid.whole("weight") for bid in fields.listed_parts("weights")},
        [_stage(stage) for stage in fields.listed_parts("stages")],
        fields.decoded("idea", str, ""),
        fields.decoded("raced", int, 0),
        *(fields.number(name) if fields.has(name) else None for name in ("could_miss", "short_share")),
    )


def _stage(fields: Fields) -> Stage:
    figures = fields.part("evidence")
    evidence = Evidence(
        figures.whole("samples"),
        figures.number("truthful_mean"),
        figures.number("reported_mean"),
        figures.whole("truthful_met"),
        figures.whole("reported_met"),
        *(Estimate(*map(figures.part(name).number, Estimate._fields)) for name in get_args(Measure)),
    )
    measure = fields.choice("measure", get_args(Measure))
    conclusive = fields.decoded("conclusive", bool, False)
    return Stage(evidence, measure, fields.flag("passed"), fields.whole("not_cleared"), conclusive)


def _scored(fields: Fields) -> Scored:
    scores = {
        name: Score(own.whole("met"), own.whole("utility")) for name, own in fields.part("scores").parts()
    }
    return Scored(fields.flag("cleared"), scores)

"""What `aceei manipulate --json` writes. docs/manipulation.md describes the format."""

import json
from collections.abc import Sequence
from dataclasses import asdict
from pathlib import Path
from typing import Any

from aceei_desktop.incentives.climbing import SAMPLES_AN_ESTIMATE
from aceei_desktop.incentives.comparison import Comparison, Held
from aceei_desktop.incentives.mechanisms import UNPRICED
from aceei_desktop.incentives.misreport import Weights
from aceei_desktop.incentives.search import Search
from aceei_desktop.incentives.search_story import conclusion, work_done
from aceei_desktop.incentives.significance import TEST_NAME, Evidence
from aceei_desktop.incentives.validation import Stage
from aceei_desktop.market.fingerprint import fingerprint
from aceei_desktop.market.units import WEIGHT_SCALE
from aceei_desktop.support.atomic import replacing
from aceei_desktop.support.version import VERSION

FORMAT = 1


def write_manipulation(
    chosen: Comparison, search: Search | None, beside: Sequence[Comparison], path: Path
) -> None:
    experiment = chosen.experiment
    settings = asdict(experiment.settings)
    content = {
        "format": FORMAT,
        "version": VERSION,
        "fingerprint": fingerprint(experiment.market),
        "student": chosen.student.id,
        "weights": _weights(chosen.weights),
        "uncertainty": experiment.uncertainty,
        "seed": settings.pop("seed"),
        "parameters": settings,
        "finishing": asdict(experiment.finishing),
        "test": TEST_NAME,
        **_figures(chosen),
        "chances": {
            section: {"truthful": truthful, "reported": reported}
            for section, (truthful, reported) in chosen.chances().items()
        },
        "search": _search(search) if search else None,
        "side_by_side": [_figures(comparison) for comparison in beside],
        "lotteries": [
            {"seed": sample.seed, "truthful": _held(sample.truthful), "reported": _held(sample.reported)}
            for sample in chosen.samples
        ],
    }
    with replacing(path) as scratch:
        scratch.write_text(json.dumps(content, indent=1) + "\n", encoding="ascii")


def _weights(weights: Weights) -> dict[str, float]:
    return {section: weight / WEIGHT_SCALE for section, weight in weights.items()}


def _figures(comparison: Comparison) -> dict[str, Any]:
    mechanism = comparison.experiment.mechanism
    return {
        "mechanism": mechanism if mechanism in UNPRICED else "aceei",
        "envy": None if mechanism in UNPRICED else mechanism,
        **_evidence(comparison.evidence),
        "not_cleared": comparison.not_cleared,
        "finding": comparison.sentence,
    }


def _evidence(evidence: Evidence) -> dict[str, Any]:
    truthful, reported = evidence.chances_met
    return {
        "samples": evidence.samples,
        "truthful_mean": evidence.truthful_mean,
        "reported_mean": evidence.reported_mean,
        "gain": evidence.utility.mean,
        "gain_percent": evidence.percent_gain,
        "interval": evidence.utility.interval,
        "p_value": evidence.utility.p_gain,
        "requirements_met": {
            "truthful": truthful,
            "reported": reported,
            "p_value": evidence.requirements.p_gain,
        },
    }


def _held(held: Held) -> dict[str, Any]:
    return {
        "sections": held.sections,
        "utility": held.score.utility / WEIGHT_SCALE,
        "requirements_met": bool(held.score.met),
        "ending": held.ending,
    }


def _search(search: Search) -> dict[str, Any]:
    steps = [
        (step.eta, step.section, step.weights, step.score.utility / (SAMPLES_AN_ESTIMATE * WEIGHT_SCALE))
        for step in search.path
    ]
    if search.method == "race":
        steps = [(0, None, {}, search.truthful_mean)]
        steps += [(0, None, report.weights, evidence.reported_mean) for report, evidence in search.winners]
    path = [
        {"eta": eta, "section": section, "weights": _weights(weights), "mean": mean}
        for eta, section, weights, mean in steps
    ]
    raced = [
        {"idea": report.idea, "weights": _weights(report.weights), **_evidence(evidence)}
        for report, evidence in search.raced
    ]
    return {
        "method": search.method,
        "significant": search.is_significant,
        "finding": f"{conclusion(search)} {work_done(search)}",
        "could_miss_percent": search.could_miss,
        "considered": search.considered,
        "raced": raced,
        "allocations": search.allocations,
        "not_cleared": search.not_cleared,
        "path": path,
        "validation": [{**_evidence(stage.evidence), **_verdict(stage)} for stage in search.stages],
    }


def _verdict(stage: Stage) -> dict[str, Any]:
    return {"measure": stage.measure, "passed": stage.passed, "not_cleared": stage.not_cleared}

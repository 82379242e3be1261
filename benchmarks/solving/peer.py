"""Runs the Course Match of fairpyx, in an environment of its own, under limits of time and memory."""

import json
import subprocess
import sys
import venv
from collections import Counter
from pathlib import Path

from aceei_desktop.analysis.welfare import welfare
from aceei_desktop.market import lottery, schedules
from aceei_desktop.market.settings import Settings
from aceei_desktop.market.units import TICKS, WEIGHT_SCALE
from benchmarks.solving.trials import load

MEMORY_MEGABYTES = 4096
SEARCH_SHARE = 0.25
"""Its price search runs for as long as it is given. The rest is for listing schedules, and stages 2 and 3."""


def row(source, name, time_limit, folder):
    market = load(source)
    return f"| {name} | fairpyx | {_outcome(market, time_limit, folder)} |"


def _outcome(market, time_limit, folder):
    if (
        market.rules
        or any(section.open_to for section in market.sections)
        or any(s.pairs or s.fixed or s.max_credits is not None or s.min_credits for s in market.students)
    ):
        return "cannot express its rules, eligibility, credits, pairs or fixed seats"
    task = json.dumps(
        {"search_seconds": SEARCH_SHARE * time_limit, "megabytes": MEMORY_MEGABYTES, **_instance(market)}
    )
    command = [_python(folder / "peer"), Path(__file__).with_name("peer_worker.py")]
    try:
        done = subprocess.run(command, input=task, capture_output=True, text=True, timeout=time_limit)
    except subprocess.TimeoutExpired:
        return f"no result in {time_limit:g} s"
    if done.returncode:
        return f"failed: {(done.stderr.splitlines() or [done.returncode])[-1]}"
    answer = json.loads(done.stdout.splitlines()[-1])
    # Its last stage breaks on barred sections, so unwanted ones are worth 0 to it, and are dropped here.
    held = {s.id: [name for name in answer["held"][s.id] if name in s.bids] for s in market.students}
    enrolled = Counter(section for own in held.values() for section in own)
    overfull = sum(enrolled[section.id] > section.capacity for section in market.sections)
    invalid = sum(not schedules.is_valid(market, student, held[student.id]) for student in market.students)
    figures = welfare(market, held)
    return (
        f"{answer['seconds']:.1f} s; {overfull} sections overfull; {invalid} schedules invalid; "
        f"utilitarian {figures.utilitarian:.4g}; Nash {figures.nash:.4g}"
    )


def _instance(market):
    names, settings = [section.id for section in market.sections], Settings(algorithm="tabu")
    wanted = {student.id: schedules.choosable(market, student) for student in market.students}
    return {
        "budgets": {
            s.id: lottery.budget_bounds(market.base_budget(s), settings).initial_budget(lottery.draw(1, s.id))
            / TICKS
            for s in market.students
        },
        "instance": {
            "valuations": {
                s.id: {n: s.bids.get(n, 0) / WEIGHT_SCALE for n in names} for s in market.students
            },
            "agent_capacities": {
                s.id: len(wanted[s.id]) if s.max_courses is None else s.max_courses for s in market.students
            },
            "item_capacities": {section.id: section.capacity for section in market.sections},
            "item_conflicts": {
                name: [names[at] for at in clashing.nonzero()[0]]
                for name, clashing in zip(names, market.clashes, strict=True)
            },
        },
    }


def _python(environment):
    python = environment / ("Scripts/python.exe" if sys.platform == "win32" else "bin/python")
    installed = environment / "installed"
    if not installed.exists():
        venv.create(environment, with_pip=True)
        subprocess.run(
            [python, "-m", "pip", "install", "--quiet", "fairpyx==0.1"], check=True, stdout=sys.stderr
        )
        installed.touch()
    return python

"""Switches each mechanism of `auto` off in turn. Runs are kept in a file, so it can be stopped and resumed.

Work is counted, not timed: rounds of searches, and price steps. A run is stopped at four times the rounds
of the slowest one with everything on, or at a minute.
"""

import argparse
import json
import math
from contextlib import ExitStack, nullcontext
from pathlib import Path
from statistics import geometric_mean
from unittest.mock import patch

import numpy as np

from aceei_desktop.analysis.welfare import welfare
from aceei_desktop.market.settings import Settings
from aceei_desktop.solver import auto, run
from aceei_desktop.solver.auto import homotopy, params, rounding
from aceei_desktop.solver.deadline import Interrupted
from aceei_desktop.solver.state import ANY_TIE, MarketState
from benchmarks.solving.trials import load, shared_markets

THIN = ["150 bids", "more sections than students"]


def changed(part=None, *, relaxed=False, **values):
    """Changes one part of the settings: of the relaxed tatonnement, or of the first."""
    original = auto.clear_by_tatonnement

    def clear(state, history, params):
        if params.pool.explores == relaxed:
            params = params._replace(**({part: getattr(params, part)._replace(**values)} if part else values))
        return original(state, history, params)

    return patch.object(auto, "clear_by_tatonnement", clear)


FIRST_STAGE = {
    "warm start": changed("warm", rounds=0),
    "steps on the pools": changed(steps=1),
    "growing steps": changed("step", growth=1.0),
    "power of the excess": changed("step", power=1.0),
    "price level": changed("step", level_rate=0.0),
    "local search": changed("choice", moves_per_student=0.0),
    "uphill moves": changed("choice", acceptance=0.0),
    "tie margin": changed("choice", tie_margin=ANY_TIE),
    "search margin": changed("pool", margin=0.0),
    "early envy checks": changed(envy_from=0.0),
    "settings for ratings": patch.object(params, "first_params", lambda _: params.DEFAULT),
}
LATER = {
    "leaving early": changed("patience", to_halve=math.inf),
    "homotopy": patch.object(homotopy, "MOST_GOODS", 0),
    "courses first": patch.object(rounding, "_courses", lambda state: np.arange(len(state.padded_prices))),
    "target correction": patch.object(homotopy, "CORRECTION", 0.0),
    "budget slack": changed("choice", relaxed=True, budget_slack=0.0),
    "exploring": changed("pool", relaxed=True, explores=False),
}


def trial(market, seed, mechanism, most_rounds):
    work, reports, refresh, attempts = (
        {"rounds": 0, "is_later": False},
        [],
        MarketState.refresh,
        auto._attempts,
    )

    def counted(*arguments, **keywords):
        work["rounds"] += 1
        if work["rounds"] > most_rounds:
            raise Interrupted
        refresh(*arguments, **keywords)

    def noted(*arguments):
        work["is_later"] = True
        return attempts(*arguments)

    with ExitStack() as patches:
        for each in (
            mechanism,
            patch.object(MarketState, "refresh", counted),
            patch.object(auto, "_attempts", noted),
        ):
            patches.enter_context(each)
        allocation = run.solve(market, Settings(seed=seed, time_limit=60), progress=reports.append, threads=1)
    weight = welfare(market, {name: own.sections for name, own in allocation.students.items()}).total
    return {**work, "weight": weight, "cleared": allocation.cleared, "steps": 1 + reports[-1].steps}


def main():
    parser = argparse.ArgumentParser(prog="python -m benchmarks.ablation", description=__doc__)
    parser.add_argument("markets", nargs="*", default=[*shared_markets(), *THIN])
    parser.add_argument("--seeds", type=int, default=1)
    parser.add_argument("--runs", type=Path, default=Path("benchmark-results/ablation.json"))
    arguments = parser.parse_args()
    run.compile_kernels()
    arguments.runs.parent.mkdir(exist_ok=True)
    kept = json.loads(arguments.runs.read_text()) if arguments.runs.exists() else {}
    for source in arguments.markets:
        own, market = kept.setdefault(Path(source).stem, {}), None
        for name, mechanism in {"": nullcontext(), **FIRST_STAGE, **LATER}.items():
            runs = own.setdefault(name, [])
            while len(runs) < arguments.seeds:
                market = market or load(source)
                if name in LATER and not own[""][len(runs)]["is_later"]:
                    runs.append(own[""][len(runs)])
                else:
                    most = 4 * max(each["rounds"] for each in own[""]) + 20 if name else math.inf
                    runs.append(trial(market, len(runs) + 1, mechanism, most))
                arguments.runs.write_text(json.dumps(kept))
    print("| Without | Rounds | Steps | Worst, in rounds | Stopped |\n|---|---|---|---|---|")
    for name in (*FIRST_STAGE, *LATER):
        print(row(name, kept))


def row(name, kept):
    """Geometric means of the ratio to the work with everything on, over the markets that use it."""
    used = {m: own for m, own in kept.items() if name in FIRST_STAGE or any(r["is_later"] for r in own[""])}
    if not used:
        return f"| {name} | Not used | | | |"
    rounds, steps = (
        {m: sum(r[work] for r in own[name]) / sum(r[work] for r in own[""]) for m, own in used.items()}
        for work in ("rounds", "steps")
    )
    worst = max(rounds, key=rounds.get)
    stopped = ", ".join(m for m, own in used.items() if not all(r["cleared"] for r in own[name]))
    means = f"{geometric_mean(rounds.values()):.2f} | {geometric_mean(steps.values()):.2f}"
    return f"| {name} | {means} | {worst} {rounds[worst]:.1f} | {stopped} |"


if __name__ == "__main__":
    main()

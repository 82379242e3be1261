"""The paper's two figures, averaged over seeds."""

import numpy as np
from matplotlib.figure import Figure

LINES = {"auto": "-", "fast": "--", "basic": "-.", "vanilla": ":", "tabu": (0, (5, 1, 1, 1, 1, 1))}


def draw(market, results, path):
    if not results:
        return
    figure = Figure(figsize=(10, 3.8), layout="constrained")
    errors, distances = figure.subplots(1, 2)
    for index, (algorithm, runs) in enumerate(results.items()):
        style = {"label": algorithm, "linestyle": LINES[algorithm], "color": f"C{index}"}
        errors.plot(*_mean(runs, "errors"), **style)
        if cleared := [run for run in runs if run["cleared"]]:
            distances.plot(*_mean(cleared, "distances"), **style)
    errors.set(title=f"{market}: best clearing error", xlabel="Seconds", xscale="log", yscale="symlog")
    errors.set_ylim(bottom=0)
    errors.legend()
    distances.set(title="Distance to the final prices (cleared runs)", xlabel="Seconds", xscale="log")
    distances.set(ylabel="Budgets")
    figure.savefig(path, dpi=90)


def _mean(runs, series):
    times = np.geomspace(max(run["times"][0] for run in runs), max(run["times"][-1] for run in runs), 300)
    steps = [np.array(run[series])[np.searchsorted(run["times"], times, "right").clip(1) - 1] for run in runs]
    return times, np.mean(steps, axis=0)

"""The mechanisms that can be tested, and the two things that a student may be unsure of."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Literal, NamedTuple, get_args

from aceei_desktop.analysis.compare.solving import finished
from aceei_desktop.market.allocation import Allocation, Ending
from aceei_desktop.market.model import Market
from aceei_desktop.market.settings import Settings
from aceei_desktop.support.jobs import Stopped
from aceei_desktop.timetable.changes import Schedules
from aceei_desktop.timetable.policy import Finishing

Mechanism = Literal["none", "classic", "contested", "hbs", "rsd", "optimiser"]
"""A-CEEI goes by the name of its envy rule."""

Uncertainty = Literal["randomness", "population"]

MECHANISMS: tuple[Mechanism, ...] = get_args(Mechanism)
UNCERTAINTIES: tuple[Uncertainty, ...] = get_args(Uncertainty)
DRAFTS = ("hbs", "rsd")
UNPRICED = (*DRAFTS, "optimiser")
"""Finishing starts from an equilibrium, so it does not apply to these."""

MECHANISM_TITLES: Mapping[Mechanism, str] = {
    "none": "A-CEEI, no fairness rule",
    "classic": "A-CEEI, classic fairness",
    "contested": "A-CEEI, contested fairness",
    "hbs": "HBS draft",
    "rsd": "Serial dictatorship",
    "optimiser": "Plain optimiser",
}
UNCERTAINTY_TITLES: Mapping[Uncertainty, str] = {
    "randomness": "The lottery",
    "population": "The lottery and classmates",
}


class Allotment(NamedTuple):
    """`schedules` are the final ones. Only A-CEEI has an `allocation`. A draft always ends "cleared"."""

    schedules: Schedules
    ending: Ending
    allocation: Allocation | None = None


def allot(
    market: Market, mechanism: Mechanism, settings: Settings, finishing: Finishing, stop: Callable[[], bool]
) -> Allotment:
    """A whole run from the start, on one core, in the lottery of the settings' seed."""
    from aceei_desktop.solver import draft, run  # They load numba.

    seed = settings.seed or 0
    if mechanism == "hbs":
        return Allotment(draft.hbs_draft(market, seed), "cleared")
    if mechanism == "rsd":
        return Allotment(draft.serial_dictatorship(market, seed), "cleared")
    if mechanism == "optimiser":
        from aceei_desktop.analysis.compare.optimiser import greatest_total_weight

        return Allotment(*greatest_total_weight(market, seed, settings.time_limit, stop))
    allocation = run.solve(market, replace(settings, envy=mechanism), stop=stop, threads=1)
    if allocation.ending == "stopped":
        raise Stopped
    timetable = finished(market, allocation, finishing, stop, threads=1)
    return Allotment(timetable.schedules, timetable.allocation.ending, timetable.allocation)

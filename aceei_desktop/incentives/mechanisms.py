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
from aceei_desktop.timetable.policy import Finishing, Place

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
MECHANISM_MEANINGS: Mapping[Mechanism, str] = {
    "none": "A student may envy one who drew a slightly smaller budget.",
    "classic": "Nobody prefers the seats of a student with a smaller budget.",
    "contested": "Nobody prefers the seats of a student with a smaller budget, even with free ones added.",
    "hbs": "Harvard Business School's draft. In a random order, reversed each round, each student takes "
    "their best section that fits and has a seat. It is known to reward misreporting.",
    "rsd": "In a random order, each student takes their best whole schedule from the seats left. "
    "Misreporting cannot pay, but the last in line get very little.",
    "optimiser": "What many other tools do: the timetable with the greatest total weight, with no regard to "
    "fairness or minimum loads.",
}
PLACE_MEANINGS: Mapping[Place, str] = {
    "none": "The equilibrium stands, even if it leaves some students out.",
    "harmless": "Those left out get empty seats that they asked for, and others move only if no worse off.",
    "most": "Some students move to a lower choice, so that as few as possible are left out.",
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

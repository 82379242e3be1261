"""The mechanisms that can be tested, and the two things that a student may be unsure of."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Literal, NamedTuple, get_args

from aceei_desktop.market.allocation import Ending
from aceei_desktop.market.model import Market
from aceei_desktop.market.settings import Settings

Mechanism = Literal["none", "classic", "contested", "hbs", "rsd"]
"""A-CEEI goes by the name of its envy rule."""

Uncertainty = Literal["randomness", "population"]

MECHANISMS: tuple[Mechanism, ...] = get_args(Mechanism)
UNCERTAINTIES: tuple[Uncertainty, ...] = get_args(Uncertainty)
DRAFTS = ("hbs", "rsd")

MECHANISM_TITLES: Mapping[Mechanism, str] = {
    "none": "A-CEEI, no fairness rule",
    "classic": "A-CEEI, classic fairness",
    "contested": "A-CEEI, contested fairness",
    "hbs": "HBS draft",
    "rsd": "Serial dictatorship",
}
UNCERTAINTY_TITLES: Mapping[Uncertainty, str] = {
    "randomness": "The lottery",
    "population": "The lottery and classmates",
}


class Allotment(NamedTuple):
    """A draft has no prices, and always ends "cleared"."""

    schedules: Mapping[str, tuple[str, ...]]
    prices: Mapping[str, int]
    ending: Ending


def allot(
    market: Market, mechanism: Mechanism, settings: Settings, seed: int, stop: Callable[[], bool]
) -> Allotment:
    """A whole run from the start, on one core."""
    from aceei_desktop.solver import draft, run  # They load numba.

    if mechanism == "hbs":
        return Allotment(draft.hbs_draft(market, seed), {}, "cleared")
    if mechanism == "rsd":
        return Allotment(draft.serial_dictatorship(market, seed), {}, "cleared")
    allocation = run.solve(market, replace(settings, envy=mechanism, seed=seed), stop=stop, threads=1)
    schedules = {student: placement.sections for student, placement in allocation.students.items()}
    return Allotment(schedules, allocation.prices, allocation.ending)

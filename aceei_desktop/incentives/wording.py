"""Evidence in plain words."""

import math

from aceei_desktop.analysis.listing import Figure
from aceei_desktop.incentives.significance import LEVEL, Evidence


def lotteries(count: int) -> str:
    return f"{count:,} {'lottery' if count == 1 else 'lotteries'}"


def p_text(p_value: float) -> str:
    return "p < 0.001" if p_value < 0.001 else f"p = {p_value:.3f}"


def rough_percent(percent: float) -> str:
    """Rounded up."""
    return f"{math.ceil(percent)}%" if percent >= 1 else f"{math.ceil(10 * percent) / 10:g}%"


def gain_text(evidence: Evidence) -> str:
    """Such as "+4.20 (+1.5%)"."""
    gain, percent = Figure(evidence.utility.mean, 2, signed=True), evidence.percent_gain
    return f"{gain} ({Figure(percent, 1, signed=True)}%)" if percent else str(gain)


def interval_text(evidence: Evidence) -> str:
    ends = evidence.utility.interval
    return " to ".join(str(Figure(end, 2, signed=True)) for end in ends) if ends else ""


def verdict(evidence: Evidence) -> str:
    """A few words. Either direction may be called reliable, so each gets half of the level."""
    utility, requirements = evidence.utility, evidence.requirements
    if requirements.p_loss < LEVEL / 2:
        return "A reliable loss: requirements are met less often"
    if requirements.p_gain < LEVEL / 2:
        return "A reliable gain: requirements are met more often"
    if utility.p_gain < LEVEL and requirements.mean < 0:
        return "No reliable gain: more utility, but requirements are met less often"
    if utility.p_gain < LEVEL:
        return "A reliable gain" if utility.p_gain < LEVEL / 2 else "Weak signs of a gain"
    return "A reliable loss" if utility.p_loss < LEVEL / 2 and requirements.mean <= 0 else "No reliable gain"


def sentence(evidence: Evidence) -> str:
    """Such as "No reliable gain in 100 lotteries."."""
    finding, _, reason = verdict(evidence).partition(": ")
    if reason:
        reason = f": {reason} ({evidence.reported_met:,} times against {evidence.truthful_met:,})"
    elif finding != "No reliable gain":
        reason = f": {gain_text(evidence)} on average"
    return f"{finding} in {lotteries(evidence.samples)}{reason}."

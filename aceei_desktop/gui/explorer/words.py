"""What the choices mean, for someone who has not read the paper."""

from collections.abc import Mapping

from aceei_desktop.gui.panels.settings_words import ENVY_RULES
from aceei_desktop.incentives.mechanisms import Mechanism, Uncertainty

MECHANISM_TIPS: Mapping[Mechanism, str] = {
    "none": ENVY_RULES["none"].meaning,
    "classic": ENVY_RULES["classic"].meaning,
    "contested": ENVY_RULES["contested"].meaning,
    "hbs": "Harvard Business School's draft. In a random order, reversed each round, each student takes "
    "their best section that fits and has a seat. It is known to reward misreporting.",
    "rsd": "In a random order, each student takes their best whole schedule from the seats left. "
    "Misreporting cannot pay, but the last in line get very little.",
}
UNCERTAINTY_TIPS: Mapping[Uncertainty, str] = {
    "randomness": "The student knows everybody's bids, but not how the lottery will fall "
    "(resampled randomness).",
    "population": "The student knows only what bids are like here. For each lottery, classmates are drawn "
    "again at random from the real ones (resampled population).",
}
UTILITY_TIP = "Utility is the sum of the student's true weights for the sections that they get."

"""What the choices mean, for someone who has not read the paper."""

from collections.abc import Mapping

from aceei_desktop.incentives.mechanisms import Uncertainty
from aceei_desktop.incentives.search import Method

UNCERTAINTY_TIPS: Mapping[Uncertainty, str] = {
    "randomness": "The student knows everybody's bids, but not how the lottery will fall "
    "(resampled randomness).",
    "population": "The student knows only what bids are like here. For each lottery, classmates are drawn "
    "again at random from the real ones (resampled population).",
}
METHOD_TIPS: Mapping[Method, str] = {
    "race": "Tries reordering, dropping, tying and adding bids, and gives more lotteries to what does well.",
    "paper": "Only raises and lowers weights, in five lotteries. It finds less, and is here for comparison.",
}
FALLBACK_TIP = "Students who are still left out get open sections that they did not ask for."
UTILITY_TIP = "Utility is the sum of the student's true weights for the sections that they get."

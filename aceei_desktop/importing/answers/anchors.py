"""What a form says that its numbers mean, as in "1 = love it" or "8 being your favourite"."""

import re
from collections.abc import Iterable

from aceei_desktop.importing.spelling.ratings import usual_weight
from aceei_desktop.importing.spelling.text import tokens

_ANCHOR = re.compile(
    r"(?<![\w.])(\d{1,3})(?:st)?(?![.)] )(\W{0,3}(?:=|(?:is|being|for|as|ist|means)\b))?([^\d,;)\]\n]{2,40})"
)
_ARTICLES = ("your", "the", "am", "i", "a", "my")
_BEST = re.compile(r"most|best|top|first|high|favo|liebst|erst|hochst")
_WORST = re.compile(r"least|worst|low|last|not|no$|wenig")

Anchor = tuple[int, int | None]
"""A number, and how much its label is wanted, from 0 to 100. None for words that we do not know."""


def anchors_in(wording: str) -> list[Anchor]:
    """ "Your 3 favourites" is no anchor: only 1 and a number that is said to be something are."""
    found = []
    for number, link, label in _ANCHOR.findall(wording):
        liking = liking_of(label)
        if "=" in link or (liking is not None and (link or number == "1")):
            found.append((int(number), liking))
    return found


def liking_of(label: str) -> int | None:
    words = [word for word in tokens(label) if word not in _ARTICLES and not word.isdigit()]
    if words and (_BEST.match(words[0]) or _WORST.match(words[0])):
        return 100 if _BEST.match(words[0]) else 0
    openings = (usual_weight(" ".join(words[:size])) for size in range(len(words), 0, -1))
    return next((weight for weight in openings if weight is not None), None)


def direction(anchors: Iterable[Anchor], highest: float) -> str | None:
    """By two anchors that differ, or by one extreme at an end of the scale."""
    known = sorted({(number, liking) for number, liking in anchors if liking is not None})
    if len(known) > 1 and known[0][1] != known[-1][1] and known[0][0] != known[-1][0]:
        return "ranks" if known[0][1] > known[-1][1] else "weights"
    for number, liking in known:
        if (number == 1 or number >= highest) and not 10 < liking < 75:
            return "ranks" if (number == 1) == (liking >= 75) else "weights"
    return None

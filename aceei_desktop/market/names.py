"""Finding a name that somebody typed a little differently."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Callable, Iterable
from functools import cached_property

_UNSEEN = dict.fromkeys(map(ord, "\u00ad\u200b\u200e\u200f\u2060\ufeff"))
_PLAINER = _UNSEEN | dict.fromkeys(map(ord, "‐‑‒–—−"), "-") | {ord("’"): "'"}
_WHOLE_NUMBER = re.compile(r"(\d+)\.0+")
_MOST_SUGGESTIONS = 500  # Each one looks at every name.


def loose(name: str) -> str:
    """Equal for names that differ only in case, spacing, kind of hyphen, or 1.0 for 1."""
    if not name.isascii():
        name = unicodedata.normalize("NFKC", name).translate(_PLAINER)
    name = " ".join(name.casefold().split())
    whole = _WHOLE_NUMBER.fullmatch(name)
    return whole[1] if whole else name


def is_slip(text: str, name: str) -> bool:
    """Whether they differ by spacing, or by one letter of a long word. Q1 and Q2 do not."""
    from rapidfuzz.distance import OSA

    words, others = loose(text).split(), loose(name).split()
    if len(words) != len(others):
        return "".join(words) == "".join(others)
    changed = [(a, b) for a, b in zip(words, others, strict=True) if a != b]
    return len(changed) == 1 and all(
        (a + b).isalpha() and len(b) >= 4 and OSA.distance(a, b) == 1 for a, b in changed
    )


def distinct_names(
    bases: Iterable[str], numbered: Callable[[str, str], str], reserved: Iterable[str] = ()
) -> list[str]:
    """Names that differ even where case is ignored. `numbered` joins a repeated one to such as " (2)"."""
    taken = {name.upper().casefold() for name in reserved}
    names = []
    for base in bases:
        name, copy = base, 1
        while name.upper().casefold() in taken:
            copy += 1
            name = numbered(base, f" ({copy})")
        taken.add(name.upper().casefold())
        names.append(name)
    return names


class Names:
    """The names that a reference may mean."""

    def __init__(self, names: Iterable[str]) -> None:
        self.exact = {name: name for name in names}
        self._found: dict[str, str | None] = {}
        self._nearest: dict[str, str | None] = {}

    @cached_property
    def spellings(self) -> dict[str, list[str]]:
        """The names, by their loose form."""
        spellings = defaultdict(list)
        for name in self.exact:
            spellings[loose(name)].append(name)
        return dict(spellings)

    def find(self, text: str) -> str | None:
        """The name itself, or the only one that is loosely equal to it."""
        if text in self.exact:
            return text
        if text not in self._found:
            matches = self.spellings.get(loose(text), [])
            self._found[text] = matches[0] if len(matches) == 1 else None
        return self._found[text]

    def nearest(self, text: str) -> str | None:
        """A name to suggest. It is never taken unasked."""
        if text not in self._nearest and len(self._nearest) < _MOST_SUGGESTIONS:
            self._nearest[text] = self._search(loose(text))
        return self._nearest.get(text)

    @cached_property
    def _without_zeros(self) -> dict[str, str]:
        return {key.lstrip("0"): names[0] for key, names in self.spellings.items()}

    def _search(self, key: str) -> str | None:
        from rapidfuzz import distance, process  # A sound market never pays for this import.

        if padded := self._without_zeros.get(key.lstrip("0")):
            return padded
        scorer = distance.OSA.normalized_similarity
        best = process.extractOne(key, self.spellings.keys(), scorer=scorer, score_cutoff=0.6)
        return self.spellings[best[0]][0] if best else None

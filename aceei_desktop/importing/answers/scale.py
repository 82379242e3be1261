"""How ranks and rating words become weights."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal

from rapidfuzz import fuzz

from aceei_desktop.importing.columns.content import is_ticked
from aceei_desktop.importing.inquiry import Finding
from aceei_desktop.importing.spelling.numbers import decimal_text, read_number
from aceei_desktop.importing.spelling.ratings import nearest_rating, rating_key, usual_weight
from aceei_desktop.importing.spelling.text import fold, quoted, tidy
from aceei_desktop.market.wording import first_few


@dataclass
class Level:
    """One rank or word. `name` is what the user calls it, to give it another weight."""

    name: str
    label: str
    weight: Decimal | None
    place: str
    count: int = 0


class Scale:
    """`chosen` holds the weights that the user has set, by Level.name."""

    def __init__(self, chosen: Mapping[str, str]) -> None:
        self._chosen = {rating_key(name): read_number(weight) for name, weight in chosen.items()}
        self._levels: dict[str, Level] = {}
        self._word_of: dict[int, str] = {}
        self._twins: dict[str, str] = {}

    def levels(self) -> list[Level]:
        """Ranks in order, then words from the unknown ones to the least."""
        return sorted(
            self._levels.values(),
            key=lambda level: (
                (0, int(level.name))
                if level.name.isdecimal()
                else (1, level.weight is not None, -(level.weight or 0))
            ),
        )

    def of_rank(self, rank: int, lowest: int, place: str) -> Decimal | None:
        """Among n ranks, the first is worth n and the last 1."""
        return self._use(str(rank), f"Rank {rank}", lowest + 1 - rank, place)

    def of_word(self, word: str, place: str, *, is_among_numbers: bool = False) -> Decimal | None:
        usual = usual_weight(word)
        if usual and is_among_numbers:
            usual = None
        if usual and rating_key(word) not in self._levels:
            # The form told two words apart, so they are never given one weight unasked.
            first = self._word_of.setdefault(usual, word)
            if not _are_one_word(first, word):
                self._twins[tidy(word)], usual = first, None
        return self._use(tidy(word), tidy(word), usual, place)

    def findings(self) -> list[Finding]:
        found = [
            _unknown(level, self._twins.get(level.label)) for level in self.levels() if level.weight is None
        ]
        steps = [
            f"{level.label} = {decimal_text(level.weight)}"
            for level in self.levels()
            if level.weight is not None
        ]
        if steps:
            found.append(Finding("note", "scale", "", f"Weights (0 is no bid): {first_few(steps, 20)}."))
        return found

    def _use(self, name: str, label: str, usual: int | None, place: str) -> Decimal | None:
        key = rating_key(name)
        if key not in self._levels:
            weight = self._chosen.get(key, None if usual is None else Decimal(usual))
            self._levels[key] = Level(name, label, weight if weight is None or weight >= 0 else None, place)
        self._levels[key].count += 1
        return self._levels[key].weight


def _are_one_word(first: str, second: str) -> bool:
    are_ticks = all(is_ticked(word) or word == "Selected" for word in (first, second))
    return are_ticks or (
        fuzz.ratio(fold(first), fold(second)) >= 85 and not re.search(r"[\d+]", first + second)
    )


def _unknown(level: Level, twin: str | None) -> Finding:
    if twin:
        message = f"{quoted(level.label)} would be worth the same as {quoted(twin)}. Say what it is worth."
        return Finding("error", "unknown-word", level.place, message)
    if usual_weight(level.label):
        return Finding(
            "error", "unknown-word", level.place, f"{quoted(level.label)} is a word among numbers."
        )
    hint = f" Did you mean {quoted(near)}?" if (near := nearest_rating(level.label)) else ""
    message = f"{quoted(level.label)} is not a number or a known rating.{hint}"
    return Finding("error", "unknown-word", level.place, message)

"""Which steps beyond the equilibrium the school has chosen."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from difflib import get_close_matches
from typing import Literal, get_args

from aceei_desktop.market.model import Market
from aceei_desktop.support.errors import InputError

Place = Literal["none", "harmless", "most"]
PLACE_POLICIES: tuple[Place, ...] = get_args(Place)

GIVES_UP: Mapping[str, str] = {
    "cancel": (
        "Cancelling takes a section from those who chose it. The rest is still an equilibrium, "
        "but a student might gain by bidding so as to save a class or to close one."
    ),
    "harmless": (
        "Harmless placing makes nobody worse off. Those placed may hold more than their budget could buy, "
        "so others may envy them, and lying can pay."
    ),
    "most": (
        "Placing the most moves some students down from what their budget bought, so they may envy. "
        "It can make lying pay: a student who lists only popular choices is more likely to keep or get one."
    ),
    "release": (
        "Releasing gives away, by lot and at no price, the reserved seats that their group left empty. "
        "Others may envy those who get them, and lying can pay."
    ),
    "fallback": (
        "Fallback takes nothing from anyone, but puts students in sections that they did not choose. "
        "With a seat assured, a student might gain by listing only long shots."
    ),
    "balance": (
        "Balancing makes nobody worse off, but the seats are no longer those that the prices explain, "
        "and a student might gain a section by hiding that another is as good."
    ),
}
"""What each step gives up, for the registrar. The keys "harmless" and "most" are the two ways to place."""


@dataclass(frozen=True, kw_only=True)
class Finishing:
    """`must_run` lists sections that run whatever their size. `choices_asked` is the length of a full list.

    `release_reserved` lets anyone have the reserved seats that their group left empty.
    """

    place: Place = "none"
    fallback: bool = False
    balance: bool = False
    must_run: tuple[str, ...] = ()
    choices_asked: int | None = None
    release_reserved: bool = False

    def __post_init__(self) -> None:
        if self.place not in PLACE_POLICIES:
            raise InputError(f"Place cannot be {self.place!r}. Give one of {', '.join(PLACE_POLICIES)}.")
        asked = self.choices_asked
        if asked is not None and (type(asked) is not int or asked < 1):
            raise InputError(f"The choices asked for cannot be {asked!r}. Give a whole number from 1 up.")

    @property
    def has_steps(self) -> bool:
        """Whether any is chosen. Cancelling is not chosen: Min students asks for it."""
        return self.place != "none" or self.fallback or self.balance or self.release_reserved

    def gives_up(self, market: Market) -> tuple[str, ...]:
        """One entry of `GIVES_UP` for each step that would be taken, in their order."""
        chosen = {
            "cancel": any(section.min_students for section in market.sections),
            self.place: self.place != "none",
            "release": self.release_reserved,
            "fallback": self.fallback,
            "balance": self.balance,
        }
        return tuple(GIVES_UP[step] for step, is_chosen in chosen.items() if is_chosen)

    def check(self, market: Market) -> None:
        for section_id in self.must_run:
            if section_id not in market.section_index:
                near = get_close_matches(section_id, sorted(market.section_index), 1)
                remedy = f"Did you mean {near[0]!r}?" if near else "Give an ID from the Section column."
                raise InputError(
                    f"{section_id!r} is to run whatever its size, but there is no such section. {remedy}"
                )


@dataclass(frozen=True, kw_only=True)
class FinishingNotes:
    """What finishing found, beyond its changes. Each text is a whole sentence for the registrar.

    `cancelled` says why each such section does not run, and `kept` why one runs below its minimum.
    `unproved` names the steps that ended with no proof that they could do no better.
    `remedies` say what would place those who are still short.
    """

    cancelled: Mapping[str, str] = field(default_factory=dict)
    kept: Mapping[str, str] = field(default_factory=dict)
    unproved: tuple[str, ...] = ()
    remedies: tuple[str, ...] = ()

"""Which steps beyond the equilibrium the school has chosen."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal, get_args

from aceei_desktop.support.errors import InputError

Place = Literal["none", "harmless", "most"]
PLACE_POLICIES: tuple[Place, ...] = get_args(Place)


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

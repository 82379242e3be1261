"""Turns the IDs and result files named on the command line into things that can be trusted."""

import sys
from collections.abc import Collection
from pathlib import Path

from aceei_desktop.files.result_json import read_result
from aceei_desktop.files.result_json.verifying import verify
from aceei_desktop.market.model import Market
from aceei_desktop.market.names import Names
from aceei_desktop.support.errors import InputError
from aceei_desktop.timetable.model import Timetable


def require_id(kind: str, text: str | None, ids: Collection[str]) -> None:
    if text is not None and text not in ids:
        nearest = Names(ids).nearest(text)
        remedy = f"Did you mean {nearest!r}?" if nearest else f"Give an ID from the {kind.title()}s sheet."
        raise InputError(f"There is no {kind} {text!r} in the market. {remedy}")


def known_id(kind: str, text: str, ids: Collection[str]) -> str:
    """Forgives case, spacing and the kind of hyphen."""
    found = Names(ids).find(text) or text
    require_id(kind, found, ids)
    return found


def audited_timetable(
    market: Market, path: Path, remedy: str = "Give the market that it was solved for"
) -> Timetable:
    """What is said of a result is true only if the result is."""
    verification = verify(market, read_result(path))
    if faults := verification.faults:
        raise InputError(f"{path} fails the audit. {faults[0]}\n{remedy}; `aceei audit` lists every fault.")
    note_own_columns(verification.timetable)
    return verification.timetable


def note_own_columns(timetable: Timetable) -> None:
    if timetable.own_columns:
        print(
            f"Not read: {', '.join(timetable.own_columns)}. Version {timetable.version} solved this result, "
            "and knew no such rule. To make it count, solve again.",
            file=sys.stderr,
        )

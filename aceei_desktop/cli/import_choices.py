"""Hands each --column and --answer of `aceei import` to the file that it is about."""

import argparse
import re
from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress

from aceei_desktop.importing.columns.fields import EXACT, FIELDS, OWN_NAME, Field
from aceei_desktop.importing.columns.locating import locate
from aceei_desktop.importing.columns.source import Source
from aceei_desktop.importing.draft import Draft
from aceei_desktop.importing.inputs import Input, Loaded
from aceei_desktop.importing.inquiry import NOT_USED, Choices, Inquiry, Role, Unanswered
from aceei_desktop.importing.spelling.ratings import rating_key
from aceei_desktop.importing.spelling.text import quoted
from aceei_desktop.market.headers import header_key
from aceei_desktop.market.wording import first_few
from aceei_desktop.support.errors import InputError

Pairs = Sequence[tuple[str, str]]


def pair(text: str) -> tuple[str, str]:
    name, sign, value = text.partition("=")
    if not sign or not name.strip():
        raise argparse.ArgumentTypeError(f"{text!r} needs a name, then =, then a value")
    return name.strip(), value.strip()


def shell_word(text: str) -> str:
    """Double quotes work in every shell."""
    return text if re.fullmatch(r"[\w=.@/-]+", text) else '"' + re.sub(r'["$`]', r"\\\g<0>", text) + '"'


def inputs_with_choices(files: Mapping[Role, Loaded], columns: Pairs, answers: Pairs) -> list[Input]:
    given = {key.lower(): answer for key, answer in answers}
    named = Choices({NOT_USED: tuple(header for _, header in columns)}, given)
    sources = {role: _source(loaded, role, named) for role, loaded in files.items()} if columns else {}
    chosen: dict[Role, dict[str, tuple[str, ...]]] = defaultdict(dict)
    for wanted, header in columns:
        scope, _, name = wanted.rpartition(".")
        fields = _fields_called(name, [role for role in files if scope.lower() in ("", role)])
        if not fields:
            known = dict.fromkeys(field for role in files for field in FIELDS[role])
            raise InputError(
                f"--column {wanted}={header}: there is no such field. Use one of {first_few(known, 60)}."
            )
        found = {role: headers for role in fields if (headers := _headers(sources[role], header)) is not None}
        if not found:
            having = "; ".join(
                f"{s.name} has {first_few(map(quoted, s.headers), 40)}" for r in fields if (s := sources[r])
            )
            raise InputError(f"--column {wanted}={header}: there is no column {quoted(header)}. {having}.")
        if fields.get("sections") == "Section" and "sections" in found:
            found = {"sections": found["sections"]}  # Only bids.Section= is about the bids.
        for role, headers in found.items():
            earlier = chosen[role].get(fields[role], ())
            if (
                not FIELDS[role][fields[role]].several
                and len(earlier + headers) > 1
                and (earlier or fields[role] != "Capacity")
            ):
                raise InputError(
                    f"--column {wanted}={header}: {fields[role]} takes one column. Give only one."
                )
            chosen[role][fields[role]] = earlier + headers
    return [Input(loaded, role, Choices(chosen[role], given)) for role, loaded in files.items()]


def check_all_used(draft: Draft, answers: Pairs, scale: Mapping[str, str]) -> None:
    """A misspelt option must not pass for one that was obeyed."""
    if draft.is_stuck:
        return
    asked = [question.key for reading in draft.readings for question in reading.questions]
    for key, answer in answers:
        if key.lower() not in asked:
            known = first_few(asked, 20) or "none"
            raise InputError(f"--answer {key}={answer}: these files raise no such question, only: {known}.")
    names = [level.name for level in draft.levels]
    for rating in scale:
        if (rating_key(rating) not in map(rating_key, names) and not rating.isdecimal()) or not names:
            known = first_few(names, 20) or "weights"
            raise InputError(f"--scale {rating}: the bids have no such rank or word, only {known}.")


def _fields_called(name: str, roles: Sequence[Role]) -> dict[Role, str]:
    """By a field's own name; failing that, with or without a plural s; failing that, by a usual header."""
    readings: tuple[Callable[[Field], bool], ...] = (
        lambda field: field.score(name) == OWN_NAME,
        lambda field: header_key(field.name) == header_key(name),
        lambda field: field.score(name) == EXACT,
    )
    for is_meant in readings:
        meant = {role: [field.name for field in FIELDS[role].values() if is_meant(field)] for role in roles}
        if any(meant.values()):
            return {role: names[0] for role, names in meant.items() if len(names) == 1}
    return {}


def _source(loaded: Loaded, role: Role, choices: Choices) -> Source | None:
    with suppress(Unanswered, IndexError):
        return locate(*loaded.files[0], role, lambda _: False, Inquiry(choices))
    return None


def _headers(source: Source | None, header: str) -> tuple[str, ...] | None:
    """One header, or several joined by +. While the sheet is in question, any header may be right."""
    if not header:
        return ()
    if source is None or source.find(header) is not None:
        return (header,)
    parts = tuple(part.strip() for part in header.split("+"))
    return parts if all(source.find(part) is not None for part in parts) else None

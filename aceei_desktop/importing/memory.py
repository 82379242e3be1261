"""Remembers the matches that a user confirmed in the wizard. The command line never reads them."""

import json
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

from aceei_desktop.importing.columns.fields import FIELDS
from aceei_desktop.importing.inquiry import NOT_USED, Choices, Role
from aceei_desktop.importing.spelling.text import identity
from aceei_desktop.support.atomic import replacing
from aceei_desktop.support.errors import InputError
from aceei_desktop.support.paths import data_folder

FORMAT = 1
_MOST_LAYOUTS = 50
_LEAST_LIKENESS = 0.7
_ABOUT_ONE_FILE = ("-header", "-sheet", "decimal")


def recall_choices(role: Role, headers: Sequence[str]) -> Choices | None:
    """What was chosen for the most similar table, as far as this one has the same columns."""
    present = set(map(identity, headers))
    with suppress(AttributeError, KeyError, TypeError, ValueError):
        layouts = [layout for layout in _stored()["layouts"] if layout["role"] == role]
        best = max(layouts, key=lambda layout: _likeness(present, layout["headers"]))
        likeness = _likeness(present, best["headers"])
        columns = {
            name: tuple(chosen)
            for name, chosen in best["columns"].items()
            if name in (NOT_USED, *FIELDS[role]) and present.issuperset(map(identity, chosen))
            if likeness == 1 or name != "Grid"  # A new column of the grid must not be missed.
        }
        answers = {str(key): str(answer) for key, answer in best["answers"].items()}
        if likeness >= _LEAST_LIKENESS and (columns or answers):
            return Choices(columns, answers)
    return None


def recall_scale() -> dict[str, str]:
    scale = _stored()["scale"]
    return {str(word): str(weight) for word, weight in scale.items()} if isinstance(scale, dict) else {}


def remember(tables: Iterable[tuple[Role, Sequence[str], Choices]], scale: Mapping[str, str]) -> None:
    """Keeps rating words, but not ranks, whose weights depend on how many there are. Failing is harmless."""
    stored = _stored()
    layouts = [layout for layout in stored["layouts"] if isinstance(layout, dict)]
    for role, headers, choices in tables:
        names = sorted(set(map(identity, headers)))
        layouts = [
            layout for layout in layouts if (layout.get("role"), layout.get("headers")) != (role, names)
        ]
        answers = {
            key: answer for key, answer in choices.answers.items() if not key.endswith(_ABOUT_ONE_FILE)
        }
        if choices.columns or answers:
            layouts.insert(
                0, {"role": role, "headers": names, "columns": dict(choices.columns), "answers": answers}
            )
    words = recall_scale() | {word: weight for word, weight in scale.items() if not word.isdecimal()}
    text = json.dumps({"format": FORMAT, "layouts": layouts[:_MOST_LAYOUTS], "scale": words}, indent=1)
    with suppress(InputError, OSError):
        data_folder().mkdir(parents=True, exist_ok=True)
        with replacing(_path()) as scratch:
            scratch.write_text(text, encoding="utf-8")


def _path() -> Path:
    return data_folder() / "column-matches.json"


def _stored() -> dict[str, Any]:
    with suppress(OSError, ValueError, KeyError, TypeError):
        stored = json.loads(_path().read_text(encoding="utf-8"))
        if stored["format"] == FORMAT:
            return {"layouts": list(stored["layouts"]), "scale": stored["scale"]}
    return {"layouts": [], "scale": {}}


def _likeness(present: set[str], headers: Sequence[str]) -> float:
    return len(present.intersection(headers)) / len(present.union(headers))

"""Dataclasses as JSON, by their fields' names and types. A field at its default is left out.

So a field's name is part of the format. The fixtures of format 2 fail if one is changed.
"""

import json
from collections.abc import Mapping
from dataclasses import MISSING, Field, fields, is_dataclass
from datetime import date, datetime
from fractions import Fraction
from functools import cache
from types import NoneType, UnionType
from typing import Any, Literal, NoReturn, TypeVar, Union, get_args, get_origin, get_type_hints

Value = TypeVar("Value")

LARGEST = 2**63 - 1
_PLAIN = {str: "text", int: "a whole number of up to 18 digits", bool: "true or false", float: "a number"}
_hints = cache(get_type_hints)


class FieldError(ValueError):
    """The message is a clause, such as "seed is missing"."""


def refuse(path: str, value: object, expected: str) -> NoReturn:
    shown = json.dumps(value)
    raise FieldError(f"{path} is {shown[:40]}{'...' * (len(shown) > 40)}, but must be {expected}")


def encoded(value: Any) -> Any:
    if value is None or type(value) in _PLAIN:
        return value
    if is_dataclass(value):
        own = ((each, getattr(value, each.name)) for each in fields(value))
        return {each.name: encoded(part) for each, part in own if part != _default(each)}
    if isinstance(value, Mapping):
        return {name: encoded(part) for name, part in value.items()}
    if isinstance(value, tuple):
        return list(map(encoded, value))
    return [value.numerator, value.denominator] if isinstance(value, Fraction) else value.isoformat()


def decoded(value: object, kind: type[Value], path: str) -> Value:
    """`path` names the value in a refusal."""
    result: Value = _decoded(value, kind, path)
    return result


def _default(each: Field[Any]) -> object:
    return each.default if each.default_factory is MISSING else each.default_factory()


def _decoded(value: Any, kind: Any, path: str) -> Any:
    if kind in _PLAIN:
        fits = type(value) is kind or (kind is float and type(value) is int)
        return value if fits and (kind is str or abs(value) <= LARGEST) else refuse(path, value, _PLAIN[kind])
    origin, parts = get_origin(kind), get_args(kind)
    if origin in (Union, UnionType):
        (inner,) = set(parts) - {NoneType}
        return None if value is None else _decoded(value, inner, path)
    if origin is Literal:
        return value if value in parts else refuse(path, value, f"one of {', '.join(parts)}")
    if kind in (date, datetime):
        try:
            return kind.fromisoformat(value)
        except (TypeError, ValueError):
            refuse(path, value, "a date such as 2026-09-01")
    if origin is Mapping or is_dataclass(kind):
        if not isinstance(value, dict):
            refuse(path, value, "an object in braces")
        if origin is Mapping:
            return {name: _decoded(part, parts[1], f"{path}.{name}") for name, part in value.items()}
        return _dataclass(value, kind, path)
    if not isinstance(value, list):
        refuse(path, value, "a list")
    if origin is tuple:
        return tuple(_decoded(part, parts[0], f"{path}[{index}]") for index, part in enumerate(value))
    return _row(value, kind, path)


def _dataclass(value: dict[str, object], kind: Any, path: str) -> Any:
    for each in fields(kind):
        if each.name not in value and each.default is MISSING and each.default_factory is MISSING:
            raise FieldError(f"{path}.{each.name} is missing")
    hints = _hints(kind)
    return kind(
        **{name: _decoded(value[name], hints[name], f"{path}.{name}") for name in hints if name in value}
    )


def _row(value: list[object], kind: Any, path: str) -> Any:
    """A named tuple, or a fraction as its two terms."""
    kinds = [int, int] if kind is Fraction else list(_hints(kind).values())
    if len(value) != len(kinds):
        refuse(path, value, f"a list of {len(kinds)}")
    terms = [_decoded(part, each, path) for part, each in zip(value, kinds, strict=True)]
    return refuse(path, value, "a fraction above 0") if kind is Fraction and min(terms) < 1 else kind(*terms)

"""Typed reading of a JSON object, where a fault is named by its path."""

from collections.abc import Iterator, Sequence
from typing import TypeVar

from aceei_desktop.files.result_json.encoding import LARGEST, decoded, refuse
from aceei_desktop.files.result_json.encoding import FieldError as FieldError

Choice = TypeVar("Choice", bound=str)
Value = TypeVar("Value")


class Fields:
    def __init__(self, value: object, path: str = "") -> None:
        if not isinstance(value, dict):
            refuse(path or "its content", value, "an object in braces")
        self._values: dict[str, object] = value
        self._prefix = f"{path}." if path else ""

    def has(self, name: str) -> bool:
        return self._values.get(name) is not None

    def part(self, name: str) -> "Fields":
        return Fields(self._value(name), self._prefix + name)

    def parts(self) -> Iterator[tuple[str, "Fields"]]:
        return ((name, self.part(name)) for name in self._values)

    def listed_parts(self, name: str) -> list["Fields"]:
        values = self._value(name)
        if not isinstance(values, list):
            refuse(self._prefix + name, values, "a list")
        return [Fields(value, f"{self._prefix}{name}[{index}]") for index, value in enumerate(values)]

    def text(self, name: str) -> str:
        value = self._value(name)
        return value if isinstance(value, str) else refuse(self._prefix + name, value, "text")

    def texts(self, name: str) -> list[str]:
        values = self._value(name)
        if not isinstance(values, list) or not all(isinstance(value, str) for value in values):
            refuse(self._prefix + name, values, "a list of IDs in quotes")
        return values

    def choice(self, name: str, choices: Sequence[Choice]) -> Choice:
        value = self._value(name)
        for choice in choices:
            if value == choice:
                return choice
        refuse(self._prefix + name, value, f"one of {', '.join(choices)}")

    def flag(self, name: str) -> bool:
        value = self._value(name)
        return value if isinstance(value, bool) else refuse(self._prefix + name, value, "true or false")

    def number(self, name: str) -> float:
        return float(self._numeric(name, "a number of up to 18 digits"))

    def whole(self, name: str) -> int:
        expected = "a whole number of up to 18 digits"
        value = self._numeric(name, expected)
        return int(value) if value == int(value) else refuse(self._prefix + name, value, expected)

    def decoded(self, name: str, kind: type[Value], default: Value) -> Value:
        """A part that `encoding.encoded` wrote."""
        return decoded(self._values[name], kind, self._prefix + name) if self.has(name) else default

    def names(self) -> list[str]:
        return list(self._values)

    def _numeric(self, name: str, expected: str) -> int | float:
        value = self._value(name)
        if isinstance(value, bool) or not isinstance(value, int | float) or not abs(value) <= LARGEST:
            refuse(self._prefix + name, value, expected)
        return value

    def _value(self, name: str) -> object:
        if name not in self._values:
            raise FieldError(f"{self._prefix}{name} is missing")
        return self._values[name]

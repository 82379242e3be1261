"""Sorting text as people expect: numbers by value, S2 before S10, letter case ignored."""

import re

_DIGITS = re.compile(r"(\d{1,100})")
_NUMBER = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)")


def natural_key(text: str) -> tuple[bool, float, list[str | int]]:
    if _NUMBER.fullmatch(text):
        return False, float(text), []
    parts = _DIGITS.split(text.casefold())
    return True, 0, [int(part) if position % 2 else part for position, part in enumerate(parts)]

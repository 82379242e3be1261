"""Times of day and their ranges: 8:00am - 9:25am, 2-3:30 p.m., 0830-0945, 14h-15h30."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from aceei_desktop.importing.spelling.text import fold

_CLOCK = (
    r"(?:noon|midnight|(?:\d{1,2}(?:[:.hu]\d\d(?::\d\d(?:\.0+)?)?)?|\d{3,4})"
    r"(?: ?(?:[ap]\.? ?m\b\.?|uhr\b|uur\b|noon\b|hrs\b)|[aph]\b)?)"
)
RANGE = re.compile(rf"(?<![\d:.])({_CLOCK}) ?(?:-+|~|to|until|bis|a|as|alle|tot) ?({_CLOCK})(?![\d:])")
_STORED = re.compile(r"(?:\S*\d[-/.]\d+[-/.]\d+[ t])?(.+?)(?:(?<=\d{3})\.0)?")
_NOON, _DAY = 12 * 60, 24 * 60
_EARLIEST = 7 * 60


class Clock(NamedTuple):
    """`certain` is false for the likes of 2:30, which may be in the afternoon."""

    minutes: int
    certain: bool


def clock_spelling(text: str) -> str | None:
    """A cell that holds one time, as RANGE reads it. Spreadsheets also store times as parts of a day."""
    text = fold(text)
    text = re.sub(
        r"^(\d\d?)[:.](\d\d)\.00(?:\.0+)?", r"\1:\2", text
    )  # As PeopleSoft has it: 08:30.00.000000AM
    if re.fullmatch(r"0[.,]\d{3,}|0[.,][3-9]\d?", text):
        minutes = round(float(text.replace(",", ".")) * _DAY)
        return f"{minutes // 60:02}:{minutes % 60:02}"
    stored = _STORED.fullmatch(text)
    return stored[1] if stored and re.fullmatch(_CLOCK, stored[1]) and read_clock(stored[1]) else None


def read_clock(text: str) -> Clock | None:
    if text in ("noon", "midnight"):
        return Clock(_NOON * (text == "noon"), True)
    first, *rest = re.findall(r"\d+", text)
    hour, minute = divmod(int(first), 100) if len(first) > 2 else (int(first), int(rest[0]) if rest else 0)
    half = re.search(r"([ap])\.? ?m?\.?$", text)
    if minute > 59 or hour * 60 + minute > _DAY or (half and hour > 12 and half[1] == "a"):
        return None
    if half:
        hour = hour % 12 + 12 * (half[1] == "p")
    return Clock(hour * 60 + minute, bool(half) or hour > 12 or hour == 0 or "noon" in text)


def uses_24_hours(cells: Iterable[str]) -> bool:
    clocks = (clock for cell in cells for pair in RANGE.findall(fold(cell)) for clock in pair)
    return any(
        (read := read_clock(clock)) and read.minutes >= 13 * 60 and "p" not in clock for clock in clocks
    )


def read_range(first: str, last: str, is_24_hours: bool) -> tuple[int, int, bool] | None:
    """Start, end, and whether the afternoon had to be assumed. A placeholder gives (0, 0)."""
    start, end = read_clock(first), read_clock(last)
    if not start or not end:
        return None
    if start.minutes == end.minutes and start.minutes in (0, 1, 60):
        return 0, 0, False
    begins, ends, assumed = start.minutes, end.minutes or _DAY, False
    if not start.certain and begins < _NOON:
        if end.certain and "p" in last:
            begins += _NOON * (begins + _NOON < ends)
        elif not end.certain and not is_24_hours and begins < _EARLIEST:
            begins, assumed = begins + _NOON, True
    if not end.certain and ends < min(begins, _NOON) and ends + _NOON - begins <= 9 * 60:
        ends += _NOON
    return (begins, ends, assumed) if begins < ends else None

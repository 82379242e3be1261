"""Turns a stored value into the text that its cell shows, in one spelling whatever the locale."""

import re
from datetime import datetime, timedelta
from decimal import Decimal
from functools import lru_cache
from typing import Literal

from aceei_desktop.files.sheets import limits

ERROR = re.compile(r"#(REF|VALUE|DIV/0|NUM|NULL|SPILL|WERT|BEZUG|VALEUR|ERROR)!|#NAME\?|#N/A|#NV|Err:5\d\d")
"""How spreadsheets write an error into a file that holds only text."""

_PADDING = " \t\n\r\x0b\x0c\xa0\u2002\u2003\u2007\u2009\u202f\u3000\u200b\u200e\u200f\u2060\ufeff"
_LITERALS = re.compile(
    r'"[^"]*"|\\.|_.|\*.|\[(?![hms]+\])[^\]]*\]|general|standard|boolean|g/\w+', re.IGNORECASE
)
_SECONDS_A_DAY = 86_400
_WEEKDAY = re.compile("d{3,4}|a{3,4}|n{2,4}")
_WEEKDAYS = ("Saturday", "Sunday", "Monday", "Tuesday", "Wednesday", "Thursday", "Friday")


def trimmed(text: str) -> str:
    if len(text) > limits.MAX_CELL_CHARACTERS:
        raise limits.too_large("the text of one cell", limits.MAX_CELL_CHARACTERS, "characters")
    if "\r" in text:
        text = text.replace("\r\n", "\n").replace("\r", "\n")
    return text.strip(_PADDING)


def number_text(value: float, number_format: str = "", *, from_1904: bool = False) -> str:
    """Fifteen digits, as spreadsheets keep. Of a format, only dates, times and leading zeros count."""
    codes = _codes(number_format)
    kind = _kind(codes)
    if kind and 0 <= value < 2_900_000:
        seconds = round(value * _SECONDS_A_DAY)
        if kind == "duration":
            return clock_text(seconds)
        if kind == "weekday" and value < 61 and not from_1904:  # The numbers 1 to 7, not days of 1900.
            return _WEEKDAYS[int(value) % 7]
        if kind == "time" or value < 1:
            return clock_text(seconds % _SECONDS_A_DAY)
        epoch = datetime(1904, 1, 1) if from_1904 else datetime(1899, 12, 30 if value > 60 else 31)
        return moment_text(epoch + timedelta(seconds=seconds))
    text = f"{value + 0.0:.15g}"
    if "e" in text and 1e-20 < abs(value) < 1e20:
        text = f"{Decimal(text):f}"
    return text.zfill(len(codes)) if text.isdigit() and set(codes) == {"0"} else text


def clock_text(seconds: int) -> str:
    text = f"{seconds // 3600:02}:{seconds // 60 % 60:02}"
    return f"{text}:{seconds % 60:02}" if seconds % 60 else text


def moment_text(moment: datetime) -> str:
    return moment.isoformat(" ", "seconds")[:19].removesuffix(" 00:00:00")


@lru_cache(maxsize=256)
def _kind(codes: str) -> Literal["", "date", "weekday", "time", "duration"]:
    """An m is a month, unless there are hours or seconds. East Asian years are written bb or ge."""
    codes = re.sub(r"am/pm|a/p|(?<=[s\]])[.,]0+", "", codes)
    if re.search("[0#?]", codes):
        return ""
    if "[" in codes:
        return "duration"
    if _WEEKDAY.fullmatch(codes):
        return "weekday"
    if re.search("[dy]|mmm|aaa|bb|(?<![a-z])g+e+(?![a-z])", codes):
        return "date"
    return "time" if re.search("[hs]", codes) else "date" if "m" in codes else ""


@lru_cache(maxsize=256)
def _codes(number_format: str) -> str:
    return _LITERALS.sub("", number_format).split(";")[0].strip().lower()

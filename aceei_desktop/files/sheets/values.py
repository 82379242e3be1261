"""Turns a stored value into the text that its cell shows, in one spelling whatever the locale."""

import re
from datetime import datetime, timedelta
from decimal import Decimal
from functools import lru_cache

from aceei_desktop.files.sheets import limits

_PADDING = " \t\n\r\x0b\x0c\xa0\u2002\u2003\u2007\u2009\u202f\u3000\u200b\u200e\u200f\u2060\ufeff"
_LITERALS = re.compile(r'"[^"]*"|\\.|_.|\*.|\[(?![hms]+\])[^\]]*\]|general', re.IGNORECASE)
_SECONDS_A_DAY = 86_400


def trimmed(text: str) -> str:
    if len(text) > limits.MAX_CELL_CHARACTERS:
        raise limits.too_large("the text of one cell", limits.MAX_CELL_CHARACTERS, "characters")
    if "\r" in text:
        text = text.replace("\r\n", "\n").replace("\r", "\n")
    return text.strip(_PADDING)


def number_text(value: float, number_format: str = "", *, from_1904: bool = False) -> str:
    """Fifteen digits, as spreadsheets keep. Of a format, only dates, times and leading zeros count."""
    codes = _codes(number_format)
    if re.search("[dmyhs]", codes) and 0 <= value < 2_900_000:
        if value < 1 or not re.search("[dy]", codes):
            return clock_text(round(value * _SECONDS_A_DAY) % _SECONDS_A_DAY)
        epoch = datetime(1904, 1, 1) if from_1904 else datetime(1899, 12, 30 if value > 60 else 31)
        return moment_text(epoch + timedelta(seconds=round(value * _SECONDS_A_DAY)))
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
def _codes(number_format: str) -> str:
    return _LITERALS.sub("", number_format).split(";")[0].strip().lower()

"""Tests of what a cell holds, by which a column is recognised whatever its header."""

import re

from aceei_desktop.importing.spelling.dates import is_date, split_dates
from aceei_desktop.importing.spelling.days import day_spelling, read_days
from aceei_desktop.importing.spelling.numbers import is_number
from aceei_desktop.importing.spelling.patterns import UnreadablePattern, read_pattern
from aceei_desktop.importing.spelling.text import fold, phrases
from aceei_desktop.importing.spelling.times import RANGE, clock_spelling

_YES = phrases("1|y|yes|x|true|ja|j|wahr|oui|vrai|sí|sim|waar|да") | {"✓", "✔", "1.0"}
_NO = phrases("0|n|no|false|nein|falsch|non|faux|não|nee|onwaar|нет") | {"-", ".", "0.0", ""}


def is_ticked(cell: str) -> bool:
    return fold(cell) in _YES


def is_unticked(cell: str) -> bool:
    return fold(cell) in _NO


def is_yes_or_no(cell: str) -> bool:
    return is_ticked(cell) or is_unticked(cell)


def has_amount(cell: str) -> bool:
    return is_number(cell) or bool(re.fullmatch(r"\D{0,6}\d[\d.,/ -]*(to [\d.]+)?\D{0,12}", fold(cell)))


def is_text(cell: str) -> bool:
    return not is_number(cell) and not is_date(cell)


def is_label(cell: str) -> bool:
    return len(cell) <= 60 and (cell.isdigit() or is_number(cell) or not is_date(cell))


def is_year(cell: str) -> bool:
    return bool(re.match(r"20\d\d\b", cell))


def is_email(cell: str) -> bool:
    return bool(re.fullmatch(r"[^@\s]+@[^@\s]+", cell))


def is_meeting(cell: str) -> bool:
    try:
        return bool(read_pattern(cell, day_spelling([cell])).meetings)
    except UnreadablePattern:
        return False


def is_days(cell: str) -> bool:
    return bool(read_days(cell, day_spelling([cell])))


def is_times(cell: str) -> bool:
    dates, text = split_dates(cell)
    return not dates and bool(RANGE.match(text)) and not is_meeting(cell)


def is_clock(cell: str) -> bool:
    return clock_spelling(re.split(r"[\n;|]", cell)[0]) is not None and not cell.endswith(" 00:00:00")


def is_day(cell: str) -> bool:
    return is_date(cell.split("\n")[0])


def is_date_range(cell: str) -> bool:
    dates, rest = split_dates(cell)
    return bool(dates) and not is_date(cell) and not RANGE.search(rest)

"""Weekly meetings as the workbook writes them: `Mon Wed 10:15-11:45; Fri 09:00-10:00`."""

import re
from collections import defaultdict
from collections.abc import Iterable
from functools import lru_cache

from aceei_desktop.market.cells import CellError
from aceei_desktop.market.sections import DAY_NAMES, Meeting

_FULL_DAY_NAMES = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
_DAYS = {name[:size]: day for day, name in enumerate(_FULL_DAY_NAMES) for size in range(2, len(name) + 1)}
_TIME = r"(\d\d?)(?:[:.](\d\d)(?::00)?)? ?(?:([ap])\.?m\.?)?"
_PATTERN = re.compile(rf"([a-z][a-z ,./&-]*){_TIME} ?(?:-|to) ?{_TIME}[ ,;]*")
_DASHES = str.maketrans("‐‑‒–—−\n", "------;")
_MIDNIGHT = 24 * 60
_HOW = "Write days and 24-hour times, such as Mon Wed 10:15-11:45; Fri 09:00-10:00, or leave it blank."


@lru_cache(maxsize=4096)
def parse_meetings(text: str) -> tuple[Meeting, ...]:
    """Sorted, each once. Raises CellError, an InputError, for anything else."""
    text = " ".join(text.lower().translate(_DASHES).split()).lstrip("; ")
    meetings: set[Meeting] = set()
    position = 0
    while position < len(text):
        found = _PATTERN.match(text, position)
        if not found:
            raise _unreadable("cannot be read as days and times")
        start, end = _span(*found.groups()[1:])
        meetings.update(Meeting(day, start, end) for day in _days(found[1]))
        position = found.end()
    return tuple(sorted(meetings))


def format_meetings(meetings: Iterable[Meeting]) -> str:
    days_at = defaultdict(list)
    for day, start, end in sorted(meetings):
        days_at[start, end].append(DAY_NAMES[day])
    return "; ".join(
        f"{' '.join(days)} {clock(start)}-{clock(end)}" for (start, end), days in days_at.items()
    )


def clock(minutes: int) -> str:
    return f"{minutes // 60:02}:{minutes % 60:02}"


def _days(text: str) -> list[int]:
    if re.search(r"[a-z]\.? ?- ?[a-z]", text):
        remedy = "Name each day, with spaces between: Mon Wed, or Mon Tue Wed."
        raise CellError("unreadable-meetings", "joins days by a dash, which can be read in two ways", remedy)
    words = [word for word in re.findall("[a-z]+", text) if word != "and"]
    for word in words or ["and"]:
        if word not in _DAYS:
            raise _unreadable(f'holds "{word}", which is not a day')
    return [_DAYS[word] for word in words]


def _span(*parts: str | None) -> tuple[int, int]:
    start_hour, start_minute, start_half, end_hour, end_minute, end_half = (part or "" for part in parts)
    if not (start_minute or end_minute or end_half):
        raise _unreadable("has times without minutes")
    end = _minutes(end_hour, end_minute, end_half)
    if end == 0 and (start_half == "p" or int(start_hour) > 12):
        end = _MIDNIGHT
    start = _minutes(start_hour, start_minute, start_half)
    if end_half and not start_half and 1 <= int(start_hour) <= 12:  # 1:00-2:30 pm, or 11:00-12:30 pm
        start = _minutes(start_hour, start_minute, end_half)
        if start > end and end_half == "p":
            start -= _MIDNIGHT // 2
    if end <= start:
        remedy = "Use 24-hour times, such as 11:30-13:00. Write a meeting past midnight as two."
        raise CellError("meeting-ends-first", "has a meeting that does not end after it starts", remedy)
    return start, end


def _minutes(hour: str, minute: str, half: str) -> int:
    hours, minutes = int(hour), int(minute or 0)
    if minutes > 59 or hours * 60 + minutes > _MIDNIGHT or (half and hours > 12):
        raise _unreadable(f"holds {hour}:{minutes:02}{half and f' {half}m'}, which is not a time of day")
    return (hours % 12 + 12 * (half == "p") if half else hours) * 60 + minutes


def _unreadable(fault: str) -> CellError:
    return CellError("unreadable-meetings", fault, _HOW)

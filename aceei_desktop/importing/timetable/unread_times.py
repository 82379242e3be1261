"""No day, slot or time is dropped: one that is left over is taken, asked about or named."""

from collections.abc import Sequence

from aceei_desktop.importing.columns import content
from aceei_desktop.importing.columns.fields import PARTIAL, WEAK
from aceei_desktop.importing.columns.headers import KNOWN_WORDS, header_words
from aceei_desktop.importing.columns.matching import Match
from aceei_desktop.importing.spelling.days import DAY_OF_NAME
from aceei_desktop.importing.spelling.text import identifiers, quoted, tokens
from aceei_desktop.importing.timetable.meeting_text import MEETING_FIELDS, has_clock_times
from aceei_desktop.importing.weighing import determines

_MOST_SLOTS = 12


def account_for_times(match: Match) -> None:
    source = match.source
    if not has_clock_times(match):
        _take_slots(match)
    used = [column for name in (*MEETING_FIELDS, "Period") for column in match[name]]
    for column in used:
        if source.header_line is not None and not _is_named(match, column):
            message = (
                f"{quoted(source.headers[column])} was taken to say when sections meet. Check that it does."
            )
            match.inquiry.tell("warning", "column-assumed", source.header_place(column), message)
    for name in ("Meetings", "Times", "Days"):
        for column in [c for c in match.fitting(name, 0.8) if _is_plainly_timed(match, c)]:
            read = (tuple(row[c] for c in used) for row in source.rows)
            pairs = list(zip(read, source.column(column), strict=True))
            if not used or not determines(pairs) or (not all(source.column(column)) and name == "Meetings"):
                message = f"{quoted(source.headers[column])} holds days or times, but was not read."
                remedy = ("--column", f"sections.Meetings={match.joined([*match[name], column])}")
                is_mendable = name == "Meetings" and bool(match[name])
                match.inquiry.tell(
                    "warning", "times-unread", source.header_place(column), message, *remedy * is_mendable
                )


def _is_named(match: Match, column: int) -> bool:
    names = (*MEETING_FIELDS, "Period")
    is_given = any(column in match[name] for name in match.given.intersection(names))
    return is_given or column in match["Weekdays"] or any(match.score(name, column) > WEAK for name in names)


def _is_plainly_timed(match: Match, column: int) -> bool:
    return match.source.share(column, lambda cell: content.has_clock(cell) or _has_day_name(cell)) >= 0.8


def _has_day_name(cell: str) -> bool:
    return any(word in DAY_OF_NAME and (len(word) > 2 or not word.isascii()) for word in tokens(cell))


def _is_day_and_slot(cell: str) -> bool:
    """Such as "Mon 3" or "Friday morning"."""
    rest = " ".join(word for word in tokens(cell) if word not in DAY_OF_NAME)
    return _has_day_name(cell) and bool(rest) and (rest.replace(" ", "").isdecimal() or content.is_slot(rest))


def _take_slots(match: Match) -> None:
    """With no times, days and slots are all that can make a clash, whatever their headers."""
    source = match.source
    spare = [c for c in match.free() if all(match.score(name, c) < PARTIAL for name in ("Section", "Course"))]
    if not (match["Days"] or match["Weekdays"]):
        days = [column for column in match.fitting("Days") if source.share(column, _has_day_name) > 0.8]
        match.take("Days", [column for column in days if column in spare][:1])
    if match["Period"] or "Period" in match.given or match["Period ticks"] or match["Capacities"]:
        return
    spare = [column for column in spare if column not in match["Days"] and len(source.sample(column)) > 1]
    slots = [column for column in spare if source.share(column, _is_day_and_slot) > 0.8]
    lettered = [column for column in spare if source.share(column, content.is_slot) > 0.6]
    # Block A may as well be a building.
    slots += [column for column in lettered if not source.share(column, lambda cell: "block" in tokens(cell))]
    match.take("Period", slots[:1])
    terms = [c for name in ("Terms", "Part of term") for c in match[name] if name not in match.given]
    counters = [
        c
        for c in (*spare, *terms)
        if (match["Days"] or match["Weekdays"]) and _counts_slots(source.column(c))
    ]
    counters += [
        column for column in lettered if KNOWN_WORDS.isdisjoint(header_words(source.headers[column]))
    ]
    if counters and not slots:
        options = {source.headers[column]: f"Yes: {source.headers[column]}" for column in counters}
        text = "The sections have no times. Does a column hold their periods?"
        answer = match.inquiry.ask("period", text, options | {"none": "No"})
        for column in counters:
            if source.headers[column] == answer:
                match.release(column)
                match.take("Period", [column])


def _counts_slots(cells: Sequence[str]) -> bool:
    """Such as 1, 2, 3 or A, B, again and again."""
    values = set(identifiers(cells)) - {"", "0"}
    runs = (
        [str(n) for n in range(1, len(values) + 1)],
        [chr(ord("A") + n) for n in range(min(len(values), 26))],
    )
    return (
        1 < len(values) <= _MOST_SLOTS
        and len(values) < len(cells)
        and any(values == set(run) for run in runs)
    )

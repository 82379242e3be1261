"""Decides which columns of a timetable say when a section meets."""

import re

from aceei_desktop.importing.columns import content
from aceei_desktop.importing.columns.fields import EXACT, OWN_NAME, PARTIAL, WEAK_EXACT
from aceei_desktop.importing.columns.headers import header_words
from aceei_desktop.importing.columns.matching import Match
from aceei_desktop.importing.spelling.days import DAY_OF_NAME, DaySpelling, read_days
from aceei_desktop.importing.spelling.numbers import is_number
from aceei_desktop.importing.spelling.text import fold, is_code, quoted, tokens
from aceei_desktop.importing.spelling.times import clock_spelling, read_clock
from aceei_desktop.importing.timetable.terms import is_term
from aceei_desktop.importing.weighing import determines

TIMED = ("Meetings", "Days", "Times", "Start time", "End time")
_NEAR_MISSES = (("Meetings", "Times"), ("Meetings", "Days"), ("Starts", "Start time"), ("Ends", "End time"))


def weekday_of(match: Match, column: int) -> int | None:
    """For a header such as Mon or MONDAY_IND1."""
    words = header_words(match.source.bare_header(column))
    names = [word for word in words if word not in ("ind", "day", "meets", "cde") and not word.isdigit()]
    days = read_days(names[0], DaySpelling()) if len(names) == 1 else None
    return days[0] if days and len(days) == 1 else None


def move_near_misses(match: Match) -> None:
    """Who knows only the workbook's columns gives Meetings for a column of times, or Starts for 9:00."""

    def suits(name: str, column: int) -> bool:
        fits = match.fields[name].fits
        return fits is not None and match.source.share(column, fits) > 0.5

    for given, meant in _NEAR_MISSES:
        moved = [column for column in match[given] if suits(meant, column) and not suits(given, column)]
        if moved and meant not in match.given:
            match.columns[meant] = moved
            match.columns[given] = [column for column in match[given] if column not in moved]
            match.given.add(meant)
            if not match[given]:
                match.given.discard(given)


def match_times(match: Match) -> None:
    """Content decides here, since a column called Time may hold days as well."""
    for name in TIMED:
        match.by_name([name])
        named = [c for c in match.fitting(name, 0.5) if any(match.score(other, c) for other in TIMED[:3])]
        if not match[name] and name in TIMED[:3]:
            match.take(name, named[:1])
        match.add_numbered(name)
    for name in ("Start time", "End time", "Times"):
        # Small numbers under From and To are more often year groups than hours.
        are_small = match[name] and all(
            re.fullmatch(r"\d\d?(-\d\d?)?", c) for c in match.source.sample(match[name][0])
        )
        if (
            are_small
            and match.source.sample(match[name][0])
            and not (match["Days"] and match.score(name, match[name][0]) >= EXACT)
        ):
            match.take(name, [])
    weekdays = [column for column in match.free() if weekday_of(match, column) is not None]
    named_in_full = any(header_words(match.source.headers[column])[0] in DAY_OF_NAME for column in weekdays)
    if len(weekdays) >= (2 if named_in_full else 4) and not _is_filled(match, "Days", "Meetings"):
        match.take("Weekdays", weekdays)


def settle_times(match: Match) -> None:
    source = match.source
    if not _is_filled(match, "Meetings", "Times", "Start time", "Weekdays"):
        match.take("Meetings", _with_colons(match, "Meetings") or match["Meetings"])
    if not _is_filled(match, "Meetings", "Times", "Start time"):
        match.take("Times", _with_colons(match, "Times")[:1] or match["Times"])
        clocks = _with_colons(match, "Start time")
        if not match["Times"] and len(clocks) == 2:
            clocks.sort(key=lambda column: _minutes(next(filter(content.is_clock, source.column(column)))))
            match.take("Start time", clocks[:1])
            match.take("End time", clocks[1:])
    if match["End time"] and not match["Start time"]:
        match.take("Start time", _with_colons(match, "Start time")[:1])
    if match["Start time"] and not match["End time"]:
        match.by_name(["Duration"])
        match.take("End time", [] if match["Duration"] else _with_colons(match, "End time")[:1])
    if not _is_filled(match, "Meetings"):
        match.insist("Days")
        if (match["Times"] or match["Start time"]) and not (match["Days"] or match["Weekdays"]):
            days = [
                c
                for c in match.fitting("Days")
                if weekday_of(match, c) is None and not _is_named_otherwise(match, c)
            ]
            match.take("Days", sorted(days, key=lambda column: -len(source.sample(column)))[:1])
    if not (match["Meetings"] or match["Times"] or match["Start time"]):
        _match_period(match)
        for name in () if match["Period"] else ("Meetings", "Times", "Start time", "End time"):
            match.insist(name)
            if (
                match[name]
                and name not in match.given
                and "Period" not in match.given
                and _holds_slots(match, match[name][0])
            ):
                match.take("Period", match[name])
                match.take(name, [])
                break
            if match[name] and source.share(match[name][0], is_number) > 0.5 and not match["Days"]:
                match.take(name, [])
    elif not match["Period"]:
        _match_period_beside_times(match)
    _drop_repeated_timing(match)
    _ask_if_daily(match)


def _holds_slots(match: Match, column: int) -> bool:
    return (
        match.source.share(column, lambda cell: content.is_slot(cell) or content.is_day_and_slot(cell)) > 0.6
    )


def _ask_if_daily(match: Match) -> None:
    has_days = any(match[name] for name in ("Meetings", "Days", "Weekdays", "Starts"))
    if match["Period"] and not has_days and _is_filled(match, "Times", "Start time"):
        options = {"yes": "Yes, from Monday to Friday", "no": "No: go by the periods alone"}
        text = "The periods have times but no days. Do they meet every day?"
        if match.inquiry.ask("daily", text, options, "yes", doubt=True) == "no":
            for name in ("Times", "Start time", "End time", "Duration"):
                match.take(name, [])


def _match_period(match: Match) -> None:
    """Terms only part sections that would clash. With no times, a Session explains more as a period."""
    source = match.source
    if match["Period"] or "Period" in match.given:
        return
    has_days = bool(match["Days"] or match["Weekdays"])
    named = match.candidates("Period")
    terms = [c for c in named if source.share(c, is_term) > 0.5 and match.score("Period", c) < OWN_NAME]
    match.take("Terms", match["Terms"] or terms[:1])
    free = [
        c
        for c in named
        if c not in terms and (match.score("Period", c) >= EXACT or has_days or repeats(match, c))
    ]
    rivals = [
        column
        for column in _term_columns(match)
        if match.score("Period", column) or source.share(column, content.is_slot) > 0.5
        if source.share(column, lambda cell: is_part_of_term(cell) or is_term(cell)) < 0.5
    ]
    if free and (not rivals or match.score("Period", free[0]) >= PARTIAL):
        match.take("Period", free[:1])
    elif rivals:
        is_term_code = (
            source.share(
                rivals[0],
                lambda cell: (
                    len(tokens(cell)) > 1
                    and is_code(cell)
                    and not (content.is_slot(cell) or content.has_clock(cell) or is_number(cell))
                ),
            )
            > 0.5
        )
        is_slot = has_days or not (is_term_code or set(match["Terms"]) - set(rivals))
        answer = match.inquiry.ask(
            "session",
            f"What does {quoted(source.headers[rivals[0]])} hold?",
            {"period": "Periods: two sections in one clash", "term": "Parts of the term"},
            "period" if is_slot else "term",
            doubt=is_slot and not has_days,
        )
        if answer == "period":
            match.release(rivals[0])
            match.take("Period", rivals[:1])


def _match_period_beside_times(match: Match) -> None:
    """A Session that only restates the time of day is a period. As a term, it would hide clashes."""
    rows, times = match.source.rows, match["Times"] or match["Start time"]
    match.take("Period", [c for c in match.candidates("Period") if match.score("Period", c) >= EXACT][:1])
    for column in (
        _term_columns(match) if times and not match["Period"] and "Period" not in match.given else ()
    ):
        pairs = [(row[column], row[times[0]]) for row in rows]
        is_slot = match.score("Period", column) and match.source.share(column, is_part_of_term) < 0.5
        if is_slot and determines(pairs) and len({time for _, time in pairs}) > 1 and repeats(match, column):
            match.release(column)
            match.take("Period", [column])


def _term_columns(match: Match) -> list[int]:
    return [column for name in ("Part of term", "Terms") if name not in match.given for column in match[name]]


def repeats(match: Match, column: int) -> bool:
    cells = list(filter(None, match.source.column(column)))
    return len(set(cells)) < len(cells)


def _drop_repeated_timing(match: Match) -> None:
    """Exports often give the same meetings in several ways. One is enough."""
    if match.given.intersection(TIMED[1:]) and any(
        match[name] for name in match.given.intersection(TIMED[1:])
    ):
        match.take("Meetings", [])
    if _is_filled(match, "Meetings"):
        for name in (*TIMED[1:], "Weekdays"):
            match.take(name, [])
    elif "Start time" in match.given and match["Start time"]:
        match.take("Times", [])
    elif _is_filled(match, "Times"):
        match.take("Start time", [])
        match.take("End time", [])


def _is_filled(match: Match, *names: str) -> bool:
    return any(match.source.sample(column) for name in names for column in match[name])


def _is_named_otherwise(match: Match, column: int) -> bool:
    return match.score("Section", column) >= WEAK_EXACT


def _is_no_id(cell: str) -> bool:
    """Di 14-16 and MW 0900-1015 are times. TH 101-110 is as likely an ID."""
    return content.has_clock(cell) or bool(
        re.search(r"(?<!\d)(\d\d?|[012]\d[0-5][05]) ?- ?(\d\d?|[012]\d[0-5][059])(?!\d)", cell)
        and " " in cell
    )


def _with_colons(match: Match, name: str) -> list[int]:
    is_timed = content.has_clock if name != "Meetings" else _is_no_id
    columns = [
        c for c in match.free() if match.source.share(c, is_timed) > 0.5 and not _is_named_otherwise(match, c)
    ]
    fitting = match.fitting(name, 0.6) if columns else []
    return [c for c in columns if c in fitting and match.source.share(c, is_number) < 0.5]


def _minutes(cell: str) -> int:
    clock = read_clock(clock_spelling(re.split(r"[\n;|]", cell)[0]) or "0")
    return clock.minutes if clock else 0


def is_part_of_term(cell: str) -> bool:
    return bool(re.fullmatch(r"full( term| semester)?|q[1-4]|h[12]|(first|second|1st|2nd) half", fold(cell)))

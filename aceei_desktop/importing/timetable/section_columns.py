"""Decides which columns of a timetable hold what."""

import re

from aceei_desktop.importing.columns import content
from aceei_desktop.importing.columns.fields import EXACT, PARTIAL, WEAK, WEAK_EXACT
from aceei_desktop.importing.columns.headers import header_words
from aceei_desktop.importing.columns.matching import Match
from aceei_desktop.importing.rules.components import match_component
from aceei_desktop.importing.spelling.days import DAY_OF_NAME, DaySpelling, read_days
from aceei_desktop.importing.spelling.numbers import is_number
from aceei_desktop.importing.spelling.text import fold, is_code, quoted, tokens
from aceei_desktop.importing.spelling.times import clock_spelling, read_clock
from aceei_desktop.importing.timetable.matrix import match_matrix
from aceei_desktop.importing.timetable.terms import is_term
from aceei_desktop.importing.weighing import determines

_TIMED = ("Meetings", "Days", "Times", "Start time", "End time")
_NEAR_MISSES = (("Meetings", "Times"), ("Meetings", "Days"), ("Starts", "Start time"), ("Ends", "End time"))


def match_sections(match: Match, *, needs_capacity: bool) -> list[int]:
    """Matches every field but Section. Returns the columns that could identify a section, best first."""
    _move_near_misses(match)
    match.by_name(["Shared capacity", "Cross-list", "Instructor limit", "Lowest grade", "Highest grade"])
    match_matrix(match, needs_capacity=needs_capacity)
    identifying = match["Section"] or [c for c in match.candidates("Section") if _may_identify(match, c)]
    match.take("Section", [column for column in identifying if match.score("Section", column) >= EXACT])
    _match_meetings(match)
    match.by_name(["Whole day"])
    match.by_name(
        name
        for name in match.fields
        if name not in ("Section", "Period", "Duration", *_TIMED, *["Capacity"] * bool(match["Capacities"]))
    )
    _settle_meetings(match)
    match_component(match)
    _match_more_terms(match)
    if "Section" in match.given and len(match["Section"]) > 1:
        for name in ("Course", "Subject"):
            match.take(
                name, match[name] or [c for c in match["Section"] if match.score(name, c) >= EXACT][:1]
            )
    _settle_course(match)
    identifying = [column for column in identifying if column in match["Section"] or column in match.free()]
    if not (identifying or match["Course"] or match["Title"]):
        identifying = _identify_by_content(match)
        match.take("Section", identifying)
    if not match["Capacities"]:
        _settle_capacity(match, identifying, needs_capacity)
    for name in ("Credits", "Starts", "Ends"):
        match.insist(name)
    _ask_between_credits(match)
    return identifying


def weekday_of(match: Match, column: int) -> int | None:
    """For a header such as Mon or MONDAY_IND1."""
    words = header_words(match.source.bare_header(column))
    names = [word for word in words if word not in ("ind", "day", "meets", "cde") and not word.isdigit()]
    days = read_days(names[0], DaySpelling()) if len(names) == 1 else None
    return days[0] if days and len(days) == 1 else None


def _move_near_misses(match: Match) -> None:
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


def _may_identify(match: Match, column: int) -> bool:
    score = match.score("Section", column)
    others = max(match.score(name, column) for name in match.fields if name not in ("Section", "Period"))
    is_title = match.score("Title", column) and match.source.share(column, is_code) < 0.5
    others += bool(match.score("Period", column)) * _repeats(match, column) * PARTIAL
    return bool(match.source.sample(column) or not match.source.rows) and score > others and not is_title


def _match_meetings(match: Match) -> None:
    """Content decides here, since a column called Time may hold days as well."""
    for name in _TIMED:
        match.by_name([name])
        named = [c for c in match.fitting(name, 0.5) if any(match.score(other, c) for other in _TIMED[:3])]
        if not match[name] and name in _TIMED[:3]:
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


def _settle_meetings(match: Match) -> None:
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
            if match[name] and source.share(match[name][0], is_number) > 0.5 and not match["Days"]:
                match.take(name, [])
    elif not match["Period"]:
        _match_period_beside_times(match)
    _drop_repeated_timing(match)


def _match_period(match: Match) -> None:
    """Terms only part sections that would clash. With no times, a Session explains more as a period."""
    source = match.source
    if match["Period"] or "Period" in match.given:
        return
    has_days = bool(match["Days"] or match["Weekdays"])
    free = [
        c
        for c in match.candidates("Period")
        if match.score("Period", c) >= EXACT or has_days or _repeats(match, c)
    ]
    rivals = [
        column
        for column in _term_columns(match)
        if match.score("Period", column) or source.share(column, content.is_slot) > 0.5
        if source.share(column, lambda cell: _is_part_of_term(cell) or is_term(cell)) < 0.5
    ]
    if free and (not rivals or match.score("Period", free[0]) >= PARTIAL):
        match.take("Period", free[:1])
    elif rivals:
        answer = match.inquiry.ask(
            "session",
            f"What does {quoted(source.headers[rivals[0]])} hold?",
            {"period": "Periods: two sections in one clash", "term": "Parts of the term"},
            "period",
            doubt=not has_days,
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
        is_slot = match.score("Period", column) and match.source.share(column, _is_part_of_term) < 0.5
        if is_slot and determines(pairs) and len({time for _, time in pairs}) > 1 and _repeats(match, column):
            match.release(column)
            match.take("Period", [column])


def _term_columns(match: Match) -> list[int]:
    return [column for name in ("Part of term", "Terms") if name not in match.given for column in match[name]]


def _repeats(match: Match, column: int) -> bool:
    cells = list(filter(None, match.source.column(column)))
    return len(set(cells)) < len(cells)


def _drop_repeated_timing(match: Match) -> None:
    """Exports often give the same meetings in several ways. One is enough."""
    if match.given.intersection(_TIMED[1:]) and any(
        match[name] for name in match.given.intersection(_TIMED[1:])
    ):
        match.take("Meetings", [])
    if _is_filled(match, "Meetings"):
        for name in (*_TIMED[1:], "Weekdays"):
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


def _is_part_of_term(cell: str) -> bool:
    return bool(re.fullmatch(r"full( term| semester)?|q[1-4]|h[12]|(first|second|1st|2nd) half", fold(cell)))


def _match_more_terms(match: Match) -> None:
    if not match["Part of term"]:
        parts = [column for column in match.free() if match.source.share(column, _is_part_of_term) == 1]
        match.take("Part of term", [column for column in parts if len(match.source.sample(column)) > 1][:1])
    if "Terms" not in match.given:
        match.take("Terms", _telling_terms(match))
    years = {fold(cell)[:4] for cell in match.cells("Year") if content.is_year(fold(cell))}
    if not match["Terms"] or len(years) < 2:
        match.take("Year", [])


def _telling_terms(match: Match) -> list[int]:
    """Of several term columns, those that tell sections apart."""
    columns = match["Terms"] + [c for c in match.candidates("Terms") if match.score("Terms", c) >= EXACT]
    columns.sort(key=lambda c: (-len(match.source.sample(c)), -match.source.share(c, content.is_text)))
    kept = columns[:1]
    for column in columns[1:]:
        before = {tuple(row[c] for c in kept) for row in match.source.rows}
        if len({tuple(row[c] for c in (*kept, column)) for row in match.source.rows}) > len(before):
            kept.append(column)
    return kept


def _settle_course(match: Match) -> None:
    """Prefers a code to a name, and joins a subject only to a bare course number."""
    source = match.source
    if match["Course"] and source.share(match["Course"][0], is_code) < 0.5:
        codes = [c for c in match.candidates("Course") if source.share(c, is_code) > 0.9]
        codes = [column for column in codes if match.score("Course", column) >= EXACT]
        if codes:
            match.take("Title", match["Title"] or match["Course"])
            match.take("Course", codes[:1])
    if match["Subject"] and not match["Course"]:
        numbers = [
            c for c in match.free() if header_words(source.headers[c]) in (("number",), ("num",), ("no",))
        ]
        if numbers:
            match.take("Course", numbers[:1])
        elif not match["Title"] and match.score("Subject", match["Subject"][0]) >= EXACT:
            match.take("Title", match["Subject"])
    is_bare = match["Course"] and source.share(match["Course"][0], re.compile(r"[A-Za-z]?\d").match) > 0.5
    if not is_bare:
        match.take("Subject", [])
        match.by_name(["Tags"])


def _identify_by_content(match: Match) -> list[int]:
    source = match.source
    whole = [c for c in match.free() if source.rows and len(set(source.column(c)) - {""}) == len(source.rows)]
    texts = [column for column in whole if source.share(column, content.is_text) > 0.5]
    counters = [c for c in whole if source.column(c) == [str(row + 1) for row in range(len(source.rows))]]
    chosen = ([c for c in counters if c < min(texts, default=c + 1)] if len(match.free()) > 2 else []) or [
        c for c in texts if source.share(c, is_code) > 0.5
    ]
    chosen = (chosen or texts or counters or whole)[:1]
    if not chosen:
        match.ask(
            "Section", "Which column names the sections?", [c for c in match.free() if source.sample(c)]
        )
    match.take(
        "Title", [column for column in texts if column not in chosen and source.header_line is None][:1]
    )
    return chosen


def _settle_capacity(match: Match, identifying: list[int], is_needed: bool) -> None:
    source = match.source
    if match["Capacity"] and "Capacity" not in match.given:
        column = match["Capacity"][0]
        others = [c for c in match.candidates("Capacity") if match.score("Capacity", c) == PARTIAL]
        if match.score("Capacity", column) in (WEAK, WEAK_EXACT) and others:
            match.take("Capacity", [])
            match.ask("Capacity", "Which column is the capacity?", [*others, column])
        elif match.score("Capacity", column) in (WEAK, WEAK_EXACT) and is_needed:
            message = f"{quoted(source.headers[column])} was taken as the capacity. Check that it is."
            match.inquiry.tell("warning", "column-assumed", source.header_place(column), message)
    if match.is_asking("Capacity"):
        return
    match.insist("Capacity")
    if match["Capacity"] or not is_needed:
        return
    numbers = [column for column in match.fitting("Capacity", 0.6) if column not in identifying]
    numbers = [column for column in numbers if source.share(column, content.is_count) > 0.5]
    if len(numbers) == 1 and source.header_line is None and "Capacity" not in match.given:
        match.take("Capacity", numbers)
    else:
        text = "No column is called Capacity. Which one holds the number of seats?"
        match.ask("Capacity", text, [*[numbers] * (1 < len(numbers) <= 40), *numbers])


def _ask_between_credits(match: Match) -> None:
    if match["Credits"] and "Credits" not in match.given:
        chosen, source = match["Credits"][0], match.source
        for column in match.candidates("Credits"):
            differs = any(row[column] and tokens(row[column]) != tokens(row[chosen]) for row in source.rows)
            if differs and match.score("Credits", column) == match.score("Credits", chosen):
                match.take("Credits", [])
                match.ask("Credits", "Which column is the credits?", [chosen, column])
                return

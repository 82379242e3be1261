"""No day, slot or time is dropped: one that is left over is taken, asked about or named."""

from collections.abc import Sequence

from aceei_desktop.importing.columns import content
from aceei_desktop.importing.columns.fields import PARTIAL, WEAK, WEAK_EXACT
from aceei_desktop.importing.columns.headers import KNOWN_WORDS, header_words
from aceei_desktop.importing.columns.matching import Match
from aceei_desktop.importing.spelling.text import identifiers, quoted, tokens
from aceei_desktop.importing.timetable.meeting_text import MEETING_FIELDS, has_clock_times
from aceei_desktop.importing.weighing import determines

_MOST_SLOTS = 12


def account_for_times(match: Match) -> None:
    source = match.source
    if not has_clock_times(match):
        _take_slots(match)
        _take_cycle(match)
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
    return (
        match.source.share(column, lambda cell: content.has_clock(cell) or content.has_day_name(cell)) >= 0.8
    )


def _take_slots(match: Match) -> None:
    """With no times, days and slots are all that can make a clash, whatever their headers."""
    source = match.source
    spare = [c for c in match.free() if all(match.score(name, c) < PARTIAL for name in ("Section", "Course"))]
    if not (match["Days"] or match["Weekdays"]):
        days = [
            column for column in match.fitting("Days") if source.share(column, content.has_day_name) > 0.8
        ]
        match.take("Days", [column for column in days if column in spare][:1])
    if match["Period"] or "Period" in match.given or match["Period ticks"] or match["Capacities"]:
        return
    spare = [column for column in spare if column not in match["Days"] and len(source.sample(column)) > 1]
    slots = [column for column in spare if source.share(column, content.is_day_and_slot) > 0.8]
    lettered = [column for column in spare if source.share(column, content.is_slot) > 0.6]
    # Block A may as well be a building.
    slots += [column for column in lettered if not source.share(column, lambda cell: "block" in tokens(cell))]
    match.take("Period", slots[:1])
    terms = [c for name in ("Terms", "Part of term") for c in match[name] if name not in match.given]
    has_days = bool(match["Days"] or match["Weekdays"])
    counting = [c for c in (*spare, *terms * has_days) if _counts_slots(source.column(c))]
    unknown = [c for c in spare if KNOWN_WORDS.isdisjoint(header_words(source.headers[c]))]
    timely = [c for c in spare if _has_word_of_time(match, c) and _are_few_labels(match, c)]
    likely = [c for c in lettered if c in unknown] + [
        c for c in timely if c in counting or (has_days and source.share(c, content.is_text) == 1)
    ]
    likely += [
        c
        for c in counting
        if has_days and (c in unknown or "1" in source.column(c) or "A" in source.column(c))
    ]
    counters = likely or [c for c in counting if c in unknown and source.header_line is not None]
    if counters and not slots:
        options = {source.headers[column]: f"Yes: {source.headers[column]}" for column in counters}
        text = "The sections have no times. Does a column hold their periods?"
        answer = match.inquiry.ask(
            "period", text, options | {"none": "No"}, None if likely else "none", doubt=True
        )
        for column in counters:
            if source.headers[column] == answer:
                match.release(column)
                match.take("Period", [column])


def _take_cycle(match: Match) -> None:
    """Beside a period, a column such as Week says in which of several days or weeks it lies."""
    if not match["Period"] or match["Days"] or match["Weekdays"] or match["Starts"]:
        return
    for column in match.free():
        pairs = list(zip(match.cells("Period"), match.source.column(column), strict=True))
        is_named = match.score("Period", column) >= WEAK_EXACT and all(cell for _, cell in pairs)
        if is_named and _are_few_labels(match, column) and not determines(pairs):
            match.take("Days", [column])
            return


def _has_word_of_time(match: Match, column: int) -> bool:
    words = {word.removesuffix("s") for word in header_words(match.source.headers[column])}
    return any(
        match.fields[name].score(word) >= WEAK_EXACT for word in words for name in ("Period", "Days", "Times")
    )


def _are_few_labels(match: Match, column: int) -> bool:
    values = match.source.sample(column)
    return 1 < len(values) <= min(_MOST_SLOTS, len(match.source.rows) / 2) and max(map(len, values)) < 20


def _counts_slots(cells: Sequence[str]) -> bool:
    """Such as 1, 2, 3 or 7, 8 or A, B, AB, again and again."""
    values = set(identifiers(cells)) - {"", "0"}
    values -= {value for value in values if len(value) > 1 and value.isalpha() and values.issuperset(value)}
    numbers = sorted(
        int(v) if v.isdecimal() and len(v) < 3 else ord(v) - 64 if len(v) == 1 else 0 for v in values
    )
    is_run = bool(numbers) and numbers[0] > 0 and numbers == list(range(numbers[0], numbers[0] + len(values)))
    return is_run and 1 < len(values) < len(cells) and numbers[-1] <= _MOST_SLOTS

"""Reads when each row of a timetable meets: its weekly meetings, and its first and last day."""

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from datetime import date

from aceei_desktop.files.importing.columns.matching import Match
from aceei_desktop.files.importing.spelling.dates import NO_YEAR, has_year, is_date, read_date, split_dates
from aceei_desktop.files.importing.spelling.days import DaySpelling, day_spelling, read_days
from aceei_desktop.files.importing.spelling.patterns import UnreadablePattern, is_unscheduled, read_pattern
from aceei_desktop.files.importing.spelling.text import fold, listed, quoted
from aceei_desktop.files.importing.spelling.times import uses_24_hours
from aceei_desktop.files.importing.timetable.meeting_text import MEETING_FIELDS, MeetingText
from aceei_desktop.market.sections import Meeting

_WORKING_WEEK = 4
_HYPHENATED = re.compile(r"(?<![-\w])([a-z]+) ?- ?([a-z]+)\b(?!-)")


@dataclass
class Timing:
    meetings: list[Meeting] = field(default_factory=list)
    spans: list[tuple[date | None, date | None]] = field(default_factory=list)
    text: str = ""
    is_unreadable: bool = False

    @property
    def span(self) -> tuple[date | None, date | None]:
        return (
            min((first for first, _ in self.spans if first), default=None),
            max((last for _, last in self.spans if last), default=None),
        )


def read_timings(match: Match) -> list[Timing]:
    source = match.source
    timings = [Timing() for _ in source.rows]
    columns = [column for name in MEETING_FIELDS for column in match[name]]
    dates: list[list[tuple[str, str]]] = [[] for _ in timings]
    if columns:
        _read_meetings(match, columns, timings, dates)
    for row, cells in enumerate(source.rows):
        dates[row] = _date_cells(match, row, cells) or dates[row]
    _read_dates(match, timings, dates)
    return timings


def _read_meetings(
    match: Match, columns: list[int], timings: list[Timing], dates: list[list[tuple[str, str]]]
) -> None:
    source, writer = match.source, MeetingText(match)
    texts = []
    for cells in source.rows:
        with suppress(UnreadablePattern):
            texts.append(writer.of(cells))
    spelling, is_24_hours = _spelling(match, texts), uses_24_hours(texts) or bool(match["Period"])
    untimed, afternoons = [], []
    for row, (cells, timing) in enumerate(zip(source.rows, timings, strict=True)):
        filled = [column for column in columns if cells[column]] or columns
        place, shown = source.place(row, filled[0]), " ".join(cells[column] for column in sorted(filled))
        timing.text = shown.strip()
        try:
            pattern = read_pattern(writer.of(cells), spelling, is_24_hours)
        except UnreadablePattern as error:
            timing.is_unreadable = True
            if not any(source.is_faulty(row, column) for column in columns):
                message = (
                    f"The meeting {quoted(shown)} {error}. Write it like “Mon Wed 10:15-11:45”, or “TBA”."
                )
                match.inquiry.tell("error", "meetings-unreadable", place, message)
            continue
        timing.meetings, dates[row] = pattern.meetings, pattern.dates
        untimed += [f"{place.rpartition(' ')[2]} {quoted(shown)}"] * pattern.untimed
        afternoons += [quoted(shown)] * pattern.assumed_afternoon
        if pattern.ignored:
            message = (
                f"In {quoted(shown)}, {quoted(' '.join(pattern.ignored))} is not a day, and was passed over."
            )
            match.inquiry.tell("warning", "meeting-words", place, message)
    if untimed:
        message = (
            f"With no real time of day, these count as no meeting, and clash with nothing: {listed(untimed)}."
        )
        match.inquiry.tell("warning", "no-times", source.name, message)
    if afternoons:
        message = (
            f"Times before 7 with no am or pm were read as afternoon: {listed(dict.fromkeys(afternoons), 3)}."
        )
        match.inquiry.tell("warning", "afternoon", source.name, message)


def _spelling(match: Match, texts: Sequence[str]) -> DaySpelling:
    spelling, everything = day_spelling(texts), "\n".join(dict.fromkeys(texts))
    has_tuesday = re.search(r"T[ ,/-]*T[hH]|T[uU]|(?<![A-Za-z])M?T?W?RF?(?![A-Za-z])", everything)
    if spelling.codes.startswith("English") and re.search(r"\bTH\b", everything) and not has_tuesday:
        answer = match.inquiry.ask(
            "th",
            "What does TH mean?",
            {"thursday": "Thursday", "tuesday-thursday": "Tuesday and Thursday"},
            "thursday" if spelling.codes == "English" else "tuesday-thursday",
            doubt=True,
        )
        spelling = replace(spelling, codes="English" if answer == "thursday" else "English, H for Thursday")
    return _with_hyphens_settled(match, everything, spelling)


def _with_hyphens_settled(match: Match, text: str, spelling: DaySpelling) -> DaySpelling:
    gaps = []
    for found in _HYPHENATED.finditer(fold(text)):
        first, last = read_days(found[1], spelling), read_days(found[2], spelling)
        if first and last and last[0] - first[-1] > 1:
            gaps.append((last[0] - first[-1], found[0].title()))
    gap, example = min(gaps, default=(0, ""))
    if not gap or (gap >= _WORKING_WEEK and gap > spelling.joined_gap):
        return spelling
    answer = match.inquiry.ask(
        "hyphen",
        f"Does {quoted(example)} include the days between?",
        {"through": "Yes, it is a range", "and": "No, it is two days"},
        "and" if gap <= spelling.joined_gap else "through",
        doubt=True,
    )
    return replace(spelling, joined_gap=max(gap, spelling.joined_gap) if answer == "and" else 0)


def _date_cells(match: Match, row: int, cells: list[str]) -> list[tuple[str, str]]:
    def lines(name: str) -> list[str]:
        column = match.first(name)
        if column is None or is_unscheduled(cells[column]) or match.source.is_faulty(row, column):
            return []
        texts = [text for text in cells[column].split("\n") if text]
        if all(split_dates(text)[0] if name == "Dates" else is_date(text) for text in texts):
            return texts
        message = f"{quoted(cells[column])} is not a date. Write it like 2027-01-20."
        match.inquiry.tell("error", "date-unreadable", match.source.place(row, column), message)
        return []

    starts, ends = lines("Starts"), lines("Ends")
    if (
        match["Starts"]
        and not match["Ends"]
        and not (match["Days"] or match["Meetings"] or match["Weekdays"])
    ):
        ends = starts if match["Times"] or match["Start time"] else []
    if len(starts) == len(ends) > 0:
        return list(zip(starts, ends, strict=True))
    ranges = [pair for text in lines("Dates") for pair in split_dates(text)[0]]
    moments = [cells[c] for c in match["Start time"][:1] + match["End time"][:1] if is_date(cells[c])]
    if len(moments) == 2 and not re.search("1899|190[04]|1970", moments[0]):
        ranges = ranges or [(moments[0], moments[1])]
    return [(start, "") for start in starts] + [("", end) for end in ends] or ranges


def _read_dates(match: Match, timings: list[Timing], dates: list[list[tuple[str, str]]]) -> None:
    pairs = {pair for row in dates for pair in row}
    years = re.findall(r"20\d\d", " ".join([*match.cells("Terms")[:50], match.source.caption]))
    year = int(min(years, default=NO_YEAR))
    if any(text and not has_year(text) for pair in pairs for text in pair):
        message = f"Some dates have no year, and were put in {year}. Only their order matters to clashes."
        match.inquiry.tell("warning", "no-year", match.source.name, message)
    readings = {first: {pair: _span(pair, first, year) for pair in pairs} for first in (False, True)}
    faults = {first: list(spans.values()).count(None) for first, spans in readings.items()}
    day_first = faults[True] < faults[False]
    if faults[True] == faults[False] and readings[True] != readings[False]:
        example = min(t for pair in pairs for t in pair if read_date(t, True) != read_date(t, False))
        options = {"month-first": "The month", "day-first": "The day"}
        day_first = (
            match.inquiry.ask("dates", f"Which comes first in {quoted(example)}?", options) == "day-first"
        )
    for row, (timing, texts) in enumerate(zip(timings, dates, strict=True)):
        for pair in texts:
            if span := readings[day_first][pair]:
                timing.spans.append(span)
            else:
                message = (
                    f"The dates {quoted(' to '.join(filter(None, pair)))} do not exist, end before "
                    "they start, or "
                    "put day and month in another order than the rest. Write them like 2027-01-20."
                )
                match.inquiry.tell("error", "date-unreadable", match.source.row_place(row), message)


def _span(pair: tuple[str, str], day_first: bool, year: int) -> tuple[date | None, date | None] | None:
    last = read_date(pair[1], day_first, year)
    first = read_date(pair[0], day_first, last.year if last else year)
    if first and last and last < first and not has_year(pair[0]):
        first = read_date(pair[0], day_first, last.year - 1)
    is_read = (first or not pair[0]) and (last or not pair[1])
    return (first, last) if is_read and not (first and last and last < first) else None

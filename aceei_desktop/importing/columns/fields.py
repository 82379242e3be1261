"""The fields that a column can be matched to. Their names are what `--column` takes."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from aceei_desktop.importing.columns import content
from aceei_desktop.importing.columns import vocabulary as called
from aceei_desktop.importing.columns.headers import header_words, word_runs
from aceei_desktop.importing.inquiry import Role
from aceei_desktop.importing.spelling.dates import is_date
from aceei_desktop.importing.spelling.numbers import is_number
from aceei_desktop.importing.spelling.text import tokens

OWN_NAME, EXACT, WEAK_EXACT, PARTIAL, WEAK = 6, 5, 4, 3, 2
"""How well a header names a field."""


class _Phrases(NamedTuple):
    runs: frozenset[tuple[str, ...]]
    whole: frozenset[str]


@dataclass(frozen=True)
class Field:
    name: str
    meaning: str
    names: str = ""
    weak: str = ""
    never: str = ""
    fits: Callable[[str], bool] | None = None
    several: bool = False
    """It may take more than one column."""
    decisive: bool = False
    """A wrong column would change the allocation, so a tie is put to the user."""
    alone: str = ""
    """A word that names it only as the whole header."""

    def score(self, header: str) -> int:
        words, runs = header_words(header), word_runs(header)
        joined = "".join(words)
        names, weak, never = self._phrases
        if joined == self._own_name:
            return OWN_NAME
        if joined in names.whole or joined == self.alone != "":
            return EXACT
        if not runs.isdisjoint(never.runs):
            return 0
        if joined in weak.whole:
            return WEAK_EXACT
        # In a sentence, such as a form's question, a single word proves little.
        if any(len(words) <= 5 or len(run) > 1 for run in runs & names.runs):
            return PARTIAL
        return WEAK if len(words) <= 3 and not runs.isdisjoint(weak.runs) else 0

    @cached_property
    def _own_name(self) -> str:
        return "".join(tokens(self.name))

    @cached_property
    def _phrases(self) -> list[_Phrases]:
        listings = (listing.split("|") for listing in (self.names, self.weak, self.never))
        runs = (frozenset(filter(None, map(header_words, listing))) for listing in listings)
        return [_Phrases(own, frozenset(map("".join, own))) for own in runs]


_NOT_A_NAME = (
    "status|capacity|max|date|start|end|type|level|notes|count|fee|instructor|room|term|days|credits"
)
_NOT_AN_ID = (
    f"{_NOT_A_NAME}|title|subject|{called.INSTRUCTOR}|campus|building|facility|dept|department|students"
)


def _timed(
    name: str, meaning: str, names: str, fits: Callable[[str], bool], *, several: bool = True
) -> Field:
    return Field(name, meaning, names, never=called.NOT_MEETING, fits=fits, several=several)


_SECTIONS = (
    Field("Section", "Section ID or number", called.SECTION, called.SECTION_WEAK, _NOT_AN_ID, several=True),
    Field(
        "Capacity",
        "Capacity (seats)",
        called.CAPACITY,
        called.CAPACITY_WEAK,
        called.NOT_CAPACITY,
        content.has_amount,
        decisive=True,
    ),
    Field("Capacities", "Seats in the period, term or role in the header", several=True),
    Field(
        "Shared capacity", "Seats that cross-listed sections share", called.SHARED_CAPACITY, fits=is_number
    ),
    Field(
        "Cross-list",
        "Cross-listing group",
        called.CROSS_LIST,
        "",
        "cap|capacity|max|limit|seats|act|rem|enrl|total",
    ),
    Field("Instructor limit", "Most students for the instructor", called.INSTRUCTOR_LIMIT, fits=is_number),
    Field(
        "Min students",
        "Fewest students with which it runs",
        called.MIN_STUDENTS,
        never=called.NOT_MIN_STUDENTS,
        fits=is_number,
        decisive=True,
    ),
    Field("Course", "Course", called.COURSE, called.COURSE_WEAK, f"{_NOT_AN_ID}|name|description"),
    Field("Subject", "Subject (before a course number)", called.SUBJECT, called.SUBJECT_WEAK, _NOT_A_NAME),
    Field(
        "Title",
        "Title",
        called.TITLE,
        called.TITLE_WEAK,
        f"{_NOT_A_NAME}|teacher|first|last",
        content.is_text,
    ),
    Field("Credits", "Credits", called.CREDITS, "hours|hrs", "contact|faculty|load", content.has_amount),
    Field(
        "Terms", "Term", called.TERMS, "", "start|end|date|part|hours|credits", content.is_label, several=True
    ),
    Field(
        "Part of term",
        "Part of the term (half, quarter)",
        called.PART,
        "",
        "date|time|name",
        content.is_label,
    ),
    Field("Year", "Year of the term", called.YEAR, fits=content.is_year),
    _timed("Meetings", "Meetings (days and times together)", called.MEETINGS, content.is_meeting),
    _timed("Days", "Meeting days", called.DAYS, content.is_days),
    Field("Weekdays", "One day of the week (ticked, or with its times)", several=True),
    _timed("Times", "Meeting times (from and to)", called.TIMES, content.is_times),
    _timed("Start time", "Start time", called.START_TIME, content.is_clock),
    _timed("End time", "End time", called.END_TIME, content.is_clock),
    _timed("Duration", "Length of a meeting", called.DURATION, content.has_amount, several=False),
    Field(
        "Period",
        "Period or block",
        called.PERIOD,
        called.PERIOD_WEAK,
        f"{called.NOT_MEETING}|academic|title|length|credit|contact",
        content.is_label,
    ),
    Field("Period ticks", "The period in the header (ticked)", several=True),
    Field("Whole day", "Takes every period (ticked)", called.WHOLE_DAY, fits=content.is_yes_or_no),
    _timed("Starts", "First day", called.STARTS, content.is_day, several=False),
    _timed("Ends", "Last day", called.ENDS, content.is_day, several=False),
    _timed("Dates", "First and last day together", called.DATES, content.is_date_range, several=False),
    Field("Tags", "Tags", called.TAGS, "department|dept", "start|code", content.is_text, several=True),
    Field("Instructor", "Instructor", called.INSTRUCTOR, "", "load|id|email|rating", content.is_text),
    Field("Room", "Room", called.ROOM, "", "capacity|cap|size|max|seats|type"),
    Field("Component", "Lecture, lab or discussion", called.COMPONENT, fits=content.is_text),
    Field("Open to", "Open to (groups)", called.OPEN_TO),
    Field("Lowest grade", "Lowest grade that may take it", called.LOWEST_GRADE, "", "size", content.is_grade),
    Field(
        "Highest grade",
        "Highest grade that may take it",
        called.HIGHEST_GRADE,
        "",
        "size|students|capacity",
        content.is_grade,
    ),
    Field("Prerequisites", "Prerequisites", called.PREREQUISITES),
    Field("Take with", "Sections or courses to take with it"),
    Field("Status", "Whether it runs", called.STATUS, "", "students|date"),
)
_STUDENTS = (
    Field(
        "Student",
        "Student ID",
        called.STUDENT,
        called.STUDENT_WEAK,
        f"{called.NOT_STUDENT}|name|email|group|year|type|status|level|of|choice",
        several=True,
    ),
    Field(
        "Email",
        "Email (the ID, if there is no other)",
        called.EMAIL,
        "",
        called.NOT_STUDENT,
        content.is_email,
    ),
    Field(
        "Name",
        "Name",
        called.NAME,
        "",
        f"{called.NOT_STUDENT}|user|first|last|course|section|project",
        content.is_text,
    ),
    Field(
        "First name",
        "First name",
        called.FIRST_NAME,
        "",
        f"{called.NOT_STUDENT}|choice",
        content.is_text,
        alone="first",
    ),
    Field(
        "Last name",
        "Last name",
        called.LAST_NAME,
        "",
        f"{called.NOT_STUDENT}|modified",
        content.is_text,
        alone="last",
    ),
    Field(
        "Group", "Group", called.GROUP, called.GROUP_WEAK, "point|average|id|last|previous", content.is_label
    ),
    Field("Also in", "Another group (grade, house)", fits=content.is_label, several=True),
    Field("Budget", "Budget", called.BUDGET, fits=is_number, decisive=True),
    Field("Max courses", "Max courses", called.MAX_COURSES, "courses|load", "", is_number, decisive=True),
    Field("Min courses", "Min courses", called.MIN_COURSES, fits=is_number, decisive=True),
    Field("Max credits", "Max credits", called.MAX_CREDITS, fits=is_number, decisive=True),
    Field("Min credits", "Min credits", called.MIN_CREDITS, fits=is_number, decisive=True),
    Field(
        "Completed",
        "Courses completed",
        called.COMPLETED,
        "",
        "date|on|at|time|credits",
        content.is_course_list,
    ),
    Field(
        "Fixed",
        "Place given beforehand",
        called.FIXED,
        "",
        "teacher|tutor|advisor|room|date|by",
        several=True,
    ),
)
_BIDS = (
    *_STUDENTS,
    Field("Timestamp", "When it was answered", called.TIMESTAMP, called.TIMESTAMP_WEAK, "birth", is_date),
    Field(
        "Section",
        "Section (one bid a row)",
        f"{called.SECTION}|{called.COURSE}",
        called.COURSE_WEAK,
        several=True,
    ),
    Field("Weight", "Weight or rating (one bid a row)", called.WEIGHT, "", "total|grade", decisive=True),
    Field("Rank", "Rank (one bid a row)", called.RANK, decisive=True),
    Field("Grid", "Rating or rank of the section in the header", several=True),
    Field("Students", "Ratings by the student in the header", several=True),
    Field("Choices", "Choice (1st, 2nd, …), or a list of choices", several=True),
    Field(
        "Period",
        "Period, day or term that the row is about",
        f"{called.PERIOD}|{called.DAYS}|{called.TERMS}",
        called.PERIOD_WEAK,
        several=True,
    ),
    Field(
        "Status",
        "Whether the answer is a trial, or unfinished",
        "response type|finished|distribution channel",
        several=True,
    ),
    Field("Points", "Weight of the choice beside it", several=True),
)
FIELDS: Mapping[Role, Mapping[str, Field]] = {
    "sections": {field.name: field for field in _SECTIONS},
    "students": {field.name: field for field in _STUDENTS},
    "bids": {field.name: field for field in _BIDS},
}

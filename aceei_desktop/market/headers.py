"""The names of the workbook's sheets and columns, as people type them."""

from collections.abc import Iterable, Mapping
from functools import lru_cache

from aceei_desktop.market.names import loose

REQUIRED_SHEETS = ("Sections", "Students", "Bids")
REQUIRED_COLUMNS: Mapping[str, tuple[str, ...]] = {
    "Sections": ("Section", "Capacity"),
    "Students": ("Student",),
    "Bids": ("Student", "Section", "Weight"),
    "Rules": ("Rule", "Amount", "Unit"),
    "Pairs": ("Student", "Section A", "Section B", "Adjustment"),
    "Fixed": ("Student", "Section"),
    "Quotas": ("Quota", "Rule", "Seats"),
}

# Never read as the column: they only prompt the question.
_OTHER_WORDS = {
    "Section": "id, code, class, course",
    "Student": "id, name, email",
    "Capacity": "cap, seats, places, size, limit, max enrollment, max enrolment",
    "Weight": "bid, points, score, rating, value, utility",
    "Credits": "units, cu, ects, hours",
    "Terms": "semester, quarter, session",
    "Meetings": "days, time, schedule, timetable, when",
    "Starts": "from, begins",
    "Ends": "to, until",
    "Tags": "category, labels",
    "Open to": "group, eligible, eligibility, restricted to",
    "Group": "cohort, year, class, program, programme",
    "Budget": "points, tokens, money",
    "Max courses": "courses, max, limit, load, max load, max classes, max sections, course limit",
    "Max credits": "credits, max units, credit limit",
    "Min credits": "min, min load, min units",
    "Periods": "slot, block, band",
    "Min students": "min pupils, min size, min enrollment, min enrolment",
    "Take with": "corequisites",
    "Prerequisites": "prereqs",
    "Sections": "course, tag, from",
    "Students": "group, who, applies to",
}


@lru_cache(maxsize=4096)
def header_key(text: str) -> str:
    """Equal for headers that differ in case, spaces, punctuation, a plural s, or maximum for max."""
    key = "".join(filter(str.isalnum, loose(text))).removesuffix("s")
    return key.replace("maximum", "max").replace("minimum", "min")


def is_typo(text: str, name: str) -> bool:
    """One slip of the finger away from a name too long to be one slip from another word."""
    from rapidfuzz.distance import OSA  # Only a workbook with a strange header pays for this import.

    return len(name) >= 6 and OSA.distance(header_key(text), header_key(name)) <= 1


def resembled(text: str, names: Iterable[str]) -> str | None:
    """The first of the names that `text` may have been meant as."""
    from rapidfuzz.distance import OSA

    key = header_key(text)
    names = list(names)
    for name in names:
        if OSA.distance(key, header_key(name)) <= 1 + (len(name) >= 8):
            return name
    words = set(map(header_key, text.replace("_", " ").split()))
    for name in names:
        if key in map(header_key, _OTHER_WORDS.get(name, name).split(",")):
            return name
        if words.issuperset(map(header_key, name.split())):
            return name
    return None

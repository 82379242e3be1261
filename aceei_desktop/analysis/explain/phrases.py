"""A school's rules as reasons, in words addressed to the student."""

import re

from aceei_desktop.market.model import Link, Market, QuotaLimit, Student
from aceei_desktop.market.sections import Section
from aceei_desktop.market.wording import listed

_LAB = re.compile(r"(?<![a-z])lab(s|oratory)?(?![a-z])", re.IGNORECASE)


def closed_text(student: Student, section: Section) -> str:
    if section.course in student.completed:
        return f"You have already completed {section.course}."
    if missing := [course for course in section.prerequisites if course not in student.completed]:
        return f"It needs {listed(missing)}, which you have not completed."
    return f"It is open only to {listed(section.open_to)}."


def quota_text(market: Market, limit: QuotaLimit, section: Section) -> str:
    """For a quota that is used up."""
    names = next((quota.sections for quota in market.quotas if quota.name == limit.name), ())
    if limit.is_reservation:
        what = "Its other seats are reserved"
    elif len(limit.students) < len(market.students):
        what = "The seats that your group may have are taken"
    elif not set(section.instructors).isdisjoint((limit.name, *names)):
        what = "Its supervisor's places are taken"
    else:
        what = "The seats that it shares are taken" if len(limit.sections) > 1 else "Its places are taken"
    return f"{what} ({limit.name})."


def parts_noun(market: Market, link: Link) -> str:
    """Such as "labs", or "CHE tutorial sections"."""
    names = (link.name, *(market.section(part).title for part in link.sections[:1]))
    return "labs" if any(map(_LAB.search, names)) else f"{link.name} sections"

"""The whole timetable as tables: students, sections, quotas, and what is short or small."""

from collections.abc import Sequence

from aceei_desktop.analysis.explain.background import background_of
from aceei_desktop.analysis.explain.listings import price_cell, titles
from aceei_desktop.analysis.explain.moves import STEP_NAMES
from aceei_desktop.analysis.explain.shortage import Shortage
from aceei_desktop.analysis.listing import Cell, Listing, money, weight
from aceei_desktop.analysis.tally import asked_for
from aceei_desktop.market.choices import choice_ranks
from aceei_desktop.market.model import Quota, QuotaLimit, Student
from aceei_desktop.market.units import CREDIT_SCALE, WEIGHT_SCALE
from aceei_desktop.market.wording import first_few, in_order_of_time, ordinal, when_text
from aceei_desktop.timetable.model import Timetable

_SEATS_NAMED = 8


def student_overview(timetable: Timetable) -> Listing:
    market, background, solved = timetable.market, background_of(timetable), timetable.solved_market
    asked = asked_for(timetable)
    rows: list[Sequence[Cell]] = []
    for student in market.students:
        held = timetable.schedules[student.id]
        sections, ranks = in_order_of_time(market, held), choice_ranks(market, student)
        courses = [section.id for section in sections if section.is_course]
        unbid = {
            c: "fixed" if c in student.fixed else "asked" if (student.id, c) in asked else "not chosen"
            for c in courses
        }
        places = (ordinal(ranks[course]) if course in ranks else unbid[course] for course in courses)
        credits = weight(sum(section.credits for section in sections) * WEIGHT_SCALE // CREDIT_SCALE)
        spent = background.spent(student.id)
        rows.append(
            (
                *(student.id, student.name, ", ".join(places), _note(timetable, student), student.group),
                *(len(courses), credits if background.uses_credits else None, titles(market, held)),
                None if spent is None else money(solved, spent),
            )
        )
    header = (
        "Student",
        "Name",
        "Choices",
        "Note",
        "Group",
        "Courses",
        "Credits",
        "Sections",
        "Spent",
    )
    return Listing("Students", header, rows)


def section_overview(timetable: Timetable) -> Listing:
    below, used_up, rows = set(timetable.below_minimum), background_of(timetable).used_up, []
    for section in timetable.market.sections:
        is_cancelled = section.id in timetable.cancelled
        has_room = timetable.enrolled[section.id] < section.capacity
        notes = (
            ("Cancelled", is_cancelled),
            (f"Below {section.min_students:,}", section.id in below),
            ("Added chair", section.id in timetable.chairs),
            *((_used_up_note(quota), has_room) for quota in used_up.get(section.id, ())),
        )
        rows.append(
            (
                *(section.id, section.title, timetable.enrolled[section.id], section.capacity),
                ", ".join(note for note, applies in notes if applies),
                *(price_cell(timetable, section.id), when_text(section), section.instructor),
            )
        )
    header = ("Section", "Title", "Taken", "Seats", "Note", "Price", "When", "Instructor")
    return Listing("Sections", header, rows)


def small_class_listing(timetable: Timetable) -> Listing:
    """The sections that run below their minimum, then the cancelled ones."""
    market, notes = timetable.market, timetable.notes
    cancelled = [section.id for section in market.sections if section.id in timetable.cancelled]
    rows = [
        (
            one,
            market.section(one).title,
            state,
            timetable.enrolled[one],
            market.section(one).min_students,
            why.get(one, ""),
        )
        for state, ids, why in (
            ("Too small", timetable.below_minimum, notes.kept),
            ("Cancelled", cancelled, notes.cancelled),
        )
        for one in ids
    ]
    return Listing("Small classes", ("Section", "Title", "State", "Taken", "Minimum", "Why"), rows)


def quota_listing(timetable: Timetable) -> Listing:
    """For reserved seats, Taken counts those that their group holds."""
    prices, rows = timetable.allocation.quota_prices, []
    for quota in timetable.market.quotas:
        taken, left = _quota_seats(timetable, quota)
        price = money(timetable.solved_market, prices[quota.name]) if quota.name in prices else None
        note = "Used up" if not left else ""
        if quota.kind == "reserved":
            note = (
                "Filled" if not left else "Released" if timetable.finishing.release_reserved else "Not filled"
            )
        whom = first_few(quota.students, 3)
        rows.append((quota.name, quota.kind.capitalize(), quota.seats, taken, left, note, price, whom))
    return Listing("Quotas", ("Quota", "Rule", "Seats", "Taken", "Left", "Note", "Price", "For"), rows)


def unfilled_reserved_seats(timetable: Timetable) -> int:
    """The reserved seats that stand empty."""
    total = 0
    for quota in timetable.market.quotas:
        if quota.kind == "reserved":
            covered = filter(quota.covers, background_of(timetable).present.market.sections)
            empty = sum(max(0, section.capacity - timetable.enrolled[section.id]) for section in covered)
            total += min(empty, _quota_seats(timetable, quota)[1])
    return total


def shortage_listing(timetable: Timetable, shortages: Sequence[Shortage]) -> Listing:
    rows = [
        (
            *(short.student, timetable.market.student(short.student).name, short.lacks, short.cause),
            first_few(short.free_sections, _SEATS_NAMED) or "none",
        )
        for short in shortages
    ]
    header = ("Student", "Name", "Lacks", "Cause", "Free seats that fit")
    return Listing("Short students", header, rows, " ".join(remedies(timetable)))


def remedies(timetable: Timetable) -> tuple[str, ...]:
    """What would place those who are short. Finishing found it, so an edit of the market outdates it."""
    is_current = timetable.short and not any(amendment.edit for amendment in timetable.amendments)
    return timetable.notes.remedies if is_current else ()


def _note(timetable: Timetable, student: Student) -> str:
    notes = [] if student.id in timetable.allocation.students else ["Late"]
    if not timetable.schedules[student.id] or student.id in timetable.unmet:
        notes.insert(0, "Short" if timetable.schedules[student.id] else "Nothing")
    steps = (STEP_NAMES[step] for step, _ in background_of(timetable).moves.get(student.id, ()))
    return ", ".join((*notes, *dict.fromkeys(steps)))


def _used_up_note(quota: QuotaLimit) -> str:
    return "The rest are reserved" if quota.is_reservation else f"{quota.name} is used up"


def _quota_seats(timetable: Timetable, quota: Quota) -> tuple[int, int]:
    """Those that its students hold, and those left."""
    market = timetable.market
    holders = (
        one for section in filter(quota.covers, market.sections) for one in timetable.rosters[section.id]
    )
    taken = sum(market.student(one).is_among(quota.students) for one in holders)
    return taken, max(0, quota.seats - taken)

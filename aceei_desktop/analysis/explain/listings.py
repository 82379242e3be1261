"""Explanations as tables."""

from collections.abc import Sequence

from aceei_desktop.analysis.explain.free_seats import FreeSeat
from aceei_desktop.analysis.explain.section import SectionExplanation
from aceei_desktop.analysis.explain.shortage import Shortage
from aceei_desktop.analysis.explain.student import RankedSchedule, StudentExplanation
from aceei_desktop.analysis.listing import Cell, Figure, Listing, money, weight
from aceei_desktop.analysis.school import SchoolFigures
from aceei_desktop.analysis.welfare import ZERO_UTILITY_NOTE
from aceei_desktop.analysis.wording import first_few
from aceei_desktop.market.meetings import format_meetings
from aceei_desktop.timetable.model import Timetable

_SEATS_NAMED = 8


def schedule_listing(timetable: Timetable, student_id: str) -> Listing:
    market, student = timetable.market, timetable.market.student(student_id)
    rows: list[Sequence[Cell]] = []
    for section in map(market.section, timetable.schedules[student_id]):
        how = _how_held(timetable, student_id, section.id)
        rows.append(
            (
                section.id,
                weight(student.bids[section.id]) if section.id in student.bids else None,
                how or money(market, timetable.allocation.prices[section.id]),
                format_meetings(section.meetings),
                ", ".join(section.terms),
                section.title,
            )
        )
    return Listing("Schedule", ("Section", "Weight", "Price", "Meetings", "Terms", "Title"), rows)


def missed_listing(timetable: Timetable, explanation: StudentExplanation) -> Listing:
    market, prices = timetable.market, timetable.allocation.prices
    rows = [
        (r.section, weight(r.weight), money(market, prices[r.section]), r.text) for r in explanation.missed
    ]
    return Listing("Wanted but not given", ("Section", "Weight", "Price", "Why not"), rows)


def top_listing(timetable: Timetable, explanation: StudentExplanation) -> Listing:
    def standing(top: RankedSchedule) -> str:
        verdict = "Given" if top.held else "Affordable" if top.affordable else "Too dear"
        return verdict if top.requirements_met else f"{verdict}; below minimum"

    rows = [
        (
            top.rank,
            weight(top.utility),
            money(timetable.market, top.cost),
            standing(top),
            ", ".join(top.sections),
        )
        for top in explanation.top
    ]
    return Listing("Top schedules", ("Rank", "Utility", "Cost", "Timetable", "Sections"), rows)


def free_seat_listing(timetable: Timetable, seats: Sequence[FreeSeat]) -> Listing:
    rows = [
        (
            seat.section,
            seat.seats_left,
            weight(seat.weight) if seat.weight else None,
            "Yes" if seat.helps else "",
            format_meetings(timetable.market.section(seat.section).meetings),
            timetable.market.section(seat.section).title,
        )
        for seat in seats
    ]
    return Listing(
        "Free seats that fit", ("Section", "Seats", "Weight", "Toward minimum", "Meetings", "Title"), rows
    )


def roster_listing(timetable: Timetable, section_id: str) -> Listing:
    rows = [
        (
            student.id,
            student.name,
            student.group,
            weight(student.bids[section_id]) if section_id in student.bids else None,
            _how_held(timetable, student.id, section_id),
        )
        for student in map(timetable.market.student, timetable.rosters[section_id])
    ]
    return Listing("Roster", ("Student", "Name", "Group", "Weight", "Seat"), rows)


def taker_listing(timetable: Timetable, explanation: SectionExplanation) -> Listing:
    market = timetable.market
    rows = [
        (
            t.student,
            market.student(t.student).name,
            weight(t.weight),
            money(market, t.offer),
            ", ".join(t.gives_up),
        )
        for t in explanation.takers
    ]
    header = ("Student", "Name", "Weight", "Would pay", "Would give up")
    return Listing("Who would take a further seat", header, rows, "With every other price as it is.")


def school_listing(figures: SchoolFigures) -> Listing:
    rows: list[Sequence[Cell]] = [
        (measure.title, *(Figure(measure.of(group), measure.decimals) for group in figures.groups))
        for measure in figures.measures()
    ]
    return Listing(
        "The school", ("Measure", *(group.name for group in figures.groups)), rows, ZERO_UTILITY_NOTE
    )


def shortage_listing(shortages: Sequence[Shortage]) -> Listing:
    rows = [
        (s.student, s.lacks, s.cause, first_few(s.free_sections, _SEATS_NAMED) or "none") for s in shortages
    ]
    return Listing("Short students", ("Student", "Lacks", "Cause", "Free seats that fit"), rows)


def change_listing(timetable: Timetable) -> Listing:
    rows = [(number, c.student, c.dropped, c.added, c.note) for number, c in enumerate(timetable.moves, 1)]
    return Listing("Changes by hand", ("No.", "Student", "Out of", "Into", "Note"), rows)


def _how_held(timetable: Timetable, student_id: str, section_id: str) -> str:
    if timetable.placed_by_hand(student_id, section_id):
        return "By hand"
    return "Fixed" if section_id in timetable.market.student(student_id).fixed else ""

"""Explanations as tables. Each has the ID first, and the answer next.

A column that says nothing in this market is left empty, so that it is hidden.
"""

from collections.abc import Sequence

from aceei_desktop.analysis.explain.background import background_of
from aceei_desktop.analysis.explain.free_seats import FreeSeat
from aceei_desktop.analysis.explain.moves import (
    STEP_NAMES,
    last_known_section,
    last_known_student,
    move_sentences,
)
from aceei_desktop.analysis.explain.section import SectionExplanation
from aceei_desktop.analysis.explain.student import RankedSchedule, StudentExplanation
from aceei_desktop.analysis.figures import EMPTY_SEATS
from aceei_desktop.analysis.listing import Cell, Figure, Listing, money, weight
from aceei_desktop.analysis.school import SchoolFigures
from aceei_desktop.analysis.welfare import ZERO_UTILITY_NOTE
from aceei_desktop.market.choices import choice_ranks
from aceei_desktop.market.model import Market, Student
from aceei_desktop.market.wording import in_order_of_time, listed, ordinal, section_label, when_text
from aceei_desktop.timetable.model import Timetable


def schedule_listing(timetable: Timetable, student_id: str) -> Listing:
    market, student = timetable.market, timetable.market.student(student_id)
    ranks, rows = choice_ranks(market, student), []
    for section in in_order_of_time(market, timetable.schedules[student_id]):
        how = _how_held(timetable, student, section.id)
        rows.append(
            (
                *(section.id, section.title, _choice(ranks, section.id), when_text(section)),
                *(", ".join(section.terms), how, _weight(timetable, student, section.id)),
                None if how else price_cell(timetable, section.id, student_id),
            )
        )
    return Listing(
        "Schedule", ("Section", "Title", "Choice", "When", "Terms", "Seat", "Weight", "Price"), rows
    )


def missed_listing(timetable: Timetable, explanation: StudentExplanation) -> Listing:
    market, student = timetable.market, explanation.student
    ranks = choice_ranks(market, student)
    rows = [
        (
            *(reason.section, market.section(reason.section).title, _choice(ranks, reason.section)),
            *(price_cell(timetable, reason.section, student.id), reason.text),
        )
        for reason in explanation.missed
    ]
    return Listing("Wanted but not given", ("Section", "Title", "Choice", "Price", "Why not"), rows)


def move_listing(timetable: Timetable, student_id: str) -> Listing:
    moves = enumerate(move_sentences(timetable, student_id), 1)
    rows = [(number, STEP_NAMES[step], text) for number, (step, _, text) in moves]
    return Listing("Changes", ("No.", "By", "What and why"), rows)


def top_listing(timetable: Timetable, explanation: StudentExplanation) -> Listing:
    def standing(top: RankedSchedule) -> str:
        given = "Given at first" if explanation.changes else "Given"
        verdict = given if top.held else "Affordable" if top.affordable else "Too dear"
        return verdict if top.requirements_met else f"{verdict}; below minimum"

    market = timetable.solved_market
    rows = [
        (top.rank, standing(top), weight(top.utility), money(market, top.cost), titles(market, top.sections))
        for top in explanation.top
    ]
    return Listing("Top schedules", ("Rank", "Outcome", "Worth", "Cost", "Sections"), rows)


def free_seat_listing(
    timetable: Timetable, seats: Sequence[FreeSeat], student_id: str | None = None
) -> Listing:
    """With a student, it shows their choices in place of their weights."""
    market = timetable.market
    ranks = choice_ranks(market, market.student(student_id)) if student_id else {}
    rows = []
    for seat in seats:
        section, parts = market.section(seat.section), f"with {listed(seat.parts)}" if seat.parts else ""
        title = ", ".join(filter(None, (section.title, parts)))
        liking = _choice(ranks, section.id) if student_id or not seat.weight else weight(seat.weight)
        rows.append((section.id, title, seat.seats_left, liking, "Yes" * seat.helps, when_text(section)))
    header = ("Section", "Title", "Free seats", "Choice" if student_id else "Weight", "Needed", "When")
    return Listing("Free seats that fit", header, rows)


def roster_listing(timetable: Timetable, section_id: str) -> Listing:
    market = timetable.market
    rows = [
        (
            *(student.id, student.name, student.group, _choice(choice_ranks(market, student), section_id)),
            *(_how_held(timetable, student, section_id), _weight(timetable, student, section_id)),
        )
        for student in map(market.student, timetable.rosters[section_id])
    ]
    return Listing("Roster", ("Student", "Name", "Group", "Choice", "Seat", "Weight"), rows)


def taker_listing(timetable: Timetable, explanation: SectionExplanation) -> Listing:
    market, rows = timetable.market, []
    for taker in explanation.takers:
        student = market.student(taker.student)
        choice = _choice(choice_ranks(market, student), explanation.section.id)
        offer = None if taker.offer is None else money(timetable.solved_market, taker.offer)
        rows.append((student.id, student.name, choice, offer, titles(market, taker.gives_up)))
    header = ("Student", "Name", "Choice", "Would pay", "Would give up")
    return Listing("Who would take a further seat", header, rows, "With every other price as it is.")


def school_listing(figures: SchoolFigures) -> Listing:
    rows: list[Sequence[Cell]] = []
    for measure in figures.measures():
        whole, *parts = (Figure(measure.of(group), measure.decimals) for group in figures.groups)
        is_shared = measure is EMPTY_SEATS and all(part == whole for part in parts)
        rows.append((measure.title, whole, *(None if is_shared else part for part in parts)))
    return Listing(
        "The school", ("Measure", *(group.name for group in figures.groups)), rows, ZERO_UTILITY_NOTE
    )


def change_listing(timetable: Timetable) -> Listing:
    """A row for each move. Those of one change, such as a swap, share a number."""

    def label(section_id: str | None) -> str:
        return section_label(last_known_section(timetable, section_id)) if section_id else ""

    rows = [
        (
            *(
                number,
                STEP_NAMES[change.step],
                move.student,
                last_known_student(timetable, move.student).name,
            ),
            *(label(move.dropped), label(move.added), move.note),
        )
        for number, change in enumerate(timetable.changes, 1)
        for move in change.moves
    ]
    return Listing("Changes", ("No.", "By", "Student", "Name", "Out of", "Into", "Note"), rows)


def price_cell(timetable: Timetable, section_id: str, student_id: str | None = None) -> Figure | None:
    price = background_of(timetable).price(section_id, student_id)
    return None if price is None else money(timetable.solved_market, price)


def titles(market: Market, section_ids: Sequence[str]) -> str:
    """The ID stands in for a title that the school did not give."""
    return ", ".join(section.title or section.id for section in in_order_of_time(market, section_ids))


def _choice(ranks: dict[str, int], section_id: str) -> str:
    return ordinal(ranks[section_id]) if section_id in ranks else ""


def _weight(timetable: Timetable, student: Student, section_id: str) -> Cell:
    is_shown = section_id in student.bids and background_of(timetable).uses_weights
    return weight(student.bids[section_id]) if is_shown else None


def _how_held(timetable: Timetable, student: Student, section_id: str) -> str:
    step = timetable.step_of(student.id, section_id)
    if section_id in student.fixed and step != "hand":
        return "Fixed"
    return STEP_NAMES[step] if step else ""

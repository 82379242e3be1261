"""Why a student's seats changed after the equilibrium, in words addressed to them."""

from aceei_desktop.analysis.explain.background import background_of
from aceei_desktop.market import schedules
from aceei_desktop.market.choices import choice_ranks
from aceei_desktop.market.model import Student
from aceei_desktop.market.sections import Section
from aceei_desktop.market.wording import choice_text, section_label
from aceei_desktop.timetable.changes import Move, Step
from aceei_desktop.timetable.model import Timetable

STEP_NAMES: dict[Step, str] = {
    "place": "Placed or moved",
    "release": "Released seat",
    "rescue": "For a small class",
    "fallback": "Given a free seat",
    "balance": "To even classes",
    "hand": "By hand",
    "edit": "Edit",
    "request": "Request",
    "waitlist": "Waitlist",
    "outside": "Another program",
}
_WHY: dict[Step, str] = {
    "release": ", when unfilled reserved seats were released",
    "rescue": ", so that a small class could run",
    "balance": ", to even out class sizes",
    "hand": ", by hand, by the registrar",
    "request": ", at your request",
    "waitlist": ", from the waitlist",
    "outside": ", by another program",
}


def move_sentences(timetable: Timetable, student_id: str) -> list[tuple[Step, Move, str]]:
    """Each move with its step and its sentence. A note made by hand is for the office, so is left out."""
    moves = background_of(timetable).moves.get(student_id, ())
    if not moves:
        return []
    market, student = timetable.market, timetable.market.student(student_id)
    ranks = choice_ranks(market, student)

    def named(section_id: str) -> str:
        label = section_label(last_known_section(timetable, section_id))
        return f"your {choice_text(ranks[section_id])}, {label}" if section_id in ranks else label

    sentences = []
    for step, move in moves:
        if move.dropped is None:
            what = f"You were placed in {named(move.added or '')}"
        elif move.added is None:
            what = f"You were taken out of {named(move.dropped)}"
        else:
            comma = "," * (move.dropped in ranks)
            what = f"You were moved from {named(move.dropped)}{comma} to {named(move.added)}"
        sentences.append((step, move, f"{what}{_why(timetable, student, step, move)}."))
    return sentences


def last_known_section(timetable: Timetable, section_id: str) -> Section:
    """One that was removed is in an earlier market only."""
    markets = (market for market in reversed(timetable.markets) if section_id in market.section_index)
    return next((market.section(section_id) for market in markets), Section(section_id, 0))


def last_known_student(timetable: Timetable, student_id: str) -> Student:
    markets = (market for market in reversed(timetable.markets) if student_id in market.student_index)
    return next((market.student(student_id) for market in markets), Student(student_id))


def _why(timetable: Timetable, student: Student, step: Step, move: Move) -> str:
    if step == "edit":
        return f": {move.note.removesuffix('.')}" if move.note else ", after an edit of the tables"
    if step in _WHY:
        return _WHY[step]
    if step == "fallback" and move.added and move.added not in student.bids:
        why = "no choice of yours that fits had a seat left" if student.bids else "you gave no choices"
        return f", which you did not choose, because {why}"
    placement = timetable.allocation.students.get(student.id)
    if placement is None or move not in background_of(timetable).before_amendments:
        return ", where a seat was free"
    solved = background_of(timetable).solved.market
    was_short = schedules.is_short(solved, solved.student(student.id), placement.sections)
    if move.dropped is None:
        return ", because you were short of a course" if was_short else ", as others were being placed"
    gave, got = (student.bids.get(section_id or "", 0) for section_id in (move.dropped, move.added))
    same = ", which you rated the same" if gave == got else ""
    if was_short:
        return f"{same}, so that you or another student who was short could have a further course"
    if got > gave:
        return ", in an exchange that made room for a student who was short of a course"
    return f"{same}, to make room for a student who was short of a course"

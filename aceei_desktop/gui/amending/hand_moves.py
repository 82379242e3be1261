"""From the one move that the registrar chose to a whole change: its linked parts, or a swap."""

from collections.abc import Iterable, Iterator, Sequence

from aceei_desktop.market.choices import choice_ranks
from aceei_desktop.market.wording import choice_text, student_label
from aceei_desktop.timetable.changes import Change, Move, Objection, moves_between
from aceei_desktop.timetable.model import Timetable


def with_parts(timetable: Timetable, move: Move, parts: Sequence[str]) -> Change:
    """The labs and other parts of a section come and go with it."""
    held = move.applied_to(timetable.schedules[move.student])
    leaving = _parts_of(timetable, move.student, move.dropped)
    rest = set(held) - leaving
    after = rest.union(parts, leaving & _needed(timetable, rest))
    return Change((move, *moves_between(move.student, held, after, move.note)))


def swap(timetable: Timetable, move: Move, partner: str) -> Change:
    """Each takes the other's seat, with the parts that go with it."""
    own, others = _parts_of(timetable, move.student, move.dropped), _parts_of(timetable, partner, move.added)
    back = Move(student=partner, dropped=move.added, added=move.dropped, note=move.note)
    parts = (
        *moves_between(move.student, own, others, move.note),
        *moves_between(partner, others, own, move.note),
    )
    return Change((move, back, *parts))


def _parts_of(timetable: Timetable, student_id: str, section_id: str | None) -> set[str]:
    """The student's seats that go with this one and are not courses in their own right."""
    linked = _needed(timetable, [section_id] if section_id else []).intersection(
        timetable.schedules[student_id]
    )
    return {part for part in linked if not timetable.market.section(part).is_course}


def _needed(timetable: Timetable, section_ids: Iterable[str]) -> set[str]:
    return {
        part
        for each in section_ids
        for link in timetable.market.links.get(each, ())
        for part in link.sections
    }


def partners(timetable: Timetable, move: Move) -> list[tuple[str, str]]:
    """Those in the wanted section, with the ones who would mind the swap least at the top."""
    if not move.added or not move.dropped:
        return []
    ranked = []
    for student in map(timetable.market.student, timetable.rosters[move.added]):
        found = timetable.objections(swap(timetable, move, student.id))
        is_blocked = any(objection.blocking for objection in found)
        loss = student.bids.get(move.added, 0) - student.bids.get(move.dropped, 0)
        choice = choice_text(choice_ranks(timetable.market, student).get(move.dropped))
        outcome = "not possible" if is_blocked else f"would get {move.dropped}, {choice}"
        text = f"{student_label(student)}: {outcome}"
        ranked.append((is_blocked, bool(found), move.dropped not in student.bids, loss, student.id, text))
    return [(student_id, text) for *_, student_id, text in sorted(ranked)]


def in_words(timetable: Timetable, change: Change) -> str:
    return "; ".join(
        move.in_words(student_label(timetable.market.student(move.student))) for move in change.moves
    )


def cautions(timetable: Timetable, change: Change) -> Iterator[Objection]:
    move = change.moves[0]
    if move.chair and move.added:
        count, capacity = timetable.enrolled[move.added] + 1, timetable.market.section(move.added).capacity
        limit = f"its capacity of {capacity:,}" if count > capacity else "its quota"
        message = (
            f"{move.added} would have {count:,} students, which is over {limit}. Check that there is room."
        )
        yield Objection("chair", message, False)
    if move.dropped and all(other.added != move.dropped for other in change.moves):
        least = timetable.market.section(move.dropped).min_students
        if timetable.enrolled[move.dropped] == least:
            yield Objection("minimum", f"{move.dropped} would fall below its minimum of {least:,}.", False)

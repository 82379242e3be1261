"""Turns a draft's steps into changes, each move with a note that its student can read."""

from collections import Counter
from collections.abc import Iterator, Sequence

import numpy as np

from aceei_desktop.market import schedules
from aceei_desktop.market.model import Market, Student
from aceei_desktop.timetable.changes import Change, Move, Step
from aceei_desktop.timetable.finishing.chains import chains
from aceei_desktop.timetable.finishing.draft import Draft
from aceei_desktop.timetable.finishing.indexed import IndexedMarket
from aceei_desktop.timetable.finishing.kernels.arrays import Ints

_FOR_ANOTHER = "so that another student who was short of a place could have one"
_TO_SAVE_A_CLASS = "so that a small class could have enough students to run"


def changes_of(draft: Draft) -> tuple[Change, ...]:
    changes: list[Change] = []
    before = draft.start
    for step, after in draft.steps:
        changes += _changes(draft, step, before, after)
        before = after
    return tuple(changes)


def _changes(draft: Draft, step: Step, before: Ints, after: Ints) -> Iterator[Change]:
    indexed = draft.indexed
    changed = np.setxor1d(before, after)
    students = np.unique(changed // indexed.stride)
    uses = {student: Counter[int]() for student in students.tolist()}
    position, goods = indexed.goods_of(changed)
    signs = np.where(np.isin(changed, after), 1, -1)[position]
    for seat, good, sign in zip(changed[position].tolist(), goods.tolist(), signs.tolist(), strict=True):
        uses[seat // indexed.stride][good] += sign
    old, new = (
        indexed.schedules_of(seats[np.isin(seats // indexed.stride, students)]) for seats in (before, after)
    )
    gains = indexed.missing(before) > indexed.missing(after)
    for members in chains(list(uses.values())):
        chain = students[members].tolist()
        moves: list[Move] = []
        for at in sorted(chain, key=gains.__getitem__):
            student = indexed.students[at]
            own = old.get(student.id, ()), new[student.id]
            for dropped, added in _paired(indexed, *own):
                if gains[at] and step in ("place", "fallback"):
                    note = _why_placed(draft.market.student(student.id), dropped, added, step)
                else:
                    note = _why_moved(
                        indexed.market, student, *own, dropped, added, step, bool(gains[chain].any())
                    )
                moves.append(Move(student=student.id, dropped=dropped, added=added, note=note))
        yield Change(tuple(moves), step)


def _paired(
    indexed: IndexedMarket, old: Sequence[str], new: Sequence[str]
) -> list[tuple[str | None, str | None]]:
    """Each added section with the one that it replaces: of its course, else at its time, else any."""
    market, index = indexed.market, indexed.market.section_index
    dropped, added = [each for each in old if each not in new], [each for each in new if each not in old]

    def distance(pair: tuple[str, str]) -> tuple[bool, bool, bool]:
        one, other = map(market.section, pair)
        clash = market.clashes[index[one.id], index[other.id]]
        return one.course != other.course, not clash, one.is_course != other.is_course

    pairs: list[tuple[str | None, str | None]] = []
    for out, into in sorted(((out, into) for out in dropped for into in added), key=distance):
        if out in dropped and into in added:
            pairs.append((out, into))
            dropped.remove(out)
            added.remove(into)
    return [*((out, None) for out in dropped), *pairs, *((None, into) for into in added)]


def _why_placed(student: Student, dropped: str | None, added: str | None, step: Step) -> str:
    if added is None:
        return "Given up to make room for a fuller timetable."
    if added in student.bids:
        if dropped is None:
            return "This choice was added to fill a gap in the timetable."
        return "Changed to make room for a fuller timetable."
    if step == "place":
        return "Added because it goes with another class in the timetable."
    if not student.bids:
        return "No choices were given, so a class with a free seat was picked."
    return "None of the choices could fill this gap, so a class with a free seat was picked."


def _why_moved(
    market: Market,
    student: Student,
    old: Sequence[str],
    new: Sequence[str],
    dropped: str | None,
    added: str | None,
    step: Step,
    helps_another: bool,
) -> str:
    if step == "balance":
        return "Moved to another class of the same course, so that class sizes are more even."
    if step == "release":
        return "Reserved seats were left empty and then opened to everyone, which made this possible."
    purpose = _FOR_ANOTHER if helps_another else _TO_SAVE_A_CLASS
    before, after = (schedules.merit(market, student, own) for own in (old, new))
    if step == "place" and not helps_another and after > before:
        return "Moved to a higher choice, in which a seat could be found."
    if added is None:
        return f"Given up {purpose}."
    if dropped is None:
        return f"Added as part of a change made {purpose}."
    gain = student.bids.get(added, 0) - student.bids.get(dropped, 0)
    if gain < 0 and after >= before:
        return f"Moved to a lower choice, in return for a better one elsewhere, {purpose}."
    return (
        f"Moved to {'a lower' if gain < 0 else 'a higher' if gain else 'an equally good'} choice, {purpose}."
    )

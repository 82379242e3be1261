"""Making an amendment. Each function gives a new timetable, so the old one is its undo."""

import getpass
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import replace
from datetime import datetime

from aceei_desktop.market import lottery, schedules
from aceei_desktop.market.model import Market, Student
from aceei_desktop.market.names import Names
from aceei_desktop.support.errors import InputError
from aceei_desktop.support.jobs import Job
from aceei_desktop.timetable.amending.editing import force_edit, has_new_wishes, reopened_by
from aceei_desktop.timetable.amending.renames import find_renames
from aceei_desktop.timetable.amending.round import Round, in_turn, open_seating
from aceei_desktop.timetable.amending.sentences import edit_sentences
from aceei_desktop.timetable.amending.waitlist import followed
from aceei_desktop.timetable.amendments import Amendment, Answer, Edit, Request
from aceei_desktop.timetable.changes import Change
from aceei_desktop.timetable.model import Timetable
from aceei_desktop.timetable.seating import Seating, label


def amend(
    timetable: Timetable,
    market: Market | None = None,
    requests: Iterable[Request] = (),
    *,
    fallback: bool = False,
    rearrange: bool = False,
    place_short: bool = False,
    waitlist: bool = False,
    who: str | None = None,
    why: str = "",
    job: Job | None = None,
) -> Timetable:
    """Carry the timetable over to the edited `market`, and then hold a drop/add round of `requests`.

    Those who would stay short may have sections that they did not bid on with `fallback`, and may exchange
    their other seats with `rearrange`. `place_short` also places those who were short already.
    `waitlist` serves the waitlist, which a round with requests always does.
    """
    market = timetable.as_read(market) if market else timetable.market
    requests, job = tuple(requests), job or Job()
    _check_names(market, requests)
    edit, renames = Edit.between(timetable.market, market), find_renames(timetable.market, market)
    reopened = reopened_by(timetable, market)
    cancelled = timetable.cancelled.intersection(market.section_index).difference(reopened)
    seating = Seating(market, timetable.schedules, cancelled)
    order = luckiest_first(timetable, market.students)
    what = [*edit_sentences(edit, market, renames), *(f"{each} runs after all." for each in reopened)]
    changes: list[Change] = []
    unplaced: set[str] = set()
    if edit:
        forced = force_edit(timetable, seating, renames, order, job)
        unplaced.update(forced.unplaced)
        if forced.change:
            changes.append(forced.change)
            seating.make(forced.change)
        if not forced.is_proved:
            what.append("It is not proved that no fewer seats could have been given up.")
    edited = (market.student(s) for s, was in edit.students.items() if was and s in market.student_index)
    hopeful = [s for s in edited if has_new_wishes(timetable.market.student(s.id), s, renames)]
    for student in market.students if place_short else hopeful:
        if schedules.is_short(market, student, seating.held[student.id]):
            unplaced.add(student.id)
    if place_short:
        what.append("Those who were short were offered the free seats.")
    seating = open_seating(market, _present(seating), cancelled, timetable.finishing)
    if unplaced:
        from aceei_desktop.timetable.amending.placing import Placing  # Its compiled search is slow to import.

        placing = Placing(timetable, seating, [s for s in order if s in unplaced], job)
        placing.run(fallback=fallback, rearrange=rearrange)
        changes += placing.changes

    waiting = list(followed(timetable.waitlist, changes, seating, renames))
    answers: tuple[Answer, ...] = ()
    if requests or waitlist:
        first_turn = max((r.turn for a in timetable.amendments for r in a.joined_waitlist), default=0) + 1
        asked = (_after_edit(request, timetable, changes, seating) for request in requests)
        held_round = Round(seating, waiting, in_turn(asked, order, first_turn))
        held_round.run(job)
        changes += held_round.changes
        waiting, answers = list(held_round.waiting.values()), held_round.answers
        what.append(_round_sentence(answers, "Drop/add round" if requests else "The waitlist was served"))
    amendment = replace(
        _signed(who, why, what or ["Nothing changed."]), edit=edit, reopened=reopened, answers=answers
    )
    return _recorded(timetable, amendment, changes, waiting, market if edit else timetable.market)


def grant(timetable: Timetable, request: Request, *, who: str | None = None, why: str = "") -> Timetable:
    """Grant one request of the waitlist, in seats that are free."""
    _check_waiting(timetable, request)
    seating = open_seating(timetable.market, timetable.schedules, timetable.cancelled, timetable.finishing)
    held_round = Round(seating, timetable.waitlist, ())
    student = label(timetable.market.student(request.student))
    if not held_round.grant_only(request.turn):
        raise InputError(f"{student} cannot have {request.add} yet. {held_round.obstacle(request)}")
    what = [f"{student} got {request.add} from the waitlist."]
    amendment = replace(_signed(who, why, what), answers=held_round.answers)
    return _recorded(timetable, amendment, held_round.changes, held_round.waiting.values(), timetable.market)


def withdraw(timetable: Timetable, request: Request, *, who: str | None = None, why: str = "") -> Timetable:
    _check_waiting(timetable, request)
    student = label(timetable.market.student(request.student))
    amendment = _signed(who, why, [f"{student} no longer waits for {request.add}."])
    waiting = [other for other in timetable.waitlist if other != request]
    return _recorded(timetable, amendment, (), waiting, timetable.market)


def by_hand(timetable: Timetable, change: Change, *, who: str | None = None) -> Timetable:
    """A change by hand, recorded in the history. Its note says why."""
    seating = Seating(timetable.market, timetable.schedules, timetable.cancelled)
    seating.make_checked([change], len(timetable.changes) + 1)
    moves = (move.in_words(label(timetable.market.student(move.student))) for move in change.moves)
    amendment = _signed(who, change.moves[0].note, [f"By hand: {'; '.join(moves)}."])
    waiting = followed(timetable.waitlist, [change], seating)
    return _recorded(timetable, amendment, [change], waiting, timetable.market)


def user_name() -> str:
    try:
        return getpass.getuser()
    except (OSError, KeyError, ImportError):
        return ""


def now() -> datetime:
    return datetime.now().astimezone().replace(microsecond=0)


def _signed(who: str | None, why: str, what: Sequence[str]) -> Amendment:
    return Amendment(who=user_name() if who is None else who, when=now(), why=why, what=tuple(what))


def _recorded(
    timetable: Timetable,
    amendment: Amendment,
    changes: Iterable[Change],
    waiting: Iterable[Request],
    market: Market,
) -> Timetable:
    before, after = ({request.turn: request for request in each} for each in (timetable.waitlist, waiting))
    joined = tuple(request for turn, request in sorted(after.items()) if before.get(turn) != request)
    amendment = replace(amendment, joined_waitlist=joined, left_waitlist=tuple(sorted(before.keys() - after)))
    return timetable.amended(amendment, changes, market)


def _after_edit(request: Request, before: Timetable, changes: Sequence[Change], seating: Seating) -> Request:
    """One who offers a seat that the edit has just taken offers the seat that they were given for it."""
    if request.drop in set(before.schedules.get(request.student, ())) - set(seating.held[request.student]):
        own = [Change(tuple(move for move in c.moves if move.student == request.student)) for c in changes]
        return next(followed([request], own, seating), request)
    return request


def _present(seating: Seating) -> dict[str, tuple[str, ...]]:
    return {student_id: seating.held[student_id] for student_id in seating.market.student_index}


def _round_sentence(answers: Sequence[Answer], title: str) -> str:
    counts = Counter(answer.verdict for answer in answers)
    parts = (
        f"{counts[verdict]:,} {verdict}"
        for verdict in ("granted", "waitlisted", "refused")
        if counts[verdict]
    )
    return f"{title}: {', '.join(parts) or 'nothing could be granted'}."


def _check_names(market: Market, requests: Iterable[Request]) -> None:
    for number, request in enumerate(requests, 1):
        if not request.add and not request.drop:
            raise InputError(f"Request {number} names no section. Give one to drop, one to add, or both.")
        for kind, name, known in (
            ("student", request.student, market.student_index),
            *(("section", name, market.section_index) for name in (request.drop, request.add) if name),
        ):
            if name not in known:
                nearest = Names(known).nearest(name)
                remedy = (
                    f"Did you mean {nearest!r}?" if nearest else f"Give an ID from the {kind.title()}s sheet."
                )
                raise InputError(f"Request {number}: there is no {kind} {name!r}. {remedy}")


def _check_waiting(timetable: Timetable, request: Request) -> None:
    if request not in timetable.waitlist:
        raise InputError(
            f"{request.student} is not waiting for {request.add}. Give a request of the waitlist."
        )


def luckiest_first(timetable: Timetable, students: Iterable[Student]) -> list[str]:
    """A late student draws as they would have in the run, from its seed and their ID."""
    allocation = timetable.allocation
    settings = allocation.settings
    assert settings.seed is not None
    seed = settings.seed

    def luck(student: Student) -> tuple[int, int]:
        draw = lottery.draw(seed, student.id)
        if student.id in allocation.students:
            return allocation.students[student.id].initial_budget, draw
        bounds = lottery.budget_bounds(timetable.solved_market.base_budget(student), settings)
        return bounds.initial_budget(draw), draw

    return [student.id for student in sorted(students, key=luck, reverse=True)]

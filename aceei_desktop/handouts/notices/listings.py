"""An amendment, the waitlist and the history as tables, for the window and the command line."""

from collections.abc import Iterator, Sequence

from aceei_desktop.analysis.listing import Listing
from aceei_desktop.market.wording import counted, first_few, section_label, student_label
from aceei_desktop.timetable.amending.since import Difference
from aceei_desktop.timetable.amending.waitlist import Waiting
from aceei_desktop.timetable.model import Timetable


def summary(difference: Difference) -> str:
    """Such as "1 student joins. 3 students change seats. Nobody else moves." """
    earlier, later = difference.earlier.schedules, difference.later.schedules
    counts = (
        (len(later.keys() - earlier.keys()), "joins", "join"),
        (len(earlier.keys() - later.keys()), "leaves", "leave"),
        (len(difference.moved), "changes seats", "change seats"),
    )
    parts = [f"{counted(n, 'student')} {one if n == 1 else many}." for n, one, many in counts if n]
    parts.append("Nobody else moves." if parts else "Nobody moves.")
    if told := sum(bool(each.altered) for each in difference.students.values()):
        parts.append(f"A room, teacher, time or title changes for {counted(told, 'student')}.")
    return " ".join(parts)


def would_move(published: Timetable, other: Timetable) -> str:
    """Such as "would move 53 of 150 students." """
    both = len(published.schedules.keys() & other.schedules.keys())
    return f"would move {len(Difference(published, other).moved):,} of {counted(both, 'student')}."


def warnings(difference: Difference) -> Iterator[str]:
    """What is worse than it was, and is left for the registrar."""
    earlier, later = difference.earlier, difference.later
    were_short = set(earlier.short)
    if short := [s for s in later.short if s not in were_short]:
        names = first_few((student_label(later.market.student(s)) for s in short), 5)
        yield f"{counted(len(short), 'student')} left short of a full schedule: {names}."
    if small := [s for s in later.below_minimum if s not in earlier.below_minimum]:
        names = first_few((section_label(later.market.section(s)) for s in small), 5)
        yield f"{counted(len(small), 'section')} left below the minimum size: {names}."


def seat_listing(difference: Difference) -> Listing:
    def sections(section_ids: Sequence[str]) -> str:
        return ", ".join(section_label(difference.section(each)) for each in section_ids)

    rows = []
    for student_id, (dropped, added, _) in difference.students.items():
        is_new = student_id not in difference.earlier.schedules
        if dropped or added or is_new:
            notes = (difference.reasons.get((student_id, name), "") for name in (*dropped, *added))
            why = "; ".join(dict.fromkeys(filter(None, ("new student" * is_new, *notes))))
            name = difference.student(student_id).name
            rows.append((student_id, name, sections(dropped), sections(added), why[:1].upper() + why[1:]))
    return Listing("Seats", ("Student", "Name", "Out of", "Into", "Why"), rows)


def answer_listing(timetable: Timetable) -> Listing:
    """The requests of the last amendment, in the order in which they were taken."""
    rows = [
        (
            *(order, a.request.student, timetable.market.student(a.request.student).name),
            *(_label(timetable, a.request.drop), _label(timetable, a.request.add)),
            *(a.verdict.capitalize(), a.reason),
        )
        for amendment in timetable.amendments[-1:]
        for order, a in enumerate(amendment.answers, 1)
    ]
    return Listing("Requests", ("Order", "Student", "Name", "Drop", "Add", "Answer", "Why"), rows)


def detail_listing(timetable: Timetable, notes: Sequence[str] = ()) -> Listing:
    """Of the last amendment."""
    return Listing("Details", ("What",), [(line,) for line in (*timetable.amendments[-1].what, *notes)])


def waitlist_listing(timetable: Timetable, lines: Sequence[Waiting]) -> Listing:
    rows = [
        (
            *(_label(timetable, request.add), place, request.student),
            *(timetable.market.student(request.student).name, _label(timetable, request.drop)),
            obstacle or "Next: a seat is free.",
        )
        for request, place, obstacle in lines
    ]
    return Listing("Waitlist", ("Waits for", "Place", "Student", "Name", "Would drop", "Standing"), rows)


def history_listing(timetable: Timetable) -> Listing:
    rows = [
        (number, f"{each.when:%Y-%m-%d %H:%M}", each.who, each.why, _shortened(each.what))
        for number, each in enumerate(timetable.amendments, 1)
    ]
    return Listing("History", ("No.", "When", "Who", "Why", "What"), rows)


def _shortened(sentences: Sequence[str], most: int = 3) -> str:
    return " ".join(sentences[:most]) + f" And {len(sentences) - most:,} more." * (len(sentences) > most)


def _label(timetable: Timetable, section_id: str | None) -> str:
    return section_label(timetable.market.section(section_id)) if section_id else ""

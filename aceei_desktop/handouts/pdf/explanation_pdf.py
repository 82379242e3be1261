"""A student's schedule with its full explanation, as PDF: budgets, prices and reasons."""

from collections import defaultdict
from collections.abc import Sequence
from functools import partial
from pathlib import Path

from aceei_desktop.analysis.explain.background import background_of
from aceei_desktop.analysis.explain.moves import last_known_section, move_sentences
from aceei_desktop.analysis.explain.student import StudentExplanation, explain_student
from aceei_desktop.analysis.week import weekly_blocks
from aceei_desktop.handouts.cells import when
from aceei_desktop.handouts.labels import cautions, footer_label
from aceei_desktop.handouts.pdf import rich_text
from aceei_desktop.handouts.pdf.pages import Handout, write_pdf, write_pdf_each
from aceei_desktop.handouts.pdf.week_drawing import WeekDrawing
from aceei_desktop.handouts.plain_schedule import PlainSchedule
from aceei_desktop.handouts.seats import seat_of
from aceei_desktop.market.units import credit_text, weight_text
from aceei_desktop.market.wording import in_order_of_time, money_texts, ordinal
from aceei_desktop.support.jobs import Job
from aceei_desktop.timetable.model import Timetable

_NUMBERS = {"Credits", "Price", "Worth to you", "Cost"}
_MISSED = "Section (your choice)"
_NAMES_A_ROW = 12


def write_explanations(timetable: Timetable, path: Path, job: Job | None = None) -> None:
    ids = list(timetable.market.student_index)
    write_pdf("Schedules", ids, partial(explanation_of, timetable), path, job or Job())


def write_explanation_files(timetable: Timetable, folder: Path, job: Job | None = None) -> None:
    ids = list(timetable.market.student_index)
    write_pdf_each(ids, partial(explanation_of, timetable), folder, job or Job())


def explanation_of(timetable: Timetable, student_id: str) -> Handout:
    explanation = explain_student(timetable, student_id)
    by_hand = [held for held in explanation.sections if timetable.placed_by_hand(student_id, held)]
    blocks = weekly_blocks(map(timetable.market.section, explanation.sections))
    details = "".join(part(timetable, explanation) for part in (_held, _changes, _missed, _top_schedules))
    footer = f"{footer_label(timetable)} for student {student_id}".strip()
    week = WeekDrawing(blocks, lambda section: section.id, by_hand)
    return Handout(_opening(timetable, explanation), details, footer, week)


def _opening(timetable: Timetable, explanation: StudentExplanation) -> str:
    student = explanation.student
    about = [f"Student {student.id}", f"group {student.group}" if student.group else ""]
    return "".join(
        [
            rich_text.title(f"Schedule of {student.name or student.id}", 18),
            rich_text.paragraph(", ".join(filter(None, about))) if student.name or student.group else "",
            *(rich_text.paragraph(line, bold=True) for line in cautions(timetable, with_changes=False)),
            rich_text.paragraph(explanation.summary),
        ]
    )


def _held(timetable: Timetable, explanation: StudentExplanation) -> str:
    held = in_order_of_time(timetable.market, explanation.sections)
    seats = [seat_of(timetable, explanation.student.id, section.id) for section in held]
    paid = (background_of(timetable).price(seat.section.id, seat.student.id) or 0 for seat in seats)
    prices = money_texts(timetable.solved_market, *paid)
    rows = [
        [
            *(s.id, s.title, when(s), s.room, s.instructor, credit_text(s.credits)),
            {"allocated": price, "fixed": "fixed seat", "by hand": source}.get(source, "no charge"),
        ]
        for (_, s, source), price in zip(seats, prices, strict=True)
    ]
    headers = ["Section", "Title", "When", "Room", "Instructor", "Credits", "Price"]
    return _table("Your sections", headers, rows)


def _changes(timetable: Timetable, explanation: StudentExplanation) -> str:
    """The registrar's own notes are for the office, and are left out."""
    moves = move_sentences(timetable, explanation.student.id)
    by_hand = [[move.dropped or "", move.added or ""] for step, move, _ in moves if step == "hand"]
    others = [
        [sentence] for step, _, sentence in moves if step != "hand" and sentence not in explanation.summary
    ]
    return _table("Changed after the allocation", ["What, and why"], others) + _table(
        "Changed by hand by the registrar", ["Dropped", "Added"], by_hand
    )


def _missed(timetable: Timetable, explanation: StudentExplanation) -> str:
    """Sections that share a reason share a row, which saves most students a page."""
    sections_by_reason, ranks = defaultdict(list), PlainSchedule(timetable, explanation.student).ranks
    for reason in explanation.missed:
        title = last_known_section(timetable, reason.section).title
        name = reason.section if title in reason.section else f"{reason.section} {title}"
        # A bare weight of 1 would be read as a 1st choice.
        place = f"{ordinal(ranks[reason.section])}, " if reason.section in ranks else ""
        bid = f" ({place}worth {weight_text(reason.weight)})".replace(" ", "\N{NO-BREAK SPACE}")
        sections_by_reason[reason.text].append(name + bid)
    rows = [
        ["; ".join(names[start : start + _NAMES_A_ROW]), text]
        for text, names in sections_by_reason.items()
        for start in range(0, len(names), _NAMES_A_ROW)
    ]
    return _table("Sections that you bid on and did not get", [_MISSED, "Why"], rows)


def _top_schedules(timetable: Timetable, explanation: StudentExplanation) -> str:
    top = explanation.top if explanation.student.bids else ()
    costs = money_texts(timetable.solved_market, explanation.budget, *(ranked.cost for ranked in top))[1:]
    own, rows = "Yours before the changes" if explanation.changes else "Allocated to you", []
    for ranked, cost in zip(top, costs, strict=True):
        verdict = own if ranked.held else "Affordable" if ranked.affordable else "Over your budget"
        verdict += "" if ranked.requirements_met else "; below your minimum"
        sections = ", ".join(ranked.sections) or "nothing"
        rows.append([str(ranked.rank or ""), sections, weight_text(ranked.utility), cost, verdict])
    headers = ["Rank", "Sections", "Worth to you", "Cost", "Outcome"]
    return _table("Your best schedules, and what each cost", headers, rows)


def _table(heading: str, headers: Sequence[str], rows: Sequence[Sequence[str]]) -> str:
    unbroken = {"Section", *_NUMBERS}
    return rich_text.table(
        headers, rows, heading=heading, right=_NUMBERS, unbroken=unbroken, widths={_MISSED: 38}
    )

"""The words of a student's schedule, as Qt's rich text. Everything from the user passes through `_text`."""

import html
import re
from collections import defaultdict
from collections.abc import Iterable, Sequence

from aceei_desktop.analysis.explain.student import StudentExplanation
from aceei_desktop.analysis.wording import money_texts
from aceei_desktop.handouts.cells import when
from aceei_desktop.handouts.labels import cautions
from aceei_desktop.handouts.seats import seat_of
from aceei_desktop.market.units import credit_text, weight_text
from aceei_desktop.timetable.model import Timetable

STYLE_SHEET = """
h1 { font-size: large; margin-top: 0; margin-bottom: 4px }
p { margin-top: 4px; margin-bottom: 4px }
table { border-collapse: collapse }
th { background-color: #dce6f1; padding: 2px 7px }
td { border-bottom: 1px solid #c8c8c8; padding: 2px 7px }
td.heading { border: none; font-weight: bold; font-size: 12px; padding: 12px 0 3px 0 }
"""

_UNPRINTABLE = re.compile(
    "[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff\ufdd0-\ufdef\ufffc-\uffff]"
)
_RIGHT_TO_LEFT = re.compile("[\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc]")
_NUMBERS = {"Credits", "Price", "Worth to you", "Cost"}
_UNBROKEN = {"Section", *_NUMBERS}
_LONGEST_UNBROKEN = 20
_MISSED = "Section (your bid)"
_NAMES_A_ROW = 12
_LONGEST_TEXT = 1500


def printable(text: str) -> str:
    text = _UNPRINTABLE.sub(" ", text)
    return text if len(text) <= _LONGEST_TEXT else f"{text[:_LONGEST_TEXT]}…"


def opening(timetable: Timetable, explanation: StudentExplanation) -> str:
    """What stands above the timetable."""
    student = explanation.student
    about = [f"Student {student.id}", f"group {student.group}" if student.group else ""]
    return "".join(
        [
            f'<h1 dir="ltr">Schedule of {_text(student.name or student.id)}</h1>',
            _paragraph(", ".join(filter(None, about))) if student.name or student.group else "",
            *(f"<p><b>{_text(line)}</b></p>" for line in cautions(timetable.allocation)),
            _paragraph(explanation.summary),
        ]
    )


def details(timetable: Timetable, explanation: StudentExplanation) -> str:
    return "".join(part(timetable, explanation) for part in (_held, _changes, _missed, _top_schedules))


def _held(timetable: Timetable, explanation: StudentExplanation) -> str:
    seats = [seat_of(timetable, explanation.student.id, held) for held in explanation.sections]
    prices = money_texts(timetable.market, *(timetable.allocation.prices[seat.section.id] for seat in seats))
    unpaid = {"fixed": "fixed seat", "by hand": "by hand"}
    rows = [
        [s.id, s.title, when(s), s.room, s.instructor, credit_text(s.credits), unpaid.get(source, price)]
        for (_, s, source), price in zip(seats, prices, strict=True)
    ]
    return _table(
        "Your sections", ["Section", "Title", "When", "Room", "Instructor", "Credits", "Price"], rows
    )


def _changes(_: Timetable, explanation: StudentExplanation) -> str:
    """The registrar's notes are for the office, and are left out."""
    rows = [[change.dropped or "", change.added or ""] for change in explanation.changes]
    return _table("Changed by hand by the registrar", ["Dropped", "Added"], rows)


def _missed(timetable: Timetable, explanation: StudentExplanation) -> str:
    """Sections that share a reason share a row, which saves most students a page."""
    sections_by_reason = defaultdict(list)
    for reason in explanation.missed:
        name = f"{reason.section} {timetable.market.section(reason.section).title}".strip()
        sections_by_reason[reason.text].append(f"{name}\N{NO-BREAK SPACE}({weight_text(reason.weight)})")
    rows = [
        ["; ".join(names[start : start + _NAMES_A_ROW]), text]
        for text, names in sections_by_reason.items()
        for start in range(0, len(names), _NAMES_A_ROW)
    ]
    return _table("Sections that you bid on and did not get", [_MISSED, "Why"], rows)


def _top_schedules(timetable: Timetable, explanation: StudentExplanation) -> str:
    top = explanation.top if explanation.student.bids else ()
    costs = money_texts(timetable.market, explanation.budget, *(ranked.cost for ranked in top))[1:]
    rows = []
    for ranked, cost in zip(top, costs, strict=True):
        verdict = (
            "Allocated to you" if ranked.held else "Affordable" if ranked.affordable else "Over your budget"
        )
        verdict += "" if ranked.requirements_met else "; below your minimum"
        sections = ", ".join(ranked.sections) or "nothing"
        rows.append([str(ranked.rank or ""), sections, weight_text(ranked.utility), cost, verdict])
    headers = ["Rank", "Sections", "Worth to you", "Cost", "Timetable"]
    return _table("Your best schedules, and what each cost", headers, rows)


def _table(heading: str, headers: Sequence[str], rows: Sequence[Sequence[str]]) -> str:
    """Columns with nothing in them are left out."""
    used = [index for index in range(len(headers)) if any(row[index] for row in rows)]

    def line(tag: str, cells: Sequence[str]) -> Iterable[str]:
        yield "<tr>"
        for index in used:
            side = "right" if headers[index] in _NUMBERS else "left"
            text = _text(cells[index])
            if tag == "th" or (headers[index] in _UNBROKEN and len(cells[index]) <= _LONGEST_UNBROKEN):
                text = f"<nobr>{text}</nobr>"
            width = ' width="38%"' if headers[index] == _MISSED else ""
            yield f'<{tag} align="{side}"{width}>{text}</{tag}>'
        yield "</tr>"

    # As a header row, the heading is never left alone at the foot of a page.
    header = (
        f'<tr><td class="heading" colspan="{len(used)}">{heading}</td></tr>{"".join(line("th", headers))}'
    )
    body = "".join(part for row in rows for part in line("td", row))
    return f'<table width="100%"><thead>{header}</thead>{body}</table>' if rows else ""


def _paragraph(text: str) -> str:
    return f"<p>{_text(text)}</p>"


def _text(text: str) -> str:
    escaped = html.escape(printable(text))
    # Without this mark, a Hebrew or Arabic first word would turn the whole line around.
    return f"\u200e{escaped}" if _RIGHT_TO_LEFT.search(text) else escaped

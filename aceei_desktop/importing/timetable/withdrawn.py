"""Finds the sections that a timetable lists although they will not run."""

import re
from collections.abc import Sequence

from aceei_desktop.importing.columns.content import is_ticked, is_unticked, is_yes_or_no
from aceei_desktop.importing.columns.matching import Match
from aceei_desktop.importing.records import Record
from aceei_desktop.importing.spelling.text import fold, quoted
from aceei_desktop.market.wording import first_few

_CANCELLED = re.compile("cancel|inactive|inaktiv|withdrawn|abgesagt|entfallt|annul|vervallen")


def mark_withdrawn(match: Match, records: Sequence[Record]) -> None:
    """A switch, such as Active, is obeyed. A status in words may be stale, so it is only pointed out."""
    if not match["Status"]:
        return
    source, column = match.source, match["Status"][0]
    is_switch = source.share(column, is_yes_or_no) == 1
    means_off = bool(_CANCELLED.search(fold(source.headers[column])))

    def is_off(cell: str) -> bool:
        if is_switch:
            return is_ticked(cell) if means_off else bool(cell) and is_unticked(cell)
        return bool(_CANCELLED.search(fold(cell)))

    marked = [r for r in records if is_off(source.rows[r.row][column]) and r.values.get("Capacity") != "0"]
    if not marked:
        return
    names, header = first_few(quoted(record.id) for record in marked), quoted(source.headers[column])
    options = {"leave-out": "Leave them out", "keep": "Keep them, with their seats"}
    assumed = "leave-out" if is_switch and len(marked) < len(records) else "keep"
    answer = match.inquiry.ask(
        "withdrawn", f"{header} marks {names} as not running. What of them?", options, assumed
    )
    for record in marked:
        place, cell = source.place(record.row, column), quoted(source.rows[record.row][column])
        record.is_withdrawn = answer == "leave-out"
        fate, other = ("and was left out", "keep") if record.is_withdrawn else ("but has seats", "leave-out")
        message = f"{quoted(record.id)} is marked {cell} under {header}, {fate}."
        match.inquiry.tell("warning", "cancelled", place, message, "--answer", f"withdrawn={other}")

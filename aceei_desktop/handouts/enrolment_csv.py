"""One line for each seat, for a records system to load."""

import csv
import io
import re
from collections.abc import Iterable
from pathlib import Path

from aceei_desktop.handouts.labels import result_label
from aceei_desktop.handouts.seats import all_seats
from aceei_desktop.market.wording import counted
from aceei_desktop.support.atomic import replacing
from aceei_desktop.support.jobs import Job
from aceei_desktop.timetable.model import Timetable

# A signed number, such as -12, is no formula.
_FORMULA = re.compile(r"[\s\x00-\x1f]*(?![+-][0-9]+(\.[0-9]+)?\Z)[=+\-@＝＋－＠]")


def write_enrolment_csv(timetable: Timetable, path: Path, job: Job | None = None) -> None:
    label = result_label(timetable)  # A dropped seat has no line of its own to carry the mark.
    rows = ([seat.student.id, seat.section.id, seat.source, label] for seat in all_seats(timetable))
    write_csv([["Student", "Section", "Seat", "Result"], *rows], path, job)


def write_csv(rows: Iterable[Iterable[str]], path: Path, job: Job | None = None) -> None:
    """No cell can run as a formula."""
    lines = io.StringIO()
    csv.writer(lines).writerows(map(_inert, row) for row in rows)
    text = lines.getvalue()
    with replacing(path) as scratch:
        # Excel needs a byte-order mark to read other alphabets; some records systems trip on one.
        scratch.write_bytes(text.encode("ascii" if text.isascii() else "utf-8-sig", "backslashreplace"))
        (job or Job()).check()


def altered_ids_note(timetable: Timetable) -> str:
    """What the user must be told if the file does not hold every ID exactly."""
    ids = {name for seat in all_seats(timetable) for name in (seat.student.id, seat.section.id)}
    altered = sorted(filter(_FORMULA.match, ids))
    if not altered:
        return ""
    return (
        f"A spreadsheet would run {counted(len(altered), 'ID')} as a formula, such as {altered[0]}. "
        "The CSV has an apostrophe before each."
    )


def _inert(text: str) -> str:
    return f"'{text}" if _FORMULA.match(text) else text

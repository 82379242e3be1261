"""With one bid a row, tells a student's second answer from more rows of their first."""

from collections.abc import Mapping, Sequence
from datetime import datetime, timedelta
from itertools import pairwise
from typing import NamedTuple

from aceei_desktop.importing.columns.matching import Match
from aceei_desktop.importing.spelling.text import quoted
from aceei_desktop.importing.weighing import clearly_best, share

_ONE_SITTING = timedelta(minutes=2)


class BidRow(NamedTuple):
    row: int
    when: datetime | None
    section: str
    rank: int | None
    scope: str


def whole_answers(match: Match, rows_of: Mapping[str, Sequence[BidRow]]) -> list[list[int]]:
    """The rows of each answer. Rival readings: each sitting is a whole answer, or sittings add up."""
    is_grouped = share(_are_adjacent(rows) for rows in rows_of.values() if len(rows) > 1) >= 0.5
    sittings = {student: _sittings(rows, is_grouped) for student, rows in rows_of.items()}
    several = {student: own for student, own in sittings.items() if len(own) > 1}
    if several:
        restated = share(_restates(own) for own in several.values())
        at_once = share(len(own) == 1 for student, own in sittings.items() if len(rows_of[student]) > 1)
        is_timed = any(row.when for rows in rows_of.values() for row in rows)
        is_one_question = is_timed and not (match["Weight"] or match["Rank"])
        replacing = max(restated, at_once * is_timed, is_one_question)
        assumed = clearly_best({"later": replacing, "together": 1 - replacing})
        answer = match.inquiry.ask(
            "resubmitted",
            f"{quoted(next(iter(several)))} answered more than once. Does the later answer stand alone?",
            {"later": "Yes: only the later stands", "together": "No: the rows add up"},
            assumed,
            doubt=is_timed and restated < 1 and not is_one_question,
        )
        if answer == "later":
            return [[bid.row for bid in sitting] for own in sittings.values() for sitting in own]
    return [[bid.row for bid in rows] for rows in rows_of.values()]


def _are_adjacent(rows: Sequence[BidRow]) -> bool:
    return all(later.row == earlier.row + 1 for earlier, later in pairwise(rows))


def _sittings(rows: Sequence[BidRow], is_grouped: bool) -> list[list[BidRow]]:
    """One ends when time passes, when other students' rows come between, or when a list starts again."""
    is_timed = all(row.when for row in rows)
    ordered = sorted(rows, key=lambda row: str(row.when)) if is_timed else rows
    sittings = [[ordered[0]]]
    for earlier, later in pairwise(ordered):
        has_paused = bool(earlier.when and later.when and later.when - earlier.when > _ONE_SITTING)
        has_ticked = earlier.when != later.when
        own = [row for row in sittings[-1] if row.scope == later.scope]
        is_again = has_ticked and any(
            row.section == later.section or row.rank == later.rank
            for row in own[:1]
            if row.rank or row.section == later.section
        )
        starts_over = later.rank == 1 < (earlier.rank or 0) and _restates(
            [own, [r for r in ordered if r.row >= later.row]], by_rank=False
        )
        is_apart = is_grouped and not has_ticked and later.row != earlier.row + 1
        if has_paused or is_again or starts_over or is_apart:
            sittings.append([])
        sittings[-1].append(later)
    return sittings


def _restates(sittings: Sequence[Sequence[BidRow]], *, by_rank: bool = True) -> bool:
    """Whether a later sitting gives a section, or a first choice, that an earlier one gave."""
    said = [
        {(row.scope, row.section) for row in rows}
        | {(row.scope, "") for row in rows if by_rank and row.rank == 1}
        for rows in sittings
    ]
    return sum(map(len, said)) > len(set().union(*said))

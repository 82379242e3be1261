"""What a student reports in place of the truth, and what the result is truly worth to them."""

from collections.abc import Collection, Mapping
from dataclasses import replace
from typing import NamedTuple

from aceei_desktop.incentives.form import Form
from aceei_desktop.market import schedules
from aceei_desktop.market.cells import CellError, parse_number
from aceei_desktop.market.model import Market, Student
from aceei_desktop.market.units import MAX_BIDS_PER_STUDENT, MAX_WEIGHT, WEIGHT_SCALE, weight_text
from aceei_desktop.market.wording import choice_text, section_label
from aceei_desktop.support.errors import InputError

Weights = Mapping[str, int]
"""The weights that differ from the true ones, by section. 0 drops a bid. Pairs and rules stay true."""


class Score(NamedTuple):
    """Orders outcomes as the student does: requirements first. Summed over lotteries, `met` counts them."""

    met: int
    utility: int


def true_score(market: Market, student: Student, schedule: Collection[str]) -> Score:
    met, utility = schedules.merit(market, student, schedule)
    return Score(int(met), utility)


def wanted_part(
    market: Market, student: Student, weights: Weights, schedule: tuple[str, ...]
) -> tuple[str, ...]:
    """Without the sections that only the report asked for, and those that needed one of them.

    A student who truly refuses a section gains nothing by meeting a requirement with it. Otherwise even a
    serial dictatorship would reward a bid on any empty section.
    """
    added = {bid for bid in weights if bid not in student.bids and bid not in student.fixed}
    if not market.links:
        return tuple(held for held in schedule if held not in added) if added else schedule
    accepted = schedules.linked_only(market, student)
    added |= schedules.linked_only(market, reporting(student, weights))
    gone = (added - accepted - {*student.bids, *student.fixed}).intersection(schedule)
    while gone:
        schedule = tuple(held for held in schedule if held not in gone)
        gone = {held for held, _ in schedules.broken_links(market, student, schedule)}
    return schedule


def total(scores: Collection[Score]) -> Score:
    return Score(sum(score.met for score in scores), sum(score.utility for score in scores))


def changed_only(student: Student, weights: Weights) -> dict[str, int]:
    return {bid: weights[bid] for bid in sorted(weights) if weights[bid] != student.bids.get(bid, 0)}


def reporting(student: Student, weights: Weights) -> Student:
    """The student as the mechanism sees them."""
    bids = {bid: weight for bid, weight in {**student.bids, **weights}.items() if weight}
    if len(bids) > MAX_BIDS_PER_STUDENT:
        raise InputError(f"The report holds {len(bids):,} bids. Give at most {MAX_BIDS_PER_STUDENT:,}.")
    return replace(student, bids=bids)


def parse_weight(text: str, section_id: str) -> int:
    opening = f"The weight {text!r} for {section_id}"
    try:
        thousandths = parse_number(text) * WEIGHT_SCALE
    except CellError as error:
        raise InputError(f"{opening} {error.fault}. {error.remedy}") from error
    if not 0 <= thousandths <= MAX_WEIGHT or thousandths != int(thousandths):
        raise InputError(
            f"{opening} cannot be reported. Give 0 to drop the bid, or a number up to "
            f"{weight_text(MAX_WEIGHT)} with at most three decimals."
        )
    return int(thousandths)


def report_text(form: Form, student: Student, weights: Weights) -> str:
    """Such as "Finance (FIN501-1): 75 to 150; MKT506-1: 20 to no bid", or in choices if the school ranks."""
    ranks = form.kind == "ranks" and form.allows({**student.bids, **weights})

    def shown(weight: int) -> str:
        if ranks:
            return choice_text(form.levels.index(weight) + 1 if weight else None)
        return weight_text(weight) if weight else "no bid"

    return "; ".join(
        f"{section_label(form.market.section(bid))}: {shown(student.bids.get(bid, 0))} to {shown(new)}"
        for bid, new in weights.items()
    )

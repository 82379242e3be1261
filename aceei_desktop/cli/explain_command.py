"""aceei explain"""

import argparse
from collections.abc import Iterator
from pathlib import Path

from aceei_desktop.analysis.compare.what_if import what_if_seats
from aceei_desktop.analysis.explain import listings, overview
from aceei_desktop.analysis.explain.section import explain_section
from aceei_desktop.analysis.explain.student import MOST_MOVES_IN_SUMMARY, explain_student
from aceei_desktop.analysis.listing import Listing
from aceei_desktop.analysis.school import school_figures
from aceei_desktop.analysis.tally import tally_listing, tally_timetable
from aceei_desktop.cli import status
from aceei_desktop.cli.arguments import audited_timetable, require_id
from aceei_desktop.cli.text_tables import print_listing, printable
from aceei_desktop.files.markets import read_market
from aceei_desktop.market.wording import counted, section_label, student_label, when_text
from aceei_desktop.support.errors import InputError
from aceei_desktop.timetable.model import Timetable


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog = (
        "With neither --student nor --section, gives the choices met, who is short, and the figures."
    )
    parser.add_argument("market", type=Path, metavar="MARKET", help="a market workbook or a project")
    parser.add_argument("result", type=Path, metavar="R.json", help="a result file of that market")
    subject = parser.add_mutually_exclusive_group()
    subject.add_argument("--student", metavar="ID", help="their schedule, and why they missed each section")
    subject.add_argument("--section", metavar="ID", help="its roster, and who would take a further seat")
    parser.add_argument(
        "--add-seats", type=int, metavar="N", help="with --section: who would move, given N more"
    )


def run(arguments: argparse.Namespace) -> int:
    if arguments.add_seats is not None and arguments.section is None:
        raise InputError("--add-seats needs a section. Give --section too.")
    market = read_market(arguments.market)
    require_id("student", arguments.student, market.student_index)
    require_id("section", arguments.section, market.section_index)
    timetable = audited_timetable(market, arguments.result)
    if arguments.student is not None:
        parts = _student(timetable, arguments.student)
    elif arguments.section is not None:
        parts = _section(timetable, arguments.section, arguments.add_seats)
    else:
        parts = _school(timetable)
    if not timetable.allocation.cleared:
        print("This result is not cleared.")
    for part in parts:
        if isinstance(part, Listing):
            print_listing(part)
        else:
            print(printable(part))
    return status.DONE


def _student(timetable: Timetable, student_id: str) -> Iterator[str | Listing]:
    explanation = explain_student(timetable, student_id)
    student = explanation.student
    yield ", ".join(filter(None, (student_label(student), student.group)))
    yield explanation.summary
    yield listings.schedule_listing(timetable, student_id)
    if len(explanation.changes) > MOST_MOVES_IN_SUMMARY:
        yield listings.move_listing(timetable, student_id)
    yield listings.missed_listing(timetable, explanation)
    if explanation.top:
        yield listings.top_listing(timetable, explanation)
    if explanation.shortage:
        yield listings.free_seat_listing(timetable, explanation.shortage.free_seats, student_id)


def _section(timetable: Timetable, section_id: str, extra_seats: int | None) -> Iterator[str | Listing]:
    if extra_seats is not None:
        comparison = what_if_seats(timetable, section_id, extra_seats)
        yield comparison.summary
        yield from comparison.listings()
        return
    explanation = explain_section(timetable, section_id)
    section = explanation.section
    yield ", ".join(filter(None, (section_label(section), when_text(section), section.instructor)))
    yield explanation.summary
    if section_id not in timetable.cancelled:
        yield listings.roster_listing(timetable, section_id)
        yield listings.taker_listing(timetable, explanation)


def _school(timetable: Timetable) -> Iterator[str | Listing]:
    figures = school_figures(timetable)
    market = timetable.market
    yield f"{counted(len(market.students), 'student')}, {counted(len(market.sections), 'section')}."
    tally = tally_timetable(timetable)
    yield tally.summary
    yield tally_listing(tally)
    yield overview.shortage_listing(timetable, figures.shortages)
    if timetable.cancelled or timetable.below_minimum:
        yield overview.small_class_listing(timetable)
    if market.quotas:
        yield overview.quota_listing(timetable)
    yield listings.school_listing(figures)
    if timetable.changes:
        yield listings.change_listing(timetable)

"""aceei import"""

import argparse
import sys
from pathlib import Path

from aceei_desktop.cli import status
from aceei_desktop.cli.import_choices import check_all_used, inputs_with_choices, pair
from aceei_desktop.cli.import_report import report
from aceei_desktop.files.markets import PROJECT_SUFFIX
from aceei_desktop.files.outputs import check_outputs, require_suffix
from aceei_desktop.files.project import read_project
from aceei_desktop.files.workbook import read_tables, write_tables
from aceei_desktop.importing.draft import Options, draft_import
from aceei_desktop.importing.gathering import size_text
from aceei_desktop.importing.inputs import Input, load, spreadsheets_in
from aceei_desktop.importing.inquiry import Choices, Role
from aceei_desktop.importing.spelling.numbers import read_number
from aceei_desktop.market.tables import Tables
from aceei_desktop.support.errors import InputError

_ROLES: tuple[Role, ...] = ("sections", "students", "bids")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--sections", type=Path, required=True, metavar="FILE", help="the timetable, or a market workbook")
    add("--bids", type=Path, metavar="FILE", help="the students' answers, or a folder of returned forms")
    add("--students", type=Path, metavar="FILE", help="the roster; by default, those who answered")
    add(
        "--rules",
        type=Path,
        action="append",
        default=[],
        metavar="FILE",
        help="supervisors' limits, an eligibility grid, a transcript, or places given beforehand",
    )
    add("--max-courses", type=int, metavar="N", help="for each student with no such limit of their own")
    add("--min-courses", type=int, metavar="N", help="how many courses every student must get")
    add("--capacity", type=int, metavar="N", help="the seats of each section for which the file gives none")
    add("--into", type=Path, metavar="MARKET", help="start from this market, and list what changes")
    for flag, form, meaning in (
        ("--column", "FIELD=HEADER", "which column holds a field, such as Capacity=LocalMax"),
        ("--answer", "QUESTION=ANSWER", "settle something that can be read in two ways"),
        ("--scale", "RATING=WEIGHT", "the weight of a rank or a word, such as 1=100 or Great=80"),
        ("--rename", "NAME=MEANT", "read an unknown name as another; with nothing after =, leave it out"),
    ):
        add(flag, type=pair, action="append", default=[], metavar=form, help=meaning)
    add("--encoding", default="", metavar="NAME", help="the code page of text files, such as gbk or cp1251")
    add("--by-credits", action="store_true", help="multiply each weight by the section's credits")
    add("--out", type=Path, required=True, metavar="MARKET.xlsx")


def run(arguments: argparse.Namespace) -> int:
    paths = {role: path for role in _ROLES if (path := getattr(arguments, role))}
    read = [
        file
        for path in (*paths.values(), *arguments.rules)
        for file in (spreadsheets_in(path)[0] if path.is_dir() else [path])
    ]
    require_suffix(arguments.out, ".xlsx")
    check_outputs([arguments.out], [*read, *filter(None, [arguments.into])])
    options = _options(arguments)
    loaded = {
        path: load(path, encoding=arguments.encoding)
        for path in dict.fromkeys((*paths.values(), *arguments.rules))
    }
    inputs = inputs_with_choices(
        {role: loaded[path] for role, path in paths.items()}, arguments.column, arguments.answer
    )
    inputs += [
        Input(loaded[path], "rules", Choices(answers=inputs[0].choices.answers)) for path in arguments.rules
    ]
    draft = draft_import(inputs, options, _tables(arguments.into) if arguments.into else None)
    check_all_used(draft, arguments.answer, options.scale)
    for line in report(draft, options):
        print(line, file=sys.stderr)
    if draft.is_stuck or draft.errors:
        raise InputError("Nothing was written.")
    write_tables(draft.tables, arguments.out)
    for change in draft.changes if arguments.into else ():
        print(change if change.is_advised else f"{change} (not done)")
    print(f"Wrote {arguments.out}: {size_text(draft.tables)}.")
    return status.DONE


def _options(arguments: argparse.Namespace) -> Options:
    most, least = arguments.max_courses, arguments.min_courses
    for flag, number in (
        ("--max-courses", most),
        ("--min-courses", least),
        ("--capacity", arguments.capacity),
    ):
        if number is not None and number < 1:
            raise InputError(f"{flag} is {number}. Give 1 or more.")
    if most and least and least > most:
        raise InputError(f"--min-courses is {least}, above --max-courses. Give {most} or less.")
    for rating, weight in arguments.scale:
        number = read_number(weight)
        if number is None or number < 0:
            raise InputError(f"--scale {rating}={weight}: the weight must be a number, 0 or more.")
    return Options(
        dict(arguments.scale), dict(arguments.rename), most, arguments.by_credits, least, arguments.capacity
    )


def _tables(path: Path) -> Tables:
    return read_project(path).tables if path.suffix.lower() == PROJECT_SUFFIX else read_tables(path)

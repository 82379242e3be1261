"""aceei import"""

import argparse
import sys
from collections.abc import Iterator
from pathlib import Path

from aceei_desktop.cli import status
from aceei_desktop.cli.import_choices import check_all_used, inputs_with_choices, pair, shell_word
from aceei_desktop.files.markets import PROJECT_SUFFIX
from aceei_desktop.files.outputs import check_outputs, require_suffix
from aceei_desktop.files.project import read_project
from aceei_desktop.files.workbook import read_tables, write_tables
from aceei_desktop.importing.draft import Draft, Options, draft_import
from aceei_desktop.importing.gathering import report_lines, size_text
from aceei_desktop.importing.inputs import load, spreadsheets_in
from aceei_desktop.importing.inquiry import Question, Role
from aceei_desktop.importing.spelling.numbers import read_number
from aceei_desktop.market.tables import Tables
from aceei_desktop.support.errors import InputError

_ROLES: tuple[Role, ...] = ("sections", "students", "bids")
_MOST_OPTIONS = 12


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--sections", type=Path, required=True, metavar="FILE", help="the timetable, or a market workbook")
    add("--bids", type=Path, metavar="FILE", help="the students' answers, or a folder of returned forms")
    add("--students", type=Path, metavar="FILE", help="the roster; by default, those who answered")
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
    add("--by-credits", action="store_true", help="multiply each weight by the section's credits")
    add("--out", type=Path, required=True, metavar="MARKET.xlsx")


def run(arguments: argparse.Namespace) -> int:
    paths = {role: path for role in _ROLES if (path := getattr(arguments, role))}
    read = [
        file for path in paths.values() for file in (spreadsheets_in(path)[0] if path.is_dir() else [path])
    ]
    require_suffix(arguments.out, ".xlsx")
    check_outputs([arguments.out], [*read, *filter(None, [arguments.into])])
    options = _options(arguments)
    loaded = {path: load(path) for path in dict.fromkeys(paths.values())}
    inputs = inputs_with_choices(
        {role: loaded[path] for role, path in paths.items()}, arguments.column, arguments.answer
    )
    draft = draft_import(inputs, options, _tables(arguments.into) if arguments.into else None)
    check_all_used(draft, arguments.answer, options.scale)
    # Errors come last, where a terminal leaves them in view.
    findings = sorted(draft.findings, key=lambda found: ("note", "warning", "error").index(found.severity))
    for line in (*report_lines(findings), *_questions(draft), *_remedies(draft)):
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


def _questions(draft: Draft) -> Iterator[str]:
    for reading in draft.readings:
        name = reading.match.source.name if reading.match else reading.input.loaded.path.name
        for question in reading.questions:
            if question.answer is None:
                yield f"error: {name}: {question.text} {_ways_to_answer(question)}"
            elif question.is_doubtful:
                others = [option for option in question.options if option != question.answer]
                yield (
                    f"warning: {name}: {question.text} Assumed: {question.options[question.answer]}. "
                    f"If that is wrong, say so, as in --answer {shell_word(f'{question.key}={others[0]}')}"
                )


def _ways_to_answer(question: Question) -> str:
    flag = "--column" if question.is_column else "--answer"
    if not question.options:
        return f"Add such a column, or name it with {flag} {shell_word(question.key + '=HEADER')}"
    lines = ["Give one of:"]
    for option, label in list(question.options.items())[:_MOST_OPTIONS]:
        meaning = "" if question.is_column or label == option else f"    ({label})"
        lines.append(f"  {flag} {shell_word(f'{question.key}={option}')}{meaning}")
    return "\n".join(lines)


def _remedies(draft: Draft) -> Iterator[str]:
    unknown = [name for name in draft.unknown if name.resolution is None]
    if unknown:
        name = unknown[0]
        meant = shell_word(f"{name.text}={name.suggestions[0] if name.suggestions else 'ID'}")
        yield (
            f"Correct each unknown name in the file, or give --rename {meant}, or --rename "
            f"{shell_word(name.text + '=')} to leave it out."
        )
    words = [level.name for level in draft.levels if level.weight is None]
    if words:
        yield f"Give each such rating a weight (0 for no bid), as in --scale {shell_word(words[0] + '=50')}"

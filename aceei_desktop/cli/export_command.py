"""aceei export"""

import argparse
import sys
from collections.abc import Callable
from pathlib import Path

from aceei_desktop.cli import status
from aceei_desktop.cli.progress_line import ProgressLine
from aceei_desktop.cli.text_tables import printable
from aceei_desktop.files.markets import PROJECT_SUFFIX, read_market
from aceei_desktop.files.outputs import check_outputs, require_suffix
from aceei_desktop.files.project import read_project
from aceei_desktop.files.result_json import (
    Result,
    read_result,
    result_from_dict,
    result_to_dict,
    write_result,
)
from aceei_desktop.files.result_json.verifying import verify
from aceei_desktop.handouts.enrolment_csv import altered_ids_note, write_enrolment_csv
from aceei_desktop.handouts.faculty_packs import write_faculty_packs
from aceei_desktop.handouts.labels import cautions
from aceei_desktop.handouts.price_list import write_price_list
from aceei_desktop.handouts.results_workbook import write_results
from aceei_desktop.handouts.seats import exportable
from aceei_desktop.market.model import Market
from aceei_desktop.support.errors import InputError
from aceei_desktop.support.jobs import Job
from aceei_desktop.support.version import VERSION
from aceei_desktop.timetable.model import Timetable

Writer = Callable[[Timetable, Path, Job], None]

# Each flag's value as the help shows it, whose suffix the path must have, and what it writes.
_EXPORTS = {
    "out": ("R.xlsx", "the results workbook"),
    "faculty": ("FOLDER", "a workbook for each instructor"),
    "schedules": ("FILE.pdf", "every student's schedule and explanation, in one file"),
    "students": ("FOLDER", "the same, as a PDF for each student"),
    "csv": ("FILE.csv", "a line for each seat, for the records system"),
    "prices": ("FILE.xlsx", "the price list"),
    "json": ("R.json", "the result file, with the record of the run"),
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("market", type=Path, metavar="MARKET", help="a market workbook or a project")
    source = parser.add_mutually_exclusive_group()
    source.add_argument("result", type=Path, metavar="R.json", nargs="?", help="a result file of that market")
    source.add_argument("--run", metavar="NAME", help="one of the project's runs; by default its latest")
    exports = parser.add_argument_group("what to write (one or more; a folder must be new or empty)")
    for flag, (value, what) in _EXPORTS.items():
        exports.add_argument(f"--{flag}", type=Path, metavar=value, help=what)


def run(arguments: argparse.Namespace) -> int:
    paths = _checked_paths(arguments)
    writers: dict[str, Writer] = _pdf_writers() if paths.keys() & {"schedules", "students"} else {}
    market, result = _load(arguments)
    verification = verify(market, result)
    if faults := verification.faults:
        print(
            *map(printable, faults[:10]),
            "Audit failed, so nothing was written. See `aceei audit`.",
            sep="\n",
            file=sys.stderr,
        )
        return status.AUDIT_FAILED
    allocation, changes, report = result.allocation, result.changes, verification.report
    version = result.record.version if result.record else VERSION
    timetable = exportable(Timetable(market, allocation, changes))
    writers |= {
        "out": lambda _, path, job: write_results(timetable, report, path, job, version=version),
        "faculty": write_faculty_packs,
        "csv": write_enrolment_csv,
        "prices": write_price_list,
        "json": lambda _, path, __: write_result(market, allocation, path, changes, version=version),
    }
    for flag, path in paths.items():
        with ProgressLine() as line:
            writers[flag](timetable, path, line.job(f"Writing {path}"))
        print(f"Wrote {path}", file=sys.stderr)
    for note in filter(
        None, [*cautions(allocation, changes), altered_ids_note(timetable) if "csv" in paths else ""]
    ):
        print(printable(note), file=sys.stderr)
    return status.DONE if allocation.cleared else status.NOT_CLEARED


def _checked_paths(arguments: argparse.Namespace) -> dict[str, Path]:
    paths = {flag: path for flag in _EXPORTS if (path := getattr(arguments, flag))}
    if not paths:
        raise InputError(f"Say what to write, with one or more of --{', --'.join(_EXPORTS)}.")
    if arguments.json and arguments.result:
        raise InputError(
            f"--json writes a project's run as a result file. {arguments.result} already is one."
        )
    suffixes = {flag: Path(_EXPORTS[flag][0]).suffix for flag in paths}
    files = {flag: path for flag, path in paths.items() if suffixes[flag]}
    folders = [path for flag, path in paths.items() if not suffixes[flag]]
    check_outputs(files.values(), filter(None, [arguments.market, arguments.result]), folders)
    for flag, path in files.items():
        require_suffix(path, suffixes[flag])
    return paths


def _load(arguments: argparse.Namespace) -> tuple[Market, Result]:
    path = arguments.market
    if arguments.result:
        return read_market(path), read_result(arguments.result)
    if path.suffix.lower() != PROJECT_SUFFIX:
        raise InputError(f"{path} holds no result. After it, name a file that `aceei solve --json` wrote.")
    runs = read_project(path).runs
    if not runs:
        raise InputError(f"{path} holds no run. Solve it in the window and save, or name a result file.")
    chosen = [run for run in runs if arguments.run in (None, run.name)]
    if not chosen:
        names = ", ".join(f'"{run.name}"' for run in runs)
        raise InputError(f'{path} has no run named "{arguments.run}". Give one of {names}.')
    run = chosen[-1]
    saved = result_to_dict(run.market, run.allocation, run.changes, version=run.version)
    return run.market, result_from_dict(saved, str(path))


def _pdf_writers() -> dict[str, Writer]:
    from aceei_desktop.handouts.pdf.headless import start_qt

    start_qt()
    from aceei_desktop.handouts.pdf.schedule_pdf import write_schedule_files, write_schedules

    return {"schedules": write_schedules, "students": write_schedule_files}

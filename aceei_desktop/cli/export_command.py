"""aceei export"""

import argparse
import sys
from datetime import date
from pathlib import Path

from aceei_desktop.cli import status
from aceei_desktop.cli.arguments import note_own_columns
from aceei_desktop.cli.progress_line import ProgressLine
from aceei_desktop.cli.text_tables import printable
from aceei_desktop.files.markets import PROJECT_SUFFIX, read_market
from aceei_desktop.files.outputs import check_outputs, require_suffix
from aceei_desktop.files.project import read_project
from aceei_desktop.files.result_json import Result, read_result, result_from_dict, result_to_dict
from aceei_desktop.files.result_json.verifying import verify
from aceei_desktop.handouts.calendars import check_term_dates
from aceei_desktop.handouts.exports import CALENDARS, EXPORTS, EXPORTS_BY_READER, Export, Source
from aceei_desktop.handouts.labels import cautions
from aceei_desktop.handouts.pdf.headless import start_qt
from aceei_desktop.market.model import Market
from aceei_desktop.support.errors import InputError


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("market", type=Path, metavar="MARKET", help="a market workbook or a project")
    source = parser.add_mutually_exclusive_group()
    source.add_argument("result", type=Path, metavar="R.json", nargs="?", help="a result file of that market")
    source.add_argument(
        "--run", metavar="NAME", help="one of the project's runs; by default the published one, or the latest"
    )
    parser.epilog = "Give one export or more. A folder must be new or empty."
    for reader, exports in EXPORTS_BY_READER.items():
        group = parser.add_argument_group(reader.lower())
        for export in exports:
            value = f"FILE{export.suffix}" if export.suffix else "FOLDER"
            group.add_argument(f"--{export.flag}", type=Path, metavar=value, help=export.description)
    parser.add_argument(
        "--term-dates",
        action="append",
        default=[],
        type=_term_dates,
        metavar="[TERM=]FIRST..LAST",
        help="for --calendars, where sections have no Starts and Ends; such as Fall=2027-09-01..2027-12-17",
    )


def run(arguments: argparse.Namespace) -> int:
    paths = _checked_paths(arguments)
    if any(export.needs_qt for export in paths):
        start_qt()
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
    timetable = verification.timetable
    note_own_columns(timetable)
    source = Source(timetable, verification.report, result.version, dict(arguments.term_dates))
    if CALENDARS in paths:
        check_term_dates(timetable, source.term_dates)
    notes = cautions(timetable)
    for export, path in paths.items():
        with ProgressLine() as line:
            notes.append(export.write(source, path, line.job(f"Writing {path}")))
        print(f"Wrote {path}", file=sys.stderr)
    for note in filter(None, notes):
        print(printable(note), file=sys.stderr)
    return status.DONE if timetable.allocation.cleared else status.NOT_CLEARED


def _term_dates(text: str) -> tuple[str, tuple[date, date]]:
    term, _, span = text.rpartition("=")
    try:
        first, last = (date.fromisoformat(day.strip()) for day in span.split(".."))
    except ValueError:
        remedy = "Write the first and last day, such as 2027-09-01..2027-12-17 or Fall=2027-09-01..2027-12-17"
        raise argparse.ArgumentTypeError(f"cannot read {text!r}. {remedy}") from None
    return term.strip(), (first, last)


def _checked_paths(arguments: argparse.Namespace) -> dict[Export, Path]:
    paths = {each: path for each in EXPORTS if (path := getattr(arguments, each.flag.replace("-", "_")))}
    if not paths:
        raise InputError(f"Say what to write, with one or more of --{', --'.join(e.flag for e in EXPORTS)}.")
    if arguments.json and arguments.result:
        raise InputError(
            f"--json writes a project's run as a result file. {arguments.result} already is one."
        )
    if arguments.term_dates and CALENDARS not in paths:
        raise InputError("--term-dates is for calendars. Add --calendars FOLDER, or leave it out.")
    files = {export: path for export, path in paths.items() if export.suffix}
    folders = [path for export, path in paths.items() if not export.suffix]
    check_outputs(files.values(), filter(None, [arguments.market, arguments.result]), folders)
    for export, path in files.items():
        require_suffix(path, export.suffix)
    return paths


def _load(arguments: argparse.Namespace) -> tuple[Market, Result]:
    path = arguments.market
    if arguments.result:
        return read_market(path), read_result(arguments.result)
    if path.suffix.lower() != PROJECT_SUFFIX:
        raise InputError(f"{path} holds no result. After it, name a file that `aceei solve --json` wrote.")
    project = read_project(path)
    runs = project.runs
    if not runs:
        raise InputError(f"{path} holds no run. Solve it in the window and save, or name a result file.")
    chosen = [run for run in runs if arguments.run in (None, run.name)]
    if not chosen:
        names = ", ".join(f'"{run.name}"' for run in runs)
        raise InputError(f'{path} has no run named "{arguments.run}". Give one of {names}.')
    run = (arguments.run is None and project.published) or chosen[-1]
    return run.market, result_from_dict(result_to_dict(run.timetable, version=run.version), str(path))

"""aceei solve"""

import argparse
import os
import signal
import sys
import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from aceei_desktop.analysis.audit import audit_timetable
from aceei_desktop.cli import status
from aceei_desktop.cli.progress_line import ProgressLine
from aceei_desktop.cli.solve_summary import summary
from aceei_desktop.cli.solver_options import (
    add_finishing_options,
    add_solver_options,
    finishing_from,
    settings_from,
)
from aceei_desktop.cli.text_tables import printable
from aceei_desktop.files.markets import check_market
from aceei_desktop.files.outputs import Written, check_outputs, require_suffix, write_or_keep
from aceei_desktop.files.result_json import write_result
from aceei_desktop.market.allocation import Allocation, Progress
from aceei_desktop.market.model import Market
from aceei_desktop.market.problems import MarketError, Problem
from aceei_desktop.market.settings import Settings
from aceei_desktop.market.wording import counted
from aceei_desktop.support.atomic import WriteError
from aceei_desktop.support.jobs import Job
from aceei_desktop.timetable.finishing import finish

_WARNINGS_SHOWN = 5


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("market", type=Path, metavar="MARKET", help="a market workbook or a project")
    parser.add_argument("--out", type=Path, metavar="R.xlsx", help="write the results workbook")
    parser.add_argument(
        "--json", type=Path, metavar="R.json", help="write the result file, for audit and export"
    )
    add_solver_options(parser)
    add_finishing_options(parser)


def run(arguments: argparse.Namespace) -> int:
    settings, finishing = settings_from(arguments), finishing_from(arguments)
    outputs = [path for path in (arguments.json, arguments.out) if path]
    check_outputs(outputs, inputs=[arguments.market])
    if arguments.out:
        require_suffix(arguments.out, ".xlsx")
    market, problems = check_market(arguments.market)
    if market is None:
        raise MarketError(problems)
    finishing.check(market)
    _show_warnings(problems)

    written = []
    line = ProgressLine()
    job = line.job("Finishing the timetable")
    with _first_interrupt_stops(job):
        allocation = _solve(market, settings, job)
        with line:
            timetable = finish(market, allocation, finishing, job)
        if arguments.json:
            written.append(_write(arguments.json, lambda path: write_result(timetable, path)))
        report = audit_timetable(timetable, redraw=True)
        if arguments.out:
            from aceei_desktop.handouts.results_workbook import write_results

            written.append(_write(arguments.out, lambda path: write_results(timetable, report, path)))

    print("\n".join(map(printable, summary(timetable, report))))
    if paths := [str(each.path) for each in written if not each.note]:
        print(f"Wrote {' and '.join(paths)}.", file=sys.stderr)
    elif not written:
        print("Give --out or --json to keep the result.", file=sys.stderr)
    if failures := [each.note for each in written if each.note]:
        print("\n".join(failures), file=sys.stderr)
    if not report.passed:
        return status.AUDIT_FAILED
    if failures:
        return status.BAD_INPUT
    is_cut_short = job.is_stopped() and timetable.notes.unproved
    return status.DONE if timetable.allocation.cleared and not is_cut_short else status.NOT_CLEARED


def _write(path: Path, write: Callable[[Path], object]) -> Written:
    """A file that can go nowhere must not cost the other file, or the summary with its seed."""
    try:
        return write_or_keep(path, write)
    except WriteError as error:
        return Written(path, str(error))


def _show_warnings(warnings: Sequence[Problem]) -> None:
    for warning in warnings[:_WARNINGS_SHOWN]:
        print(warning, file=sys.stderr)
    if more := len(warnings[_WARNINGS_SHOWN:]):
        print(f"`aceei check` lists {counted(more, 'more warning')}.", file=sys.stderr)


@contextmanager
def _first_interrupt_stops(job: Job) -> Iterator[None]:
    """The first Ctrl-C stops the job, so that the best result so far is still written. The second quits."""
    if threading.current_thread() is not threading.main_thread():
        yield
        return

    def catch(*_: object) -> None:
        signal.signal(signal.SIGINT, signal.default_int_handler)
        job.stop()
        # The interrupt may have come in the middle of a print, which cannot be entered twice.
        os.write(2, b"\nStopping with the best result so far. Press Ctrl-C again to quit without it.\n")

    before = signal.signal(signal.SIGINT, catch)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, before)


def _solve(market: Market, settings: Settings, job: Job) -> Allocation:
    from aceei_desktop.solver.run import solve

    with ProgressLine() as line:

        def show(progress: Progress) -> None:
            errors = f"clearing error {progress.error:,.1f}, best {progress.best_error:,.1f}"
            line.show(f"{progress.seconds:.1f} s, step {progress.steps:,}: {errors}")

        size = f"{counted(len(market.students), 'student')} and {counted(len(market.sections), 'section')}"
        print(f"Solving for {size}.", file=sys.stderr)
        return solve(market, settings, progress=show, stop=job.is_stopped)

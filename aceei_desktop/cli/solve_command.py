"""aceei solve"""

import argparse
import os
import signal
import sys
import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from aceei_desktop.analysis.audit import AuditReport, audit
from aceei_desktop.analysis.wording import counted
from aceei_desktop.cli import status
from aceei_desktop.cli.progress_line import ProgressLine
from aceei_desktop.cli.solver_options import add_solver_options, settings_from
from aceei_desktop.cli.text_tables import printable
from aceei_desktop.files.markets import check_market
from aceei_desktop.files.outputs import check_outputs, require_suffix
from aceei_desktop.files.result_json import write_result
from aceei_desktop.handouts.labels import ending_sentence
from aceei_desktop.market import schedules
from aceei_desktop.market.allocation import Allocation, Progress
from aceei_desktop.market.model import Market
from aceei_desktop.market.problems import MarketError, Problem
from aceei_desktop.market.settings import Settings

_WARNINGS_SHOWN = 5
_FINDINGS_SHOWN = 20
_SILENT_SECONDS = 3


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("market", type=Path, metavar="MARKET", help="a market workbook or a project")
    parser.add_argument("--out", type=Path, metavar="R.xlsx", help="write the results workbook")
    parser.add_argument(
        "--json", type=Path, metavar="R.json", help="write the result file, for audit and export"
    )
    add_solver_options(parser)


def run(arguments: argparse.Namespace) -> int:
    settings = settings_from(arguments)
    outputs = [path for path in (arguments.json, arguments.out) if path]
    check_outputs(outputs, inputs=[arguments.market])
    if arguments.out:
        require_suffix(arguments.out, ".xlsx")
    market, problems = check_market(arguments.market)
    if market is None:
        raise MarketError(problems)
    _show_warnings(problems)

    with _first_interrupt_caught() as interrupted:
        allocation = _solve(market, settings, interrupted)
        if arguments.json:
            write_result(market, allocation, arguments.json)
        report = audit(market, allocation, redraw=True)
        if arguments.out:
            from aceei_desktop.handouts.results_workbook import write_results

            write_results(market, allocation, report, arguments.out)

    print("\n".join(map(printable, _summary(market, allocation, report))))
    saved = (
        f"Wrote {' and '.join(map(str, outputs))}." if outputs else "Give --out or --json to keep the result."
    )
    print(saved, file=sys.stderr)
    if not report.passed:
        return status.AUDIT_FAILED
    return status.DONE if allocation.cleared else status.NOT_CLEARED


def _show_warnings(warnings: Sequence[Problem]) -> None:
    for warning in warnings[:_WARNINGS_SHOWN]:
        print(warning, file=sys.stderr)
    if more := len(warnings[_WARNINGS_SHOWN:]):
        print(f"`aceei check` lists {counted(more, 'more warning')}.", file=sys.stderr)


@contextmanager
def _first_interrupt_caught() -> Iterator[threading.Event]:
    """The first Ctrl-C sets the event, so that the best result so far is still written. The second quits."""
    interrupted = threading.Event()
    if threading.current_thread() is not threading.main_thread():
        yield interrupted
        return

    def catch(*_: object) -> None:
        signal.signal(signal.SIGINT, signal.default_int_handler)
        interrupted.set()
        # The interrupt may have come in the middle of a print, which cannot be entered twice.
        os.write(2, b"\nStopping with the best result so far. Press Ctrl-C again to quit without it.\n")

    before = signal.signal(signal.SIGINT, catch)
    try:
        yield interrupted
    finally:
        signal.signal(signal.SIGINT, before)


def _solve(market: Market, settings: Settings, interrupted: threading.Event) -> Allocation:
    from aceei_desktop.solver.run import solve

    with ProgressLine() as line:
        waiting = threading.Timer(
            _SILENT_SECONDS, line.show, ["Preparing the solver. The first run takes longer."]
        )

        def show(progress: Progress) -> None:
            waiting.cancel()
            errors = f"clearing error {progress.error:,.1f}, best {progress.best_error:,.1f}"
            line.show(f"{progress.seconds:.1f} s, step {progress.steps:,}: {errors}")

        size = f"{counted(len(market.students), 'student')} and {counted(len(market.sections), 'section')}"
        print(f"Solving for {size}.", file=sys.stderr)
        waiting.start()
        try:
            return solve(market, settings, progress=show, stop=interrupted.is_set)
        finally:
            waiting.cancel()


def _summary(market: Market, allocation: Allocation, report: AuditReport) -> Iterator[str]:
    settings = allocation.settings
    yield f"{ending_sentence(allocation)} {report.summary}"
    yield f"Seed {settings.seed}, algorithm {settings.algorithm}, envy {settings.envy}, beta {settings.beta}."
    seats = sum(section.capacity for section in market.sections)
    priced = sum(price > 0 for price in allocation.prices.values())
    yield (
        f"Seats taken: {sum(allocation.enrolled.values()):,} of {seats:,}. "
        f"Sections with a price: {priced:,} of {len(market.sections):,}. "
        f"Clearing error: {allocation.clearing_error:.4g}."
    )
    held = [(student, allocation.students[student.id].sections) for student in market.students]
    short = sum(not schedules.meets_requirements(market, *holding) for holding in held)
    yield (
        f"Students: {len(held):,}. With no section: {sum(not sections for _, sections in held):,}. "
        f"Below their minimum: {short:,}."
    )
    findings = (*report.violations, *report.shortfalls)
    yield from map(str, findings[:_FINDINGS_SHOWN])
    if more := len(findings[_FINDINGS_SHOWN:]):
        yield f"The workbook and `aceei audit` list {more:,} more."

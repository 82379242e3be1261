"""aceei amend"""

import argparse
import sys
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from pathlib import Path

from aceei_desktop.analysis.audit import AuditReport, audit_timetable
from aceei_desktop.cli import status
from aceei_desktop.cli.arguments import note_own_columns
from aceei_desktop.cli.text_tables import print_listing, printable
from aceei_desktop.files.markets import read_market
from aceei_desktop.files.outputs import check_outputs, require_suffix, write_or_keep
from aceei_desktop.files.result_json import read_result, write_result
from aceei_desktop.files.result_json.verifying import file_faults
from aceei_desktop.handouts.notices import listings
from aceei_desktop.handouts.notices.exports import CHANGE_EXPORTS, ChangeExport
from aceei_desktop.importing.request_table import read_requests
from aceei_desktop.market.problems import MarketError
from aceei_desktop.market.wording import counted
from aceei_desktop.support.errors import InputError
from aceei_desktop.support.jobs import Job
from aceei_desktop.timetable.amending.run import amend
from aceei_desktop.timetable.amending.since import Difference, since
from aceei_desktop.timetable.amending.waitlist import waiting_lines
from aceei_desktop.timetable.model import Timetable

_FAULTS_SHOWN = 10
_SENTENCES_SHOWN = 20


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("source", type=Path, metavar="MARKET", help="the market that R.json goes with")
    parser.add_argument("result", type=Path, metavar="R.json", help="the timetable to start from")
    add = parser.add_argument
    add("--market", type=Path, metavar="EDITED", help="the market as it is now")
    add("--requests", type=Path, metavar="FILE", help="a table of Student, Drop, Add, or a form's answers")
    add("--fallback", action="store_true", help="place those left short in sections they did not bid on")
    add("--rearrange", action="store_true", help="let those left short exchange their other sections")
    add("--place-short", action="store_true", help="offer the free seats to those who were short before, too")
    add("--waitlist", action="store_true", help="grant all that can be granted of the waitlist")
    add("--who", metavar="NAME", help="who makes the amendment; by default your user name")
    add("--why", metavar="TEXT", default="", help="the reason, for the history")
    add("--history", action="store_true", help="list every amendment, and the waitlist")
    add("--json", type=Path, metavar="NEW.json", help="write the amended result")
    add("--out", type=Path, metavar="R.xlsx", help="write its results workbook")
    add = parser.add_argument_group("what has changed").add_argument
    add("--since", type=int, metavar="N", help="since amendment N, or 0 for all; by default in the last one")
    for export in CHANGE_EXPORTS:
        suffix = Path(export.name).suffix
        add(
            f"--{export.flag}",
            type=Path,
            metavar=f"FILE{suffix}" if suffix else "FOLDER",
            help=export.description,
        )


def run(arguments: argparse.Namespace) -> int:
    exports = _checked_exports(arguments)
    market, result = read_market(arguments.source), read_result(arguments.result)
    before = result.timetable(market)
    note_own_columns(before)
    if faults := file_faults(before, result):
        return _refuse(faults)
    timetable = _amended(before, arguments)
    last = max(0, len(timetable.amendments) - 1)
    difference = since(timetable, last if arguments.since is None else arguments.since)
    report = audit_timetable(timetable, redraw=bool(result.version))
    if not report.passed:
        return _refuse(list(map(str, report.violations)))

    is_in_place = True
    for path, write in _writers(arguments, timetable, report):
        written = write_or_keep(path, write)
        print(written.note or f"Wrote {path}", file=sys.stderr)
        is_in_place &= not written.note
    for export, path in exports.items():
        export.write(difference, path, Job())
        print(f"Wrote {path}", file=sys.stderr)
    _report(difference, report, arguments.history)
    if arguments.market and not arguments.fallback and set(timetable.short) - set(before.short):
        print("--fallback would offer those left short sections that they did not bid on.", file=sys.stderr)
    if timetable is not before and not arguments.json:
        print("This was a preview: give --json to keep the amendment.", file=sys.stderr)
    if not is_in_place:
        return status.BAD_INPUT
    return status.DONE if timetable.allocation.cleared else status.NOT_CLEARED


def _checked_exports(arguments: argparse.Namespace) -> dict[ChangeExport, Path]:
    paths = {
        each: path for each in CHANGE_EXPORTS if (path := getattr(arguments, each.flag.replace("-", "_")))
    }
    suffixes = {path: Path(export.name).suffix for export, path in paths.items()}
    files = [arguments.json, arguments.out, *(path for path in paths.values() if suffixes[path])]
    inputs = [arguments.source, arguments.result, arguments.market, arguments.requests]
    check_outputs(
        filter(None, files), filter(None, inputs), (path for path in paths.values() if not suffixes[path])
    )
    for path, suffix in (*suffixes.items(), (arguments.out, ".xlsx")):
        if path and suffix:
            require_suffix(path, suffix)
    if any(export.needs_qt for export in paths):
        from aceei_desktop.handouts.pdf.headless import start_qt

        start_qt()
    return paths


def _amended(timetable: Timetable, arguments: argparse.Namespace) -> Timetable:
    """With nothing to do, the command only lists and exports. Its result still has a `timetable`."""
    is_asked = arguments.market or arguments.requests or arguments.waitlist
    # With no edit to displace anyone, these two can only be meant for those who are short already.
    place_short = arguments.place_short or (not is_asked and (arguments.fallback or arguments.rearrange))
    if not (is_asked or place_short) and (timetable.amendments or not arguments.json):
        return timetable
    try:
        market = read_market(arguments.market) if arguments.market else timetable.market
    except MarketError as error:
        advice = "A section or a student is removed together with its bids."
        raise InputError(f"Nothing was changed. Mend {arguments.market}. {advice}\n{error}") from error
    requests, notes = (
        read_requests(arguments.requests, market, timetable.schedules) if arguments.requests else ((), [])
    )
    for note in notes:
        print(printable(note), file=sys.stderr)
    return amend(
        *(timetable, market, requests),
        fallback=arguments.fallback,
        rearrange=arguments.rearrange,
        place_short=place_short,
        waitlist=arguments.waitlist,
        who=arguments.who,
        why=arguments.why,
    )


def _writers(
    arguments: argparse.Namespace, timetable: Timetable, report: AuditReport
) -> Iterator[tuple[Path, Callable[[Path], object]]]:
    if arguments.json:
        yield arguments.json, partial(write_result, timetable)
    if arguments.out:
        from aceei_desktop.handouts.results_workbook import write_results

        yield arguments.out, partial(write_results, timetable, report, version=timetable.version)


def _report(difference: Difference, report: AuditReport, with_history: bool) -> None:
    timetable = difference.later
    what = [line for each in timetable.amendments[len(difference.earlier.amendments) :] for line in each.what]
    more = [f"And {len(what) - _SENTENCES_SHOWN:,} more."] * (len(what) > _SENTENCES_SHOWN)
    lines = waiting_lines(timetable)
    waiting = []
    if lines:
        ready = sum(not line.obstacle for line in lines)
        advice = f" A seat is free for {ready:,}: --waitlist grants them." * bool(ready)
        waiting.append(f"The waitlist has {counted(len(lines), 'request')}.{advice}")
    opening = (listings.summary(difference), *what[:_SENTENCES_SHOWN], *more)
    for line in (*opening, *listings.warnings(difference), *waiting, report.summary, *report.given_up):
        print(printable(line))
    tables = [listings.seat_listing(difference), listings.answer_listing(timetable)]
    if with_history:
        tables += [listings.history_listing(timetable), listings.waitlist_listing(timetable, lines)]
    for listing in tables:
        if listing.rows:
            print_listing(listing)


def _refuse(faults: Sequence[str]) -> int:
    ending = "Audit failed, so nothing was changed or written. See `aceei audit`."
    print(*map(printable, faults[:_FAULTS_SHOWN]), ending, sep="\n", file=sys.stderr)
    return status.AUDIT_FAILED

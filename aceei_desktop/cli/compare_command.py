"""aceei compare"""

import argparse
from collections.abc import Sequence
from pathlib import Path

from aceei_desktop.analysis.compare.mechanisms import compare_mechanisms
from aceei_desktop.analysis.compare.runs import compare_runs
from aceei_desktop.analysis.compare.solving import USUAL_LOTTERIES, USUAL_TIME_LIMIT
from aceei_desktop.analysis.compare.subsidy import parse_budgets, sweep_budget, usual_budgets
from aceei_desktop.analysis.listing import Listing
from aceei_desktop.cli import status
from aceei_desktop.cli.arguments import audited_timetable
from aceei_desktop.cli.progress_line import ProgressLine
from aceei_desktop.cli.saving import saved
from aceei_desktop.cli.solver_options import (
    add_finishing_options,
    add_solver_options,
    finishing_from,
    settings_from,
)
from aceei_desktop.cli.text_tables import print_listing, printable
from aceei_desktop.files.listings import write_listings
from aceei_desktop.files.markets import PROJECT_SUFFIX, read_market
from aceei_desktop.files.outputs import check_outputs, require_suffix
from aceei_desktop.files.project import read_project
from aceei_desktop.support.errors import InputError
from aceei_desktop.support.jobs import Job
from aceei_desktop.timetable.model import Timetable


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog = (
        "With neither --runs nor --group, sets A-CEEI beside the HBS draft, random serial dictatorship, "
        "two-stage tabu search and a plain optimiser, and shows each way of placing. The time limit is for "
        "each solve."
    )
    add = parser.add_argument
    add("market", type=Path, metavar="MARKET", help="a market workbook or a project")
    kind = parser.add_mutually_exclusive_group().add_argument
    kind("--runs", nargs=2, metavar=("FIRST", "SECOND"), help="two result files, or two runs of the project")
    kind("--group", metavar="NAME", help="sweep this group's budget")
    add(
        "--second-market",
        type=Path,
        metavar="MARKET",
        help="with --runs: the market of SECOND, if it differs",
    )
    add("--budgets", nargs="+", metavar="B", help="with --group; default: 0.6 to 2 times the present one")
    add("--lotteries", type=int, default=USUAL_LOTTERIES, metavar="N", help="default: %(default)s")
    add("--out", type=Path, metavar="C.xlsx", help="also write the tables as a workbook")
    add_solver_options(parser)
    add_finishing_options(parser)
    parser.set_defaults(time_limit=USUAL_TIME_LIMIT)


def run(arguments: argparse.Namespace) -> int:
    if arguments.budgets and arguments.group is None:
        raise InputError("--budgets needs a group. Give --group too.")
    if arguments.second_market and not arguments.runs:
        raise InputError("--second-market needs two results. Give --runs too.")
    if arguments.out:
        require_suffix(arguments.out, ".xlsx")
        inputs = (arguments.market, arguments.second_market, *(arguments.runs or ()))
        check_outputs([arguments.out], [Path(name) for name in inputs if name])

    summary, listings = _saved_runs(arguments) if arguments.runs else _new_runs(arguments)
    print(printable(summary))
    for listing in listings:
        print_listing(listing)
    if arguments.out and not saved(arguments.out, lambda path: write_listings(summary, listings, path)):
        return status.BAD_INPUT
    return status.DONE


def _saved_runs(arguments: argparse.Namespace) -> tuple[str, Sequence[Listing]]:
    first, second = arguments.runs
    comparison = compare_runs(
        _timetable(arguments.market, first), _timetable(arguments.second_market or arguments.market, second)
    )
    return comparison.summary, comparison.listings()


def _timetable(market_path: Path, name: str) -> Timetable:
    """`name` is a result file, or the name or number of a project's run."""
    if market_path.suffix.lower() != PROJECT_SUFFIX or name.lower().endswith(".json"):
        remedy = "Give its own market, with --second-market if it is the second result"
        return audited_timetable(read_market(market_path), Path(name), remedy)
    numbered = {str(number): run for number, run in enumerate(read_project(market_path).runs, 1)}
    named = [run for run in numbered.values() if run.name == name]
    if chosen := named[0] if len(named) == 1 else numbered.get(name):
        return chosen.timetable
    runs = ", ".join(f"{number} ({run.name})" for number, run in numbered.items()) or "none is saved yet"
    raise InputError(f"{name!r} does not pick out a run of {market_path}. Give the number of one: {runs}.")


def _new_runs(arguments: argparse.Namespace) -> tuple[str, Sequence[Listing]]:
    settings, market, group = settings_from(arguments), read_market(arguments.market), arguments.group
    finishing = finishing_from(arguments)
    with ProgressLine() as line:
        job = Job(lambda done, total: line.show(f"{done} of {total} allocations made"))
        if group is None:
            found = compare_mechanisms(market, settings, arguments.lotteries, job, finishing=finishing)
            return found.summary, found.listings()
        budgets = parse_budgets(arguments.budgets) if arguments.budgets else usual_budgets(market, group)
        sweep = sweep_budget(market, settings, group, budgets, arguments.lotteries, job, finishing=finishing)
        return sweep.summary, sweep.listings()

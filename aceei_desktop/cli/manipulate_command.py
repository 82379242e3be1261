"""aceei manipulate"""

import argparse
import sys
from collections.abc import Iterable, Sequence
from pathlib import Path

from aceei_desktop.analysis.wording import counted
from aceei_desktop.cli import status
from aceei_desktop.cli.arguments import known_id
from aceei_desktop.cli.progress_line import ProgressLine
from aceei_desktop.cli.solver_options import add_solver_options, settings_from
from aceei_desktop.cli.text_tables import print_listing, printable
from aceei_desktop.files.markets import read_market
from aceei_desktop.files.outputs import check_outputs
from aceei_desktop.files.study.manipulation_json import write_manipulation
from aceei_desktop.incentives.comparison import Comparison, mechanism_listing
from aceei_desktop.incentives.explorer import USUAL_SAMPLES, Explorer
from aceei_desktop.incentives.mechanisms import DRAFTS, MECHANISM_TITLES, MECHANISMS, UNCERTAINTIES
from aceei_desktop.incentives.misreport import Weights, parse_weight, report_text
from aceei_desktop.incentives.search import Search, find_manipulation
from aceei_desktop.market.model import Market, Student
from aceei_desktop.support.errors import InputError


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog = "The time limit is for each solve."
    add, report = parser.add_argument, parser.add_mutually_exclusive_group(required=True).add_argument
    add("market", type=Path, metavar="MARKET", help="a market workbook or a project")
    add("--student", required=True, metavar="ID", help="the student who misreports")
    report("--set", nargs="+", action="extend", metavar="SECTION=WEIGHT", help="0 drops a bid")
    report("--search", action="store_true", help="look for a misreport that pays, and test it")
    add("--mechanism", choices=("aceei", *DRAFTS), default="aceei", help="default: %(default)s")
    add("--uncertainty", choices=UNCERTAINTIES, default=UNCERTAINTIES[0], help="default: %(default)s")
    add("--samples", type=int, default=USUAL_SAMPLES, metavar="N", help="lotteries; default: %(default)s")
    add("--side-by-side", action="store_true", help="also try the report under every other mechanism")
    add("--json", type=Path, metavar="FILE", help="also write the figures, and each lottery with its seed")
    add_solver_options(parser)


def run(arguments: argparse.Namespace) -> int:
    if arguments.json:
        check_outputs([arguments.json], [arguments.market])
    settings, market = settings_from(arguments), read_market(arguments.market)
    student = market.student(known_id("student", arguments.student, market.student_index))
    weights = _weights(market, student, arguments.set or ())
    explorer = Explorer(market, settings)
    samples = len(explorer.seeds(arguments.samples))
    chosen = settings.envy if arguments.mechanism == "aceei" else arguments.mechanism

    search, comparisons = None, {}
    with ProgressLine() as line:

        def show_search(so_far: Search) -> None:
            line.show(f"Searching: {counted(so_far.allocations, 'allocation')} made")

        def show_comparison(so_far: Comparison) -> None:
            line.show(f"{MECHANISM_TITLES[so_far.experiment.mechanism]}: {len(so_far.samples)} of {samples}")

        if arguments.search:
            experiment = explorer.experiment(chosen, arguments.uncertainty)
            search = find_manipulation(experiment, student.id, explorer.seed, report=show_search)
            weights = search.weights
        for mechanism in MECHANISMS if arguments.side_by_side else [chosen]:
            experiment = explorer.experiment(mechanism, arguments.uncertainty)
            comparisons[mechanism] = explorer.compare(
                experiment, student.id, weights, samples, None, show_comparison
            )

    beside = list(comparisons.values()) if arguments.side_by_side else []
    if arguments.json:
        write_manipulation(comparisons[chosen], search, beside, arguments.json)
        print(f"Wrote {arguments.json}.", file=sys.stderr)
    _print(comparisons[chosen], search, beside)
    return status.NOT_CLEARED if any(c.not_cleared for c in comparisons.values()) else status.DONE


def _weights(market: Market, student: Student, settings: Iterable[str]) -> Weights:
    weights: dict[str, int] = {}
    for setting in settings:
        name, _, number = setting.rpartition("=")
        if not name:
            raise InputError(f"--set cannot read {setting!r}. Give SECTION=WEIGHT, such as FIN501-1=80.")
        section = known_id("section", name, market.section_index)
        weight = parse_weight(number, section)
        if weights.setdefault(section, weight) != weight:
            raise InputError(f"--set gives {section!r} two weights. Give it one.")
        if section in student.fixed or not student.may_take(market.section(section)):
            why = "fixed for" if section in student.fixed else "closed to"
            print(f"Warning: {section!r} is {why} {student.id!r}, so a bid has no effect.", file=sys.stderr)
    return weights


def _print(comparison: Comparison, search: Search | None, beside: Sequence[Comparison]) -> None:
    experiment, student = comparison.experiment, comparison.student
    print(
        f"Student {printable(student.id)}. {MECHANISM_TITLES[experiment.mechanism]}. "
        f"Resampled {experiment.uncertainty}. Seed {experiment.settings.seed}."
    )
    if search:
        print(search.summary)
        print_listing(search.path_listing())
        if search.stages:
            print_listing(search.stage_listing())
    if comparison.weights:
        tried = "The search's best report, on further lotteries" if search else "Reported"
        print(f"\n{tried}: {printable(report_text(student, comparison.weights))}")
    print(f"\n{comparison.sentence} {comparison.clearing_note}".rstrip())
    for name, text in comparison.figures().items():
        print(f"  {name:<19}{text}")
    print_listing(comparison.chance_listing())
    if beside:
        print_listing(mechanism_listing(beside))

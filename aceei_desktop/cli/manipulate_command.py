"""aceei manipulate"""

import argparse
import sys
from collections.abc import Iterable, Sequence
from functools import partial
from pathlib import Path

from aceei_desktop.cli import status
from aceei_desktop.cli.arguments import known_id
from aceei_desktop.cli.progress_line import ProgressLine
from aceei_desktop.cli.saving import saved
from aceei_desktop.cli.solver_options import (
    add_finishing_options,
    add_solver_options,
    finishing_from,
    settings_from,
)
from aceei_desktop.cli.text_tables import print_listing, printable
from aceei_desktop.files.markets import read_market
from aceei_desktop.files.outputs import check_outputs
from aceei_desktop.files.study.manipulation_json import write_manipulation
from aceei_desktop.incentives import search_story
from aceei_desktop.incentives.comparison import Comparison, mechanism_listing
from aceei_desktop.incentives.explorer import USUAL_SAMPLES, Explorer
from aceei_desktop.incentives.form import form_of
from aceei_desktop.incentives.mechanisms import (
    MECHANISM_TITLES,
    MECHANISMS,
    UNCERTAINTIES,
    UNCERTAINTY_TITLES,
    UNPRICED,
)
from aceei_desktop.incentives.misreport import Weights, parse_weight, report_text
from aceei_desktop.incentives.search import METHODS, Search, find_manipulation
from aceei_desktop.market.model import Market, Student
from aceei_desktop.market.wording import counted, student_label
from aceei_desktop.support.errors import InputError
from aceei_desktop.timetable.policy import Finishing

_MOST_TRIED = 12


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog = "The time limit is for each solve."
    add, report = parser.add_argument, parser.add_mutually_exclusive_group(required=True).add_argument
    add("market", type=Path, metavar="MARKET", help="a market workbook or a project")
    add("--student", required=True, metavar="ID", help="the student who misreports")
    report("--set", nargs="+", action="extend", metavar="SECTION=WEIGHT", help="0 drops a bid")
    report("--search", action="store_true", help="look for a misreport that pays, and test it")
    add("--method", choices=METHODS, help="of the search; default: race. paper is the paper's Algorithm 2")
    add("--mechanism", choices=("aceei", *UNPRICED), default="aceei", help="default: %(default)s")
    add("--uncertainty", choices=UNCERTAINTIES, default=UNCERTAINTIES[0], help="default: %(default)s")
    add("--samples", type=int, default=USUAL_SAMPLES, metavar="N", help="lotteries; default: %(default)s")
    add("--side-by-side", action="store_true", help="also try the report under every other mechanism")
    add("--json", type=Path, metavar="FILE", help="also write the figures, and each lottery with its seed")
    add_solver_options(parser)
    add_finishing_options(parser)


def run(arguments: argparse.Namespace) -> int:
    if arguments.method and not arguments.search:
        raise InputError("--method chooses how to search. Give --search too, in place of --set.")
    if arguments.json:
        check_outputs([arguments.json], [arguments.market])
    settings, market = settings_from(arguments), read_market(arguments.market)
    student = market.student(known_id("student", arguments.student, market.student_index))
    weights = _weights(market, student, arguments.set or ())
    explorer = Explorer(market, settings, finishing_from(arguments))
    samples = len(explorer.seeds(arguments.samples))
    chosen = settings.envy if arguments.mechanism == "aceei" else arguments.mechanism
    if chosen in UNPRICED and explorer.finishing != Finishing() and not arguments.side_by_side:
        raise InputError(
            f"Finishing starts from an equilibrium, and {chosen} has none. Give --mechanism aceei."
        )

    search, comparisons = None, {}
    with ProgressLine() as line:

        def show_search(so_far: Search) -> None:
            line.show(f"Searching: {counted(so_far.allocations, 'allocation')} made")

        def show_comparison(so_far: Comparison) -> None:
            line.show(f"{MECHANISM_TITLES[so_far.experiment.mechanism]}: {len(so_far.samples)} of {samples}")

        if arguments.search:
            experiment = explorer.experiment(chosen, arguments.uncertainty)
            search = find_manipulation(
                experiment, student.id, explorer.seed, report=show_search, method=arguments.method or "race"
            )
            weights = search.weights
        for mechanism in MECHANISMS if arguments.side_by_side else [chosen]:
            experiment = explorer.experiment(mechanism, arguments.uncertainty)
            comparisons[mechanism] = explorer.compare(
                experiment, student.id, weights, samples, None, show_comparison
            )

    beside = list(comparisons.values()) if arguments.side_by_side else []
    write = partial(write_manipulation, comparisons[chosen], search, beside)
    is_written = not arguments.json or saved(arguments.json, write)
    _print(comparisons[chosen], search, beside)
    if not is_written:
        return status.BAD_INPUT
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
    if not (form := form_of(market)).allows({**student.bids, **weights}):
        print(
            f"Warning: the bids are {form.kind}, and such a form could not give this report.", file=sys.stderr
        )
    return weights


def _print(comparison: Comparison, search: Search | None, beside: Sequence[Comparison]) -> None:
    experiment, student = comparison.experiment, comparison.student
    print(printable(search_story.conclusion(search)) if search else comparison.sentence)
    print(
        f"Student {printable(student_label(student))}. {experiment.title}. Unknown to them: "
        f"{UNCERTAINTY_TITLES[experiment.uncertainty].lower()}. Seed {experiment.settings.seed}."
    )
    if search:
        print(search_story.work_done(search))
        tried = search_story.tried_listing(search)
        for listing in (tried._replace(rows=tried.rows[:_MOST_TRIED]), search_story.checks_listing(search)):
            if listing.rows:
                print_listing(listing)
    if comparison.weights:
        opening = "The search's best report" if search else "Reported"
        print(
            f"\n{opening}: {printable(report_text(form_of(experiment.market), student, comparison.weights))}"
        )
        if search:
            print(f"On further lotteries: {comparison.sentence}")
    print(comparison.note)
    for name, text in comparison.figures().items():
        print(f"  {name:<19}{text}")
    print_listing(comparison.chance_listing())
    if beside:
        print_listing(mechanism_listing(beside))

"""aceei study"""

import argparse
import sys
from pathlib import Path

from aceei_desktop.cli import status
from aceei_desktop.cli.progress_line import ProgressLine
from aceei_desktop.cli.solver_options import add_solver_options, settings_from
from aceei_desktop.cli.text_tables import print_listing
from aceei_desktop.files.markets import read_market
from aceei_desktop.files.outputs import check_outputs, require_suffix
from aceei_desktop.files.study.checkpoint import write_checkpoint
from aceei_desktop.files.study.resuming import saved_study
from aceei_desktop.files.study.workbook import write_study
from aceei_desktop.incentives.mechanisms import DRAFTS, MECHANISMS, UNCERTAINTIES
from aceei_desktop.incentives.study.model import Plan, Study, new_study, usual_batch
from aceei_desktop.incentives.study.running import run_study
from aceei_desktop.incentives.study.tables import findings_listing, summary, table_listing
from aceei_desktop.market.model import Market
from aceei_desktop.market.settings import ENVY_RULES
from aceei_desktop.support.errors import InputError


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog = "The time limit is for each solve. Ctrl-C stops the study, and prints what it has."
    parser.conflict_handler = "resolve"  # Here --envy takes several rules.
    add_solver_options(parser)
    add = parser.add_argument_group("study").add_argument
    parser.add_argument("market", type=Path, metavar="MARKET", help="a market workbook or a project")
    add("--students", type=int, metavar="N", help="a random sample of this size; default: all")
    for flag, choices, usual in (
        ("--mechanism", ("aceei", *DRAFTS), "aceei hbs"),
        ("--envy", ENVY_RULES, "all three"),
        ("--uncertainty", UNCERTAINTIES, "both"),
    ):
        add(flag, nargs="+", action="extend", choices=choices, help=f"default: {usual}")
    add("--batch", type=int, metavar="N", help="students who try a misreport in one solve; default: up to 10")
    add("--checkpoint", type=Path, metavar="FILE", help="keep progress here, and resume from it if it exists")
    add("--out", type=Path, metavar="S.xlsx", help="also write the results as a workbook")


def run(arguments: argparse.Namespace) -> int:
    checkpoint, out = arguments.checkpoint, arguments.out
    if out:
        require_suffix(out, ".xlsx")
    check_outputs([path for path in (checkpoint, out) if path], [arguments.market])
    settings = settings_from(argparse.Namespace(**{**vars(arguments), "envy": ENVY_RULES[0]}))
    market = read_market(arguments.market)
    if not market.students:
        raise InputError(f"{arguments.market} has no students to study. Add them, with their bids.")
    plan = _plan(arguments, market)
    resumes = checkpoint and checkpoint.exists()
    study = saved_study(checkpoint, market, settings, plan) if resumes else new_study(market, settings, plan)

    def save(latest: Study) -> None:
        nonlocal study
        study = latest
        if checkpoint:
            write_checkpoint(study, checkpoint)

    try:
        with ProgressLine() as line:
            run_study(market, study, save=save, report=lambda _, standing: line.show(str(standing)))
    except KeyboardInterrupt:
        how = (
            "Give the same command to resume." if checkpoint else "With --checkpoint, a study can be resumed."
        )
        print(f"Stopped. {how}", file=sys.stderr)

    print(summary(market, study))
    print_listing(table_listing(study))
    print_listing(findings_listing(market, study))
    if out:
        write_study(market, study, out)
        print(f"Wrote {out}.", file=sys.stderr)
    return status.DONE if study.is_finished else status.INTERRUPTED


def _plan(arguments: argparse.Namespace, market: Market) -> Plan:
    wanted = set(arguments.mechanism or ("aceei", "hbs"))
    if "aceei" in wanted:
        wanted.update(arguments.envy or ENVY_RULES)
    return Plan(
        len(market.students) if arguments.students is None else arguments.students,
        usual_batch(market) if arguments.batch is None else arguments.batch,
        tuple(mechanism for mechanism in MECHANISMS if mechanism in wanted),
        tuple(arguments.uncertainty or UNCERTAINTIES),
    )

"""aceei study"""

import argparse
import sys
from functools import partial
from pathlib import Path

from aceei_desktop.cli import status
from aceei_desktop.cli.progress_line import ProgressLine
from aceei_desktop.cli.saving import saved
from aceei_desktop.cli.solver_options import (
    add_finishing_options,
    add_solver_options,
    finishing_from,
    settings_from,
)
from aceei_desktop.cli.text_tables import print_listing
from aceei_desktop.files.markets import read_market
from aceei_desktop.files.outputs import check_outputs, require_suffix, write_or_keep
from aceei_desktop.files.study.checkpoint import write_checkpoint
from aceei_desktop.files.study.resuming import saved_study
from aceei_desktop.files.study.workbook import write_study
from aceei_desktop.handouts.pdf.headless import start_qt
from aceei_desktop.incentives.mechanisms import MECHANISMS, UNCERTAINTIES, UNPRICED
from aceei_desktop.incentives.search import METHODS, Method
from aceei_desktop.incentives.study import tables
from aceei_desktop.incentives.study.model import Plan, Study, new_study, usual_batch
from aceei_desktop.incentives.study.running import run_study
from aceei_desktop.market.model import Market
from aceei_desktop.market.settings import ENVY_RULES
from aceei_desktop.support.errors import InputError
from aceei_desktop.timetable.policy import PLACE_POLICIES


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog = "The time limit is for each solve. Ctrl-C stops the study, and prints what it has."
    parser.conflict_handler = "resolve"  # Here --envy and --place take several values.
    add_solver_options(parser)
    add_finishing_options(parser)
    add = parser.add_argument_group("study").add_argument
    parser.add_argument("market", type=Path, metavar="MARKET", help="a market workbook or a project")
    add("--students", type=int, metavar="N", help="a random sample of this size; default: all")
    for flag, choices, usual in (
        ("--mechanism", ("aceei", *UNPRICED), "aceei hbs"),
        ("--envy", ENVY_RULES, "all three"),
        ("--place", PLACE_POLICIES, "none"),
        ("--uncertainty", UNCERTAINTIES, "both"),
    ):
        add(flag, nargs="+", action="extend", choices=choices, help=f"default: {usual}")
    add("--method", choices=METHODS, help="of the search; default: race. paper is the paper's Algorithm 2")
    add("--thorough", action="store_true", help="race every student, and more reports; several times slower")
    add("--batch", type=int, metavar="N", help="students who try a misreport in one solve; default: 1 in 15")
    add("--checkpoint", type=Path, metavar="FILE", help="keep progress here, and resume from it if it exists")
    add("--out", type=Path, metavar="S.xlsx", help="also write the results as a workbook")
    add("--report", type=Path, metavar="S.pdf", help="also write a two-page report for a committee")


def run(arguments: argparse.Namespace) -> int:
    checkpoint, out, report = arguments.checkpoint, arguments.out, arguments.report
    for path, suffix in ((out, ".xlsx"), (report, ".pdf")):
        if path:
            require_suffix(path, suffix)
    check_outputs([path for path in (checkpoint, out, report) if path], [arguments.market])
    if report:
        start_qt()
    single = argparse.Namespace(**{**vars(arguments), "envy": ENVY_RULES[0], "place": PLACE_POLICIES[0]})
    settings, finishing, market = settings_from(single), finishing_from(single), read_market(arguments.market)
    if not market.students:
        raise InputError(f"{arguments.market} has no students to study. Add them, with their bids.")
    if checkpoint and checkpoint.exists():
        study = saved_study(
            checkpoint, market, settings, lambda was: _plan(arguments, market, was.method), finishing
        )
    else:
        study = new_study(market, settings, _plan(arguments, market, "race"), finishing)

    def save(latest: Study) -> None:
        nonlocal study, checkpoint
        study = latest
        if checkpoint:
            checkpoint, note = write_or_keep(checkpoint, partial(write_checkpoint, study))
            if note:
                print(note, file=sys.stderr)

    try:
        with ProgressLine() as line:
            run_study(market, study, save=save, report=lambda _, standing: line.show(str(standing)))
    except KeyboardInterrupt:
        how = f"To resume, give the same command with --checkpoint {checkpoint}."
        print(
            f"Stopped. {how if checkpoint else 'With --checkpoint, a study can be resumed.'}", file=sys.stderr
        )

    print(f"{tables.conclusion(study)}\n{tables.scope(market, study)}")
    for listing in (
        tables.table_listing(study),
        tables.findings_listing(market, study),
        tables.work_listing(study),
    ):
        print_listing(listing)
    written = [checkpoint == arguments.checkpoint, not out or saved(out, partial(write_study, market, study))]
    if report:
        from aceei_desktop.handouts.study_report import write_study_report

        written.append(saved(report, partial(write_study_report, market, study, name=arguments.market.stem)))
    return status.INTERRUPTED if not study.is_finished else status.DONE if all(written) else status.BAD_INPUT


def _plan(arguments: argparse.Namespace, market: Market, usual_method: Method) -> Plan:
    wanted, method = set(arguments.mechanism or ("aceei", "hbs")), arguments.method or usual_method
    if "aceei" in wanted:
        wanted.update(arguments.envy or ENVY_RULES)
    return Plan(
        len(market.students) if arguments.students is None else arguments.students,
        usual_batch(market, method) if arguments.batch is None else arguments.batch,
        tuple(mechanism for mechanism in MECHANISMS if mechanism in wanted),
        tuple(arguments.uncertainty or UNCERTAINTIES),
        tuple(arguments.place or PLACE_POLICIES[:1]),
        method,
        arguments.thorough,
    )

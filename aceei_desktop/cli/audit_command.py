"""aceei audit"""

import argparse
from pathlib import Path

from aceei_desktop.cli import status
from aceei_desktop.cli.arguments import note_own_columns
from aceei_desktop.cli.text_tables import printable
from aceei_desktop.files.markets import read_market
from aceei_desktop.files.result_json import read_result
from aceei_desktop.files.result_json.verifying import verify
from aceei_desktop.market.wording import counted


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("market", type=Path, metavar="MARKET", help="a market workbook or a project")
    parser.add_argument("result", type=Path, metavar="R.json", help="a result file of that market")


def run(arguments: argparse.Namespace) -> int:
    market, result = read_market(arguments.market), read_result(arguments.result)
    verification = verify(market, result)
    note_own_columns(verification.timetable)
    report, faults = verification.report, verification.faults
    for name, verdict in report.checks:
        print(f"{name}: {verdict}")
    for name, found in verification.file_checks.items():
        verdict = f"Failed: {counted(len(found), 'case')}" if found else "Holds"
        print(f"{name}: {'None in the file' if found is None else verdict}")
    print()
    admitted = (f"(not cleared) {shortfall}" for shortfall in report.shortfalls)
    overruled = (f"(overruled by hand) {finding}" for finding in report.overruled)
    for line in (*faults, *admitted, *overruled):
        print(printable(line))
    if faults:
        print(f"Audit failed: {counted(len(faults), 'violation')}.")
        return status.AUDIT_FAILED
    for line in (*report.given_up, report.summary):
        print(printable(line))
    return status.DONE if result.allocation.cleared else status.NOT_CLEARED

"""aceei check"""

import argparse
from pathlib import Path

from aceei_desktop.cli import status
from aceei_desktop.files.markets import check_market
from aceei_desktop.market.wording import counted


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("market", type=Path, metavar="MARKET", help="a market workbook or a project")


def run(arguments: argparse.Namespace) -> int:
    market, problems = check_market(arguments.market)
    for problem in problems:
        print(problem)
    errors = sum(problem.severity == "error" for problem in problems)
    found = f"{counted(errors, 'error')}, {counted(len(problems) - errors, 'warning')}."
    if market is None:
        print(found, "The market cannot be solved until its errors are mended.")
        return status.BAD_INPUT
    bids = sum(len(student.bids) for student in market.students)
    sizes = ((len(market.sections), "section"), (len(market.students), "student"), (bids, "bid"))
    print(found, f"Ready to solve: {', '.join(counted(*size) for size in sizes)}.")
    return status.DONE

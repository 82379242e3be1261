"""aceei generate"""

import argparse
from pathlib import Path

from aceei_desktop.cli import status
from aceei_desktop.files.markets import write_market
from aceei_desktop.market.generator import generate_market
from aceei_desktop.market.lottery import new_seed
from aceei_desktop.support.errors import InputError

_MOST_STUDENTS = 50_000  # Their bids fill three quarters of a worksheet.


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--students", type=int, required=True, metavar="N", help="how many students")
    parser.add_argument("--sections", type=int, required=True, metavar="M", help="how many sections")
    parser.add_argument("--seed", type=int, metavar="N", help="by default one is drawn and printed")
    parser.add_argument(
        "--out", type=Path, required=True, metavar="MARKET.xlsx", help="the workbook to write"
    )


def run(arguments: argparse.Namespace) -> int:
    if not 0 <= arguments.students <= _MOST_STUDENTS:
        raise InputError(f"The students cannot be {arguments.students}. Give from 0 to {_MOST_STUDENTS:,}.")
    seed = new_seed() if arguments.seed is None else arguments.seed
    market = generate_market(arguments.students, arguments.sections, seed)
    write_market(market, arguments.out)
    size = f"{len(market.students):,} x {len(market.sections):,}"
    print(f"Wrote {arguments.out}: a synthetic market of {size} (students x sections), from seed {seed}.")
    return status.DONE

"""aceei forms"""

import argparse
from pathlib import Path

from aceei_desktop.cli import status
from aceei_desktop.cli.progress_line import ProgressLine
from aceei_desktop.files.forms import write_bid_form, write_bid_forms, write_template
from aceei_desktop.files.markets import read_market
from aceei_desktop.files.outputs import check_outputs, require_suffix
from aceei_desktop.market.wording import counted
from aceei_desktop.support.errors import InputError


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "market",
        type=Path,
        nargs="?",
        metavar="MARKET",
        help="whose bid form to write; without it, a blank template",
    )
    add(
        "--out",
        type=Path,
        required=True,
        metavar="FILE.xlsx|FOLDER",
        help="a folder gets one form for each student",
    )


def run(arguments: argparse.Namespace) -> int:
    out: Path = arguments.out
    if arguments.market and (out.is_dir() or not out.suffix):
        market = read_market(arguments.market)
        if not market.students:
            raise InputError(
                f"{arguments.market} has no students. For one form that anyone can use, end --out in .xlsx."
            )
        with ProgressLine() as line:
            write_bid_forms(market, out, line.job(f"Writing {out}"))
        print(f"Wrote {counted(len(market.students), 'bid form')} into {out}.")
        return status.DONE
    require_suffix(out, ".xlsx")
    check_outputs([out], filter(None, [arguments.market]))
    if arguments.market:
        write_bid_form(read_market(arguments.market), out)
    else:
        write_template(out)
    print(f"Wrote the {'bid form' if arguments.market else 'blank template'} {out}.")
    return status.DONE

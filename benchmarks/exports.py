"""Times every export of one solved market: python -m benchmarks.exports [MARKET] [--only FLAG ...]"""

import argparse
import tempfile
import time
from datetime import date
from itertools import pairwise
from pathlib import Path

from aceei_desktop.analysis.audit import audit_timetable
from aceei_desktop.files.markets import read_market
from aceei_desktop.handouts.calendars import undated_terms
from aceei_desktop.handouts.exports import EXPORTS, Source
from aceei_desktop.handouts.pdf.headless import start_qt
from aceei_desktop.market.settings import Settings
from aceei_desktop.solver.run import solve
from aceei_desktop.support.jobs import Job
from aceei_desktop.timetable.model import Timetable

LARGE = Path(__file__).resolve().parents[2] / "shared" / "markets" / "large-3000x350.xlsx"


def main():
    names = [export.flag for export in EXPORTS]
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("market", type=Path, nargs="?", default=LARGE)
    parser.add_argument("--only", nargs="+", choices=names, default=names)
    arguments = parser.parse_args()

    market = read_market(arguments.market)
    timetable = Timetable(market, solve(market, Settings(seed=1)))
    dates = dict.fromkeys(undated_terms(timetable), (date(2027, 9, 1), date(2027, 12, 17)))
    source = Source(timetable, audit_timetable(timetable), term_dates=dates)
    start_qt()
    print(f"{arguments.market.name}, seed 1, {timetable.allocation.ending}\n")
    print("| Export | Seconds | Longest wait for Stop, s | Files | MB |\n|---|---|---|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        for export in EXPORTS:
            if export.flag in arguments.only and not export.why_not(timetable):
                print(measure(export, source, Path(folder) / export.name), flush=True)


def measure(export, source, path):
    moments = [time.perf_counter()]
    export.write(source, path, Job(lambda *_: moments.append(time.perf_counter())))
    moments.append(time.perf_counter())
    longest = max(later - earlier for earlier, later in pairwise(moments))
    files = list(path.iterdir()) if path.is_dir() else [path]
    megabytes = sum(file.stat().st_size for file in files) / 1e6
    seconds = moments[-1] - moments[0]
    return f"| {export.name} | {seconds:.2f} | {longest:.2f} | {len(files):,} | {megabytes:.1f} |"


if __name__ == "__main__":
    main()

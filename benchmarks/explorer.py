"""Times the manipulation explorer in its dialog, from a change of a weight to the figures on screen.

python benchmarks/explorer.py [MARKET.xlsx ...]             first figures, and 100 paired samples
python benchmarks/explorer.py --search [MARKET.xlsx ...]    "Find a manipulation", with its validation
"""

import argparse
import os
import time
from pathlib import Path

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")

import ortools.sat.python.cp_model  # noqa: F401  (It must load before Qt.)
from PySide6.QtCore import QEventLoop
from PySide6.QtWidgets import QApplication

from aceei_desktop.files.markets import read_market
from aceei_desktop.gui import tasks
from aceei_desktop.gui.explorer.dialog import ExplorerDialog
from aceei_desktop.market.settings import Settings
from aceei_desktop.solver.run import compile_kernels, usable_cores

SHARED_MARKETS = Path(__file__).resolve().parents[2] / "shared" / "markets"
USUAL = [SHARED_MARKETS / "small-150x50.xlsx", SHARED_MARKETS / "stars-500x50.xlsx"]
STUDENTS = 3
CHANGES = (("contested", "first change"), ("classic", "both runs new"), ("contested", "truthful runs kept"))


def seconds_until(is_done, since):
    while not is_done():
        QApplication.processEvents(QEventLoop.ProcessEventsFlag.WaitForMoreEvents)
    return time.perf_counter() - since


def time_change(dialog, student, rule):
    """Halves the student's highest weight. Returns the seconds to the first figures, and to the last."""
    favourite = max(student.bids, key=student.bids.get)
    started = time.perf_counter()
    dialog.load(student.id, {favourite: student.bids[favourite] // 2}, rule, "randomness")
    first = seconds_until(lambda: dialog.comparisons, started)
    return first, seconds_until(lambda: not dialog.is_busy(), started)


def time_samples(dialog, market):
    """The first change also starts the helper processes. Another rule has no truthful run kept."""
    for number, (rule, state) in enumerate(CHANGES):
        first, whole = time_change(dialog, market.students[number], rule)
        print(f"  {state}: first figures {first:.2f} s, 100 pairs {whole:.2f} s")


def time_searches(dialog, market):
    for student in market.students[:STUDENTS]:
        dialog.load(student.id, {}, "contested", "randomness")
        seconds_until(lambda: not dialog.is_busy(), 0)
        started = time.perf_counter()
        dialog.search.start.click()
        seconds = seconds_until(lambda: not dialog.search.task.is_running(), started)
        print(f"  {student.id}: {seconds:.1f} s. {dialog.search.summary.text()}", flush=True)


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("markets", nargs="*", type=Path)
    parser.add_argument("--search", action="store_true")
    arguments = parser.parse_args()
    application = QApplication([])
    compile_kernels()
    for path in arguments.markets or USUAL[: 1 if arguments.search else None]:
        market = read_market(path)
        print(f"{path.stem}: seed 1, {usable_cores()} cores")
        dialog = ExplorerDialog(market, Settings(seed=1))
        dialog.show()
        application.processEvents()
        (time_searches if arguments.search else time_samples)(dialog, market)
        dialog.reject()
        tasks.shut_down(seconds=10)


if __name__ == "__main__":
    main()

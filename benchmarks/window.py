"""How soon the window appears, and the longest that its thread stalls during each step on a large market.

    python benchmarks/window.py [MARKET] [--cold]

It opens a real window; without a screen, run it under `xvfb-run`. A stall is the gap between two ticks of a
2 ms timer on the window's thread. `--cold` measures the one-off compilation instead of the steps.
"""

import argparse
import os
import statistics
import subprocess
import sys
import tempfile
import time
from itertools import pairwise
from pathlib import Path

HUGE = Path(__file__).resolve().parents[2] / "shared" / "markets" / "huge-3000x1000.xlsx"

# The real command, except that it leaves once the start page has been painted.
LAUNCH = """
import os
from aceei_desktop.cli.main import main
from aceei_desktop.gui.widgets.card import Card
Card.paintEvent = lambda *_: os._exit(0)
main([])
"""


def launch_seconds():
    began = time.perf_counter()
    subprocess.run([sys.executable, "-c", LAUNCH], check=True)
    return time.perf_counter() - began


def measure(name, *actions, until=lambda: True):
    """Does each action in its own turn of the event loop, then waits for `until` and every thread."""
    from PySide6.QtCore import QEventLoop, Qt, QTimer

    from aceei_desktop.gui import tasks

    loop, timer = QEventLoop(), QTimer(interval=2, timerType=Qt.TimerType.PreciseTimer)
    ticks, waiting, quiet = [time.perf_counter()], list(actions), 0

    def tick():
        nonlocal quiet
        ticks.append(time.perf_counter())
        if waiting and len(ticks) % 4 == 0:
            waiting.pop(0)()
        quiet = quiet + 1 if not waiting and not tasks.running_threads() and until() else 0
        if quiet > 10:
            loop.quit()

    timer.timeout.connect(tick)
    timer.start()
    loop.exec()
    timer.stop()
    stall = max(later - earlier for earlier, later in pairwise(ticks))
    print(f"{name:<44}{ticks[-1] - ticks[0]:>8.2f}{1000 * stall:>12.0f}", flush=True)
    return stall


def editing_steps(window):
    from PySide6.QtGui import QGuiApplication

    tabs, edit = window.workspace.tabs, window.commands.edit
    grid, bids, sections = tabs.bids.grid, tabs.bids.all_bids, tabs.pages["Sections"]

    def type_in(page, row, column, text):
        return lambda: page.view.cells.setData(page.view.cells.index(row, column), text)

    def scrolls(page):
        bar = page.view.verticalScrollBar()
        return [lambda step=step: bar.setValue(bar.maximum() * step // 20) for step in range(20)]

    def delete_section():
        sections.view.go_to((5, 0))
        window.session.document.edit("Delete", sections.view.cells.lens.deleted([5]))

    yield measure("change a capacity", type_in(sections, 0, 1, "77"))
    yield measure("rename a section", type_in(sections, 0, 0, "RENAMED"))
    yield measure("delete a section", delete_section)
    yield measure("show the grid", lambda: grid.reveal((0, 0)))
    yield measure("scroll the grid", *scrolls(grid))
    yield measure("type in the grid", type_in(grid, 0, 1, "5"))
    yield measure("type, then scroll during the check", type_in(grid, 0, 2, "6"), *scrolls(grid))
    yield measure("copy the whole grid", grid.view.selectAll, edit.copy.trigger)
    yield measure("show one student", lambda: tabs.bids.one_student.reveal((0, 0)))
    yield measure("show all bids", lambda: bids.reveal((0, 2)))
    yield measure("scroll all bids", *scrolls(bids))
    yield measure("sort all bids", edit.sort_down.trigger)
    yield measure("undo", edit.undo.trigger)
    yield measure("copy all bids", bids.view.selectAll, edit.copy.trigger)
    QGuiApplication.clipboard().setText(
        "".join(reversed(QGuiApplication.clipboard().text().splitlines(True)))
    )
    yield measure("paste all bids, reversed", edit.paste.trigger)
    yield measure("find what is not there", lambda: bids.find_bar.box.setText("zzz"), edit.find_next.trigger)
    yield measure("filter all bids", lambda: bids.filter.setText("1"), bids.refresh)


def steps(window, market, folder):
    from aceei_desktop.gui.widgets import file_choice
    from aceei_desktop.gui.widgets.progress import run_with_progress
    from aceei_desktop.handouts.results_workbook import write_results

    session = window.session
    file_choice.to_save = lambda *_: folder / "saved.aceei"

    def export(job):
        run = session.reviewing.run
        write_results(run.timetable, session.reviewing.review.report, folder / "r.xlsx", job=job)

    yield measure("open", lambda: session.opening.open(market))
    yield from editing_steps(window)
    window.workspace.settings.seed.setText("1")
    window.workspace.settings.time_limit.setValue(10)
    yield measure(
        "solve for up to 10 s, audit, show",
        window.commands.solve.trigger,
        until=lambda: session.reviewing.review,
    )
    yield measure("export the results workbook", lambda: run_with_progress(window, "Export", export, id))
    yield measure("save the project", session.saving.save)
    yield measure("open the project, audit, show", lambda: session.opening.open(folder / "saved.aceei"))


def main():
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("market", nargs="?", type=Path, default=HUGE)
    parser.add_argument("--cold", action="store_true", help="compile the kernels afresh")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        os.environ["ACEEI_DATA_DIR"] = folder
        if arguments.cold:
            os.environ["ACEEI_CACHE_DIR"] = folder
        launch = statistics.median(launch_seconds() for _ in range(3))
        print(f"Launch to first paint, median of 3: {launch:.2f} s")

        from aceei_desktop.gui.application import start_application
        from aceei_desktop.gui.main_window import MainWindow

        application = start_application(sys.exit)
        window = MainWindow()
        window.show()
        print(f"{'Step':<44}{'Seconds':>8}{'Stall (ms)':>12}")
        name = "start up, " + ("compiling" if arguments.cold else "loading") + " the kernels"
        measure(name, lambda: window.begin_when_shown(None), until=lambda: window.session.warm_up.is_done)
        if not arguments.cold:
            longest = max(steps(window, arguments.market, Path(folder)))
            print(f"Longest stall with {arguments.market.stem} open: {1000 * longest:.0f} ms")
        window.session.autosave.discard()
        application.shutdown()


if __name__ == "__main__":
    main()

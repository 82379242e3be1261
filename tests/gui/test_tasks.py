import gc
import threading
import time

import pytest
from PySide6.QtCore import QObject
from shiboken6 import delete

from aceei_desktop.gui import tasks
from aceei_desktop.gui.tasks import Task
from aceei_desktop.support.errors import InputError


def until_stopped(job):
    while True:
        job.check()
        time.sleep(0.002)


def test_work_runs_elsewhere_and_signals_arrive_here_in_order(qtbot):
    task, heard = Task(), []

    def work(job):
        job.report("half")
        job.advance(2**40, 2**40)
        return threading.current_thread() is threading.main_thread()

    for signal in (task.reported, task.progressed, task.succeeded):
        signal.connect(lambda *values: heard.append((values, threading.current_thread().name)))
    with qtbot.waitSignal(task.ended):
        task.start(work)
    assert heard == [(values, "MainThread") for values in [("half",), (2**40, 2**40), (False,)]]
    assert not task.is_running()


def test_a_restart_drops_the_stale_result(qtbot):
    task, results, release = Task(), [], threading.Event()
    task.succeeded.connect(results.append)
    task.start(lambda job: release.wait(5) and "stale")
    task.start(lambda job: {"fresh": (1, 2)})
    release.set()
    qtbot.waitUntil(lambda: tasks.running_threads() == 0)
    assert results == [{"fresh": (1, 2)}]


def test_stop_is_announced(qtbot):
    task = Task()
    task.start(until_stopped)
    with qtbot.waitSignal(task.stopped):
        task.stop()


@pytest.mark.parametrize(("error", "expected"), [(InputError("No."), True), (KeyError("x"), False)])
def test_bad_input_is_a_signal_and_a_fault_is_raised(qtbot, error, expected):
    task, failures = Task(), []
    task.failed.connect(failures.append)

    def work(job):
        raise error

    with qtbot.captureExceptions() as raised, qtbot.waitSignal(task.ended):
        task.start(work)
    assert (failures, [value for _, value, _ in raised]) == (([error], []) if expected else ([], [error]))


def test_deleting_the_owner_stops_the_work(qtbot):
    owner = QObject()
    Task(owner).start(until_stopped)
    delete(owner)
    qtbot.waitUntil(lambda: tasks.running_threads() == 0)


def test_cycles_are_collected_on_the_windows_thread_only(qtbot):
    freed_on = set()

    class Cycle:
        def __init__(self):
            self.me = self

        def __del__(self):
            freed_on.add(threading.current_thread().name)

    def work(job):
        for _ in range(20_000):
            Cycle()
        until_stopped(job)

    task = Task()
    task.start(work)
    qtbot.waitUntil(lambda: bool(freed_on))
    assert tasks.shut_down(5)
    assert freed_on == {"MainThread"}
    assert gc.isenabled()


def test_shut_down_tells_when_work_will_not_stop():
    release = threading.Event()
    Task().start(lambda job: release.wait(5))
    assert not tasks.shut_down(0.01)
    release.set()
    assert tasks.shut_down(5)

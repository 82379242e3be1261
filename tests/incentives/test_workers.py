import os

import pytest

from aceei_desktop.incentives import workers
from aceei_desktop.incentives.explorer import Explorer
from aceei_desktop.market.settings import Settings
from aceei_desktop.solver.run import compile_kernels
from aceei_desktop.support.jobs import Job, Stopped
from tests.incentives.markets import DRAFT
from tests.incentives.work import dying_elsewhere, failing, process_id, waiting


@pytest.fixture(scope="module")
def reserve():
    compile_kernels()
    yield (made := workers._Reserve())
    for helper in made.idle:
        helper.end()


@pytest.fixture
def helper(reserve, monkeypatch):
    monkeypatch.setattr(workers, "_reserve", reserve)
    monkeypatch.setattr(workers, "lanes", lambda: 2)
    reserve.fill()
    assert reserve.idle[0].is_ready(300)
    return reserve.idle[0]


def results(work, shared, items, job=None):
    with workers.in_parallel(work, shared, items, job or Job()) as made:
        return list(made)


def test_work_is_shared_with_another_process_and_comes_back_in_order(helper):
    made = results(process_id, "shared", range(40))
    assert [(shared, item) for shared, item, _ in made] == [("shared", item) for item in range(40)]
    assert {pid for *_, pid in made} == {os.getpid(), helper.process.pid}


def test_no_result_depends_on_who_made_it(helper, monkeypatch):
    def samples():
        explorer = Explorer(DRAFT, Settings(seed=1))
        return explorer.compare(
            explorer.experiment("contested", "population"), "Ann", {"SAFE": 0}, 30
        ).samples

    with_help = samples()
    monkeypatch.setattr(workers, "lanes", lambda: 1)
    assert samples() == with_help


def test_a_stop_reaches_the_helper_which_then_works_on(helper, tmp_path):
    class UntilBothWait(Job):
        def is_stopped(self):
            return len(list(tmp_path.iterdir())) == 2

    with pytest.raises(Stopped):
        results(waiting, tmp_path, range(4), UntilBothWait())
    assert helper.process.pid in {pid for *_, pid in results(process_id, 0, range(40))}


@pytest.mark.parametrize("work", [dying_elsewhere, failing])
def test_what_a_helper_cannot_do_is_done_here(helper, work):
    assert results(work, os.getpid(), range(20)) == list(range(20))
    assert not helper.process.is_alive()


def test_work_goes_on_where_no_process_can_start(monkeypatch):
    def refuse():
        raise OSError

    monkeypatch.setattr(workers, "_reserve", workers._Reserve())
    monkeypatch.setattr(workers, "Helper", refuse)
    monkeypatch.setattr(workers, "lanes", lambda: 2)
    workers.expect_work(10**9)
    assert {pid for *_, pid in results(process_id, 0, range(4))} == {os.getpid()}
    assert not workers.helper_answers()

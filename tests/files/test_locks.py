"""Windows' locks, injected: a virus scanner's passing one, and Excel's lasting one."""

import errno
import math
from pathlib import Path

import pytest

from aceei_desktop.files.outputs import check_outputs, new_folder, write_or_keep
from aceei_desktop.support import atomic
from aceei_desktop.support.atomic import WriteError, replacing
from aceei_desktop.support.errors import InputError


@pytest.fixture
def lock(monkeypatch):
    """`lock("rename", "b", 3)` refuses three times to rename anything from or to the name b."""
    monkeypatch.setattr(atomic.time, "sleep", lambda _: None)

    def inject(method, name, times=math.inf):
        real, state = getattr(Path, method), {"left": times}

        def locked(path, *others, **options):
            names = [each.name for each in (path, *others) if isinstance(each, Path)]
            if state["left"] > 0 and any(each.startswith(name) for each in names):
                state["left"] -= 1
                raise PermissionError(errno.EACCES, "The file is being used by another process")
            return real(path, *others, **options)

        monkeypatch.setattr(Path, method, locked)
        return state

    return inject


def write(path, content=b"new"):
    with replacing(path) as scratch, open(scratch, "wb") as file:  # noqa: PTH123
        file.write(content)


def write_three(folder):
    with new_folder(folder) as scratch:
        for name in "abc":
            (scratch / name).touch()


@pytest.mark.parametrize("method", ["open", "replace"])
def test_a_passing_lock_on_a_file_is_waited_out(tmp_path, lock, method):
    state = lock(method, ".aceei-", 8)
    write(tmp_path / "r.json")
    assert state["left"] == 0
    assert [(path.name, path.read_bytes()) for path in tmp_path.iterdir()] == [("r.json", b"new")]


def test_a_lasting_lock_leaves_the_old_file_and_no_other(tmp_path, lock):
    write(tmp_path / "r.json", b"old")
    lock("replace", "r.json")
    with pytest.raises(WriteError, match="open in another program"):
        write(tmp_path / "r.json")
    assert [path.read_bytes() for path in tmp_path.iterdir()] == [b"old"]


def test_a_passing_lock_in_a_folder_is_waited_out(tmp_path, lock):
    lock("rename", "b", 8)
    write_three(tmp_path / "forms")
    assert sorted(path.name for path in (tmp_path / "forms").iterdir()) == ["a", "b", "c"]


@pytest.mark.parametrize("exists", [False, True])
def test_a_lasting_lock_in_a_folder_leaves_nothing_and_the_next_try_works(tmp_path, lock, exists):
    folder = tmp_path / "forms"
    if exists:
        folder.mkdir()
    state = lock("rename", "c")
    lock("unlink", "a", 3)
    with pytest.raises(WriteError, match="Cannot write into"):
        write_three(folder)
    assert list(tmp_path.rglob("*")) == [folder] * exists
    state["left"] = 0
    write_three(folder)
    assert len(list(folder.iterdir())) == 3


def test_a_file_open_in_excel_is_noticed_before_the_work(tmp_path, lock):
    write(tmp_path / "r.xlsx")
    lock("open", "r.xlsx", 2)
    check_outputs([tmp_path / "r.xlsx"])
    lock("open", "r.xlsx")
    with pytest.raises(InputError, match="such as Excel"):
        check_outputs([tmp_path / "r.xlsx"])
    assert [path.name for path in tmp_path.iterdir()] == ["r.xlsx"]


def test_a_result_is_kept_beside_a_locked_file(tmp_path, lock):
    path = tmp_path / "r.json"
    assert write_or_keep(path, write) == (path, "")
    write(tmp_path / "r (2).json", b"another")
    lock("replace", "r.json")
    kept, note = write_or_keep(path, write)
    assert (kept.name, kept.read_bytes()) == ("r (3).json", b"new")
    assert "such as Excel" in note and str(kept) in note
    assert (tmp_path / "r (2).json").read_bytes() == b"another"


def test_a_result_is_kept_elsewhere_when_its_drive_has_gone(tmp_path, monkeypatch):
    monkeypatch.setenv("ACEEI_DATA_DIR", str(tmp_path / "data"))
    kept, _ = write_or_keep(tmp_path / "gone" / "r.json", write)
    assert kept == tmp_path / "data" / "kept" / "r.json"
    assert kept.read_bytes() == b"new"


def test_the_first_error_stands_when_no_place_will_do(tmp_path, lock):
    lock("replace", "r")
    with pytest.raises(WriteError, match=r"asked.r\.json"):
        write_or_keep(tmp_path / "asked" / "r.json", write)

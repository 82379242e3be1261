import pytest

from aceei_desktop.support import qt_libraries
from aceei_desktop.support.errors import InputError


@pytest.fixture
def linux_lacking(monkeypatch):
    def arrange(*files, manager):
        monkeypatch.setattr(qt_libraries.sys, "platform", "linux")
        monkeypatch.setattr(qt_libraries, "_loads", lambda file: file not in files)
        monkeypatch.setattr(qt_libraries.shutil, "which", lambda name: name == manager)

    return arrange


@pytest.mark.parametrize(
    ("manager", "remedy"),
    [
        ("apt-get", "sudo apt-get install libegl1 libxcb-cursor0"),
        ("dnf", "sudo dnf install libglvnd-egl xcb-util-cursor"),
        ("pacman", "package manager, then try again."),
    ],
)
def test_names_just_what_is_missing(linux_lacking, manager, remedy):
    linux_lacking("libEGL.so.1", "libxcb-cursor.so.0", manager=manager)
    with pytest.raises(InputError) as refusal:
        qt_libraries.require_qt_libraries(window=True)
    assert "installed: libEGL.so.1, libxcb-cursor.so.0." in str(refusal.value)
    assert str(refusal.value).endswith(remedy)


def test_work_without_a_window_needs_no_x11_helper(linux_lacking):
    linux_lacking("libEGL.so.1", "libxcb-cursor.so.0", manager="apt-get")
    with pytest.raises(InputError, match=r"install libegl1$"):
        qt_libraries.require_qt_libraries(window=False)


def test_an_absent_library_does_not_load():
    assert not qt_libraries._loads("libaceei-absent.so.1")

import os
import subprocess
import sys

import pytest

from aceei_desktop.cli.main import main

on_linux = pytest.mark.skipif(sys.platform != "linux", reason="only Linux can lack a display")

# The real command, with a compilation that never ends and a window that is closed meanwhile.
CLOSE_WHILE_COMPILING = """
import sys
from aceei_desktop.cli.main import main
from aceei_desktop.gui import application
from aceei_desktop.gui.session import warm_up
from PySide6.QtCore import QMetaObject, Qt
from PySide6.QtWidgets import QApplication

def compile_for_ever(job):
    assert not {"numba", "pandas"} & set(sys.modules)
    print("compiling")
    QMetaObject.invokeMethod(QApplication.instance(), "closeAllWindows", Qt.ConnectionType.QueuedConnection)
    while True:
        pass

warm_up.compile_everything = compile_for_ever
application._PATIENCE_SECONDS = 0.1
sys.exit(main([]))
"""


def python(*arguments, **variables):
    command = [sys.executable, *arguments]
    return subprocess.run(command, env=os.environ | variables, capture_output=True, text=True, timeout=900)


@pytest.mark.parametrize(
    ("words", "advice"), [(["slove", "m.xlsx"], "aceei solve"), (["absent.xlsx"], "Check the name")]
)
def test_neither_a_command_nor_a_file_is_a_usage_error(capsys, words, advice):
    with pytest.raises(SystemExit) as ended:
        main(words)
    message = capsys.readouterr().err
    assert (ended.value.code, message[:6], advice in message) == (2, "usage:", True)


@on_linux
def test_with_no_display_it_says_what_to_do(monkeypatch, capsys):
    for variable in ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"):
        monkeypatch.delenv(variable, raising=False)
    assert main([]) == 2
    assert "ssh -X" in capsys.readouterr().err


@on_linux
def test_where_qt_would_abort_it_says_what_to_do():
    ended = python("-m", "aceei_desktop", QT_QPA_PLATFORM="none-such")
    assert (ended.returncode, "none-such" in ended.stderr, "desktop session" in ended.stderr) == (
        2,
        True,
        True,
    )


def test_the_self_test_passes_and_leaves_the_users_folder_alone(tmp_path):
    ended = python("-m", "aceei_desktop", "--self-test", ACEEI_DATA_DIR=str(tmp_path))
    assert (ended.returncode, list(tmp_path.iterdir())) == (0, []), ended.stderr
    assert ended.stdout.startswith("Self-test passed. All 130") and "Audit passed." in ended.stdout


def test_the_window_comes_before_the_compiler_and_closes_in_spite_of_it():
    ended = python("-c", CLOSE_WHILE_COMPILING)
    assert (ended.returncode, ended.stdout) == (0, "compiling\n"), ended.stderr

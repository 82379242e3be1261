import os
import subprocess
import sys
from pathlib import Path

SCRIPT = """
from aceei_desktop.incentives.helpers import Helper

print("ran", flush=True)
helper = Helper()
assert helper.is_ready(600)
helper.end()
"""


def test_a_helper_does_not_run_the_callers_script_again(tmp_path):
    (tmp_path / "script.py").write_text(SCRIPT)
    root = {"PYTHONPATH": str(Path(__file__).resolve().parents[2])}
    done = subprocess.run(
        [sys.executable, tmp_path / "script.py"], env=os.environ | root, capture_output=True, text=True
    )
    assert (done.returncode, done.stdout) == (0, "ran\n"), done.stderr

"""Sets up A-CEEI Desktop in .venv on first use, then runs it.

python run.py              open the window
python run.py COMMAND ...  run `aceei COMMAND ...`
python run.py test ...     run the tests
python run.py package      build the self-contained application
"""

# This file must parse on Python 2 to say that Python is too old: no f-strings, no annotations.
# ruff: noqa: RUF005, UP031, UP036

import sys

if sys.version_info < (3, 11):
    sys.exit(
        "A-CEEI Desktop needs Python 3.11 or later, and this is Python %d.%d.\n"
        "Install a newer one from python.org, then try `python3 run.py` (on Windows, `py run.py`)."
        % sys.version_info[:2]
    )

import hashlib
import importlib.util
import json
import os
import platform
import shutil
import signal
import subprocess
import sysconfig
import time
import tomllib
from contextlib import contextmanager
from pathlib import Path

WINDOWS = os.name == "nt"
ROOT = Path(__file__).resolve().parent
PINS = ROOT / "constraints.txt"
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if WINDOWS else "bin/python")
STATE = VENV / "aceei-setup.json"
LOCK = VENV / "aceei-setup.lock"

# Each is also the name of its optional dependencies in pyproject.toml.
DEVELOPER_COMMANDS = {"test": ["-m", "pytest"], "package": [str(ROOT / "packaging" / "build.py")]}


def main(words):
    try:
        if words and words[0] in DEVELOPER_COMMANDS:
            prepare(words[0])
            if subprocess.call([PYTHON, "-m", "aceei_desktop.support.qt_libraries"], cwd=ROOT):
                return 1
            os.chdir(ROOT)
            return hand_over(DEVELOPER_COMMANDS[words[0]] + words[1:])
        prepare()
        # -P keeps a stray random.py in the caller's folder from being imported.
        return hand_over(["-P", "-m", "aceei_desktop"] + words)
    except KeyboardInterrupt:
        say("Set-up was stopped. Run the same command to start it again.")
        return 130
    except OSError as error:
        say("Cannot set up %s: %s\nUse a folder that you can write to, with 2 GB free." % (VENV, error))
        return 1


def hand_over(arguments):
    """Become the environment's Python, so that its exit status and Ctrl-C are the caller's."""
    os.environ["PYTHONPATH"] = str(ROOT)
    command = [str(PYTHON)] + arguments
    if WINDOWS:  # There, exec would return to the prompt at once.
        signal.signal(signal.SIGINT, lambda *_: None)
        return subprocess.call(command)
    return os.execv(PYTHON, command)


def prepare(*extras):
    """Make sure that .venv holds the project's dependencies, and these optional groups of them."""
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    wanted = set(project["dependencies"]).union(*(project["optional-dependencies"][name] for name in extras))
    pins = hashlib.sha256(PINS.read_bytes()).hexdigest()
    if wanted <= installed(pins):
        return
    require_wheels()
    with setup_lock():
        present = installed(pins)
        if wanted <= present:
            return
        say("Setting up in %s. This needs the network once, and takes a minute or two." % VENV)
        # No state means a .venv of the user's own, which is added to. An unsound one of ours is made anew.
        start_afresh = STATE.exists() and not is_sound(read_state())
        STATE.write_text("{}", encoding="utf-8")
        if start_afresh or not PYTHON.exists():
            make_environment()
        install(sorted(wanted))
        state = {"python": interpreter(), "pins": pins, "installed": sorted(wanted | present)}
        STATE.write_text(json.dumps(state), encoding="utf-8")


def require_wheels():
    """Where a library has no build for this Python, says so before anything is downloaded."""
    if sysconfig.get_platform() == "win-arm64":
        sys.exit(
            "This is Python for ARM64, and OR-Tools has no build for it on Windows.\n"
            'Install the "Windows installer (64-bit)" from python.org, which Windows runs on ARM too, '
            "and run this with it."
        )
    if sys.maxsize < 2**32:
        sys.exit("This is a 32-bit Python, and the libraries need a 64-bit one. Install it from python.org.")
    if platform.system() == "Darwin" and platform.machine() == "x86_64" and sys.version_info >= (3, 14):
        sys.exit(
            "On an Intel Mac, numba has no build for Python %d.%d.\n"
            "Install Python 3.13 from python.org, then try `python3.13 run.py`. "
            "On Apple silicon, a Python that does not run under Rosetta will also do." % sys.version_info[:2]
        )


def is_old_macos():
    """Some Pythons are told 10.16, whatever the version."""
    version = platform.mac_ver()[0]
    return bool(version) and not version.startswith("10.16") and int(version.split(".")[0]) < 14


def installed(pins):
    state = read_state()
    return set(state["installed"]) if is_sound(state) and state["pins"] == pins else set()


def read_state():
    try:
        return json.loads(STATE.read_text(encoding="utf-8"))
    except (OSError, ValueError):
        return {}


def is_sound(state):
    """Whether set-up finished, on a Python that has not since been removed or replaced."""
    return "python" in state and state["python"] == interpreter() and Path(state["python"]).exists()


def interpreter():
    """The Python behind .venv: on Windows its folder, since nothing there links to it."""
    if WINDOWS and PYTHON.exists():
        for line in (VENV / "pyvenv.cfg").read_text(encoding="utf-8").splitlines():
            key, _, value = line.partition("=")
            if key.strip() == "home":
                return value.strip()
    return str(PYTHON.resolve())


def make_environment():
    if not all(map(importlib.util.find_spec, ("venv", "ensurepip"))):
        sys.exit(
            "This Python lacks its venv module. On Debian or Ubuntu, run\n"
            "    sudo apt install python%d.%d-venv\nand then this command again." % sys.version_info[:2]
        )
    for entry in set(VENV.iterdir()) - {LOCK, STATE}:
        if entry.is_dir() and not entry.is_symlink():
            shutil.rmtree(entry)
        else:
            entry.unlink()
    # sys.executable may be the one inside the .venv that was just emptied.
    base_python = getattr(sys, "_base_executable", sys.executable)
    if subprocess.call([base_python, "-m", "venv", VENV], stdout=sys.stderr):
        sys.exit("Could not make %s. The cause is above." % VENV)


def install(requirements):
    pip = [PYTHON, "-m", "pip", "install", "--quiet", "--disable-pip-version-check", "--only-binary=:all:"]
    quiet = {"stdin": subprocess.DEVNULL, "stdout": sys.stderr, "cwd": ROOT}
    if is_old_macos():
        say(
            "The tested version of Qt needs macOS 14, and this is macOS %s. Trying older libraries, "
            "which are not tested. If they fail, update macOS." % platform.mac_ver()[0]
        )
    elif subprocess.call(pip + ["--constraint", PINS.name] + requirements, **quiet) == 0:
        return
    else:
        say("The tested versions could not be installed. Trying the newest that suit this system.")
    if subprocess.call(pip + requirements, **quiet):
        sys.exit(
            "Could not install the libraries. The cause is above. Check the network and run this again.\n"
            "They need a 64-bit Python, and follow a new Python release by some months: "
            "if yours is very new, use the one before."
        )


@contextmanager
def setup_lock():
    """Lets one set-up run at a time. The system lifts the lock if the process dies."""
    VENV.mkdir(exist_ok=True)
    with LOCK.open("a") as file:
        if not try_lock(file):
            say("Waiting for another set-up to finish.")
            while not try_lock(file):
                time.sleep(0.5)
        yield


def try_lock(file):
    try:
        if WINDOWS:
            import msvcrt

            msvcrt.locking(file.fileno(), msvcrt.LK_NBLCK, 1)
        else:
            import fcntl

            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except (BlockingIOError, PermissionError):
        return False
    return True


def say(message):
    sys.stderr.write(message + "\n")
    sys.stderr.flush()


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))

"""Runs the main job on a built product, away from the checkout.

python packaging/check.py app     the folder that `python run.py package` made
python packaging/check.py wheel   a wheel built from the working tree
python packaging/check.py git     an install from this repository's git URL (its last commit)
"""

import argparse
import json
import os
import shutil
import stat
import subprocess
import sys
import tempfile
import time
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
NOBODY = 65534


class Trial:
    """Runs a program with no Python on the path, and with a new home, cache and working folder."""

    def __init__(self, program, scratch, user=None):
        self.program, self.home, self.user = program, scratch / "home", user
        self.home.mkdir()
        if user:
            os.chown(self.home, user, user)
        kept = ("SYSTEMROOT", "WINDIR", "DISPLAY", "XAUTHORITY", "LANG")
        folders = ("HOME", "USERPROFILE", "TEMP", "TMPDIR", "ACEEI_DATA_DIR", "ACEEI_CACHE_DIR", "PATH")
        self.environment = {name: os.environ[name] for name in kept if name in os.environ}
        self.environment |= dict.fromkeys(folders, str(self.home))
        if sys.platform.startswith("linux") and "DISPLAY" not in os.environ:
            print("No display, so the window is drawn off screen. Use xvfb-run for a real one.")
            self.environment["QT_QPA_PLATFORM"] = "offscreen"

    def run(self, *words):
        started = time.perf_counter()
        done = subprocess.run(
            [self.program, *words], cwd=self.home, env=self.environment, user=self.user, capture_output=True
        )
        output = (done.stdout + done.stderr).decode(errors="replace")
        require(done.returncode == 0, f"aceei {words[0]} ended with status {done.returncode}:\n{output}")
        seconds = time.perf_counter() - started
        print(f"ok {seconds:5.1f} s  aceei {' '.join(words)}", flush=True)
        return seconds

    def compiled_code(self):
        return {path: path.stat().st_mtime_ns for path in self.home.rglob("kernels/*/*.bin")}


def run_main_job(trial, package):
    for pattern in ("sample_markets/*.xlsx", "resources/icons/aceei.svg", "docs/results.md"):
        require(any(package.glob(pattern)), f"{pattern} is not in {package}")
    trial.run("--version")
    trial.run("generate", "--students", "60", "--sections", "15", "--seed", "1", "--out", "market.xlsx")
    solve = ("solve", "market.xlsx", "--seed", "1", "--json", "result.json", "--out", "result.xlsx")
    first, compiled = trial.run(*solve), trial.compiled_code()
    second = trial.run(*solve)
    if (package / "compiled").is_dir():
        require(first <= 2 * second, "the first solve took more than twice as long as the second")
    else:
        require(compiled, "the compiled kernels were not kept")
    require(json.loads((trial.home / "result.json").read_bytes())["status"] == "cleared", "it did not clear")
    trial.run("solve", "market.xlsx", "--seed", "1", "--algorithm", "fast")  # This one needs CP-SAT.
    trial.run("audit", "market.xlsx", "result.json")
    trial.run("export", "market.xlsx", "result.json", "--faculty", "packs", "--schedules", "all.pdf")
    term = "2027-09-01..2027-12-17"
    trial.run("export", "market.xlsx", "result.json", "--calendars", "calendars", "--term-dates", term)
    require((trial.home / "all.pdf").read_bytes().startswith(b"%PDF"), "no PDF was written")
    trial.run(*solve, "--place", "most", "--fallback", "--balance")
    trial.run("manipulate", "market.xlsx", "--student", "S01", "--search", "--samples", "4", "--seed", "1")
    trial.run("--self-test")
    require(compiled == trial.compiled_code(), "kernels were compiled after the first solve")


def check_app(scratch):
    built = ROOT / "dist" / ("A-CEEI Desktop.app" if sys.platform == "darwin" else "aceei-desktop")
    require(built.is_dir(), f"{built} does not exist. Run `python run.py package` first.")
    folder = Path(shutil.copytree(built, scratch / "read only é" / built.name, symlinks=True))
    require(any(folder.rglob("THIRD-PARTY-LICENCES.txt")), "the licences are missing")
    for path in (folder, *folder.rglob("*")):
        if not path.is_symlink():
            path.chmod(path.stat().st_mode & ~(stat.S_IWUSR | stat.S_IWGRP | stat.S_IWOTH))
    before = set(folder.rglob("*"))
    scratch.chmod(0o755)
    user = NOBODY if os.name == "posix" and os.geteuid() == 0 else None  # Nothing is read-only to root.
    if sys.platform == "darwin":
        program, package = folder / "Contents/MacOS/aceei", folder / "Contents/Resources/aceei_desktop"
    else:
        program, package = folder / "aceei", folder / "_internal/aceei_desktop"
    trial = Trial(program, scratch, user)
    run_main_job(trial, package)
    require(not trial.compiled_code(), "the application compiled kernels that it should have shipped with")
    require(set(folder.rglob("*")) == before, "the application wrote into its own folder")


def check_wheel(scratch):
    pip(sys.executable, "wheel", "--no-deps", "--wheel-dir", scratch, ROOT)
    check_install(next(scratch.glob("*.whl")), scratch)


def check_git(scratch):
    check_install(f"git+{ROOT.as_uri()}", scratch)


def check_install(source, scratch):
    environment = scratch / "venv"
    subprocess.run([sys.executable, "-m", "venv", environment], check=True)
    programs = environment / ("Scripts" if os.name == "nt" else "bin")
    pip(programs / "python", "install", "--no-compile", "--constraint", ROOT / "constraints.txt", source)
    run_main_job(Trial(programs / "aceei", scratch), next(environment.rglob("site-packages/aceei_desktop")))


def pip(python, *words):
    subprocess.run([python, "-m", "pip", "--quiet", "--disable-pip-version-check", *words], check=True)


def require(condition, failure):
    if not condition:
        sys.exit(f"FAILED: {failure}")


if __name__ == "__main__":
    checks = {"app": check_app, "wheel": check_wheel, "git": check_git}
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("product", choices=checks)
    product = parser.parse_args().product
    with tempfile.TemporaryDirectory() as temporary:
        checks[product](Path(temporary))
    print("All checks passed.")

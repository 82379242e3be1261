"""Builds the self-contained application into dist/. Run it as `python run.py package`."""

import os
import platform
import shutil
import subprocess
import sys
from pathlib import Path

import PyInstaller.__main__

from aceei_desktop.support.compiling import PACKAGES
from aceei_desktop.support.version import APP_NAME, VERSION

HERE = Path(__file__).resolve().parent
WORK = HERE.parent / "build"
DIST = HERE.parent / "dist"
FOLDER = DIST / "aceei-desktop"
SYSTEM = platform.system().replace("Darwin", "macOS")
RELEASE = f"aceei-desktop-{VERSION}-{SYSTEM}-{platform.machine()}".lower()


def main():
    compile_kernels()
    options = ["--noconfirm", "--clean", "--log-level=WARN", f"--workpath={WORK}", f"--distpath={DIST}"]
    PyInstaller.__main__.run([str(HERE / "aceei.spec"), *options])
    finish = {"win32": finish_for_windows, "darwin": finish_for_macos}.get(sys.platform, finish_for_linux)
    for product in finish():
        print(f"{product}: {megabytes(product)} MB")


def compile_kernels():
    """For the architecture's oldest processor, into the folder that the recipe bundles."""
    cache, compiled = WORK / "cache", WORK / "compiled"
    for folder in (cache, compiled):
        shutil.rmtree(folder, ignore_errors=True)
    compiled.mkdir(parents=True)
    settings = {"ACEEI_CACHE_DIR": str(cache), "NUMBA_CPU_NAME": "generic", "NUMBA_CPU_FEATURES": ""}
    print("Compiling the kernels.", file=sys.stderr)
    calls = "; ".join(f"import {package}; {package}.compile_kernels()" for package in PACKAGES)
    subprocess.run([sys.executable, "-c", calls], env=os.environ | settings, cwd=HERE.parent, check=True)
    for kernel in cache.rglob("*.bin"):
        shutil.copy(kernel, compiled)


def finish_for_linux():
    shutil.copytree(HERE / "linux", FOLDER / "desktop")
    shutil.copy(HERE.parent / "resources" / "icons" / "aceei.svg", FOLDER / "desktop")
    add_licences()
    # These alone: strip can break a library whose wheel rewrote its headers, such as OpenBLAS.
    patterns = ("libpython*", "python3*/lib-dynload/*.so", "llvmlite/binding/*.so")
    with_symbols = [path for pattern in patterns for path in (FOLDER / "_internal").glob(pattern)]
    subprocess.run(["strip", "--strip-unneeded", *with_symbols], check=True)
    archive = DIST / f"{RELEASE}.tar.gz"
    subprocess.run(["tar", "--owner=0", "--group=0", "-czf", archive, "-C", DIST, FOLDER.name], check=True)
    return FOLDER, archive


def finish_for_windows():
    add_licences()
    compiler = shutil.which("iscc") or shutil.which("iscc", path=r"C:\Program Files (x86)\Inno Setup 6")
    if not compiler:
        print("Inno Setup 6 is not installed, so no installer was made.", file=sys.stderr)
        return (FOLDER,)
    script = HERE / "windows" / "installer.iss"
    subprocess.run([compiler, "/Q", f"/DVersion={VERSION}", f"/O{DIST}", f"/F{RELEASE}", script], check=True)
    return FOLDER, DIST / f"{RELEASE}.exe"


def finish_for_macos():
    bundle, image = DIST / f"{APP_NAME}.app", DIST / f"{RELEASE}.dmg"
    create = ["hdiutil", "create", "-quiet", "-ov", "-format", "UDZO", "-volname", APP_NAME]
    subprocess.run([*create, "-srcfolder", bundle, image], check=True)
    return bundle, image


def add_licences():
    """Beside the program, where people look, as well as inside it."""
    shutil.copy(FOLDER / "_internal" / "THIRD-PARTY-LICENCES.txt", FOLDER)


def megabytes(path):
    files = path.rglob("*") if path.is_dir() else [path]
    return round(sum(file.lstat().st_size for file in files if not file.is_dir()) / 1e6)


if __name__ == "__main__":
    main()

"""The licence of everything that the frozen application holds."""

import importlib.metadata
import platform
import re
import shutil
import subprocess
import sys
import sysconfig
from pathlib import Path

TEXTS = Path(__file__).resolve().parent / "licence_texts"
_NOTICE_FILE = re.compile(r"licen[cs]e|copying|notice", re.IGNORECASE)
_QT_NOTICE = (
    "Qt and Qt for Python (PySide6, Shiboken6) are copyright The Qt Company Ltd and others. They are used\n"
    "unchanged under the GNU Lesser General Public License, version 3, which follows with the licence that\n"
    "it extends. They are separate libraries in the PySide6 and shiboken6 folders, which you may replace.\n"
    "Their source, with the licences of the parts that Qt includes, is at https://code.qt.io."
)


def notices(sources):
    """`sources` are the paths of the files that were bundled."""
    bundled = {Path(source) for source in sources}
    qt_texts = [_read(TEXTS / name) for name in ("LGPL-3.0.txt", "GPL-3.0.txt")]
    parts = [
        (f"Python {platform.python_version()}", _python_licence()),
        ("Qt", "\n\n".join([_QT_NOTICE, *qt_texts])),
        *_distributions(bundled),
        *_system_packages(bundled),
    ]
    rule = "=" * 100
    listing = "\n".join(f"  {title}" for title, _ in parts)
    opening = f"This application includes the following software, each under its own licence.\n\n{listing}"
    return "\n\n".join([opening, *(f"{rule}\n{title}\n{rule}\n\n{text}" for title, text in parts)])


def _python_licence():
    folders = (Path(sysconfig.get_path("stdlib")), Path(sys.base_prefix))
    texts = (_read(path) for folder in folders if (path := folder / "LICENSE.txt").exists())
    return next(
        texts, "Under the Python Software Foundation License: see https://docs.python.org/3/license.html"
    )


def _distributions(bundled):
    for distribution in sorted(importlib.metadata.distributions(), key=lambda found: found.name.lower()):
        files = [Path(file.locate()) for file in distribution.files or ()]
        if distribution.name == "aceei-desktop" or bundled.isdisjoint(files):
            continue
        metadata = distribution.metadata
        declared = metadata.get("License-Expression") or metadata.get("License") or ""
        texts = [
            _read(file)
            for file in files
            if _NOTICE_FILE.search(file.name) and file.suffix not in (".py", ".pyc") and file.is_file()
        ]
        yield f"{distribution.name} {distribution.version}", "\n\n".join(dict.fromkeys([declared, *texts]))


def _system_packages(bundled):
    """The Linux build takes libraries from the system that makes it. Debian and Ubuntu say whose they are."""
    libraries = [
        path for path in bundled if ".so" in path.name and str(path).startswith(("/lib", "/usr/lib"))
    ]
    if not libraries:
        return
    if not shutil.which("dpkg-query"):
        sys.exit("Build on Debian or Ubuntu: the licences of system libraries are read from dpkg.")
    patterns = [f"*/{path.parent.name}/{path.name}" for path in libraries]
    owners = subprocess.run(["dpkg-query", "--search", *patterns], capture_output=True, text=True).stdout
    referred_to = set()
    for package in sorted(set(re.findall(r"^([\w.+-]+)[:,]", owners, re.MULTILINE))):
        text = _read(Path("/usr/share/doc") / package / "copyright")
        referred_to.update(re.findall(r"/usr/share/common-licenses/[\w.-]*\w", text))
        yield package, text
    yield from ((name, _read(Path(name))) for name in sorted(referred_to) if Path(name).is_file())


def _read(path):
    return path.read_text(encoding="utf-8", errors="replace").strip()

"""What goes into the frozen application that PyInstaller cannot see, and what is left out."""

import importlib.util
import re
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
PACKAGE = ROOT / "aceei_desktop"

UNUSED_MODULES = [
    *("tkinter", "curses", "readline", "sqlite3", "ssl", "_ssl", "lib2to3", "pydoc_data", "xmlrpc"),
    *("pytest", "_pytest", "hypothesis", "mypy", "setuptools", "pkg_resources", "pygments", "rich"),
    *("IPython", "PIL", "matplotlib", "scipy", "OpenGL", "numpy.f2py", "numba.tests", "pandas.tests"),
    *("pyqtgraph.examples", "pyqtgraph.opengl", "pyqtgraph.jupyter"),
    *(f"PySide6.Qt{name}" for name in ("Network", "Qml", "Quick", "Sql", "Designer", "UiTools", "DBus")),
]
_USED_QT_PLUGINS = re.compile(
    r"platforms/(lib)?q(xcb|wayland|offscreen|windows|cocoa)|styles/|iconengines/|wayland-(shell|decoration)"
    r"|imageformats/(lib)?q(svg|ico)\.|platforminputcontexts/lib(compose|ibus)|platformthemes/libqxdg"
)
# The window is in English and draws without OpenGL; numba's thread pools are never started.
_UNUSED_FILES = re.compile(r"PySide6/(Qt/)?translations/|opengl32sw|numba/np/ufunc/(tbb|omp)pool")


def own_modules():
    """All of them, since commands and dialogs are imported by name when first used."""
    return [_module_name(path) for path in sorted(PACKAGE.rglob("*.py")) if path.stem != "__main__"]


def kernel_modules():
    """These ship as source, by which the cache names any kernel that was not compiled ahead."""
    uses_jit = re.compile(r"^from aceei_desktop\.support\.jit import", re.MULTILINE)
    paths = sorted(PACKAGE.rglob("*.py"))
    return [_module_name(path) for path in paths if uses_jit.search(path.read_text(encoding="utf-8"))]


def data_folders():
    folders = ("resources", "sample_markets", "docs", "build/compiled")
    return [(str(ROOT / folder), f"aceei_desktop/{Path(folder).name}") for folder in folders]


def ortools_libraries():
    """On Windows OR-Tools loads its DLLs by path, so nothing is seen to depend on them."""
    folder = Path(importlib.util.find_spec("ortools").origin).parent / ".libs"
    return [(str(library), "ortools/.libs") for library in folder.glob("*.dll")]


def trimmed(binaries, datas):
    """Each entry is PyInstaller's (destination, source, kind)."""
    kept = [entry for entry in binaries if is_used(entry[0])]
    if sys.platform.startswith("linux"):
        kept = _without_orphans(kept)
    gone = {entry[0] for entry in binaries} - {entry[0] for entry in kept}

    def stays(destination, source, kind):
        return is_used(destination) and not (kind == "SYMLINK" and source in gone)

    return [entry for entry in kept if stays(*entry)], [entry for entry in datas if stays(*entry)]


def is_used(destination):
    path = destination.replace("\\", "/")
    plugin = re.match(r"PySide6/(?:Qt/)?plugins/(.+)", path)
    return bool(_USED_QT_PLUGINS.match(plugin[1])) if plugin else not _UNUSED_FILES.search(path)


def _without_orphans(binaries):
    """Drops the libraries that only a dropped plugin needed: all of GTK, for one."""
    from PyInstaller.depend.bindepend import get_imports

    def is_only_linked(destination, _, kind):
        folder, _, name = destination.rpartition("/")
        return kind == "BINARY" and folder in ("", "PySide6/Qt/lib") and not name.startswith("libpython")

    linked = {Path(entry[0]).name: entry for entry in binaries if is_only_linked(*entry)}
    kept = [entry for entry in binaries if not is_only_linked(*entry)]
    for _, source, kind in kept:  # The list grows as needs are found.
        if kind != "SYMLINK":
            kept.extend(linked.pop(name) for name, _ in sorted(get_imports(source)) if name in linked)
    return kept


def _module_name(path):
    return ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__")

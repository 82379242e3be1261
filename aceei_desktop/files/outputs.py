"""Where output may go: never onto an input, and into a folder either whole or not at all."""

import os
import re
import secrets
import shutil
import tempfile
import unicodedata
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from functools import partial
from itertools import count
from pathlib import Path
from typing import NamedTuple

from aceei_desktop.market.names import distinct_names
from aceei_desktop.support.atomic import SCRATCH_PREFIX, WriteError, cause_and_remedy, check_writable, retried
from aceei_desktop.support.errors import InputError
from aceei_desktop.support.paths import data_folder

_LONGEST_NAME_BYTES = 100
_ILLEGAL_IN_NAME = re.compile(r'[<>:"/\\|?*\x00-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff]')
_WINDOWS_DEVICE = re.compile(r"(con|prn|aux|nul|conin\$|conout\$|(com|lpt)[0-9¹²³]) *(\.|$)", re.IGNORECASE)
_LEFT_BY_FILE_MANAGERS = {".DS_Store", ".directory", "desktop.ini", "Thumbs.db"}


class Written(NamedTuple):
    """`note` is empty if `path` is the one that was asked for. Otherwise the user must be told it."""

    path: Path
    note: str = ""


def require_suffix(path: Path, suffix: str) -> None:
    if path.suffix.lower() != suffix:
        raise InputError(
            f"Cannot write {path}: this is written as a {suffix} file. End its name in {suffix}."
        )


def check_outputs(files: Iterable[Path], inputs: Iterable[Path] = (), folders: Iterable[Path] = ()) -> None:
    """Refuse now, before the long work, what could not be written after it."""
    files, folders, inputs = list(files), list(folders), list(inputs)
    outputs = files + folders
    for index, path in enumerate(outputs):
        if any(_same(path, source) for source in inputs):
            raise InputError(f"Cannot write {path}: it is an input, and would be lost. Choose another name.")
        if any(_same(path, other) for other in outputs[:index]):
            raise InputError(f"Cannot write {path} twice. Give each output its own name.")
        if holder := next((folder for folder in folders if _same(_real(path).parent, folder)), None):
            raise InputError(f"Cannot write {path}: {holder} is for another output. Choose another place.")
        if path in files:
            check_writable(path)
        else:
            with new_folder(path):  # Left empty, it does not stay.
                pass


def write_or_keep(path: Path, write: Callable[[Path], object]) -> Written:
    """For what took long to compute: if `write(path)` fails, it is written beside that, or elsewhere."""
    try:
        write(path)
    except WriteError as error:
        for folder in (path.parent, data_folder() / "kept", Path(tempfile.gettempdir())):
            with suppress(WriteError, OSError):
                if folder != path.parent:
                    folder.mkdir(parents=True, exist_ok=True)
                spare = unused(folder / path.name, taken=path)
                write(spare)
                return Written(spare, f"{error}\nNothing is lost: it was written to {spare} instead.")
        raise
    return Written(path)


def unused(path: Path, taken: Path | None = None) -> Path:
    """`path`, or else the first free one such as "Results (2).xlsx"."""
    copies = (path if n == 1 else path.with_name(f"{path.stem} ({n}){path.suffix}") for n in count(1))
    return next(copy for copy in copies if copy != taken and not os.path.lexists(copy))


@contextmanager
def new_folder(path: Path) -> Iterator[Path]:
    """Yield a scratch folder, and move its content to `path` if the block ends well.

    A folder with files in it is refused: old ones would pass for new, and returned ones would be lost.
    """
    existed = False
    staging = path / f"{SCRATCH_PREFIX}{secrets.token_hex(6)}"
    try:
        existed = path.exists()
        if existed and not (path.is_dir() and all(map(_is_clutter, path.iterdir()))):
            raise InputError(f"Cannot write into {path}: it is not an empty folder. Give a new or empty one.")
        path.mkdir(exist_ok=True)
        staging.mkdir()
        yield staging
        _move_all(staging, path)
    except OSError as error:
        raise WriteError(f"Cannot write into {path}: {cause_and_remedy(error)}") from error
    finally:
        with suppress(OSError):
            if staging.exists():
                retried(partial(shutil.rmtree, staging))
        if not existed:
            with suppress(OSError):
                path.rmdir()  # Only an empty one goes.


def file_names(wanted: Iterable[str]) -> list[str]:
    """Names, without a suffix, that are legal on every system and differ even where case is ignored."""
    return distinct_names(map(_legal_file_name, wanted), lambda base, number: base + number)


def _legal_file_name(text: str) -> str:
    legal = _ILLEGAL_IN_NAME.sub("_", unicodedata.normalize("NFC", text))
    base = legal.encode()[:_LONGEST_NAME_BYTES].decode(errors="ignore").strip(". ~") or "_"
    return f"_{base}" if _WINDOWS_DEVICE.match(base) else base


def _move_all(source: Path, target: Path) -> None:
    """File by file, since Windows cannot rename a folder while anything in it is open."""
    moved = []
    try:
        for entry in sorted(source.iterdir()):
            retried(partial(entry.rename, target / entry.name))
            moved.append(target / entry.name)
    except BaseException:
        for entry in moved:
            with suppress(OSError):
                retried(partial(shutil.rmtree, entry) if entry.is_dir() else entry.unlink)
        raise


def _is_clutter(entry: Path) -> bool:
    return entry.name in _LEFT_BY_FILE_MANAGERS or entry.name.startswith(SCRATCH_PREFIX)


def _same(first: Path, second: Path) -> bool:
    try:
        return first.samefile(second)
    except OSError:
        return _real(first) == _real(second)


def _real(path: Path) -> Path:
    """Unlike `Path.resolve`, this never raises on a loop of links."""
    return Path(os.path.realpath(path))

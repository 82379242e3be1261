"""Writing a file so that a failure leaves the old one whole, and a passing lock is no failure."""

import errno
import os
import secrets
import shutil
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import TypeVar

from aceei_desktop.support.errors import InputError

SCRATCH_PREFIX = ".aceei-"
_WRITE_WAIT_SECONDS = 5.0
_CHECK_WAIT_SECONDS = 1.0

T = TypeVar("T")


class WriteError(InputError):
    """The place was at fault, not the content: another place may do."""


def retried(action: Callable[[], T], seconds: float = _WRITE_WAIT_SECONDS) -> T:
    """On Windows, a virus scanner or OneDrive often holds a new file for a moment."""
    pause, waited = 0.01, 0.0
    while True:
        try:
            return action()
        except OSError as error:
            if waited >= seconds or not _may_be_a_lock(error):
                raise
        time.sleep(pause)
        waited += pause
        pause = min(2 * pause, 0.25)


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Yield a scratch path beside `path`, and move it into place if the block ends well.

    The block creates the scratch file: one that was made for it could be locked before it was opened.
    """
    with _scratch_for(path) as (scratch, target):
        yield scratch
        with retried(lambda: scratch.open("rb+")) as written:
            os.fsync(written.fileno())
        with suppress(OSError):
            shutil.copymode(target, scratch)
        retried(lambda: scratch.replace(target))


def check_writable(path: Path) -> None:
    """Raises what `replacing` would, and changes nothing."""
    with _scratch_for(path) as (scratch, target):
        scratch.touch()
        if target.exists():  # Only opening it shows that Excel has it open.
            retried(lambda: target.open("rb+"), _CHECK_WAIT_SECONDS).close()


def cause_and_remedy(error: OSError) -> str:
    if error.errno in (errno.ENOSPC, errno.EDQUOT):
        return "the disk is full. Free some space, or choose another drive."
    if isinstance(error, FileNotFoundError | NotADirectoryError):
        return "its folder does not exist. Create the folder, or choose another."
    if isinstance(error, IsADirectoryError):
        return "that is a folder or a device. Give the name of a file."
    if _may_be_a_lock(error) or error.errno == errno.EROFS:
        return "it is open in another program, such as Excel, or read-only. Close it, or choose another name."
    return f"{error.strerror or error}. Choose another name or place."


@contextmanager
def _scratch_for(path: Path) -> Iterator[tuple[Path, Path]]:
    target = Path(os.path.realpath(path))
    scratch = target.parent / f"{SCRATCH_PREFIX}{secrets.token_hex(6)}{target.suffix}"
    try:
        if not target.parent.is_dir():
            raise FileNotFoundError
        if target.exists() and not (target.is_file() and os.access(target, os.W_OK)):
            raise PermissionError if target.is_file() else IsADirectoryError
        yield scratch, target
    except OSError as error:
        raise WriteError(f"Cannot write {path}: {cause_and_remedy(error)}") from error
    finally:
        with suppress(OSError):
            if scratch.exists():
                retried(scratch.unlink, _CHECK_WAIT_SECONDS)


def _may_be_a_lock(error: OSError) -> bool:
    """Windows reports a lock as a lack of permission; a network drive elsewhere, as busy."""
    return isinstance(error, PermissionError) or error.errno == errno.EBUSY

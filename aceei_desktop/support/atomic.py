"""Writing a file so that a failure leaves the old one whole."""

import errno
import os
import secrets
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from aceei_desktop.support.errors import InputError


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Yield a scratch path beside `path`, and move it into place if the block ends well."""
    target = path.resolve()
    scratch = target.parent / f".aceei-{secrets.token_hex(6)}{target.suffix}"
    try:
        if target.exists() and not (target.is_file() and os.access(target, os.W_OK)):
            raise PermissionError if target.is_file() else IsADirectoryError
        scratch.touch()
        yield scratch
        with scratch.open("rb+") as written:
            os.fsync(written.fileno())
        with suppress(OSError):
            shutil.copymode(target, scratch)
        scratch.replace(target)
    except OSError as error:
        raise InputError(f"Cannot write {path}: {_cause_and_remedy(error)}") from error
    finally:
        with suppress(OSError):
            scratch.unlink()


def _cause_and_remedy(error: OSError) -> str:
    if error.errno in (errno.ENOSPC, errno.EDQUOT):
        return "the disk is full. Free some space, or choose another drive."
    if isinstance(error, FileNotFoundError | NotADirectoryError):
        return "its folder does not exist. Create the folder, or choose another."
    if isinstance(error, IsADirectoryError):
        return "that is a folder or a device. Give the name of a file."
    if isinstance(error, PermissionError) or error.errno == errno.EROFS:
        return "it is open in another program, such as Excel, or read-only. Close it, or choose another name."
    return f"{error.strerror or error}. Choose another name or place."

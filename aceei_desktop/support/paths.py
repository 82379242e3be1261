"""Where the bundled files and the user's own folders are."""

import os
from pathlib import Path
from typing import Literal

import platformdirs

_PACKAGE = Path(__file__).resolve().parent.parent
_FOLDER_NAME = "aceei-desktop"


def bundled(folder: Literal["compiled", "docs", "resources", "sample_markets"]) -> Path:
    """A wheel or frozen application holds these inside the package; a checkout, beside it."""
    inside = _PACKAGE / folder
    return inside if inside.is_dir() else _PACKAGE.parent / folder


def cache_folder() -> Path:
    return Path(os.environ.get("ACEEI_CACHE_DIR") or platformdirs.user_cache_path(_FOLDER_NAME, False))


def data_folder() -> Path:
    """Holds autosaves, remembered column matches, window settings and the log."""
    return Path(os.environ.get("ACEEI_DATA_DIR") or platformdirs.user_data_path(_FOLDER_NAME, False))

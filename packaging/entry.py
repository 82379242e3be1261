"""Where the frozen application starts."""

import multiprocessing
import os
import sys
from pathlib import Path

from aceei_desktop.cli.main import main
from aceei_desktop.support.paths import cache_folder

if __name__ == "__main__":
    # A Windows program with no console has no standard streams.
    sys.stdout = sys.stdout or Path(os.devnull).open("w", encoding="utf-8")  # noqa: SIM115
    sys.stderr = sys.stderr or sys.stdout
    multiprocessing.freeze_support()
    # numba drops code that another executable compiled, and Windows has a second one for the window.
    if Path(sys.executable).stem != "aceei":
        os.environ["ACEEI_CACHE_DIR"] = str(cache_folder() / "window")
    sys.exit(main())

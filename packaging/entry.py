"""Where the frozen application starts."""

import multiprocessing
import os
import sys
from pathlib import Path

if __name__ == "__main__":
    # A Windows program with no console has no standard streams.
    sys.stdout = sys.stdout or Path(os.devnull).open("w", encoding="utf-8")  # noqa: SIM115
    sys.stderr = sys.stderr or sys.stdout
    multiprocessing.freeze_support()  # A helper process goes no further.

    from aceei_desktop.cli.main import main

    sys.exit(main())

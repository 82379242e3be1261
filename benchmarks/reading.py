"""Our cell readers beside libraries: python -m benchmarks.reading [FILE.xlsx | FILE.ods ...]

python-calamine and odfpy are measured if they are installed.
"""

import argparse
import tempfile
import time
from pathlib import Path

import openpyxl

from aceei_desktop.files.sheets import read_sheets

LARGE = Path(__file__).resolve().parents[2] / "shared" / "markets" / "large-3000x350.xlsx"


def ours(path):
    return [sheet.rows for sheet in read_sheets(path)]


def openpyxl_values(path, data_only=True):
    book = openpyxl.load_workbook(path, read_only=True, data_only=data_only)
    return [list(sheet.values) for sheet in book]


def openpyxl_values_and_formulas(path):
    """Only a second pass tells a formula with no value from a blank."""
    openpyxl_values(path)
    return openpyxl_values(path, data_only=False)


def calamine(path):
    from python_calamine import CalamineWorkbook

    book = CalamineWorkbook.from_path(path)
    return [book.get_sheet_by_name(name).to_python() for name in book.sheet_names]


def odfpy(path):
    from odf import opendocument, table, teletype

    return list(map(teletype.extractText, opendocument.load(path).getElementsByType(table.TableCell)))


READERS = {
    ".xlsx": (ours, openpyxl_values, openpyxl_values_and_formulas, calamine),
    ".ods": (ours, calamine, odfpy),
}


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", type=Path, nargs="*", default=[LARGE])
    paths = parser.parse_args().files
    with tempfile.TemporaryDirectory() as folder:
        faults = Path(folder) / "faults.xlsx"
        book = openpyxl.Workbook()
        book.active.append(["#REF!", "=1+1", None, 7])
        book.active["D1"].number_format = "000"
        book.save(faults)
        print("An error, a formula with no value, a blank, and 7 shown as 007:")
        for reader in READERS[".xlsx"]:
            print(f"  {reader.__name__}: {measured(reader, faults)[1]}")
    for path in paths:
        print(f"{path.name}, seconds of CPU:")
        for reader in READERS[path.suffix]:
            print(f"  {reader.__name__}: {measured(reader, path)[0]:.2f}", flush=True)


def measured(reader, path):
    start = time.process_time()
    try:
        cells = reader(path)
    except ImportError:
        return float("nan"), "not installed"
    return time.process_time() - start, cells


if __name__ == "__main__":
    main()

"""Reading large tables, against an earlier version in the same run, as a Markdown table."""

import argparse
import io
import random
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from datetime import date, timedelta
from pathlib import Path

import xlsxwriter

from benchmarks.versions import RELEASE, ROOT, folder_of

REPEATS = 3
# It runs in the folder of the version that is timed, and prints the seconds and the number of objects.
TIMED = """
import sys, time
from pathlib import Path
from matrixapp.sheets.cells import Findings
from matrixapp.sheets.importing import Settings, propose
try:
    from matrixapp.sheets.formats.any_file import read_sheets
except ImportError:  # an earlier version
    from matrixapp.sheets.reading import read_sheets
data, findings, began = Path(sys.argv[1]).read_bytes(), Findings(), time.process_time()
proposal = propose(read_sheets(data, findings), findings, Settings(), "Timed")
assert proposal.is_ready, findings
print(time.process_time() - began, len(proposal.merged.study.objects))
"""

Rows = list[list[str | float]]


def _as_text(rows: Rows, *, commas: bool = False) -> bytes:
    text = "\n".join(";".join(map(str, row)) for row in rows)
    return (text.replace(".", ",") if commas else text.replace(";", ",")).encode()


def _as_xlsx(rows: Rows) -> bytes:
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True}) as book:
        sheet = book.add_worksheet()
        for number, row in enumerate(rows):
            sheet.write_row(number, 0, row)
    return file.getvalue()


def files(count: int) -> Iterator[tuple[str, bytes]]:
    draw = random.Random(0)
    products: Rows = [["Product", "Relative market share", "Market growth (%)", "Sales", "Group"]]
    projects: Rows = [["Project", "Cost", "Value"]]
    prices: Rows = [["Date", "Alder", "Birch"]]
    for k in range(count):
        figures = (draw.randint(5, 400) / 100, draw.randint(-100, 300) / 10, draw.randint(1, 10**7))
        products.append([f"Product {k}", *figures, f"Range {k % 40}"])
        projects.append([f"Project {k}", draw.randint(1, 10**6), draw.randint(1, 10**8) / 100])
        day = date(1750, 1, 1) + timedelta(days=k)
        prices.append([day.isoformat(), *(round(100 + k / 50 + draw.random(), 2) for _ in range(2))])
    yield "BCG products, CSV", _as_text(products)
    yield "BCG products, xlsx", _as_xlsx(products)
    yield "Projects, CSV with decimal commas", _as_text(projects, commas=True)
    yield "Projects, xlsx", _as_xlsx(projects)
    yield "Prices of two shares, CSV", _as_text(prices)


def _timed(folder: Path, file: Path) -> tuple[float, int]:
    seconds, objects = subprocess.check_output([sys.executable, "-c", TIMED, file], cwd=folder).split()
    return float(seconds), int(objects)


def main(argv: list[str] | None = None) -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rows", type=int, default=100_000, help="default: 100000")
    parser.add_argument("--against", default=RELEASE, help=f"a commit or a folder (default: {RELEASE})")
    parser.add_argument("--repeats", type=int, default=REPEATS, help="of which the best counts")
    arguments = parser.parse_args(argv)
    print("| Table | Reading | Earlier version | Ratio |\n|---|--:|--:|--:|")
    with tempfile.TemporaryDirectory() as scratch:
        peer, file = folder_of(arguments.against, Path(scratch)), Path(scratch) / "table"
        for name, content in files(arguments.rows):
            file.write_bytes(content)
            runs = [(_timed(ROOT, file), _timed(peer, file)) for _ in range(arguments.repeats)]
            (ours, found), (theirs, wanted) = map(min, zip(*runs, strict=True))
            if found != wanted:
                raise SystemExit(f"{name}: {found} objects, but the earlier version reads {wanted}")
            print(f"| {name} | {ours:.2f} | {theirs:.2f} | {ours / theirs:.2f} |", flush=True)


if __name__ == "__main__":
    main()

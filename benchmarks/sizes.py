"""Time and memory on small files that stand for huge models: `python -m benchmarks.sizes [CASE...]`.

A case is a shape of `products.py`, its two counts, and then a command, which is `solve --json` by default.
"""

import argparse
import json
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Sequence
from pathlib import Path

import psutil

from benchmarks.products import SHAPES

CASES = [
    "defaults 10000 1000",
    "defaults 100000 1000",
    "rooms 10000 500",
    "per_object 20000 200",
    "repeated 10000 5000",
    "distinct 2000 500",
    "resources 50000 10000",
    "soft 20000 2000",
    "years 35000 5",
    "carried 2000 20",
    "steered 3000 3",
    "steered 20000 2",
    "defaults 10000 300 export --format mps -o out",
    "defaults 10000 300 report -o out.html --time-limit 10",
]
GIVE_UP_SECONDS, GIVE_UP_BYTES = 25, 3 * 2**30


def measure(words: list[str], folder: Path, source: Path) -> tuple[str, float, float, float]:
    """How the command ended, its seconds by the clock and of processor time, and its peak megabytes."""
    began, output = time.monotonic(), folder / "output"
    with output.open("wb") as printed:
        command, env = [sys.executable, "-m", "matrixapp", *words], os.environ | {"PYTHONPATH": str(source)}
        child = psutil.Popen(command, cwd=folder, env=env, stdout=printed, stderr=subprocess.DEVNULL)
    while not (ended := os.wait4(child.pid, os.WNOHANG))[0]:
        if sum(child.cpu_times()[:2]) > GIVE_UP_SECONDS or child.memory_info().rss > GIVE_UP_BYTES:
            child.kill()
        time.sleep(0.05)
    code, usage = os.waitstatus_to_exitcode(ended[1]), ended[2]
    with output.open("rb") as printed:
        start = printed.read(30).decode(errors="replace")
    if code in (0, 1) and start:
        outcome = start.split('"')[3] if start.startswith('{"status"') else "answered"
    else:
        outcome = "refused" if code == 2 else "failed"
    return outcome, time.monotonic() - began, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024


def main(argv: Sequence[str] | None = None) -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cases", nargs="*", default=CASES)
    parser.add_argument("--source", type=Path, default=Path(__file__).parent.parent, help="another checkout")
    arguments = parser.parse_args(argv)
    print("| Case | File, MB | Outcome | Seconds | Processor | Peak MB |\n|---|--:|---|--:|--:|--:|")
    for case in arguments.cases:
        shape, first, second, *words = case.split()
        name, *flags = words or ["solve", "--json"]
        with tempfile.TemporaryDirectory() as folder:
            file = Path(folder, "study.json")
            size = file.write_text(json.dumps(SHAPES[shape](int(first), int(second)))) / 2**20
            outcome, seconds, busy, peak = measure([name, file.name, *flags], file.parent, arguments.source)
        print(f"| {case} | {size:.1f} | {outcome} | {seconds:.1f} | {busy:.1f} | {peak:,.0f} |", flush=True)


if __name__ == "__main__":
    main()

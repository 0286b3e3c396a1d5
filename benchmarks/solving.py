"""Stratmatrix against the plain integer program in the same run, as a Markdown table.

A STUDY is a study file, or words for the generator in one argument, such as "portfolio 10000 9 10".
"""

import argparse
import contextlib
import json
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import psutil

from benchmarks import generate
from matrixapp.processes import kill_descendants

SUITE = [
    "portfolio 10000 9 0 1",
    "portfolio 200 9 10",
    "choices 100 100",
    "choices 1000 10",
    "choices 100 100 1",
]
COLUMNS = [
    "Study",
    "Solving",
    "With ties",
    "Command",
    "Peak MB",
    "Peer",
    "Peer ÷ solving",
    "÷ with ties",
    "÷ command",
]


def measure(who: str, path: Path, gap: float, seconds: float) -> dict[str, Any]:
    words = [sys.executable, "-m", "benchmarks.measure", who, str(path), str(gap), str(seconds)]
    with subprocess.Popen(words, stdout=subprocess.PIPE) as process:
        try:
            return dict(json.loads(process.communicate(timeout=1.5 * seconds + 20)[0]))
        except subprocess.TimeoutExpired:  # a solver that overruns its own limit
            kill_descendants(process.pid)
            process.kill()
            return {"seconds": seconds, "total": seconds, "done": False, "value": None, "cheapest": False}


def whole_command(path: Path, gap: float, seconds: float) -> tuple[float, float]:
    """The seconds and the peak megabytes of `stratmatrix solve`, reading the file included."""
    words = [
        sys.executable,
        "-m",
        "matrixapp",
        "solve",
        str(path),
        "--json",
        f"--gap={gap}",
        f"--time-limit={seconds}",
    ]
    began, peak = time.perf_counter(), 0
    process = psutil.Popen(words, stdout=subprocess.DEVNULL)
    while process.poll() is None:
        with contextlib.suppress(psutil.Error):
            peak = max(peak, process.memory_info().rss)
        time.sleep(0.005)
    return time.perf_counter() - began, peak / 2**20


def row(name: str, path: Path, gap: float, seconds: float, peers: list[str]) -> list[str]:
    own, theirs = (
        measure("ours", path, gap, seconds),
        {peer: measure(peer, path, gap, seconds) for peer in peers},
    )
    cells, times = [name, f"over {seconds:g}", "", "", ""], []
    if own["done"]:
        command, peak = whole_command(path, gap, seconds)
        times = [own["seconds"], own["total"], command]
        cells[1:] = [
            f"{times[0]:.3g}",
            f"{times[1]:.3g}{'' if own['cheapest'] else '†'}",
            f"{command:.2f}",
            f"{peak:.0f}",
        ]
    finished = {peer: run for peer, run in theirs.items() if run["done"]}
    if finished:
        best = min(finished, key=lambda peer: finished[peer]["seconds"])
        if own["done"] and not gap and finished[best]["value"] != own["value"]:
            raise SystemExit(
                f"{name}: {best} proves {finished[best]['value']}, but Stratmatrix {own['value']}"
            )
        cells += [
            f"{finished[best]['seconds']:.3g} {best}",
            *(f"{finished[best]['seconds'] / t:.3g}" for t in times),
        ]
    elif peers:
        values = [run["value"] for run in theirs.values() if run["value"] is not None]
        plans = f"plan {own['value']} against {max(values, default='none')}"
        cells += [f"over {seconds:g}", *([f"over {seconds / t:.3g}" for t in times] or [plans])]
    return cells + [""] * (len(COLUMNS) - len(cells))


def study_files(studies: list[str]) -> Iterator[tuple[str, Path]]:
    """Each study's name and file. A generated one lasts until the next is asked for."""
    with tempfile.TemporaryDirectory() as folder:
        for study in studies:
            name, path = Path(study).stem, Path(study)
            if not path.exists():
                name, path = study, Path(folder) / "study.json"
                path.write_text(json.dumps(generate.from_words(study.split())))
            yield name, path


def main(argv: list[str] | None = None) -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("studies", nargs="*", metavar="STUDY", default=SUITE)
    parser.add_argument(
        "--gap", type=float, default=0.0, help="stop this close to the bound (default: at proof)"
    )
    parser.add_argument(
        "--seconds", type=float, default=30, help="the time limit of each solver (default: 30)"
    )
    parser.add_argument("--peers", nargs="*", choices=["highs", "cbc"], default=["highs", "cbc"])
    arguments = parser.parse_args(argv)
    print(f"| {' | '.join(COLUMNS)} |\n|---|{'--:|' * (len(COLUMNS) - 1)}")
    for name, path in study_files(arguments.studies):
        print(
            f"| {' | '.join(row(name, path, arguments.gap, arguments.seconds, arguments.peers))} |",
            flush=True,
        )


if __name__ == "__main__":
    main()

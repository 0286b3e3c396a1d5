"""Studies with actions against CP-SAT on the plain model, and those with bonuses against HiGHS.

A STUDY is a study file, or words for the generator in one argument, such as "faculties 40".
"""

import argparse
import json
from importlib.util import find_spec
from pathlib import Path

from benchmarks import runs

SUITE = ["faculties 12", "faculties 40", "faculties 1000 0 0", *(f"synergies 100 25 {k}" for k in range(10))]
COLUMNS = [
    "Study",
    "Best plan at",
    "Command",
    "Its start",
    "Peak MB",
    "Value",
    "Peer",
    "Peer's value",
    "Peer ÷ command",
]


def row(name: str, path: Path, seconds: float) -> list[str]:
    own = runs.measure("ours", path, 0, seconds, repeats=1)
    command, start = runs.command_and_start(path, 0, seconds)
    found = "none" if own.found is None else f"{own.found:.3g}"
    cells = [name, found, runs.timed(command), f"{start:.3g}", f"{command.megabytes:.0f}", command.claim]
    who = "counting" if "actions" in json.loads(path.read_bytes()) else "highs"
    if who == "counting" and not find_spec("ortools"):
        return [*cells, "needs OR-Tools", "", ""]
    peer = runs.measure(who, path, 0, seconds)
    if command.is_refuted_by(peer):
        raise SystemExit(f"{name}: Stratmatrix proves {command.claim}, but the peer finds {peer.value}")
    return [*cells, runs.timed(peer), peer.claim, runs.worded(peer.seconds / command.seconds, peer, command)]


def main(argv: list[str] | None = None) -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("studies", nargs="*", metavar="STUDY", default=SUITE)
    parser.add_argument("--seconds", type=float, default=60, help="each solver's time limit (default: 60)")
    arguments = parser.parse_args(argv)
    runs.print_header(COLUMNS)
    for name, path in runs.study_files(arguments.studies):
        runs.print_row(row(name, path, arguments.seconds))


if __name__ == "__main__":
    main()

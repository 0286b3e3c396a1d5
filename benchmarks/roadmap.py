"""Studies with periods: against CP-SAT on the plain model if they have actions, and otherwise against HiGHS.

A STUDY is a study file, or words for the generator in one argument, such as "project_years 60 5".
"""

import argparse
import json
from importlib.util import find_spec
from pathlib import Path

from benchmarks import runs

SUITE = {  # with the gap to reach
    "faculty_years 12 3": 0,
    "project_years 60 5": 0,
    "product_years 200 5": 0.005,
    "project_years 300 5": 0.005,
    "product_years 10000 5": 0.001,
}
COLUMNS = ["Study", "Gap", "Command", "Peak MB", "Value", "Peer", "Peer's value", "Peer ÷ command"]


def row(name: str, path: Path, gap: float, seconds: float) -> list[str]:
    command, _ = runs.command_and_start(path, gap, seconds)
    cells = [name, f"{100 * gap:g}%", runs.timed(command), f"{command.megabytes:.0f}", command.claim]
    who = "counting" if json.loads(path.read_bytes()).get("actions") else "highs"
    if who == "counting" and not find_spec("ortools"):
        return [*cells, "needs OR-Tools", "", ""]
    peer = runs.measure(who, path, gap, seconds)
    if not gap and command.is_refuted_by(peer):
        raise SystemExit(f"{name}: Stratmatrix proves {command.claim}, but the peer finds {peer.value}")
    return [*cells, runs.timed(peer), peer.claim, runs.worded(peer.seconds / command.seconds, peer, command)]


def main(argv: list[str] | None = None) -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("studies", nargs="*", metavar="STUDY", default=list(SUITE))
    parser.add_argument("--gap", type=float, help="the gap to reach (default: the suite's, or else 0)")
    parser.add_argument("--seconds", type=float, default=120, help="each solver's time limit (default: 120)")
    arguments = parser.parse_args(argv)
    runs.print_header(COLUMNS)
    for name, path in runs.study_files(arguments.studies):
        gap = SUITE.get(name, 0) if arguments.gap is None else arguments.gap
        runs.print_row(row(name, path, gap, arguments.seconds))


if __name__ == "__main__":
    main()

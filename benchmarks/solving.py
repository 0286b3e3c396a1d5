"""Stratmatrix against the plain integer program in the same run, as a Markdown table.

A STUDY is a study file, or words for the generator in one argument, such as "portfolio 10000 9 10".
The ratio is the whole command's time over the fastest peer's plus the command's start.
"""

import argparse
import sys
from dataclasses import replace
from importlib.util import find_spec
from pathlib import Path

from benchmarks import runs
from benchmarks.runs import Run, study_files

SUITE = [
    "portfolio 10000 9 0 1",
    "portfolio 200 9 10",
    "choices 100 100",
    "choices 1000 10",
    "choices 100 100 1",
]
PEERS = ["highs", "cbc", "cpsat"]
COLUMNS = [
    "Study",
    "Solving",
    "With ties",
    "Command",
    "Its start",
    "Peak MB",
    "Peer",
    "Peer ÷ solving",
    "÷ with ties",
    "÷ command",
    "Ratio",
    "First plan",
    "Peer's first",
    "Value",
    "Peer's value",
]


def _without_false_proofs(name: str, ours: list[Run], theirs: dict[str, Run]) -> dict[str, Run]:
    """A peer whose proof is refuted has not finished. If ours is, the benchmark stops."""
    for peer, run in theirs.items():
        for own in ours:
            if own.is_refuted_by(run):
                raise SystemExit(f"{name}: Stratmatrix proves {own.claim}, but {peer} finds {run.value}")
    everyone = [*ours, *theirs.values()]
    refuted = [peer for peer, run in theirs.items() if any(map(run.is_refuted_by, everyone))]
    for peer in refuted:
        print(f"{name}: {peer} proves {theirs[peer].claim}, but there is a better plan.", file=sys.stderr)
    return theirs | {peer: replace(theirs[peer], done=False) for peer in refuted}


def _leader(theirs: dict[str, Run]) -> str:
    """The fastest peer to finish, or else the one with the best plan."""
    if finished := [peer for peer, run in theirs.items() if run.done]:
        return min(finished, key=lambda peer: theirs[peer].seconds)
    return max(theirs, key=lambda peer: (theirs[peer].value is not None, theirs[peer].value))


def _peer_cells(own: Run, command: Run, theirs: dict[str, Run], start: float) -> dict[str, str]:
    peer = theirs[leader := _leader(theirs)]
    cells = {
        "Peer": f"{runs.timed(peer)} {leader}",
        "Peer ÷ solving": runs.worded(peer.seconds / own.seconds, peer, own),
        "÷ with ties": runs.worded(peer.seconds / own.total, peer, own),
        "÷ command": runs.worded(peer.seconds / command.seconds, peer, command),
        "Ratio": runs.worded(runs.ratio(command, peer, start), command, peer),
        "Peer's value": peer.claim,
    }
    if firsts := [(run.first, name) for name, run in theirs.items() if run.first is not None]:
        cells["Peer's first"] = "{:.3g} {}".format(*min(firsts))
    return cells


def row(name: str, path: Path, gap: float, seconds: float, peers: list[str]) -> list[str]:
    own = runs.measure("ours", path, gap, seconds)
    command, start = runs.command_and_start(path, gap, seconds)
    theirs = {peer: runs.measure(peer, path, gap, seconds) for peer in peers}
    if not gap:
        theirs = _without_false_proofs(name, [own, command], theirs)
    tie_mark = "†" if own.value is not None and not own.cheapest else ""
    cells = {
        "Study": name,
        "Solving": runs.timed(own),
        "With ties": f"{own.total:.3g}{tie_mark}" if own.done else "",
        "Command": runs.timed(command),
        "Its start": f"{start:.3g}",
        "Peak MB": f"{command.megabytes:.0f}",
        "First plan": "none" if own.first is None else f"{own.first:.3g}",
        "Value": command.claim,
    }
    if theirs:
        cells |= _peer_cells(own, command, theirs, start)
    return [cells.get(column, "") for column in COLUMNS]


def _installed(peers: list[str]) -> list[str]:
    if "cpsat" in peers and not find_spec("ortools"):
        print("CP-SAT is skipped: it needs `pip install -e '.[benchmark]'`.", file=sys.stderr)
        return [peer for peer in peers if peer != "cpsat"]
    return peers


def main(argv: list[str] | None = None) -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("studies", nargs="*", metavar="STUDY", default=SUITE)
    parser.add_argument(
        "--gap", type=float, default=0.0, help="stop this close to the bound (default: at proof)"
    )
    parser.add_argument(
        "--seconds", type=float, default=30, help="the time limit of each solver (default: 30)"
    )
    parser.add_argument("--peers", nargs="*", choices=PEERS, default=PEERS)
    arguments = parser.parse_args(argv)
    peers = _installed(arguments.peers)
    print(f"The ratio's target is at most {runs.TARGET}.\n")
    runs.print_header(COLUMNS)
    for name, path in study_files(arguments.studies):
        runs.print_row(row(name, path, arguments.gap, arguments.seconds, peers))


if __name__ == "__main__":
    main()

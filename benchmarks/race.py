"""The whole command against HiGHS on the plain program, on `mixed` studies.

The ratio is the command's time over HiGHS's plus the command's start.
"""

import argparse
import statistics
from dataclasses import dataclass
from pathlib import Path

from benchmarks import runs
from benchmarks.runs import Run

SOON = 2.0  # seconds: if HiGHS has a plan by then, so should the command
COLUMNS = ["Study", "Command", "HiGHS", "Ratio", "HiGHS's first", "Value", "HiGHS's value", "Note"]


@dataclass(frozen=True)
class Heat:
    """One study's runs."""

    name: str
    command: Run
    highs: Run
    ratio: float
    late: bool  # HiGHS has a plan soon, and the command has none

    @property
    def faults(self) -> dict[str, bool]:
        ours, theirs = self.command, self.highs
        has_worse = theirs.value is not None and (ours.value is None or ours.value < theirs.value)
        return {
            f"ratio over {runs.TARGET}": (ours.done or theirs.done) and self.ratio > runs.TARGET,
            "only HiGHS finishes": theirs.done and not ours.done,
            "neither finishes, and HiGHS has the better plan": not (ours.done or theirs.done) and has_worse,
            f"only HiGHS has a plan within {SOON:g} s": self.late,
            "our proof is refuted": ours.is_refuted_by(theirs),
            "HiGHS's proof is refuted": theirs.is_refuted_by(ours),
        }

    @property
    def worded_ratio(self) -> str:
        return runs.worded(self.ratio, self.command, self.highs)

    def cells(self) -> list[str]:
        ours, theirs = self.command, self.highs
        first = "" if theirs.first is None else f"{theirs.first:.3g}"
        note = "; ".join(fault for fault, found in self.faults.items() if found)
        times = [runs.timed(ours), runs.timed(theirs), self.worded_ratio, first]
        return [self.name, *times, ours.claim, theirs.claim, note]


def _has_plan_soon(path: Path, command: Run) -> bool:
    """The command does not say when it had its first plan, so a long run is repeated with a short limit."""
    if command.seconds > SOON and command.value is not None:
        command = runs.whole_command(path, 0, SOON)
    return command.value is not None


def heat(name: str, path: Path, seconds: float) -> Heat:
    command, start = runs.command_and_start(path, 0, seconds)
    highs = runs.measure("highs", path, 0, seconds)
    late = highs.first is not None and highs.first <= SOON and not _has_plan_soon(path, command)
    return Heat(name, command, highs, runs.ratio(command, highs, start), late)


def summary(heats: list[Heat]) -> list[str]:
    lines = []
    if decided := [each for each in heats if each.worded_ratio]:
        median, worst = statistics.median(h.ratio for h in decided), max(decided, key=lambda h: h.ratio)
        lines.append(
            f"Either finishes {len(decided)} of {len(heats)}. On those the median ratio is {median:.3g}, "
            f"and the worst is {worst.worded_ratio} ({worst.name})."
        )
    for fault in heats[0].faults if heats else ():
        names = [each.name for each in heats if each.faults[fault]]
        lines.append(f"- {fault}: {len(names)}" + (f" ({', '.join(names)})" if names else ""))
    return lines


def main(argv: list[str] | None = None) -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--count", type=int, default=100, help="how many studies (default: 100)")
    parser.add_argument("--first", type=int, default=0, help="the first seed (default: 0)")
    parser.add_argument("--seconds", type=float, default=10, help="each run's time limit (default: 10)")
    arguments = parser.parse_args(argv)
    heats = []
    runs.print_header(COLUMNS)
    for name, path in runs.study_files([f"mixed {arguments.first + k}" for k in range(arguments.count)]):
        heats.append(heat(name, path, arguments.seconds))
        runs.print_row(heats[-1].cells())
    print("", *summary(heats), sep="\n")


if __name__ == "__main__":
    main()

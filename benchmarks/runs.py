"""Timed runs of the command and of each solver, a process each, and how two of them compare."""

import contextlib
import json
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path

import msgspec
import psutil

from benchmarks import generate
from benchmarks.timing import QUICK_SECONDS
from matrixapp.processes import kill_descendants

TARGET = 1.25  # for `ratio`


@dataclass
class Run:
    seconds: float
    done: bool = False  # it reached the gap, or proved that there is no plan
    value: Decimal | None = None  # of a plan that passed the exact check
    first: float | None = None  # the seconds to its first plan, if it can tell
    found: float | None = None  # ours: the seconds to the first plan of its last value
    total: float = 0.0  # ours: with the search for the cheapest tie
    cheapest: bool = False
    megabytes: float = 0.0  # the command's peak

    @property
    def claim(self) -> str:
        if self.value is None:
            return "infeasible" if self.done else "no plan"
        return f"{self.value}" if self.done else f"{self.value} unproven"

    def is_refuted_by(self, other: "Run") -> bool:
        """Whether the other has a plan which this one, run with no gap, proved impossible."""
        return self.done and other.value is not None and (self.value is None or other.value > self.value)


def _patience(seconds: float) -> float:
    """How long to wait for a solver that overruns its own limit."""
    return 1.5 * seconds + 20


def _end(process: subprocess.Popen[bytes]) -> None:
    kill_descendants(process.pid)
    process.kill()


def measure(who: str, path: Path, gap: float, seconds: float, repeats: int = 3) -> Run:
    """One solver's run, without reading the file. `who` is "ours" or a peer."""
    module = [f"benchmarks.{who}"] if who in ("cpsat", "counting") else ["benchmarks.measure", who]
    words = [sys.executable, "-m", *module, *map(str, (path, gap, seconds, repeats))]
    with subprocess.Popen(words, stdout=subprocess.PIPE) as process:
        try:
            printed = process.communicate(timeout=_patience(seconds))[0]
        except subprocess.TimeoutExpired:
            _end(process)
            return Run(seconds, total=seconds)
    if process.returncode:
        raise SystemExit(f"The run of {who} ended with the code {process.returncode}.")
    return msgspec.json.decode(printed.splitlines()[-1], type=Run)


def whole_command(path: Path, gap: float, seconds: float) -> Run:
    """`stratmatrix solve`, from starting Python to the printed result."""
    words = [sys.executable, "-m", "matrixapp", "solve", str(path), "--json"]
    with tempfile.TemporaryFile() as printed:
        began = time.perf_counter()
        peak = 0
        with subprocess.Popen([*words, f"--gap={gap}", f"--time-limit={seconds}"], stdout=printed) as process:
            watched = psutil.Process(process.pid)
            while process.poll() is None:
                if time.perf_counter() - began > _patience(seconds):
                    _end(process)
                    return Run(time.perf_counter() - began)
                with contextlib.suppress(psutil.Error):
                    peak = max(peak, watched.memory_info().rss)
                time.sleep(0.005)
        spent = time.perf_counter() - began
        printed.seek(0)
        if not (text := printed.read()):
            raise SystemExit(f"The command ended with the code {process.returncode}, and gave no result.")
    result = json.loads(text, parse_float=Decimal, parse_int=Decimal)
    value, bound = result["value"], result["bound"]
    within = value is not None and bound - value <= Decimal(gap) * abs(bound)
    done = within or result["status"] == "infeasible"
    return Run(spent, done, value, cheapest=result["cheapest"], megabytes=peak / 2**20)


def study_files(studies: list[str]) -> Iterator[tuple[str, Path]]:
    """Each study's name and file. A generated one lasts until the next is asked for."""
    with tempfile.TemporaryDirectory() as folder:
        for study in studies:
            name, path = Path(study).stem, Path(study)
            if not path.exists():
                name, path = study, Path(folder) / "study.json"
                path.write_text(json.dumps(generate.from_words(study.split())))
            yield name, path


def command_and_start(path: Path, gap: float, seconds: float) -> tuple[Run, float]:
    """The command, and its time on a trivial study. They take turns, since a machine's speed drifts.

    Each is the best of three if the command is quick, as a peer's time is.
    """
    commands: list[Run] = []
    starts = []
    for _, trivial in study_files(["choices 1 1"] * 3):
        starts.append(whole_command(trivial, 0, 10).seconds)
        if not commands or commands[0].seconds < QUICK_SECONDS:
            commands.append(whole_command(path, gap, seconds))
    return min(commands, key=lambda run: run.seconds), min(starts)


def ratio(command: Run, peer: Run, start: float) -> float:
    """The whole command's time over the peer's, which is granted the command's start."""
    return command.seconds / (peer.seconds + start)


def worded(quotient: float, above: Run, below: Run) -> str:
    """A quotient of two runs' times. A run that was stopped would have taken longer."""
    if above.done:
        return f"{quotient:.3g}" if below.done else f"under {quotient:.3g}"
    return f"over {quotient:.3g}" if below.done else ""


def timed(run: Run) -> str:
    return f"{run.seconds:.3g}" if run.done else f"over {run.seconds:.3g}"


def print_row(cells: list[str]) -> None:
    print(f"| {' | '.join(cells)} |", flush=True)


def print_header(columns: list[str]) -> None:
    print_row(columns)
    print(f"|---|{'--:|' * (len(columns) - 1)}")

"""Running CBC on a PuLP model. PuLP's own way splits the command at every space, even within a path."""

import shutil
import subprocess
from pathlib import Path
from tempfile import TemporaryDirectory
from threading import Event
from typing import Any

import pulp

MODEL, SOLUTION = "model.mps", "model.sol"
POLL_SECONDS = 0.02


def _run(command: list[str], folder: str, stop: Event) -> int:
    quiet = subprocess.DEVNULL
    with subprocess.Popen(command, cwd=folder, stdin=quiet, stdout=quiet, stderr=quiet) as process:
        while process.poll() is None:
            if stop.wait(POLL_SECONDS):
                process.kill()
        return process.returncode


def solve_with_cbc(model: Any, solver: Any, stop: Event) -> None:
    """As `model.solve(solver)` does for a model that minimises, except that setting `stop` ends it."""
    program = Path(shutil.which(solver.path) or solver.path).absolute()
    options = [word for option in solver.getOptions() for word in f"-{option}".split()]
    command = [str(program), MODEL, "-sec", str(solver.timeLimit), *options]
    command += ["-solve", "-printingOptions", "all", "-solution", SOLUTION]
    with TemporaryDirectory() as folder:
        columns, column_names, row_names, _ = model.writeMPS(str(Path(folder, MODEL)), rename=True)
        code, solution = _run(command, folder, stop), Path(folder, SOLUTION)
        if code or not solution.exists():
            raise pulp.PulpSolverError(f"{program} ended with the code {code}, and gave no solution.")
        status, values, *_, outcome = solver.readsol_MPS(solution, model, columns, column_names, row_names)
    model.assignVarsVals(values)
    model.assignStatus(status, outcome)

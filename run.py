#!/usr/bin/env python3
"""Install Stratmatrix into .venv if need be, then run it.

python3 run.py              serve the web application
python3 run.py test [...]   run the tests on all cores; further arguments go to pytest
python3 run.py quick [...]  run the linters and the quick tests, likewise
python3 run.py ...          any other arguments go to the stratmatrix command
"""

from __future__ import annotations

import hashlib
import os
import signal
import subprocess
import sys
from pathlib import Path

NEEDED = (3, 11)
ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PYTHON = VENV / "Scripts" / "python.exe" if os.name == "nt" else VENV / "bin" / "python"
STAMP = VENV / "stratmatrix-installed"
EXTRAS = {"test": ["test"], "quick": ["test", "check"]}  # what each of this script's own commands needs
PYTEST = ["-m", "pytest", "--numprocesses", "auto", "--dist", "loadfile"]
LINTERS = [["ruff", "check", "."], ["ruff", "format", "--check", "."], ["mypy"], ["lint-imports"]]


def step(doing: str, command: list[str], advice: str) -> None:
    """Progress goes to standard error, which keeps standard output for the command's own answer."""
    print(f"{doing}...", file=sys.stderr, flush=True)
    if subprocess.call(command, stdout=sys.stderr):
        sys.exit(f"{doing} failed. {advice}")


def install(extras: list[str]) -> None:
    """Install unless this pyproject.toml, in this folder, has been installed already with these extras."""
    digest = hashlib.sha256((ROOT / "pyproject.toml").read_bytes() + os.fsencode(ROOT)).hexdigest()
    stamp = STAMP.read_text().split() if STAMP.exists() and PYTHON.exists() else []
    if {digest, *extras} <= set(stamp):
        return
    if not PYTHON.exists() or not any(PYTHON.parent.glob("pip*")):
        command = [sys.executable, "-m", "venv", "--clear", str(VENV)]
        step("Creating .venv", command, "On Debian or Ubuntu, install the package python3-venv.")
    pip = [str(PYTHON), "-m", "pip", "install", "--quiet", "--disable-pip-version-check"]
    target = f"{ROOT}[{','.join(extras)}]" if extras else str(ROOT)
    step("Installing Stratmatrix", [*pip, "--editable", target], "It needs access to a package index.")
    STAMP.write_text(" ".join([digest, *extras]))


def quick(arguments: list[str]) -> int:
    """Every check runs, so that one pass shows all that is wrong."""
    commands = [[str(PYTHON.with_name(program)), *words] for program, *words in LINTERS]
    commands.append([str(PYTHON), *PYTEST, "--quick", "--quiet", *arguments])
    failed = [command for command in commands if subprocess.call(command, cwd=ROOT)]
    for command in failed:
        print("Failed:", Path(command[0]).name, *command[1:], file=sys.stderr)
    return 1 if failed else 0


def main(arguments: list[str]) -> int:
    if sys.version_info[:2] < NEEDED:
        sys.exit(f"Stratmatrix needs Python 3.11 or later; this is {sys.version.split()[0]}.")
    first = arguments[0] if arguments else ""
    install(EXTRAS.get(first, []))
    if first == "quick":
        return quick(arguments[1:])
    if first == "test":
        os.chdir(ROOT)
        command = [str(PYTHON), *PYTEST, *arguments[1:]]
    else:
        if not arguments or (arguments[0].startswith("--") and arguments[0] != "--help"):
            arguments = ["serve", *arguments]
        command = [str(PYTHON), "-m", "matrixapp", *arguments]
    if os.name != "nt":
        os.execv(command[0], command)
    # Windows has no exec. Ctrl-C reaches the child too, so leave it to the child.
    child = subprocess.Popen(command)
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    return child.wait()


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))

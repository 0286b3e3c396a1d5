"""Arguments in, exit code out: 0 with an answer, 1 with no plan, 2 on bad input."""

import argparse
import io
import math
import os
import sys
from collections.abc import Sequence
from importlib import import_module
from pathlib import Path

from matrixapp.study.errors import StudyError

EPILOG = "Django's own commands, such as createsuperuser, changepassword and migrate, work too."


def _amount(text: str) -> float:
    try:
        number = float(text)
    except ValueError:
        number = math.nan
    if not 0 <= number < math.inf:
        raise argparse.ArgumentTypeError(f"{text!r} is not a number of 0 or more")
    return number


def _port(text: str) -> int:
    if not text.isdecimal() or int(text) > 65535:
        raise argparse.ArgumentTypeError(f"{text!r} is not a port from 0 to 65535")
    return int(text)


def build_parser() -> tuple[argparse.ArgumentParser, list[str]]:
    """The parser, and the names of its commands. Each is the `run` of the module of that name."""
    parser = argparse.ArgumentParser(
        prog="stratmatrix", description="From a strategy matrix to the best plan.", epilog=EPILOG
    )
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")

    def command(name: str, summary: str, *, study: bool = True) -> argparse.ArgumentParser:
        sub = commands.add_parser(name, help=summary, description=summary)
        if study:
            sub.add_argument("file", type=Path, metavar="FILE", help="a study file")
            sub.add_argument("--json", action="store_true", help="print one JSON object")
        return sub

    serve = command("serve", "Run the web application.", study=False)
    serve.add_argument("--host", default="127.0.0.1", help="the address to listen on (default: 127.0.0.1)")
    serve.add_argument("--port", type=_port, help="default: 8000, or a free port if that is taken")
    serve.add_argument("--no-browser", action="store_true", help="do not open a browser")

    serve.add_argument("--no-worker", action="store_true", help="leave solving to `stratmatrix worker`")
    command("worker", "Solve the runs of a server started with --no-worker.", study=False)

    solve = command("solve", "Find the cheapest of the best plans.")
    solve.add_argument("--time-limit", type=_amount, default=10.0, metavar="S", help="seconds (default: 10)")
    solve.add_argument("--gap", type=_amount, default=0.0, metavar="G", help="0.0001 stops within 0.01%%")
    solve.add_argument("--method", default="auto", choices=["auto", "ilp", "bissa"], help="default: auto")
    solve.add_argument(
        "--solver", help="for --method ilp: highs (the default), cbc, glpk or a name of PuLP's"
    )
    solve.add_argument("--thorough", action="store_true", help="spend the time left on the cheapest tie")

    export = command("export", "Write the model for GUSEK or another solver, or the study file.")
    export.add_argument("--format", required=True, choices=["gmpl", "lp", "mps", "json"])
    export.add_argument("-o", "--output", required=True, type=Path, metavar="OUT", help="the file to write")

    verify = command("verify", "Check a plan from GUSEK or glpsol.")
    verify.add_argument("solution", type=Path, metavar="SOLUTION", help="the -o report or the screen output")
    return parser, list(commands.choices)


def main(argv: Sequence[str] | None = None) -> int:
    words = list(sys.argv[1:] if argv is None else argv)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")  # a Windows code page lacks many letters
    parser, commands = build_parser()
    try:
        if words and words[0] not in commands and not words[0].startswith("-"):
            return int(import_module("matrixapp.cli.manage").run(words, commands))
        arguments = parser.parse_args(words)
        # Imported by name, so that solving a file never loads Django.
        return int(import_module(f"matrixapp.cli.{arguments.command}").run(arguments))
    except StudyError as error:
        print(error, file=sys.stderr)
        return 2
    except BrokenPipeError:  # the reader, such as `head`, has seen enough
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
    except KeyboardInterrupt:
        return 130

"""Arguments in, exit code out: 0 with an answer, 1 with no plan, 2 on bad input."""

import io
import os
import sys
from collections.abc import Sequence
from importlib import import_module

from matrixapp.cli.parser import build_parser
from matrixapp.study.errors import StudyError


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
        module = "importing" if arguments.command == "import" else arguments.command
        return int(import_module(f"matrixapp.cli.commands.{module}").run(arguments))
    except StudyError as error:
        import_module("matrixapp.cli.printing.output").print_remarks(str(error).split("\n"))
        return 2
    except BrokenPipeError:  # the reader, such as `head`, has seen enough
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
    except KeyboardInterrupt:
        return 130

"""`stratmatrix solve`."""

import time
from argparse import Namespace

from matrixapp.cli.output import print_answer
from matrixapp.cli.paths import load
from matrixapp.cli.waiting import leave, solved
from matrixapp.study.compile import Compiled

SETTINGS = ("time_limit", "gap", "method", "solver", "thorough")


def run(arguments: Namespace) -> int:
    began = time.monotonic()
    compiled = Compiled(load(arguments.file))
    result, search = solved(compiled, began, **{name: getattr(arguments, name) for name in SETTINGS})
    return leave(print_answer(compiled.options, result, as_json=arguments.json), search)

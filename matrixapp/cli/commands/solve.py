"""`stratmatrix solve`."""

import time
from argparse import Namespace
from collections.abc import Collection
from importlib import import_module

from matrixapp.cli.printing.output import print_answer
from matrixapp.cli.waiting import leave, solved
from matrixapp.sheets.studies import load_file
from matrixapp.study.model.compile import Compiled
from matrixapp.study.schema import Study

SETTINGS = ("time_limit", "gap", "method", "solver", "seed", "thorough")


def solve_study(study: Study, arguments: Namespace, began: float, told: Collection[str] = ()) -> int:
    if arguments.compare:  # every kind of question loads with it, which a plain solve should not wait for
        return int(import_module("matrixapp.cli.printing.methods").compare(study, arguments))
    compiled = Compiled(study)
    result, search = solved(compiled, began, **{name: getattr(arguments, name) for name in SETTINGS})
    return leave(print_answer(compiled.options, result, as_json=arguments.json, told=told), search)


def run(arguments: Namespace) -> int:
    began = time.monotonic()
    return solve_study(load_file(arguments.file), arguments, began)

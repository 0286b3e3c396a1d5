"""`stratmatrix solve`."""

from argparse import Namespace

from matrixapp.cli.output import print_answer
from matrixapp.cli.paths import load
from matrixapp.study.answer import answer
from matrixapp.study.compile import Compiled
from solver.solve import solve


def run(arguments: Namespace) -> int:
    compiled = Compiled(load(arguments.file))
    result = solve(compiled.problem, time_limit=arguments.time_limit, gap=arguments.gap)
    return print_answer(compiled.options, answer(compiled, result), as_json=arguments.json)

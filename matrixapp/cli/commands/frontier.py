"""`stratmatrix frontier`."""

from argparse import Namespace

from matrixapp.cli.printing.output import plan_fields, print_grounds, print_json, print_table, printable
from matrixapp.cli.questions import run_question
from matrixapp.questions.frontier import Frontier, WhatMoreBuys
from matrixapp.study.model.options import Options
from matrixapp.study.numbers.exact import shown
from solver.analysis.frontier import MOST_STEPS


def run(arguments: Namespace) -> int:
    def show(options: Options, found: Frontier) -> int:
        if arguments.json:
            points = ({"used": point.used, **plan_fields(options, point.plan)} for point in found.points)
            claims = {"exact": found.exact, "proof": found.basis}
            print_json({"limit": arguments.limit, **claims, "points": points})
        else:
            print(f"{printable(options.study.name)}: {found.verdict}")
            print_grounds(found.proof_words)
            rows = [(shown(p.used), shown(p.plan.value), shown(p.plan.cost)) for p in found.points]
            print_table((arguments.limit, "Score", "Cost"), rows, right=(0, 1, 2))
        return int(not found.points)

    question = WhatMoreBuys(arguments.limit, MOST_STEPS if arguments.points is None else arguments.points)
    return run_question(arguments, question, Frontier([]), show)

"""`stratmatrix frontier`."""

from argparse import Namespace

from msgspec import UNSET

from matrixapp.cli.printing.output import plan_fields, print_grounds, print_json, print_table, printable
from matrixapp.cli.questions import run_question
from matrixapp.questions.frontier import Frontier, WhatMoreBuys, varied_name
from matrixapp.study.model.options import Options
from matrixapp.study.numbers.exact import shown
from solver.analysis.frontier import MOST_STEPS


def run(arguments: Namespace) -> int:
    def show(options: Options, found: Frontier) -> int:
        if arguments.json:
            points = ({"used": point.used, **plan_fields(options, point.plan)} for point in found.points)
            claims = {"exact": found.exact, "proof": found.basis}
            period = {"period": arguments.period} if options.study.periods else {}
            print_json({"limit": arguments.limit, **period, **claims, "points": points})
        else:
            print(f"{printable(options.study.name)}: {found.verdict}")
            print_grounds(found.proof_words)
            rows = [(shown(p.used), shown(p.plan.value), shown(p.plan.cost)) for p in found.points]
            limit = next(each for each in options.study.limits if each.name == arguments.limit)
            print_table((varied_name(limit, arguments.period), "Score", "Cost"), rows, right=(0, 1, 2))
        return int(not found.points)

    points = MOST_STEPS if arguments.points is None else arguments.points
    question = WhatMoreBuys(arguments.limit, points, UNSET if arguments.period is None else arguments.period)
    return run_question(arguments, question, Frontier([]), show)

"""`stratmatrix alternatives`."""

from argparse import Namespace

from matrixapp.cli.printing.output import ROWS, plan_fields, print_grounds, print_json, print_table, printable
from matrixapp.cli.questions import run_question
from matrixapp.questions.alternatives import Alternatives, WhatElse
from matrixapp.study.model.options import Options
from matrixapp.study.numbers.exact import shown
from matrixapp.study.plan.moves import differences
from matrixapp.study.wording.limits import moves_listing


def run(arguments: Namespace) -> int:
    def show(options: Options, found: Alternatives) -> int:
        plans, common = found.plans, found.common_moves(options)
        if arguments.json:
            listed = (plan_fields(options, plan) for plan in plans)
            claims = {"exact": found.exact, "exhausted": found.exhausted, "more_tie": found.more_tie}
            print_json({**claims, "proof": found.basis, "common": common, "plans": listed})
            return int(not plans)
        distance = found.distance(options.study)
        print(printable(f"{options.study.name}: {distance}{' ' * bool(distance)}{found.verdict}"))
        print_grounds(found.proof_words)
        if plans:
            print(f"In all of them: {printable(moves_listing(common) or 'no move')}")
            shared = options.today | common
            rows = [
                (
                    place,
                    shown(each.value),
                    shown(each.cost),
                    moves_listing(differences(shared, each.named(options))),
                )
                for place, each in zip(found.places, plans[:ROWS], strict=False)
            ]
            print_table(("Plan", "Score", "Cost", "Other moves"), rows, right=(1, 2), count=len(plans))
        if found.more_tie:
            print(f"More plans score {shown(found.plans[-1].value)} too.")
        return int(not plans)

    return run_question(arguments, WhatElse(arguments.top, arguments.differ), Alternatives([]), show)

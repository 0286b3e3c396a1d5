"""`stratmatrix alternatives`."""

from argparse import Namespace

from matrixapp.cli.printing.output import ROWS, plan_fields, print_grounds, print_json, print_table, printable
from matrixapp.cli.questions import run_question
from matrixapp.questions.alternatives import Alternatives, WhatElse
from matrixapp.study.model.options import Options
from matrixapp.study.numbers.exact import shown
from matrixapp.study.plan.moves import differences
from matrixapp.study.wording.limits import moves_listing


def _print_readable(options: Options, found: Alternatives) -> None:
    claims = " ".join(filter(None, [found.distance(options.study), found.verdict]))
    print(printable(f"{options.study.name}: {claims}"))
    print_grounds(found.proof_words)
    if not found.plans:
        return
    common = found.common_moves(options)
    print(f"In all of them: {printable(moves_listing(options.study, common) or 'nothing')}")
    shared = options.today | common
    rows = []
    for place, plan in zip(found.places, found.plans[:ROWS], strict=False):
        own_moves = differences(shared, plan.named(options))
        rows.append((place, shown(plan.value), shown(plan.cost), moves_listing(options.study, own_moves)))
    others = "Other choices" if options.study.kind == "selection" else "Other moves"
    print_table(("Plan", "Score", "Cost", others), rows, right=(1, 2), count=len(found.plans))
    if found.more_tie:
        print(f"More plans score {shown(found.plans[-1].value)} too.")


def run(arguments: Namespace) -> int:
    def show(options: Options, found: Alternatives) -> int:
        if arguments.json:
            listed = (plan_fields(options, plan) for plan in found.plans)
            claims = {"exact": found.exact, "exhausted": found.exhausted, "more_tie": found.more_tie}
            common = found.common_moves(options)
            print_json({**claims, "proof": found.basis, "common": common, "plans": listed})
        else:
            _print_readable(options, found)
        return int(not found.plans)

    return run_question(arguments, WhatElse(arguments.top, arguments.differ), Alternatives([]), show)

"""`stratmatrix alternatives`."""

from argparse import Namespace

from matrixapp.cli.printing.output import ROWS, plan_fields, print_grounds, print_json, print_table, printable
from matrixapp.cli.questions import run_question
from matrixapp.questions.alternatives import Alternatives, WhatElse
from matrixapp.questions.timing import step_words, steps_beside
from matrixapp.study.model.options import Options
from matrixapp.study.numbers.exact import shown
from matrixapp.study.plan.moves import differences
from matrixapp.study.schema import Step, Study
from matrixapp.study.wording.limits import moves_listing
from matrixapp.study.wording.listing import listing


def _by_places(options: Options, found: Alternatives) -> tuple[str, list[str]]:
    """What the plans share, and what else each of the first does."""
    common = found.common_moves(options)
    shared = options.today | common
    own = (differences(shared, plan.named(options)) for plan in found.plans[:ROWS])
    return moves_listing(options.study, common), [moves_listing(options.study, each) for each in own]


def _by_steps(study: Study, found: Alternatives) -> tuple[str, list[str]]:
    """Likewise, with periods."""

    def listed(steps: list[Step]) -> str:
        return listing([step_words(study, step) for step in steps], "and")

    common = found.common_steps
    return listed(common), [listed(steps_beside(plan.steps, common)) for plan in found.plans[:ROWS]]


def _print_readable(options: Options, found: Alternatives) -> None:
    claims = " ".join(filter(None, [found.distance(options.study), found.verdict]))
    print(printable(f"{options.study.name}: {claims}"))
    print_grounds(found.proof_words)
    if not found.plans:
        return
    common, own = _by_steps(options.study, found) if options.study.periods else _by_places(options, found)
    print(f"In all of them: {printable(common or 'nothing')}")
    rows = [
        (place, shown(plan.value), shown(plan.cost), words)
        for place, plan, words in zip(found.places, found.plans, own, strict=False)
    ]
    others = "Other choices" if options.study.kind == "selection" else "Other moves"
    print_table(("Plan", "Score", "Cost", others), rows, right=(1, 2), count=len(found.plans))
    if found.more_tie:
        print(f"More plans score {shown(found.plans[-1].value)} too.")


def run(arguments: Namespace) -> int:
    def show(options: Options, found: Alternatives) -> int:
        if arguments.json:
            listed = (plan_fields(options, plan) for plan in found.plans)
            claims = {"exact": found.exact, "exhausted": found.exhausted, "more_tie": found.more_tie}
            common: dict[str, object] = {"common": found.common_moves(options)}
            common |= {"common_steps": found.common_steps} if options.study.periods else {}
            print_json({**claims, "proof": found.basis, **common, "plans": listed})
        else:
            _print_readable(options, found)
        return int(not found.plans)

    return run_question(arguments, WhatElse(arguments.top, arguments.differ), Alternatives([]), show)

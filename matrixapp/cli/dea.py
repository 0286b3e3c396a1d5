"""`stratmatrix dea`."""

import sys
from argparse import Namespace
from decimal import Decimal

from matrixapp.cli.asking import run_question
from matrixapp.cli.output import print_json, print_table, printable
from matrixapp.cli.tables import amount_for, read_table_study
from matrixapp.questions.efficiency import (
    NO_SUPER,
    UNRIVALLED,
    BestCombination,
    Combination,
    Efficiency,
    HowEfficient,
    Target,
    ratio,
)
from matrixapp.sheets.cells import Lookup
from matrixapp.sheets.roles import INPUT, OUTPUT
from matrixapp.sheets.settings import Settings
from matrixapp.sheets.table import listed
from matrixapp.sheets.templates import EFFICIENCY
from matrixapp.study.efficiency import Units
from matrixapp.study.errors import StudyError, quoted
from matrixapp.study.numbers import Number, shown
from matrixapp.study.numerals import Numeral
from matrixapp.study.options import Options
from matrixapp.study.schema import Study


def _figure(score: Number | None) -> str:
    return "no limit" if score is None else f"{score:.4f}"


def _details(units: Units, target: Target | None) -> dict[str, dict[str, float]]:
    """A score without limit has no peers and no targets."""
    target = target or Target({}, [], [])
    slacks, targets = (
        dict(zip(units.columns, each, strict=False)) for each in (target.slacks, target.targets)
    )
    return {"peers": target.peers, "slacks": slacks, "targets": targets}


def _scores(study: Study, units: Units, arguments: Namespace) -> int:
    def show(_: Options, found: Efficiency) -> int:
        if found.fault:
            raise StudyError(found.fault)
        scores = {name: each[arguments.model] for name, each in found.scores.items()}
        chosen = {name: each.super_score if arguments.super else each.score for name, each in scores.items()}
        notes = units.notes | {name: NO_SUPER for name, score in chosen.items() if score is None}
        notes |= {name: "Not scored: time ran out." for name in units.names if name not in scores}
        details = {
            name: _details(units, each.super_target if arguments.super else each.target)
            for name, each in scores.items()
        }
        if arguments.json:
            every = {item.name: chosen.get(item.name) for item in study.objects}
            model = {"model": arguments.model, "orientation": arguments.orientation}
            print_json(model | {"scores": every, "units": details, "notes": notes})
        else:
            rows = [
                (name, _figure(chosen[name]), each.verdict, ", ".join(details[name]["peers"]))
                for name, each in scores.items()
            ]
            title = arguments.model.upper() + " super-efficiency" * arguments.super
            title += ", output-oriented" * (arguments.orientation == "output")
            print_table(("Unit", title, "Verdict", "Peers"), rows, right=(1,))
            print_table(("Unit", "Note"), list(notes.items()))
        return int(not found.exact)

    question = HowEfficient((arguments.model,), arguments.orientation)
    return run_question(arguments, question, Efficiency({}, 0), show, study)


def _print_combination(units: Units, found: Combination, status: str, verdict: str, *, as_json: bool) -> int:
    totals = dict(zip(units.columns, units.totals(found.selected), strict=True))
    if as_json:
        print_json(
            {"efficiency": found.efficiency, "selected": found.selected, "status": status, "totals": totals}
        )
    else:
        print(verdict + (f": efficiency {_figure(found.efficiency)}" if found.selected else ""))
        if found.selected:
            print(printable(", ".join(found.selected)))
            print_table(
                ("Column", "Total"), [(name, shown(total)) for name, total in totals.items()], right=(1,)
            )
    if found.selected and found.efficiency is None:
        print(UNRIVALLED, file=sys.stderr)
    return int(not found.selected)


def _budgets(study: Study, units: Units, given: list[tuple[str, Numeral]]) -> dict[str, Number]:
    if len(units.inputs) > 1 and not all(name for name, _ in given):
        raise StudyError(
            f"Say which input each budget is for, as in --budget {quoted(units.inputs[0] + '=100')}."
        )
    known = Lookup((name, None) for name in units.inputs)
    named = {known.find(name) or name or units.inputs[0]: most for name, most in given}
    return {
        name: amount_for(most, study, ((item.figures or {}).get(name, 0) for item in study.objects))
        for name, most in named.items()
    }


def run(arguments: Namespace) -> int:
    columns = [(INPUT, arguments.inputs), (OUTPUT, arguments.outputs)]
    study, table = read_table_study(arguments, Settings(template=EFFICIENCY, guess=False, columns=columns))
    given = [column for _, text in columns for column in table.find_all(text)]
    if len(set(given)) < len(given):
        raise StudyError("A column is given twice. Each is either an input or an output.")
    units = Units(study, convex=arguments.model == "bcc", orientation=arguments.orientation)
    if arguments.combination is None and not arguments.budget:
        return _scores(study, units, arguments)
    if arguments.model != "ccr":
        raise StudyError("A combination is scored by CCR alone.")
    budgets = _budgets(study, units, arguments.budget)
    for name in units.notes.keys() - units.rows.keys():
        print(printable(f"{name}: {units.notes[name]}"), file=sys.stderr)
    if arguments.combination is not None:
        known = Lookup((item.name, None) for item in study.objects)
        members, contest = (
            units.members({known.find(name) or name for name in listed(arguments.combination)}),
            units.contest(budgets),
        )
        if not members.any() or (contest.left(members) < 0).any():
            raise StudyError(
                "That combination is over a budget." if members.any() else "Name the units to combine."
            )
        combination = Combination(
            [name for name, m in zip(units.names, members, strict=True) if m],
            ratio(contest.efficiency(members)),
        )
        return _print_combination(units, combination, "feasible", "This combination", as_json=arguments.json)

    def show(_: Options, found: Combination) -> int:
        status = [["unknown", "infeasible"], ["feasible", "optimal"]][bool(found.selected)][found.exact]
        return _print_combination(units, found, status, found.verdict, as_json=arguments.json)

    limits = tuple((name, Decimal(most)) for name, most in budgets.items())
    question = BestCombination(limits, arguments.seed, search=arguments.method == "search")
    return run_question(arguments, question, Combination([], None), show, study)

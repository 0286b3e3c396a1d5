"""`stratmatrix dea` for a given combination, the best one, or the best at each of several budgets."""

from argparse import ArgumentTypeError, Namespace
from collections.abc import Iterable
from decimal import Decimal

from msgspec.structs import asdict

from matrixapp.cli.arguments import named_amount
from matrixapp.cli.printing.output import print_json, print_remarks, print_table, printable
from matrixapp.cli.questions import run_question
from matrixapp.cli.tables import amount_for
from matrixapp.questions.combination import UNRIVALLED, Baseline, BestCombination, Combination
from matrixapp.questions.efficiency import ratio
from matrixapp.questions.efficiency_range import INCOMPARABLE, BestAtEachBudget, BudgetRange, budgets_between
from matrixapp.sheets.cells import Lookup
from matrixapp.sheets.table.table import listed
from matrixapp.study.efficiency import Units
from matrixapp.study.errors import StudyError, quoted
from matrixapp.study.model.options import Options
from matrixapp.study.numbers.exact import Number, shown
from matrixapp.study.numbers.numerals import Numeral
from matrixapp.study.schema import Study
from matrixapp.study.wording.listing import listing, set_off, with_commas
from solver.dea.combination import PROVEN_TO

_UNNAMED = {
    "--budget": ("input each budget", "100"),
    "--budget-range": ("input the range", "100:500"),
    "--least": ("output each total", "100"),
}


def score_text(score: Number | None) -> str:
    return "no limit" if score is None else f"{score:.4f}"


def _totals(units: Units, names: list[str]) -> dict[str, Number]:
    return dict(zip(units.columns, units.totals(names), strict=True))


def _fields(units: Units, found: Combination) -> dict[str, object]:
    theirs = found.baseline
    return {
        "efficiency": found.efficiency,
        "selected": found.selected,
        "status": found.status,
        "totals": _totals(units, found.selected),
        "proof": found.proof,
        "tolerance": PROVEN_TO if found.proof and found.selected else None,
        "doubt": found.doubt or ("time" if found.searching else None),
        "cook_green": theirs and asdict(theirs) | {"totals": _totals(units, theirs.selected)},
    }


def _print_readable(units: Units, found: Combination, verdict: str) -> None:
    print(verdict + (f": efficiency {score_text(found.efficiency)}" if found.selected else ""))
    choices = {"Total": found.selected}
    if found.selected:
        print(printable(with_commas(found.selected)))
    if found.grounds:
        print(found.grounds)
    if theirs := found.baseline:
        print(
            f"\nCook and Green's choice: efficiency {score_text(theirs.efficiency)}, and "
            f"{score_text(theirs.score)} by their own model ({theirs.standing})"
        )
        print(printable(with_commas(theirs.selected)))
        choices["Cook and Green's"] = theirs.selected
    if found.selected:
        totals = [map(shown, units.totals(names)) for names in choices.values()]
        print_table(("Column", *choices), list(zip(units.columns, *totals, strict=True)), right=(1, 2))


def _print_combination(units: Units, found: Combination, verdict: str, *, as_json: bool) -> int:
    if as_json:
        print_json(_fields(units, found))
    else:
        _print_readable(units, found, verdict)
    if found.selected and found.efficiency is None:
        print_remarks([UNRIVALLED])
    return int(not found.selected)


def _baseline_text(theirs: Baseline | None) -> str:
    if theirs is None:
        return ""
    score = score_text(theirs.efficiency)
    return score if theirs.proof else f"(not proven) {score}"


def _print_range(units: Units, found: BudgetRange, *, as_json: bool) -> int:
    if as_json:
        points = [{"budget": point.budget} | _fields(units, point.best) for point in found.points]
        print_json({"input": found.input, "exact": found.exact, "note": INCOMPARABLE, "points": points})
    else:
        print(INCOMPARABLE)
        rows = [
            (
                shown(point.budget),
                score_text(point.best.efficiency) if point.best.selected else "",
                _baseline_text(point.best.baseline),
                point.best.standing,
                with_commas(point.best.selected),
            )
            for point in found.points
        ]
        print_table(
            (found.input, "Efficiency", "Cook and Green's", "Standing", "Chosen"), rows, right=(0, 1, 2)
        )
    return int(not any(point.best.selected for point in found.points))


def _amounts(
    study: Study, columns: list[str], given: Iterable[tuple[str, Numeral]], flag: str
) -> list[tuple[str, Decimal]]:
    """Each amount with its column, whose name may be left out if it is the only one."""
    known = Lookup((name, None) for name in columns)
    found = []
    for written, numeral in given:
        if not written and len(columns) > 1:
            subject, sample = _UNNAMED[flag]
            raise StudyError(f"Say which {subject} is for, as in {flag} {quoted(f'{columns[0]}={sample}')}.")
        name = known.find(written) or written or columns[0]
        figures = ((item.figures or {}).get(name, 0) for item in study.objects)
        found.append((name, Decimal(amount_for(numeral, study, figures))))
    return found


def _question(study: Study, units: Units, arguments: Namespace) -> BestCombination:
    budgets = _amounts(study, units.inputs, arguments.budget, "--budget")
    least = _amounts(study, units.outputs, arguments.least, "--least")
    search = arguments.method == "search"
    return BestCombination(tuple(dict(budgets).items()), arguments.seed, search, tuple(dict(least).items()))


def _range(study: Study, units: Units, each: BestCombination, text: str) -> BestAtEachBudget:
    name, _, written = text.rpartition("=")
    if written.count(":") not in (1, 2):
        raise StudyError(
            f"Write the range as FROM:TO or FROM:TO:STEP, such as 200:1000:200, not {quoted(text)}."
        )
    try:
        given = [named_amount(f"{name}={part}") for part in written.split(":")]
    except ArgumentTypeError as error:
        raise StudyError(str(error)) from None
    ends = _amounts(study, units.inputs, given, "--budget-range")
    if (column := ends[0][0]) in dict(each.budgets):
        raise StudyError(f"{quoted(column)} has both a budget and a range of budgets. Give one of them.")
    return BestAtEachBudget(each, column, budgets_between(*(amount for _, amount in ends)))


def _given(study: Study, units: Units, question: BestCombination, text: str) -> Combination:
    known = Lookup((item.name, None) for item in study.objects)
    members = units.members({known.find(name) or name for name in listed(text)})
    contest = question.contest(units)
    if not members.any():
        raise StudyError("Name the units to combine.")
    if (contest.left(members) < 0).any():
        raise StudyError("That combination is over a budget.")
    if short := units.short(units.named(members), dict(question.least)):
        outputs = listing([set_off(name) for name in short], "and")
        raise StudyError(f"That combination is short of the least total of {outputs}.")
    try:
        return Combination(units.named(members), ratio(contest.efficiency(members)))
    except ArithmeticError as error:
        raise StudyError(str(error)) from None


def combine(study: Study, units: Units, arguments: Namespace) -> int:
    question, as_json = _question(study, units, arguments), arguments.json
    print_remarks(f"{name}: {note}" for name, note in units.notes.items() if name not in units.rows)
    if arguments.combination is not None:
        if arguments.budget_range is not None:
            raise StudyError("A given combination has one score. Leave out --combination or --budget-range.")
        given = _given(study, units, question, arguments.combination)
        return _print_combination(units, given, "This combination", as_json=as_json)

    def show(_: Options, found: Combination | BudgetRange) -> int:
        if isinstance(found, BudgetRange):
            return _print_range(units, found, as_json=as_json)
        return _print_combination(units, found, found.verdict, as_json=as_json)

    if arguments.budget_range is None:
        return run_question(arguments, question, Combination([], None, searching=True), show, study)
    ranging = _range(study, units, question, arguments.budget_range)
    return run_question(arguments, ranging, ranging.finding({}), show, study)

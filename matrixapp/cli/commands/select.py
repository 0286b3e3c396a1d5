"""`stratmatrix select`."""

import shlex
import sys
import time
from argparse import Namespace

from msgspec.structs import replace

from matrixapp.cli.commands.solve import solve_study
from matrixapp.cli.printing.months import print_months
from matrixapp.cli.printing.output import print_doubts, print_remarks, printable
from matrixapp.cli.tables import amount_for, read_table_study
from matrixapp.sheets.cells import Lookup
from matrixapp.sheets.merging.kinds import PRICES, SELECTION
from matrixapp.sheets.settings import Settings
from matrixapp.sheets.table.roles import RESOURCE
from matrixapp.sheets.values.periods import stamp_in
from matrixapp.study.errors import StudyError, quoted
from matrixapp.study.format.sizes import check_spread
from matrixapp.study.format.validate import validate
from matrixapp.study.numbers.exact import Number
from matrixapp.study.schema import Area, Limit, Shares, Study
from matrixapp.study.selection.by_period import set_yearly_limit, yearly_bounds
from matrixapp.study.selection.pots import POT, capacity_limit
from matrixapp.study.selection.shares import explanation
from matrixapp.study.uncertain import LIKELY, corner
from matrixapp.study.wording.listing import listing


def _check_options(arguments: Namespace) -> None:
    if not arguments.prices and (arguments.objective or arguments.lot is not None):
        raise StudyError("--objective and --lot are for a price history. Add --prices.")
    if arguments.months and (arguments.compare or not arguments.prices):
        raise StudyError("--months is for a price history. Give it with --prices, and without --compare.")


def _set_yearly_budgets(study: Study, budgets: list[tuple[str, Number]]) -> None:
    """Each takes the place of what the table gives for its period."""
    if len(dict(budgets)) < len(budgets):
        raise StudyError("Give each period one budget.")
    set_yearly_limit(study, "cost", yearly_bounds(study, "cost") | dict(budgets))


def _take_budgets(study: Study, given: list[tuple[str, Number]]) -> None:
    """A budget that names a period is that period's. Any other is a pot's, for the whole plan."""
    names = study.period_names()
    periods = Lookup((name, None) for name in names)
    pots = [(name or POT, most) for name, most in given if not periods.find(name)]
    if names:
        _set_yearly_budgets(study, [(found, most) for name, most in given if (found := periods.find(name))])
    if not pots and not yearly_bounds(study, "cost"):
        example = shlex.quote(f"{names[0]}=1200") if names else "1200"
        raise StudyError(f"Say how much there is to spend, as in --budget {example}.")
    if names and (strays := [name for name, _ in pots if stamp_in(name)]):
        raise StudyError(f"There is no period {quoted(strays[0])}. The table has {listing(names, 'and')}.")
    if len(dict(pots)) < len(pots):
        raise StudyError("Give each pot a name of its own, as in --budget Morning=600 --budget Evening=1200.")
    if pots:
        _offer_in_pots(study, pots)
    if pots and names:
        print_remarks(["A budget that names no period is for all the periods together."])
    elif lacking := [name for name in names if name not in yearly_bounds(study, "cost")]:
        print_doubts([f"Nothing limits what is spent in {listing(lacking)}."])


def _offer_in_pots(study: Study, pots: list[tuple[str, Number]]) -> None:
    """Put the pots, each with its budget, in the place of the one that a table is read with."""
    check_spread(len(study.moves), len(pots))
    names = [name for name, _ in pots]
    study.areas = [Area(name) for name in names]
    for rule in study.rules:
        for side in (rule.if_, rule.then):
            if side.areas == [POT]:
                side.areas = list(names)
    study.moves = [replace(move, to=pot) for move in study.moves for pot in names]
    for place, (pot, most) in enumerate(pots):
        taken = [limit.name for limit in study.limits]
        study.limits.insert(place, capacity_limit(pot, most, taken, only=len(pots) == 1))


def run(arguments: Namespace) -> int:
    began = time.monotonic()
    _check_options(arguments)
    resources = dict(arguments.resource)
    settings = Settings(template=PRICES if arguments.prices else SELECTION)
    settings.shares = Shares(arguments.objective or "rates", 1 if arguments.lot is None else arguments.lot)
    settings.columns = [(RESOURCE, column) for column in resources]
    study, table = read_table_study(arguments, settings)
    if arguments.months:
        return print_months(study, as_json=arguments.json)

    listed = study.moves
    costs = [corner(move.cost or 0, LIKELY, {}) for move in listed]
    _take_budgets(study, [(name or "", amount_for(most, study, costs)) for name, most in arguments.budget])
    for column, amount in resources.items():
        title = table.title(table.find(column))
        uses = (corner((move.uses or {}).get(title, 0), LIKELY, {}) for move in listed)
        study.limits.append(Limit(title, title, max=amount_for(amount, study, uses)))
    validate(study)
    if study.shares:
        print(printable(explanation(study.shares)), file=sys.stderr)
    return solve_study(study, arguments, began, {remark.text for remark in study.account})

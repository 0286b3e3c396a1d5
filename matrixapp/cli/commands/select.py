"""`stratmatrix select`."""

import sys
import time
from argparse import Namespace

from matrixapp.cli.commands.solve import solve_study
from matrixapp.cli.printing.months import print_months
from matrixapp.cli.printing.output import printable
from matrixapp.cli.tables import amount_for, read_table_study
from matrixapp.sheets.merging.kinds import PRICES, SELECTION
from matrixapp.sheets.settings import Settings
from matrixapp.sheets.table.roles import RESOURCE
from matrixapp.study.errors import StudyError
from matrixapp.study.format.sizes import check_spread
from matrixapp.study.format.validate import validate
from matrixapp.study.numbers.exact import Number
from matrixapp.study.schema import Area, Limit, Move, Shares, Study
from matrixapp.study.selection.pots import POT, capacity_limit
from matrixapp.study.selection.shares import explanation
from matrixapp.study.uncertain import LIKELY, corner


def _check_options(arguments: Namespace) -> None:
    if not arguments.prices and (arguments.objective or arguments.lot is not None):
        raise StudyError("--objective and --lot are for a price history. Add --prices.")
    if arguments.months and (arguments.compare or not arguments.prices):
        raise StudyError("--months is for a price history. Give it with --prices, and without --compare.")
    if not arguments.budget and not arguments.months:
        raise StudyError("Say how much there is to spend, as in --budget 1200.")


def _offer_in_pots(study: Study, pots: list[tuple[str, Number]]) -> None:
    """Put the pots, each with its budget, in the place of the one that a table is read with."""
    check_spread(len(study.moves), len(pots))
    names = [name for name, _ in pots]
    study.areas = [Area(name) for name in names]
    for rule in study.rules:
        for side in (rule.if_, rule.then):
            if side.areas == [POT]:
                side.areas = list(names)
    study.moves = [
        Move(move.object, pot, move.cost, move.value, move.uses, move.allowed)
        for move in study.moves
        for pot in names
    ]
    capacities: dict[str, Limit] = {}
    for pot, most in pots:
        limit = capacity_limit(pot, most, capacities, only=len(pots) == 1)
        capacities[limit.name] = limit
    study.limits[:0] = capacities.values()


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
    pots = [(name or POT, amount_for(most, study, costs)) for name, most in arguments.budget]
    _offer_in_pots(study, pots)
    for column, amount in resources.items():
        title = table.title(table.find(column))
        uses = (corner((move.uses or {}).get(title, 0), LIKELY, {}) for move in listed)
        study.limits.append(Limit(title, title, max=amount_for(amount, study, uses)))
    if len(dict(pots)) < len(pots):
        raise StudyError("Give each pot a name of its own, as in --budget Morning=600 --budget Evening=1200.")
    validate(study)
    if study.shares:
        print(printable(explanation(study.shares)), file=sys.stderr)
    return solve_study(study, arguments, began, {remark.text for remark in study.account})

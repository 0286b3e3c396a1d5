"""`stratmatrix select`."""

import sys
import time
from argparse import Namespace

from matrixapp.cli.output import printable
from matrixapp.cli.solve import solve_study
from matrixapp.cli.tables import read_table_study
from matrixapp.sheets.importing import Settings
from matrixapp.sheets.roles import RESOURCE
from matrixapp.sheets.templates import PRICES, SELECTION
from matrixapp.study.errors import StudyError
from matrixapp.study.schema import Area, Limit, Move, Shares
from matrixapp.study.selection import POT, capacity_limit
from matrixapp.study.shares import explanation
from matrixapp.study.validate import validate


def run(arguments: Namespace) -> int:
    began, resources = time.monotonic(), dict(arguments.resource)
    if not arguments.prices and (arguments.objective or arguments.lot is not None):
        raise StudyError("--objective and --lot are for a price history. Add --prices.")
    settings = Settings(template=PRICES if arguments.prices else SELECTION)
    settings.shares = Shares(arguments.objective or "rates", 1 if arguments.lot is None else arguments.lot)
    settings.columns = [(RESOURCE, column) for column in resources]
    study, table = read_table_study(arguments, settings)
    pots = [(name or POT, most) for name, most in arguments.budget]
    study.areas = [Area(name) for name, _ in pots]
    study.moves = [
        Move(m.object, pot, m.cost, m.value, m.uses, m.allowed) for m in study.moves for pot, _ in pots
    ]
    study.limits[:0] = [capacity_limit(pot, most, [], only=len(pots) == 1) for pot, most in pots]
    titles = (table.title(table.find(column)) for column in resources)
    study.limits += [
        Limit(title, title, max=most) for title, most in zip(titles, resources.values(), strict=True)
    ]
    if len({name for name, _ in pots}) < len(pots):
        raise StudyError("Give each pot a name of its own, as in --budget Morning=600 --budget Evening=1200.")
    validate(study)
    if study.shares:
        print(printable(explanation(study.shares)), file=sys.stderr)
    return solve_study(study, arguments, began)

"""The costs, values and resources in a list of projects. They hold for every pot."""

from msgspec import UNSET
from msgspec.structs import replace

from matrixapp.sheets.cells import Lookup
from matrixapp.sheets.merging.outlays import costs_of
from matrixapp.sheets.merging.periods import schedule_for
from matrixapp.sheets.merging.yearly import COST
from matrixapp.sheets.settings import Settings
from matrixapp.sheets.table.roles import RESOURCE
from matrixapp.sheets.values.columns import Columns, given_in_row
from matrixapp.sheets.values.marks import yes_or_no
from matrixapp.study.errors import quoted
from matrixapp.study.format.sizes import check_spread
from matrixapp.study.schema import Move, Resource, Study
from matrixapp.study.selection.pots import variant_limit
from matrixapp.study.uncertain import words_of


def _report_missing(columns: Columns, row: int, role: str) -> None:
    places = (
        columns.table.column(each) for each in (role, f"{role}-low", f"{role}-part", f"{role}-year", "name")
    )
    column = next((each for each in places if each is not None), 0)
    columns.fault(row, column, f"the {role} is missing. Type 0 if there is none.")


def project_moves(study: Study, names: list[str | None], columns: Columns, settings: Settings) -> list[Move]:
    """Brings the study's moves, resources and limits up to date, and returns the moves that changed."""
    table = columns.table
    resources = Lookup((name, None) for name in study.resource_names())
    used = {
        resources.find(table.title(c)) or table.title(c): c
        for c, role in table.roles.items()
        if role == RESOURCE
    }
    study.resources = [*study.resources, *(Resource(name) for name in used if name not in resources.exact)]
    check_spread(len(names), len(study.areas))
    words = words_of(study)
    costs = costs_of(columns, words, settings)
    values = columns.numbers(table.column("value"))
    never = columns.read(table.column("never"), yes_or_no)
    uses = {name: columns.amounts(column, words, gaps=True) for name, column in used.items()}
    schedule = schedule_for(study, columns, settings)
    moves = {(move.object, move.to): move for move in study.moves}
    changed = []
    required = {item.name for item in study.objects if item.required}
    for k, (row, name) in enumerate(zip(table.rows, names, strict=True)):
        if name is None or row in columns.spoilt:
            continue
        if never[k] and name in required:
            columns.fault(row, table.column("never") or 0, f"{quoted(name)} is a must-have too.")
        given_uses = given_in_row(uses, k)
        for pot in study.areas:
            old = moves.get((name, pot.name))
            move = replace(old) if old else Move(name, pot.name)
            if (cost := costs[k]) is not None:
                move.cost = cost
            if values[k] is not None:
                move.value = values[k]
            if never[k] is not None:
                move.allowed = not never[k]
            move.uses = ((move.uses or {}) | given_uses) or None
            if schedule:
                schedule.apply(k, move, old, given_in_row({COST: costs}, k) | given_uses)
            if not old and (move.cost is UNSET or (move.value is None and table.column("value") is not None)):
                _report_missing(columns, row, "cost" if move.cost is UNSET else "value")
                break
            if move != old:
                moves[name, pot.name] = move
                changed.append(move)
    if schedule:
        schedule.give_account()
    study.moves = list(moves.values())
    if any(item.variant_of for item in study.objects):
        study.limits = [*study.limits, *variant_limit(study.limits)]
    return changed

"""The costs, values and resources in a list of projects. They hold for every pot."""

from msgspec import UNSET
from msgspec.structs import replace

from matrixapp.sheets.cells import Lookup
from matrixapp.sheets.merging.outlays import costs_of
from matrixapp.sheets.settings import Settings
from matrixapp.sheets.table.roles import RESOURCE
from matrixapp.sheets.values.columns import Columns
from matrixapp.sheets.values.marks import yes_or_no
from matrixapp.study.errors import quoted
from matrixapp.study.format.sizes import check_spread
from matrixapp.study.schema import Move, Resource, Study
from matrixapp.study.selection.pots import variant_limit
from matrixapp.study.uncertain import words_of


def project_moves(study: Study, names: list[str | None], columns: Columns, settings: Settings) -> list[Move]:
    """Brings the study's moves, resources and limits up to date, and returns the moves that changed."""
    table, resources = columns.table, Lookup((name, None) for name in study.resource_names())
    used = {
        resources.find(table.title(c)) or table.title(c): c
        for c, role in table.roles.items()
        if role == RESOURCE
    }
    study.resources = [*study.resources, *(Resource(name) for name in used if name not in resources.exact)]
    check_spread(len(names), len(study.areas))
    words = words_of(study)
    costs, values = costs_of(columns, words, settings), columns.numbers(table.column("value"))
    never, uses = (
        columns.read(table.column("never"), yes_or_no),
        {name: columns.amounts(c, words, gaps=True) for name, c in used.items()},
    )
    moves, changed = {(move.object, move.to): move for move in study.moves}, []
    required = {item.name for item in study.objects if item.required}
    for k, (row, name) in enumerate(zip(table.rows, names, strict=True)):
        if name is None or row in columns.spoilt:
            continue
        if never[k] and name in required:
            columns.fault(row, table.column("never") or 0, f"{quoted(name)} is a must-have too.")
        for pot in study.areas:
            old = moves.get((name, pot.name))
            move = replace(old) if old else Move(name, pot.name)
            move.cost = move.cost if (cost := costs[k]) is None else cost
            move.value = move.value if values[k] is None else values[k]
            move.uses = (move.uses or {}) | {
                n: x for n, each in uses.items() if (x := each[k]) is not None
            } or None
            move.allowed = move.allowed if never[k] is None else not never[k]
            if not old and (move.cost is UNSET or (move.value is None and table.column("value") is not None)):
                role = "cost" if move.cost is UNSET else "value"
                places = (table.column(each) for each in (role, f"{role}-low", f"{role}-part", "name"))
                column = next((each for each in places if each is not None), 0)
                columns.fault(row, column, f"the {role} is missing. Type 0 if there is none.")
                break
            if move != old:
                moves[name, pot.name] = move
                changed.append(move)
    study.moves = list(moves.values())
    if any(item.variant_of for item in study.objects):
        study.limits = [*study.limits, *variant_limit(study.limits)]
    return changed

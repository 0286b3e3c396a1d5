"""The study that follows once a plan has been carried out."""

from msgspec import UNSET
from msgspec.structs import replace

from matrixapp.study.format.shortening import with_short_names
from matrixapp.study.matrix.placement import area_of
from matrixapp.study.model.blank_costs import BlankCosts
from matrixapp.study.plan.moves import Places
from matrixapp.study.schema import Move, Study


def next_period(study: Study, plan: Places, name: str) -> Study:
    """Each object that moves is placed by area alone, since a plan gives it no figures.

    The price of the move that it made must not become a price of staying, nor its old price of staying
    one of going back, so those two go. Its other moves keep their costs, and all keep their values.
    """
    today = {item.name: area_of(study.matrix, item) for item in study.objects}
    blank_costs = BlankCosts.of(study)
    moves = []
    for move in study.moves:
        old, new = today[move.object], plan[move.object]
        if old != new:
            cost, allowed = blank_costs.typed(move, old)
            spent = move.to in (old, new)
            move = Move(move.object, move.to, UNSET, move.value, None if spent else move.uses)
            blank_costs.set_cell(move, new, None if spent else cost, allowed)
            if move.cost is UNSET and allowed and move.value is None and not move.uses:
                continue  # it says nothing
        moves.append(move)
    objects = [
        item
        if plan[item.name] == today[item.name]
        else replace(item, x=None, y=None, ratings=None, area=plan[item.name])
        for item in study.objects
    ]
    return with_short_names(replace(study, name=name, objects=objects, moves=moves))

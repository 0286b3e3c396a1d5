"""The study as one member sees it."""

from collections.abc import Iterator

from msgspec.structs import replace

from matrixapp.study.matrix.placement import area_of
from matrixapp.study.panel.pooling import Judgements, judged
from matrixapp.study.schema import Move, Study


def is_applied(study: Study, judgements: Judgements) -> bool:
    """Whether the study has these weights and ratings already."""
    weights = {each.name: each.weight for each in study.criteria()}
    ratings = {item.name: item.ratings or {} for item in study.objects}
    return judgements.weights.items() <= weights.items() and all(
        own.items() <= ratings[name].items() for name, own in judgements.ratings.items()
    )


def _moves(study: Study, seen: Study) -> Iterator[Move]:
    """A move to an object's own area prices staying there, so one that changes its meaning loses its price.

    Whoever sees an object at a move's end already would not pay to get it there. Whoever sees it elsewhere
    cannot bring it to the panel's area for the cost of staying. The value of being in an area is kept.
    """
    before, after = (
        {item.name: area_of(each.matrix, item) for item in each.objects} for each in (study, seen)
    )
    priced = {(each.from_, each.to) for each in study.default_costs}
    for move in study.moves:
        was, now = before[move.object], after[move.object]
        if was == now or move.to not in (was, now) or (move.to == was and not move.allowed):
            yield move
        elif move.value is not None:
            is_open = move.to == now or (now, move.to) in priced or (move.to is None and study.withdrawal)
            yield Move(move.object, move.to, value=move.value, allowed=is_open)


def as_seen(study: Study, judgements: Judgements) -> Study:
    """The panel's `study`, with other weights and ratings."""
    seen = judged(study, judgements)
    return replace(seen, moves=list(_moves(study, seen))) if study.moves else seen

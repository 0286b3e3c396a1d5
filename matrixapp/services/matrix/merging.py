"""Handing everything that refers to one area over to the area that it is merged into."""

from django.db.models import Q

from matrixapp import models
from matrixapp.services.matrix.layout import flag_for_review
from matrixapp.services.store import bulk
from matrixapp.services.store.loading import load_words
from matrixapp.study.numbers.exact import Number
from matrixapp.study.uncertain import LIKELY, corner


def merge_area(study: models.Study, old: int, new: int, before: dict[int, int | None]) -> int:
    """Returns how many moves were dropped. `before` is each object's area before the matrix changed,
    and is brought up to date for the merge.

    An object that is in the merged area keeps only its price for staying. Any other keeps its
    cheapest way in.
    """
    study.object_set.filter(area=old).update(area=new)
    inside = set(study.object_set.filter(area=new).values_list("pk", flat=True))
    moves: dict[int, list[models.Move]] = {}
    for move in models.Move.objects.filter(Q(to=old) | Q(to=new)).order_by("pk"):
        moves.setdefault(move.object_id, []).append(move)
    words = load_words(study)

    def dearness(move: models.Move) -> tuple[bool, Number]:
        is_unusable = not move.allowed or move.cost is None
        return is_unusable, corner(move.cost or 0, LIKELY, words)

    kept, dropped = [], []
    for owner, ways in moves.items():
        if owner in inside and before[owner] in (old, new):
            best = next((move for move in ways if move.to_id == before[owner]), None)
        else:
            best = min(ways, key=dearness)
        if best and best.to_id == old:
            kept.append(best)
        dropped += [move for move in ways if move is not best]
    bulk.delete_with_dependants(models.Move, {move.pk for move in dropped})
    bulk.update(models.Move, ["to"], ((new, move.pk) for move in kept))
    flag_for_review(study, [move.object_id for move in [*kept, *dropped]])
    before.update({key: new for key in inside if before[key] == old})
    _redirect(models.LimitFilter, ("limit", "kind", "object"), old, new)
    _redirect(models.RuleArea, ("rule", "side"), old, new)
    _redirect(models.BonusArea, ("bonus", "position"), old, new)
    models.Placement.objects.filter(area=old).update(area=new)
    study.accepted_steps.filter(to=old).update(to=new)
    return len(dropped)


def _redirect(
    model: type[models.LimitFilter | models.RuleArea | models.BonusArea],
    place: tuple[str, ...],
    old: int,
    new: int,
) -> None:
    """Point entries at the new area, except where the same list has it already."""
    present = set(model.objects.filter(area=new).values_list(*place))
    entries = model.objects.filter(area=old)
    bulk.delete(model, [row[0] for row in entries.values_list("pk", *place) if row[1:] in present])
    entries.update(area=new)

"""The objects of the remaining periods, where the reviewed one left them."""

from msgspec.structs import replace

from matrixapp.study.matrix.criteria import Scoring, scorings, total
from matrixapp.study.numbers.exact import Number
from matrixapp.study.review.outcome import Outcome
from matrixapp.study.schema import Criterion, Matrix, Object
from matrixapp.study.wording.results import unused_name

BEYOND = "Change beyond the ratings: "  # with an axis's name, a criterion of weight 1


def _with_gap(item: Object, key: str, scoring: Scoring, name: str, gap: Number) -> Object:
    before = item.ratings or {}
    ratings = before | {name: total([before.get(name, 0), gap])}
    return replace(item, ratings=ratings, **{key: scoring.of(ratings)})


def objects_left(outcome: Outcome) -> tuple[Matrix | None, list[Object]]:
    """An axis is the sum of its ratings, so what was added to the axis itself becomes one more rating."""
    study = outcome.study
    matrix, objects = study.matrix, [ending.item for ending in outcome.endings.values()]
    for key, scoring in scorings(study).items():
        scores = ((item, scoring.of(item.ratings)) for item in objects)
        gaps = {item.name: total([getattr(item, key), -score]) for item, score in scores if score is not None}
        if matrix is None or not any(gaps.values()):
            continue
        axis = getattr(matrix, key)
        name = next((each.name for each in axis.criteria if _is_ours(each)), None)
        if name is None:
            name = unused_name(
                BEYOND + axis.name, [each.name for each in [*matrix.x.criteria, *matrix.y.criteria]]
            )
            matrix = replace(matrix, **{key: replace(axis, criteria=[*axis.criteria, Criterion(name, 1)])})
        widened = Scoring(getattr(matrix, key))
        objects = [
            _with_gap(item, key, widened, name, gaps[item.name]) if item.name in gaps else item
            for item in objects
        ]
    return matrix, objects


def _is_ours(criterion: Criterion) -> bool:
    return criterion == Criterion(criterion.name, 1) and criterion.name.startswith(BEYOND)

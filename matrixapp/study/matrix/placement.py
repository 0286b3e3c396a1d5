"""Where an object is today."""

from bisect import bisect_right

from matrixapp.study.numbers.exact import Number
from matrixapp.study.schema import Area, Axis, Matrix, Object, Study

MANY_LABELS = 32
_numbered: dict[int, dict[str, int]] = {}  # by the identity of a long list of labels; checked at each use


def _label_number(labels: list[str], label: str) -> int:
    if len(labels) <= MANY_LABELS:
        return labels.index(label)
    number = _numbered.get(id(labels), {}).get(label, len(labels))
    if number < len(labels) and labels[number] == label:
        return number
    if len(_numbered) > MANY_LABELS:
        _numbered.clear()
    _numbered[id(labels)] = {each: k for k, each in enumerate(labels)}
    return labels.index(label)


def band_of(axis: Axis, position: Number | str) -> int:
    """The band of a number or a label, from 0 for the lowest. A point on a threshold is in the higher."""
    if isinstance(position, str):
        return _label_number(axis.labels or [], position)
    return bisect_right(axis.thresholds or [], position)


def area_of(matrix: Matrix | None, item: Object) -> str | None:
    """The name of the object's area, or None if it is outside the portfolio."""
    if matrix is None or item.x is None or item.y is None:
        return item.area
    return matrix.cells[-1 - band_of(matrix.y, item.y)][band_of(matrix.x, item.x)]


def holds_ratios(axis: Axis) -> bool:
    """Whether 240% is 2.4 on this axis, as for a relative share. On an axis of percentages it is 240."""
    thresholds = axis.thresholds or []
    if axis.scale == "log" or {"relative", "share"} <= set(axis.name.lower().split()):
        return bool(thresholds) and max(thresholds) < 10
    are_fractions = bool(thresholds) and all(each and -1 < each < 1 for each in thresholds)
    return are_fractions or (thresholds == [1] and "%" not in axis.name)


def best_first(study: Study) -> list[Area]:
    """By rank. Areas of one rank keep their order."""
    return sorted(study.areas, key=lambda area: -area.value)

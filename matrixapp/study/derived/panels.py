"""What a new study keeps of the panel of the one that it is made from."""

from collections.abc import Callable, Container

from msgspec.structs import replace

from matrixapp.study.schema import Matrix, Panel, Panellist, Study


def _unchanged_criteria(old: Study, matrix: Matrix | None) -> set[str]:
    """Those of each axis that still has the same ones. Comparisons weigh a whole axis or none of it."""
    kept: set[str] = set()
    for key, axis in old.axes().items():
        names = {each.name for each in axis.criteria}
        if matrix and names == {each.name for each in getattr(matrix, key).criteria}:
            kept |= names
    return kept


def _with_criteria(member: Panellist, criteria: Container[str]) -> Panellist:
    comparisons = [each for each in member.comparisons if each.more in criteria]
    ratings = {
        name: kept
        for name, own in member.ratings.items()
        if (kept := {criterion: rating for criterion, rating in own.items() if criterion in criteria})
    }
    return replace(member, comparisons=comparisons, ratings=ratings)


def _trimmed(panel: Panel | None, trim: Callable[[Panellist], Panellist]) -> Panel | None:
    """None if no answer is left."""
    if panel is None:
        return None
    members = list(map(trim, panel.members))
    has_answers = any(member.comparisons or member.ratings for member in members)
    return replace(panel, members=members) if has_answers else None


def panel_on(old: Study, matrix: Matrix | None) -> Panel | None:
    """For the same objects on another matrix: the answers about the axes that keep their criteria."""
    criteria = _unchanged_criteria(old, matrix)
    return _trimmed(old.panel, lambda member: _with_criteria(member, criteria))


def panel_later(old: Study, matrix: Matrix | None) -> Panel | None:
    """For a later day. What matters still holds, but applying the old ratings would undo what was done."""
    return _trimmed(panel_on(old, matrix), lambda member: replace(member, ratings={}, note=""))

"""New studies that put efficiency scores to use. The study given is not changed."""

from collections.abc import Mapping
from fractions import Fraction
from statistics import median_high
from typing import Any

from msgspec.structs import replace

from matrixapp.study.derived.panels import panel_on
from matrixapp.study.errors import StudyError
from matrixapp.study.matrix.placement import area_of
from matrixapp.study.matrix.presets import custom_grid
from matrixapp.study.model.blank_costs import BlankCosts
from matrixapp.study.numbers.exact import Number, unscaled
from matrixapp.study.schema import Adds, Axis, Move, Object, Study
from matrixapp.study.selection.months import is_working
from matrixapp.study.selection.pots import POT, blank_selection

Scores = Mapping[str, Number]


def _thresholds(scores: Scores, bands: int) -> list[Number]:
    """They part the objects evenly if the scores allow it, and else the scale."""
    ranked = sorted(scores.values())
    equal = [round(Fraction(ranked[k * len(ranked) // bands]) * 100) for k in range(1, bands)]
    usable = len(set(equal)) == len(equal) and all(Fraction(ranked[0]) * 100 < each for each in equal)
    per_cents = equal if usable else [100 * k // bands for k in range(1, bands)]
    return [unscaled(each, 2) for each in per_cents]


def _with_figure(study: Study, scores: Scores, column: str) -> dict[str, tuple[Object, Number]]:
    found = {
        o.name: (o, o.figures[column])
        for o in study.objects
        if o.name in scores and column in (o.figures or {}) and o.figures
    }
    if not found:
        raise StudyError(f"No {study.noun.one} has both a score and a figure in that column.")
    return found


def _kept(study: Study) -> dict[str, Any]:
    """The settings that a new kind of study takes over."""
    return {name: getattr(study, name) for name in ("currency", "number_style", "indicators")}


def _without_working(study: Study) -> Study:
    """Monthly means explain a share's value, and would only crowd a study of another kind."""
    working = {each.name for each in study.indicators if study.shares and is_working(each.name, each.role)}
    if not working:
        return study

    def trimmed(item: Object) -> Object:
        figures = {name: figure for name, figure in (item.figures or {}).items() if name not in working}
        return replace(item, figures=figures)

    indicators = [each for each in study.indicators if each.name not in working]
    return replace(study, objects=list(map(trimmed, study.objects)), indicators=indicators)


def _on_the_other_axis(adds: Adds, key: str, gone: set[str]) -> Adds:
    ratings = {name: amount for name, amount in adds.ratings.items() if name not in gone}
    return replace(adds, ratings=ratings, **{key: 0})


def on_axis(study: Study, scores: Scores, title: str, key: str) -> Study:
    """The matrix with the scores as one axis. An object that then lacks a coordinate keeps its area."""
    assert study.matrix is not None
    old, other = study.axes()[key], "y" if key == "x" else "x"
    labels = None if old.thresholds is None else old.labels
    matrix = replace(
        study.matrix, **{key: Axis(title, _thresholds(scores, old.bands), labels, reversed=old.reversed)}
    )
    objects = []
    gone = {criterion.name for criterion in old.criteria}
    for item in study.objects:
        ratings = {name: rating for name, rating in (item.ratings or {}).items() if name not in gone} or None
        item = replace(item, drift=item.drift and _on_the_other_axis(item.drift, key, gone))
        if item.name in scores and getattr(item, other) is not None:
            objects.append(replace(item, ratings=ratings, area=None, **{key: scores[item.name]}))
        else:
            objects.append(replace(item, ratings=ratings, x=None, y=None, area=area_of(study.matrix, item)))
    areas = {
        o.name: (area_of(study.matrix, o), area_of(matrix, new))
        for o, new in zip(study.objects, objects, strict=True)
    }
    blank_costs, moves = BlankCosts.of(study), [replace(move) for move in study.moves]
    for move in moves:  # a blank cost must stay blank, whatever it inherits in the new area
        before, after = areas[move.object]
        blank_costs.set_cell(move, after, *blank_costs.typed(move, before))
    actions = [replace(each, adds=_on_the_other_axis(each.adds, key, gone)) for each in study.actions]
    panel = panel_on(study, matrix)
    return replace(study, matrix=matrix, objects=objects, moves=moves, actions=actions, panel=panel)


def against_column(study: Study, scores: Scores, title: str, column: str) -> Study:
    """A new matrix of the scores against a column, each split at its median."""
    study = _without_working(study)
    made, placed = custom_grid(2, 2).study(study.name), _with_figure(study, scores, column)
    assert made.matrix is not None
    made.matrix.x = Axis(title, _thresholds(scores, 2))
    made.matrix.y = Axis(column, [median_high(figure for _, figure in placed.values())])
    if any(each.name == column and each.role == "input" for each in study.indicators):
        made.matrix.cells, made.matrix.y.reversed = (
            made.matrix.cells[::-1],
            True,
        )  # less of an input is better
    made.objects = [
        Object(name, scores[name], y, group=item.group, figures=item.figures, short_name=item.short_name)
        for name, (item, y) in placed.items()
    ]
    return replace(made, noun=study.noun, **_kept(study))


def as_values(study: Study, scores: Scores, cost: str) -> Study:
    """A selection whose values are the scores. Unless it is one already, the column `cost` prices it."""
    if study.kind == "selection":
        moves = [replace(m, value=scores.get(m.object, 0)) if m.to is not None else m for m in study.moves]
        return replace(_without_working(study), moves=moves, shares=None)
    made, priced = blank_selection(study.name, study.noun), _with_figure(study, scores, cost)
    made.objects = [
        Object(name, group=item.group, figures=item.figures, short_name=item.short_name)
        for name, (item, _) in priced.items()
    ]
    made.moves = [Move(name, POT, figure, scores[name]) for name, (_, figure) in priced.items()]
    return replace(made, **_kept(study))

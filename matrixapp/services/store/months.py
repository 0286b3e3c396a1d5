"""Reading the shares' monthly means, which are stored as columns of figures."""

from collections.abc import Collection

from matrixapp import models
from matrixapp.study.numbers.exact import Number
from matrixapp.study.selection.months import is_working, month_of


def month_columns(study: models.Study) -> list[models.Indicator]:
    return [each for each in study.indicators.all() if month_of(each.name)] if study.share_objective else []


def other_columns(study: models.Study) -> list[models.Indicator]:
    """The columns to edit and choose from, among which the months would be clutter."""
    columns = study.indicators.all()
    return [each for each in columns if not (study.share_objective and is_working(each.name, each.role))]


def figures_of(objects: Collection[models.Object], *columns: str) -> dict[int, dict[str, Number]]:
    """By primary key: the figures in those columns, or else all."""
    found: dict[int, dict[str, Number]] = {item.pk: {} for item in objects}
    stored = models.Figure.objects.filter(object__in=found)
    stored = stored.filter(indicator__name__in=columns) if columns else stored
    for key, name, value in stored.values_list("object", "indicator__name", "value"):
        found[key][name] = value
    return found

"""The main chart of a study: its matrix, or value against cost if it has no areas to show."""

from msgspec import to_builtins

from matrixapp.charts.diagram import Diagram
from matrixapp.charts.matrix import matrix_diagram
from matrixapp.charts.periods import period_diagram
from matrixapp.charts.scatter import value_against_cost
from matrixapp.charts.style import Chart
from matrixapp.study.matrix.softness import is_soft
from matrixapp.study.model.options import Options
from matrixapp.study.plan.moves import Places
from matrixapp.study.plan.played import PlayedPlan
from matrixapp.study.schema import Study

TILED = 25  # the most areas that are drawn as tiles when there is no matrix
MOST_TILES = 2500  # with more, a tile would be a few pixels
SOFT_TILES = 10  # what a cell beside a soft threshold takes to draw, in tiles


def has_areas_to_show(study: Study) -> bool:
    if matrix := study.matrix:
        cells = matrix.x.bands * matrix.y.bands
        return max(cells * (SOFT_TILES if is_soft(matrix) else 1), len(study.areas)) <= MOST_TILES
    occupied = any(item.area is not None for item in study.objects)
    return study.kind == "matrix" and occupied and len(study.areas) <= TILED


def portfolio_diagram(options: Options, plan: Places | PlayedPlan | None = None) -> Diagram:
    study = options.study
    if not has_areas_to_show(study):
        return value_against_cost(options, plan)
    if isinstance(plan, PlayedPlan) and study.periods:
        return period_diagram(plan, len(study.periods) - 1)
    if isinstance(plan, PlayedPlan):
        return matrix_diagram(study, plan.places, plan.changed)
    return matrix_diagram(study, plan)


def portfolio_chart(options: Options, plan: Places | PlayedPlan | None = None) -> Chart:
    """For a page."""
    chart: Chart = to_builtins(portfolio_diagram(options, plan))
    return chart

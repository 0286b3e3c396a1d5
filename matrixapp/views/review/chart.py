"""Planned against actual on the matrix. The plan stands in for today, so arrows lead to what happened."""

from msgspec import to_builtins
from msgspec.structs import replace

from matrixapp.charts.matrix import matrix_diagram
from matrixapp.charts.portfolio import has_areas_to_show
from matrixapp.charts.style import Chart
from matrixapp.study.review.comparison import Comparison
from matrixapp.study.schema import Object


def _has_point(item: Object) -> bool:
    return not isinstance(item.x, str | None) and not isinstance(item.y, str | None)


def review_chart(comparison: Comparison) -> Chart | None:
    if not has_areas_to_show(comparison.study):
        return None
    planned = replace(comparison.study, objects=[row.planned.item for row in comparison.places])
    differing = (row.actual.item for row in comparison.places if row.differs)
    changed = {item.name: item for item in differing if _has_point(item)}
    diagram = matrix_diagram(planned, comparison.actual.places, changed)
    for mark in [*diagram.marks, *diagram.crowd]:
        mark.note = mark.note.replace("\nBorderline today:", "\nBorderline as planned:")
    for caption in diagram.captions:
        caption.counts = {view: words.replace(" today", " planned") for view, words in caption.counts.items()}
    chart: Chart = to_builtins(diagram)
    return chart

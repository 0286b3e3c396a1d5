"""The matrix at the end of one period of a roadmap, with each object's trail since today."""

from functools import lru_cache

from matrixapp.charts.diagram import Diagram, Mark
from matrixapp.charts.frame import frame
from matrixapp.charts.journeys import Journeys
from matrixapp.charts.matrix import DETAILED, figure_lines, with_marks
from matrixapp.study.plan.played import PlayedPlan
from matrixapp.study.schema import Object
from matrixapp.study.wording.direction import isolated
from matrixapp.study.wording.results import place


@lru_cache(maxsize=1)  # a page or a report asks for one period after another
def _journeys(plan: PlayedPlan) -> Journeys:
    assert plan.roadmap is not None
    return Journeys(plan.study, plan.roadmap)


def _story(journeys: Journeys, k: int, until: int) -> list[str]:
    """Today's area, each change of it, and where the object is heading."""
    periods, kind = journeys.roadmap.periods, journeys.study.kind
    stepped = {task.end for task in journeys.tasks.get(k, ())}
    lines = [f"Today: {isolated(place(journeys.areas(-1)[k], kind))}"]
    for t in range(until + 1):
        if (area := journeys.areas(t)[k]) != journeys.areas(t - 1)[k]:
            cause = "" if t in stepped else ", by drift"
            lines.append(f"{isolated(periods[t])}: {isolated(place(area, kind))}{cause}")
    if task := journeys.under_way(k, until):
        lines.append(f"On its way to {isolated(place(task.to, kind))}, due in {isolated(periods[task.end])}")
    return lines


def _mark(journeys: Journeys, k: int, t: int, after: Object | None) -> Mark:
    study = journeys.study
    item, task = study.objects[k], journeys.under_way(k, t)
    return Mark(
        item.name,
        journeys.point(k, -1),
        journeys.point(k, t),
        float(journeys.sizes[k]),
        "\n".join(_story(journeys, k, t) + figure_lines(study, item, after)),
        short_name=item.short_name or "",
        number=k + 1,
        trail=journeys.trail(k, t),
        heading=journeys.point(k, task.end) if task else None,
    )


def period_diagram(plan: PlayedPlan, t: int) -> Diagram:
    """At the end of period number `t` of a plan that has a roadmap. The view "both" draws the trails.

    All of a plan's periods have the same scales, so the view "today" is the same for each.
    """
    journeys, study = _journeys(plan), plan.study
    after = journeys.roadmap.objects(t) if len(study.objects) <= DETAILED else {}
    marks = [_mark(journeys, k, t, after.get(item.name)) for k, item in enumerate(study.objects)]
    today, then = journeys.areas(-1), journeys.areas(t)
    diagram = frame(journeys.geometry, today, then, journeys.roadmap.periods[t] if t >= 0 else None)
    return with_marks(diagram, journeys.geometry, marks, journeys.tasks, list(zip(today, then, strict=True)))

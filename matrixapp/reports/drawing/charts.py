"""The report's charts. Today against the plan is the page's own chart, with a legend."""

from dataclasses import replace
from functools import partial

from matrixapp.charts.diagram import Diagram
from matrixapp.charts.frontier import MARKS
from matrixapp.charts.portfolio import portfolio_diagram
from matrixapp.charts.scales import round_scale
from matrixapp.charts.style import ACCENT, MUTED
from matrixapp.questions.frontier import Curve
from matrixapp.reports.content import Report
from matrixapp.reports.drawing.diagram import Drawing, draw_report, shrunk_to_fit
from matrixapp.reports.drawing.key import Legend, footer
from matrixapp.reports.drawing.labels import Room, Wish, place_labels
from matrixapp.reports.drawing.markers import HOLLOW, SOLID
from matrixapp.reports.drawing.plot import Plot, framed, rule
from matrixapp.reports.drawing.scene import Dot, Line, Scene, Text
from matrixapp.reports.drawing.typesetting import clipped
from matrixapp.study.numbers.exact import shown
from matrixapp.study.plan.played import PlayedPlan
from matrixapp.study.wording.direction import isolated

MARKERS = 600  # with more, the matrix shows counts and flows alone, and a scatter a sample
STEPS = 60  # with more, the frontier's steps have no markers


def _trail_legend(diagram: Diagram, last: str) -> Legend:
    legend: Legend = [(HOLLOW, "Today"), (SOLID, f"At the end of {isolated(clipped(last, 40))}")]
    are_drift = {leg.is_drift for mark in diagram.marks for leg in mark.trail}
    legend += [(None, "An arrow is a step.")] if False in are_drift else []
    return legend + ([(None, "Dashes are drift.")] if True in are_drift else [])


def _matrix_legend(diagram: Diagram, plan: PlayedPlan | None) -> Legend:
    legend: Legend = []
    if diagram.marks or diagram.crowd:
        if plan and plan.roadmap:
            legend += _trail_legend(diagram, plan.roadmap.periods[-1])
        elif plan:
            by_actions = plan.changed and not plan.has_moves
            aside = ", where the actions lead" if by_actions else ". A move picks an area, not a point in it."
            legend += [(HOLLOW, "Today"), (SOLID, f"Planned{aside}")]
        if diagram.borderline:
            legend.append((replace(HOLLOW, diamond=True), "Borderline"))
        if diagram.sized:
            legend.append((None, "A bubble's area shows its size."))
    if diagram.flows:
        legend.append((None, "Arrows count the largest flows."))
    if diagram.off_scale:
        legend.append((None, diagram.off_scale))
    return legend


def _scatter_legend(diagram: Diagram, every: int, *, planned: bool) -> Legend:
    legend: Legend = [(SOLID, "Chosen"), (HOLLOW, "Not chosen")] if planned else []
    if diagram.marks and diagram.crowd:
        legend.append((replace(HOLLOW, radius=3.5), "Another option of one of these"))
    if every > 1:
        legend.append((None, f"One in {shown(every)} is drawn."))
    return legend


def portfolio_scene(report: Report, width: float, height: float, *, planned: bool = True) -> Scene:
    """Today against the plan, or today alone."""
    diagram = portfolio_diagram(report.options, report.played if planned else None)
    every = (len(diagram.crowd) - 1) // MARKERS + 1
    if diagram.kind == "matrix":
        diagram.crowd = diagram.crowd if every <= 1 else []
        legend = _matrix_legend(diagram, report.played if planned else None)
    else:
        diagram.crowd = diagram.crowd[:: max(every, 1)]
        legend = _scatter_legend(diagram, every, planned=planned)
    scene = draw_report(diagram, "both" if planned else "today", width, height, legend)
    return replace(scene, title=report.chart_title if planned else "Today")


def _staircase(plot: Plot, steps: list[tuple[float, float]]) -> Line:
    """Each step runs level to the next, and the last one to the plot's edge."""
    pixels = [plot.at(*step) for step in steps]
    ends = [x for x, _ in pixels[1:]] + [plot.frame.right]
    corners = []
    for (x, y), end in zip(pixels, ends, strict=True):
        corners += [(x, y), (end, y)]
    x0, y0 = corners[0]
    return Line(x0, y0, [(x - x0, y - y0) for x, y in corners[1:]], ACCENT, 2)


def _frontier(curve: Curve, score: str, width: float, height: float) -> Drawing:
    steps = [(float(point.used), float(point.plan.value)) for point in curve.frontier.points]
    marks = [(label, float(x), float(y)) for label, x, y in curve.marks]
    limits = [] if curve.most is None else [float(curve.most)]
    xs, ys = zip(*steps, *(mark[1:] for mark in marks), strict=True)
    # The legend names the marked plans too, in case one has no room for a label.
    legend: Legend = [(Dot(0, 0, 5, *MARKS[label][1:]), label) for label, _, _ in marks]
    foot = footer([*legend, (None, f"{curve.frontier.verdict}.")], width)
    scene = Scene(width, height - foot.height, curve.title)
    plot = framed(scene, round_scale(curve.name, [*xs, *limits]), round_scale(score, ys))
    rule(plot)

    frame, bounds = plot.frame, [plot.at(most, 0)[0] for most in limits]
    lines = [Line(bound, frame.y, [(0, frame.height)], MUTED, dashed=True) for bound in bounds]
    lines.append(_staircase(plot, steps))
    dots = [Dot(*plot.at(*step), 3.5, ACCENT, ACCENT) for step in steps] if len(steps) <= STEPS else []
    plans = [Dot(*plot.at(x, y), 7, *MARKS[label][1:], name=label) for label, x, y in marks]
    wishes = [Wish([Text(0, 0, dot.name, bold=True)], dot) for dot in plans]
    for bound in bounds:
        on_bound = Dot(bound, frame.bottom - 14, 1, MUTED, MUTED)
        wishes.append(Wish([Text(0, 0, "The limit now", colour=MUTED)], on_bound))
    scene.add(*lines, *dots, *plans)
    for label in filter(None, place_labels(wishes, Room(frame, markers=dots + plans, lines=lines))):
        scene.add(*label.lines, *label.texts)
    scene.paste(foot, 0, scene.height)
    scene.height = height
    return Drawing(scene, frame, 0)


def frontier_scene(curve: Curve, width: float, height: float, score: str = "Best score") -> Scene:
    """`score` is the title of the upright axis."""
    return shrunk_to_fit(partial(_frontier, curve, score), width, height).scene

"""The whole report as one picture."""

from matrixapp.charts.style import ACCENT, GRID, MUTED
from matrixapp.reports.content import Report
from matrixapp.reports.drawing.charts import portfolio_scene
from matrixapp.reports.drawing.scene import Box, Line, Scene, Text, shortened, width_of, wrapped
from matrixapp.study.numbers.exact import shown
from matrixapp.study.wording.results import allowance, place, signed

WIDTH, EDGE, CHART = 1280, 32, (790, 540)
LEFT = EDGE + CHART[0] + 32  # of the column beside the chart
RIGHT = WIDTH - EDGE
MOVES, GAUGES, NOTES = 8, 6, 14  # lines


def _more(scene: Scene, y: float, count: int) -> float:
    scene.add(Text(LEFT, y, f"and {shown(count)} more" * (count > 0), colour=MUTED))
    return y + (34 if count > 0 else 14)


def _moves(scene: Scene, report: Report, y: float) -> float:
    listed = report.planned_moves[:MOVES]
    costs = max([width_of(shown(change.cost), 13) for change in listed] + [34]) + 14
    gains = max([width_of(signed(change.gain), 13) for change in listed] + [34]) + 8
    scene.add(Text(LEFT, y, report.moves.title if listed else report.moves.empty, 15, bold=True))
    scene.add(
        *(
            Text(x, y, words * bool(listed), 12, MUTED, align=1)
            for x, words in ((RIGHT - costs, report.moves.header[-2]), (RIGHT, "Cost"))
        )
    )
    room = RIGHT - LEFT - costs - gains
    for change in listed:
        y += 24
        target = f"→ {place(change.to)}" * (len(report.study.areas) > 1 or report.study.kind == "matrix")
        words = shortened(
            change.object, max(room * 0.5, room - width_of(target, 13) - 8), 13, bold=True, tail=7
        )
        name = Text(LEFT, y, words, 13, bold=True)
        way, used = f"{place(change.origin)} {target}", name.box.width + 6
        way = way if report.study.kind == "matrix" and width_of(way, 13) <= room - used else target
        scene.add(
            Line(LEFT, y - 12, [(RIGHT - LEFT, 0)], GRID),
            name,
            Text(LEFT + used, y, shortened(way, room - used, 13), 13, MUTED),
            Text(RIGHT - costs, y, signed(change.gain), 13, align=1),
            Text(RIGHT, y, shown(change.cost), 13, align=1),
        )
    return _more(scene, y + 22, len(report.planned_moves) - MOVES)


def _limits(scene: Scene, report: Report, y: float) -> float:
    used = [(gauge, gauge.use) for gauge in report.gauges if gauge.use]
    scene.add(Text(LEFT, y, "The use of limits" if used else report.limits.empty, 15, bold=True))
    for gauge, use in used[:GAUGES]:
        y += 31
        words = f"{shown(use.used or 0)}, {allowance(use)}".replace(", at most", " of")
        amount = Text(RIGHT, y - 5, words + f" · {gauge.state}" * bool(gauge.state), 13, align=1)
        scene.add(
            Text(LEFT, y - 5, shortened(gauge.limit.name, amount.box.x - LEFT - 8, 13), 13),
            amount,
            Box(LEFT, y + 5, RIGHT - LEFT, 5, GRID),
            Box(LEFT, y + 5, (RIGHT - LEFT) * gauge.percent / 100, 5, ACCENT),
        )
    return _more(scene, y + 26, len(used) - GAUGES)


def summary_scene(report: Report) -> Scene:
    scene, room = Scene(WIDTH, 0, report.headline), RIGHT - EDGE
    scene.add(
        Text(EDGE, 34, shortened(f"{report.study.name} · {report.subtitle}", room, 14), 14, MUTED),
        Text(EDGE, 64, shortened(report.headline, room, 24, bold=True), 24, bold=True),
        Text(EDGE, 92, shortened(" ".join([f"{report.verdict}.", *report.remarks]), room, 14), 14, MUTED),
    )
    scene.paste(portfolio_scene(report, *CHART), EDGE, 116)
    y = max(_limits(scene, report, _moves(scene, report, 128)), 116 + CHART[1] + 20)
    scene.add(Text(EDGE, y, "Assumptions", 15, bold=True))
    lines = [
        line
        for each in [*(report.risk.notes if report.risk else ()), *report.assumptions]
        for line in wrapped(each, room, 12.5)
    ]
    for line in lines if len(lines) <= NOTES else [*lines[: NOTES - 1], "The printed report has the rest."]:
        y += 18
        scene.add(Text(EDGE, y + 4, line, 12.5, MUTED))
    scene.height = y + EDGE
    return scene

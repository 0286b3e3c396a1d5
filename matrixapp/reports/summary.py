"""The whole report as one picture."""

from matrixapp.charts.style import ACCENT, GRID, MUTED
from matrixapp.reports.content import Report
from matrixapp.reports.drawing.charts import portfolio_scene
from matrixapp.reports.drawing.scene import Box, Line, Scene, Text, shortened, width_of, wrapped
from matrixapp.study.numbers.exact import shown
from matrixapp.study.plan.moves import PlannedMove
from matrixapp.study.schema import Study
from matrixapp.study.wording.results import allowance, place, signed

WIDTH = 1280
EDGE = 32
CHART = (790, 540)
LEFT = EDGE + CHART[0] + 32  # of the column beside the chart
RIGHT = WIDTH - EDGE
MOVES, GAUGES, NOTES = 8, 6, 14  # lines


def _more(scene: Scene, y: float, count: int) -> float:
    """Like `_moves` and `_limits`, it draws from `y` down, and returns where the next part begins."""
    if count <= 0:
        return y + 14
    scene.add(Text(LEFT, y, f"and {shown(count)} more", colour=MUTED))
    return y + 34


def _name_and_way(study: Study, move: PlannedMove, y: float, room: float) -> tuple[Text, Text]:
    """Where it comes from is left out if there is no room for it."""
    is_matrix = study.kind == "matrix"
    target = f"→ {place(move.to)}" if is_matrix or len(study.areas) > 1 else ""
    name_room = max(room * 0.5, room - width_of(target, 13) - 8)
    name = Text(LEFT, y, shortened(move.object, name_room, 13, bold=True, tail=7), 13, bold=True)
    used = name.box.width + 6
    way = f"{place(move.origin)} {target}"
    if not is_matrix or width_of(way, 13) > room - used:
        way = target
    return name, Text(LEFT + used, y, shortened(way, room - used, 13), 13, MUTED)


def _moves(scene: Scene, report: Report, y: float) -> float:
    listed = report.planned_moves[:MOVES]
    costs = max([width_of(shown(move.cost), 13) for move in listed] + [34]) + 14
    gains = max([width_of(signed(move.gain), 13) for move in listed] + [34]) + 8
    table = report.moves
    scene.add(Text(LEFT, y, table.title if listed else table.empty, 15, bold=True))
    if listed:
        scene.add(
            Text(RIGHT - costs, y, table.header[-2], 12, MUTED, align=1),
            Text(RIGHT, y, "Cost", 12, MUTED, align=1),
        )
    room = RIGHT - LEFT - costs - gains
    for move in listed:
        y += 24
        scene.add(
            Line(LEFT, y - 12, [(RIGHT - LEFT, 0)], GRID),
            *_name_and_way(report.study, move, y, room),
            Text(RIGHT - costs, y, signed(move.gain), 13, align=1),
            Text(RIGHT, y, shown(move.cost), 13, align=1),
        )
    return _more(scene, y + 22, len(report.planned_moves) - MOVES)


def _limits(scene: Scene, report: Report, y: float) -> float:
    used = [(gauge, gauge.use) for gauge in report.gauges if gauge.use]
    scene.add(Text(LEFT, y, "The use of limits" if used else report.limits.empty, 15, bold=True))
    for gauge, use in used[:GAUGES]:
        y += 31
        words = f"{shown(use.used or 0)}, {allowance(use)}".replace(", at most", " of")
        if gauge.state:
            words += f" · {gauge.state}"
        amount = Text(RIGHT, y - 5, words, 13, align=1)
        scene.add(
            Text(LEFT, y - 5, shortened(gauge.limit.name, amount.box.x - LEFT - 8, 13), 13),
            amount,
            Box(LEFT, y + 5, RIGHT - LEFT, 5, GRID),
            Box(LEFT, y + 5, (RIGHT - LEFT) * gauge.percent / 100, 5, ACCENT),
        )
    return _more(scene, y + 26, len(used) - GAUGES)


def summary_scene(report: Report) -> Scene:
    scene = Scene(WIDTH, 0, report.headline)
    room = RIGHT - EDGE
    scene.add(
        Text(EDGE, 34, shortened(f"{report.study.name} · {report.subtitle}", room, 14), 14, MUTED),
        Text(EDGE, 64, shortened(report.headline, room, 24, bold=True), 24, bold=True),
        Text(EDGE, 92, shortened(" ".join([f"{report.verdict}.", *report.standing]), room, 14), 14, MUTED),
    )
    scene.paste(portfolio_scene(report, *CHART), EDGE, 116)
    y = _moves(scene, report, 128)
    y = _limits(scene, report, y)
    y = max(y, 116 + CHART[1] + 20)
    scene.add(Text(EDGE, y, "Assumptions", 15, bold=True))
    risk_notes = report.risk.notes if report.risk else []
    lines = [line for note in [*risk_notes, *report.assumptions] for line in wrapped(note, room, 12.5)]
    if len(lines) > NOTES:
        lines[NOTES - 1 :] = ["The printed report has the rest."]
    for line in lines:
        y += 18
        scene.add(Text(EDGE, y + 4, line, 12.5, MUTED))
    scene.height = y + EDGE
    return scene

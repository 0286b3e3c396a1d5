"""The whole story as one picture: the decision, the plan's chart, the other findings and their grounds."""

from dataclasses import replace

from matrixapp.charts.style import ACCENT, GRID, INK, MUTED
from matrixapp.reports.content import Report
from matrixapp.reports.drawing.charts import portfolio_scene
from matrixapp.reports.drawing.scene import Box, Line, Scene, Text, wrapped
from matrixapp.reports.drawing.typesetting import INSET, LINE, PALE, Typesetter
from matrixapp.reports.story import holding_back, steps
from matrixapp.reports.story.parts import KeyNumber, Story, Table
from matrixapp.reports.story.periods import roadmap, yearly
from matrixapp.reports.story.periods import steps as steps_over_time
from matrixapp.reports.story.telling import tell

WIDTH = 1280
EDGE = 32
ROOM = WIDTH - 2 * EDGE
CHART = (1216, 520)
GAP = 20
ROWS, FINDINGS = 8, 16  # of a table; and of that of the chapters' titles, which is never cut
REMARK_LINES, SMALL_LINES = 4, 14


def _lines(scene: Scene, text: Text, room: float, most: int | None = None) -> float:
    """From the text's y down. Returns its height."""
    lines = wrapped(text.text, room, text.size, bold=text.bold)
    if most and len(lines) > most:
        lines[most - 1 :] = [f"{lines[most - 1]}…"]
    pitch = LINE * text.size
    scene.add(*(replace(text, y=text.y + (k + 0.5) * pitch, text=line) for k, line in enumerate(lines)))
    return len(lines) * pitch


def _cards(scene: Scene, numbers: list[KeyNumber], top: float) -> float:
    """Like `_table`, it draws from `top` down, and returns where it ends."""
    step = (ROOM + 12) / len(numbers)
    words, bottom = Scene(0, 0, ""), top
    for k, each in enumerate(numbers):
        x, y = EDGE + k * step + 12, top + 10
        y += _lines(words, Text(x, y, each.label, 13, MUTED), step - 36)
        y += _lines(words, Text(x, y, each.number, 26, INK if k else ACCENT, bold=True), step - 36)
        bottom = max(bottom, y + _lines(words, Text(x, y, each.detail, 13, MUTED), step - 36) + 10)
    scene.add(*(Box(EDGE + k * step, top, step - 12, bottom - top, PALE) for k in range(len(numbers))))
    scene.paste(words, 0, 0)
    return bottom


def _table(scene: Scene, table: Table, left: float, top: float, width: float, rows: int) -> float:
    grid = Typesetter().grid(table, rows, width, 13)
    for k, row in enumerate(grid.rows):
        x, height = left, 0.0
        for c, (words, room) in enumerate(zip(row, grid.widths, strict=True)):
            is_number = grid.kinds[c] == "n"
            colour = ACCENT if grid.is_heading(k, c) else INK
            start = x + room - INSET if is_number else x + INSET + grid.indent(c)
            cell = Text(start, top + 6, words, grid.size, colour, grid.is_bold(k, c), align=int(is_number))
            height = max(height, _lines(scene, cell, room - 2 * INSET - grid.indent(c)))
            x += room
        top += height + 12
        scene.add(Line(left, top, [(width, 0)], GRID))
    return top


def _column(scene: Scene, tables: list[Table], left: float, top: float, rows: int = ROWS) -> float:
    for table in tables:
        if table.rows:
            top = _table(scene, table, left, top, (ROOM - GAP) / 2, rows) + GAP
    return top


def _small_print(scene: Scene, story: Story, top: float) -> float:
    said = [f"{topic}: {words}" for topic, words in story.assumptions.tables[0].rows]
    lines = [line for each in said for line in wrapped(each, ROOM, 12)]
    if len(lines) > SMALL_LINES:
        lines[SMALL_LINES - 1 :] = ["The printed report has the rest."]
    top += _lines(scene, Text(EDGE, top, story.assumptions.title, 13, bold=True), ROOM) + 4
    scene.add(*(Text(EDGE, top + 17 * (k + 0.5), line, 12, MUTED) for k, line in enumerate(lines)))
    return top + 17 * len(lines)


def _over_time(scene: Scene, report: Report, top: float) -> float:
    timeline = roadmap.figures(report, slides=1) if report.played.steps else []
    for figure in filter(None, [*timeline, yearly.figure(report)]):
        scene.paste(figure.draw(ROOM, figure.height_on_paper), EDGE, top)
        top += figure.height_on_paper + GAP
    return top


def summary_scene(report: Report) -> Scene:
    story = tell(report)
    decision, scene = story.chapters[0], Scene(WIDTH, 0, story.headline)
    y: float = EDGE - 8
    y += _lines(scene, Text(EDGE, y, f"{story.name} · {report.subtitle}", 14, MUTED), ROOM) + 4
    y += _lines(scene, Text(EDGE, y, story.headline, 26, bold=True), ROOM) + 4
    for remark in [*decision.notes, *decision.remarks]:
        y += _lines(scene, Text(EDGE, y, remark, 14, MUTED), ROOM, REMARK_LINES)
    y = _cards(scene, decision.numbers, y + 12) + GAP
    scene.paste(portfolio_scene(report, *CHART), EDGE, y)
    y += CHART[1] + GAP / 2
    y = _over_time(scene, report, y) if report.roadmap else y
    left = _column(scene, decision.tables, EDGE, y, FINDINGS)
    listed = (steps_over_time if report.roadmap else steps).table(report)
    right = _column(scene, [listed, holding_back.limits(report)], (WIDTH + GAP) / 2, y)
    scene.height = _small_print(scene, story, max(left, right)) + EDGE
    return scene

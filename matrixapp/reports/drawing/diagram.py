"""A diagram at a given size, with its key: the one drawing behind pages, pictures and slides."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from itertools import count

from matrixapp.charts.diagram import Diagram, Flow, View
from matrixapp.charts.style import INK, WHITE
from matrixapp.reports.drawing.areas import draw_areas
from matrixapp.reports.drawing.arrows import straight
from matrixapp.reports.drawing.key import GUTTER, Entry, Legend, footer, key_below, key_beside
from matrixapp.reports.drawing.labels import Room
from matrixapp.reports.drawing.markers import HOLLOW, Markers, ends_of
from matrixapp.reports.drawing.plot import CrampedError, Plot, framed, rule
from matrixapp.reports.drawing.scene import Box, Dot, Line, Scene, Text

SHIFTED = "Markers that would overlap are set slightly apart."
UNEVEN = {  # by whether the scale across is, and the scale up
    (True, False): "The horizontal scale differs from band to band.",
    (False, True): "The vertical scale differs from band to band.",
    (True, True): "Both scales differ from band to band.",
}
WIDE = 1.45  # a scene that is so many times as wide as high has its key beside the plot
KEYED = 0.52  # of a scene that its key may take
KEPT = 0.8  # of its height that a page's plot keeps, however long the key
PHONE = 500  # pixels across; there it keeps all of it
TRIES = 5  # at fitting names, as the key grows and the plot shrinks
SPARE = 14  # pixels more for the key at each try
TIGHT = 11_000  # square pixels for each name; with less, the type is smaller


@dataclass
class Drawing:
    scene: Scene
    frame: Box  # the plot
    behind: int  # how many of the shapes are behind the crowd
    key_top: float | None = None  # of a key that is under all else


@dataclass
class _Attempt:
    drawing: Drawing
    entries: list[Entry]
    notes: Legend
    has_names: bool


def _flow(plot: Plot, flow: Flow) -> Line:
    start, end = (Dot(*plot.at(*point), 22, WHITE, WHITE) for point in (flow.start, flow.end))
    return straight(start, end, INK, flow.weight)


def _count(room: Room, line: Line, words: str) -> list[Text]:
    """On a flow's arrow, as near to its middle as there is room."""
    [(dx, dy)] = line.steps
    for share in (0.5, 0.35, 0.65, 0.2, 0.8):
        text = Text(line.x + dx * share, line.y + dy * share, words, bold=True, align=0.5, backing=WHITE)
        if not any(map(text.box.overlaps, room.boxes)):
            room.boxes.append(text.box)
            return [text]
    return []


def _crowd(plot: Plot, diagram: Diagram, view: View) -> list[Dot]:
    dots = []
    for mark in diagram.crowd:
        for point, look in ends_of(mark, view):
            x, y = plot.at(*point)
            dots.append(replace(look, x=x, y=y))
    return sorted(dots, key=lambda dot: dot.fill != HOLLOW.fill)


def _attempt(diagram: Diagram, view: View, scene: Scene, *, names: bool, backed: bool) -> _Attempt:
    plot = framed(scene, diagram.across, diagram.up)
    along_axes, scene.shapes = scene.shapes, []
    if diagram.kind == "scatter":
        rule(plot)
    areas = draw_areas(plot, diagram, view)
    behind = len(scene.shapes)
    scene.add(*along_axes)
    room = Room(plot.frame, [text.box for text in areas.captions])
    flows = [
        flow for flow in diagram.flows if view == "both" and plot.shows(flow.start) and plot.shows(flow.end)
    ]
    lines = [_flow(plot, flow) for flow in flows]
    counts = [
        text for flow, line in zip(flows, lines, strict=True) for text in _count(room, line, flow.count)
    ]
    room.lines += lines
    is_tight = plot.frame.width * plot.frame.height < TIGHT * len(diagram.marks)
    look = Text(0, 0, "", 11 if is_tight else 12, backing=WHITE if backed else None)
    for twins_share in (True, False) if names else (False,):  # a shared marker cannot hold a number for each
        markers = Markers(plot, diagram.marks, view, areas.tiles, room, twins_share=twins_share)
        if names:
            markers.name(look)
        if all(figure.label for figure in markers.figures if markers.is_shared(figure)):
            break
    has_names = any(figure.label for figure in markers.figures)
    entries = markers.number() + areas.entries
    scene.add(
        *_crowd(plot, diagram, view), *lines, *markers.arrows, *areas.captions, *counts, *markers.shapes()
    )
    notes: Legend = [(None, SHIFTED)] if markers.are_shifted else []
    return _Attempt(Drawing(scene, plot.frame, behind), entries, notes, has_names)


def _key(entries: list[Entry], width: float, height: float, *, grows: bool) -> tuple[Scene, bool]:
    """And whether it stands beside the plot."""
    if not entries:
        return Scene(0, 0, ""), False
    below = key_below(entries, width)
    if width >= WIDE * height and width > 700:
        beside = key_beside(entries, width * (0.35 if grows else KEYED), height)
        if beside and beside.width / width < 1.6 * below.height / height:
            return beside, True
    if not grows and below.height > KEYED * height:
        raise CrampedError
    return below, False


def _fitted(
    diagram: Diagram, view: View, width: float, height: float, legend: Legend, *, grows: bool, backed: bool
) -> Drawing:
    """The key takes room from the plot, which may then name fewer objects. So draw until the key fits."""
    if uneven := UNEVEN.get((diagram.across.is_uneven, diagram.up.is_uneven)):
        legend = [*legend, (None, uneven)]
    right, below, names = 0.0, footer(legend, width).height, True
    lowest = height * (KEPT if width > PHONE else 1) if grows else 0
    for tries in count(1):
        tall = max(height - below, lowest)
        scene = Scene(width - right, tall, "")
        attempt = _attempt(diagram, view, scene, names=names, backed=backed)
        foot = footer(legend + attempt.notes, width)
        key, is_beside = _key(attempt.entries, width, height - foot.height, grows=grows)
        needs_right = key.width + GUTTER if is_beside else 0
        needs_below = foot.height + (key.height + 8 if key.shapes and not is_beside else 0)
        if needs_right <= right and (needs_below <= below or tall == lowest):
            break
        names = attempt.has_names and tries < TRIES
        spare = SPARE * (tries - 1) if names else 0
        wanted = (needs_right + spare, needs_below) if is_beside else (0, needs_below + spare)
        # In the end the room for the key only grows, so that the loop ends.
        right, below = wanted if tries <= TRIES else (max(right, wanted[0]), max(below, wanted[1]))
    scene.width, scene.height = width, max(height, tall + needs_below)
    if is_beside:
        scene.paste(key, width - right + GUTTER, 0)
    elif key.shapes:
        attempt.drawing.key_top = tall + foot.height + 4
        scene.paste(key, 0, tall + foot.height + 8)
    scene.paste(foot, 0, tall)
    return attempt.drawing


def shrunk_to_fit(draw: Callable[[float, float], Drawing], width: float, height: float) -> Drawing:
    """What has too much text for this size is drawn larger, and scaled down."""
    factor = 1.0
    while True:
        try:
            drawing = draw(width * factor, height * factor)
        except CrampedError:
            factor *= 1.1 if factor < 1.5 else 1.25
            continue
        if factor == 1:
            return drawing
        frame = drawing.frame
        frame = Box(frame.x / factor, frame.y / factor, frame.width / factor, frame.height / factor)
        key_top = drawing.key_top and drawing.key_top / factor
        return Drawing(drawing.scene.enlarged(1 / factor), frame, drawing.behind, key_top)


def draw_report(diagram: Diagram, view: View, width: float, height: float, legend: Legend) -> Scene:
    """In exactly this size."""

    def draw(width: float, height: float) -> Drawing:
        return _fitted(diagram, view, width, height, legend, grows=False, backed=bool(diagram.crowd))

    return replace(shrunk_to_fit(draw, width, height).scene, width=width, height=height)


def draw_page(diagram: Diagram, view: View, width: float, height: float, *, crowded: bool) -> Drawing:
    """It grows taller for a long key. The page adds the legend, and the crowd if it is `crowded`."""

    def draw(width: float, height: float) -> Drawing:
        return _fitted(diagram, view, width, height, [], grows=True, backed=crowded)

    return shrunk_to_fit(draw, width, height)

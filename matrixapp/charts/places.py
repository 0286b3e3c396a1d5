"""One object on the matrix: where the panel's result puts it, and where each member would."""

from msgspec import to_builtins
from msgspec.structs import replace

from matrixapp.charts.diagram import NAMED, Mark
from matrixapp.charts.frame import frame
from matrixapp.charts.geometry import Geometry
from matrixapp.charts.matrix import figure_lines, off_scale_note
from matrixapp.charts.style import MARKER, Chart
from matrixapp.study.panel.places import Place, Places
from matrixapp.study.schema import Study
from matrixapp.study.wording.results import place

PANEL_MARKER = 1.4 * MARKER


def _by_label(places: Places) -> dict[str, Place]:
    """The panel's comes first. Without a position, markers would be spread out as if members disagreed."""
    label = "The panel"
    while label in places.own:
        label += " as a whole"
    return {label: places.agreed} | (places.own if places.has_position else {})


def places_chart(study: Study, places: Places) -> Chart:
    """For the view "plan", in which the panel's marker is solid and the members' are hollow."""
    labelled = _by_label(places)
    objects = [replace(each.item, name=label, size=1) for label, each in labelled.items()]
    areas = [each.area for each in labelled.values()]
    drawn = replace(study, objects=objects, limits=[])
    geometry = Geometry(drawn, with_outside=None in areas)
    marks = []
    for k, (x, y) in enumerate(geometry.today(areas).round(4).tolist()):
        note = "\n".join([place(areas[k]), *figure_lines(drawn, objects[k], None)])
        marks.append(Mark(objects[k].name, (x, y), None, MARKER, note, number=k))
    marks[0] = replace(marks[0], to=marks[0].at, diameter=PANEL_MARKER, number=len(marks))
    diagram = frame(geometry, areas, areas)
    diagram.marks, diagram.crowd = marks[:NAMED], marks[NAMED:]
    diagram.off_scale = off_scale_note(geometry)
    for caption in diagram.captions:
        caption.counts = {}  # they would count markers as objects
    chart: Chart = to_builtins(diagram)
    return chart

"""Draws a page's chart at the size that it has there. The page sends the diagram, so no study is read."""

from typing import Annotated

import msgspec
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.views.decorators.http import require_POST

from matrixapp.charts.diagram import Diagram, View
from matrixapp.reports.drawing.diagram import draw_page
from matrixapp.reports.drawing.pictures import page_svg
from matrixapp.reports.drawing.scene import Dot
from matrixapp.views.middleware import refusal

Pixels = Annotated[float, msgspec.Meta(ge=100, le=10_000)]


class Order(msgspec.Struct):
    diagram: Diagram
    view: View
    width: Pixels
    height: Pixels
    crowded: bool = False  # the page will draw a crowd behind the labels


@require_POST
def chart(request: HttpRequest) -> HttpResponse:
    try:
        order = msgspec.json.decode(request.body, type=Order)
    except (msgspec.DecodeError, UnicodeDecodeError) as error:
        return refusal(request, f"That chart cannot be drawn: {error}.", 400)
    order.diagram.crowd = []
    drawing = draw_page(order.diagram, order.view, order.width, order.height, crowded=order.crowded)
    scene, frame = drawing.scene, drawing.frame
    dots = [shape for shape in scene.shapes if isinstance(shape, Dot)]
    return JsonResponse(
        {
            "svg": page_svg(scene, drawing.behind),
            "height": scene.height,
            "key_top": drawing.key_top,
            "frame": {"x": frame.x, "y": frame.y, "width": frame.width, "height": frame.height},
            "spots": [{"name": dot.name, "x": dot.x, "y": dot.y, "radius": dot.radius} for dot in dots],
        }
    )

"""The report in any of its forms."""

from importlib import import_module

from matrixapp.reports.content import Report
from matrixapp.reports.drawing.charts import frontier_scene, portfolio_scene
from matrixapp.reports.drawing.pictures import Warn, write_png, write_svg
from matrixapp.reports.drawing.scene import Scene
from matrixapp.reports.page import write_page
from matrixapp.reports.sheet import write_sheet
from matrixapp.reports.story.wording import score_word
from matrixapp.reports.summary import summary_scene
from matrixapp.study.errors import StudyError
from matrixapp.study.numbers.styles import in_style

FORMATS = ("html", "pptx", "xlsx", "png", "svg")
CHARTS = ("summary", "matrix", "frontier")
MARGIN = 16


def tells_the_story(format: str, chart: str) -> bool:
    """A picture of one chart does not."""
    return format not in ("png", "svg") or chart == "summary"


def check_use_of_template(format: str, content: bytes) -> None:
    if format != "pptx":
        raise StudyError(f"A template is for slides (pptx), not for {format}.")
    import_module("matrixapp.reports.powerpoint.template").check_template(content)


def _picture(report: Report, chart: str) -> Scene:
    if chart == "summary":
        return summary_scene(report)
    if chart == "matrix":
        inner = portfolio_scene(report, 900, 580)
    elif report.curve:
        inner = frontier_scene(report.curve, 900, 500, f"Best {score_word(report)}")
    else:
        raise StudyError("There is no frontier to draw yet.")
    scene = Scene(inner.width + 2 * MARGIN, inner.height + 2 * MARGIN, inner.title)
    scene.paste(inner, MARGIN, MARGIN)
    return scene


def write_report(report: Report, format: str, chart: str = "summary", warn: Warn | None = None) -> bytes:
    """`chart` says what a picture shows, and `warn` is as for `write_png`."""
    with in_style(report.study.number_style):
        return _written(report, format, chart, warn)


def _written(report: Report, format: str, chart: str, warn: Warn | None) -> bytes:
    if format == "pptx":
        return import_module("matrixapp.reports.slides").write_slides(report)  # python-pptx is slow to load
    if format == "png":
        return write_png(_picture(report, chart), warn)
    if format == "svg":
        return write_svg(_picture(report, chart))
    return {"html": write_page, "xlsx": write_sheet}[format](report)

"""The report as one HTML file that needs nothing else, laid out for A4."""

from collections.abc import Sequence
from importlib.resources import files
from xml.etree.ElementTree import Element, SubElement, tostring

from matrixapp.reports.content import Report, Table
from matrixapp.reports.drawing.charts import frontier_scene, portfolio_scene
from matrixapp.reports.drawing.pictures import svg_element
from matrixapp.reports.drawing.scene import writable

ROWS = 300
SHORT = 12  # a table with no more rows than this is kept on one page


def _add(parent: Element, tag: str, text: str = "", kind: str = "", **attributes: str) -> Element:
    element = SubElement(parent, tag, attributes | ({"class": kind} if kind else {}))
    element.text = writable(text)
    return element


def _section(parent: Element, title: str, kind: str = "short") -> Element:
    section = _add(parent, "section", kind=kind)
    _add(section, "h2", title)
    return section


def _table(parent: Element, table: Table, kind: str = "") -> None:
    rows, more = table.cut(ROWS)
    section = _section(parent, table.title, "short" if len(rows) <= SHORT else "")
    if rows:
        element = _add(section, "table", kind=kind)
        header = _add(_add(element, "thead"), "tr")
        body = _add(element, "tbody")
        for title, column in zip(table.header, table.kinds, strict=True):
            _add(header, "th", title, column)
        for first, *rest in rows:
            line = _add(body, "tr")
            _add(line, "th", first, scope="row")
            for cell, column in zip(rest, table.kinds[1:], strict=True):
                _add(line, "td", cell, column)
    if more or not rows:
        _add(section, "p", more or table.empty, "muted")
    for note in table.notes:
        _add(section, "p", note, "muted")


def _content(main: Element, report: Report) -> None:
    _add(main, "h1", report.study.name)
    _add(main, "p", report.subtitle, "muted")
    _add(main, "p", report.headline, "headline")
    _add(main, "p", f"{report.verdict}.")
    for remark in report.standing:
        _add(main, "p", remark, "remark")
    numbers = _add(main, "dl")
    for label, number, detail in report.key_numbers:
        group = _add(numbers, "div")
        _add(group, "dt", label)
        value = _add(group, "dd")
        _add(value, "b", number)
        _add(value, "small", detail)
    scene = portfolio_scene(report, 800, 540)
    _section(main, scene.title).append(svg_element(scene))
    _table(main, report.moves)
    _table(main, report.areas)
    _table(main, report.limits, "limits")
    if report.risk:
        _table(main, report.risk, "limits")
    if report.curve:
        _section(main, report.curve.title).append(svg_element(frontier_scene(report.curve, 800, 360)))
    listed = _add(_section(main, "Assumptions", ""), "ul")
    for assumption in report.assumptions:
        _add(listed, "li", assumption)


def write_page(report: Report, links: Sequence[tuple[str, str]] = (), script: str = "") -> bytes:
    """On a server, `links` (words, address) go in a bar that is not printed, with a button for `script`."""
    html = Element("html", lang="en")
    head, body = _add(html, "head"), _add(html, "body")
    _add(head, "meta", charset="utf-8")
    _add(head, "meta", name="viewport", content="width=device-width, initial-scale=1")
    _add(head, "title", f"{report.study.name}: report")
    _add(head, "style", files(__package__).joinpath("page.css").read_text(encoding="utf-8"))
    if script:
        _add(head, "script", type="module", src=script)
        bar = _add(body, "nav")
        for words, address in links:
            _add(bar, "a", words, href=address)
        _add(bar, "button", "Print or save as PDF", id="print")
    _content(_add(body, "main"), report)
    return b"<!doctype html>\n" + tostring(html, "utf-8", method="html")

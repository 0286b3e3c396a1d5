"""The story as one HTML file that needs nothing else, laid out for A4."""

from collections.abc import Sequence
from importlib.resources import files
from xml.etree.ElementTree import Element, SubElement, tostring

from matrixapp.reports.content import Report
from matrixapp.reports.drawing.pictures import svg_element
from matrixapp.reports.drawing.scene import writable
from matrixapp.reports.story.parts import IN_THE_SHEET, Chapter, KeyNumber, Story, Table
from matrixapp.reports.story.telling import tell

ROWS = 300
EXAMPLES = 12  # rows of a long list in its chapter
CHART_WIDTH = 800
SHORT = 12  # a table with no more rows than this is kept on one page


def _add(parent: Element, tag: str, text: str = "", kind: str = "", **attributes: str) -> Element:
    element = SubElement(parent, tag, attributes | ({"class": kind} if kind else {}))
    element.text = writable(text)
    return element


def _scrolling(parent: Element, title: str, kind: str) -> Element:
    """On a narrow screen it scrolls sideways, by the keyboard too."""
    label = {"aria-label": writable(title)}
    return _add(parent, "div", kind=f"wide {kind}".strip(), tabindex="0", role="group", **label)


def _table(parent: Element, table: Table, most: int, *, is_captioned: bool = False) -> None:
    rows = table.as_text(most)
    holder = _scrolling(parent, table.title, "short" if len(rows) <= SHORT else "")
    element = _add(holder, "table", kind="" if any(table.header) else "topics")
    if is_captioned:
        _add(element, "caption", table.title)
    if any(table.header):
        header = _add(_add(element, "thead"), "tr")
        for title, column in zip(table.header, table.kinds, strict=True):
            _add(header, "th", title, column, scope="col")
    body = _add(element, "tbody")
    for row in rows:
        line = _add(body, "tr", kind="total" if table.total and row is rows[-1] else "")
        _add(line, "th", row[0], table.kinds[0], scope="row")
        for cell, column in zip(row[1:], table.kinds[1:], strict=True):
            _add(line, "td", cell, column)


def _numbers(parent: Element, numbers: list[KeyNumber]) -> None:
    cards = _add(parent, "dl")
    for each in numbers:
        card = _add(cards, "div")
        _add(card, "dt", each.label)
        value = _add(card, "dd")
        _add(value, "b", each.number)
        _add(value, "small", each.detail)
        if each.filled is not None:
            _add(
                _add(value, "svg", kind="bar", **{"aria-hidden": "true"}),
                "rect",
                width=f"{each.filled}%",
                height="100%",
            )


def _rows_in_chapter(table: Table) -> int:
    if not table.total:
        return ROWS
    return len(table.rows) if len(table.rows) <= 2 * EXAMPLES else EXAMPLES


def _section(main: Element, topic: str, title: str) -> Element:
    section = _add(main, "section")
    opening = _add(section, "header")
    _add(opening, "p", topic, "topic")
    _add(opening, "h2", title)
    return section


def _appendix(main: Element, title: str, table: Table) -> None:
    section = _section(main, "Appendix", title)
    _table(section, table, ROWS)
    if len(table.rows) > ROWS:
        _add(section, "p", IN_THE_SHEET, "note")


def _chapter(main: Element, chapter: Chapter) -> None:
    section = _section(main, chapter.topic, chapter.title)
    for remark in chapter.remarks:
        _add(section, "p", remark, "remark")
    if chapter.numbers:
        _numbers(section, chapter.numbers)
    for figure in filter(None, [chapter.figure, *chapter.continued]):
        scene = figure.draw(CHART_WIDTH, figure.height_on_paper)
        _scrolling(section, scene.title, "chart").append(svg_element(scene))
    for table in chapter.tables:
        _table(section, table, _rows_in_chapter(table), is_captioned=chapter.figure is not None)
    for point in chapter.points:
        _add(section, "p", point)
    if chapter.notes:
        _add(section, "p", " ".join(chapter.notes), "note")


def _content(main: Element, story: Story) -> None:
    _add(main, "h1", story.name)
    _add(main, "p", story.byline[0], "byline")
    for chapter in [*story.chapters, story.assumptions]:
        _chapter(main, chapter)
    for table in (table for chapter in story.chapters for table in chapter.tables):
        if table.appendix and len(table.rows) > _rows_in_chapter(table):
            _appendix(main, table.appendix_title(ROWS), table)
    if story.comments:
        _appendix(main, story.comments.title, story.comments)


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
    _content(_add(body, "main"), tell(report))
    return b"<!doctype html>\n" + tostring(html, "utf-8", method="html")

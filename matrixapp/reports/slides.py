"""The report as a PowerPoint deck in which every part can be edited.

To add a slide, write a function like those here, and give it its place in `SLIDES`. It takes its words and
figures from the `Report`, so that the other forms can say the same.
"""

from matrixapp.charts.style import ACCENT, INK, MUTED
from matrixapp.reports.content import KeyNumber, Report
from matrixapp.reports.drawing.charts import frontier_scene, portfolio_scene
from matrixapp.reports.drawing.deck import PALE, ROOM, TALL, Deck
from matrixapp.reports.drawing.scene import Box, Scene, Text, shortened, width_of, wrapped

ZOOM = 1.25  # charts are read from across a room


def _cards(numbers: list[KeyNumber]) -> Scene:
    """Four side by side. The second stands out."""
    scene = Scene(ROOM, TALL, "")
    step = (ROOM + 16) / 4
    longest = max(width_of(each.number, 1, bold=True) for each in numbers)
    size = min(46, (step - 56) / longest)
    for k, each in enumerate(numbers):
        left = k * step + 20
        scene.add(
            Box(k * step, 190, step - 16, 150, PALE),
            Text(left, 220, each.label, 17, MUTED),
            Text(left, 266, each.number, size, ACCENT if k == 1 else INK, bold=True),
            Text(left, 312, shortened(each.detail, step - 44, 15), 15, MUTED),
        )
    return scene


def _opening(deck: Deck, report: Report) -> None:
    slide = deck.slide(report.study.name, _cards(report.key_numbers), size=40)
    subtitle = Text(0, 0, report.subtitle, 18, MUTED)
    headline = Text(0, 0, report.headline, 28, ACCENT, bold=True)
    verdict = Text(0, 0, f"{report.verdict}.", 18)
    remarks = [Text(0, 0, " ".join(wrapped(each, ROOM, 18)[:5]), 18) for each in report.standing]
    deck.prose(slide, top=96, height=36, lines=[subtitle])
    deck.prose(slide, top=190, height=100, lines=[headline, verdict])
    deck.prose(slide, top=480, height=180, lines=remarks)


def _portfolio(deck: Deck, report: Report) -> None:
    scene = portfolio_scene(report, ROOM / ZOOM, TALL / ZOOM)
    deck.slide(scene.title, scene.enlarged(ZOOM))


def _tables(deck: Deck, report: Report) -> None:
    deck.table(report.moves)
    deck.table(report.areas)
    deck.table(report.limits)
    if report.risk:
        deck.table(report.risk)


def _frontier(deck: Deck, report: Report) -> None:
    if report.curve:
        scene = frontier_scene(report.curve, ROOM / ZOOM, TALL / ZOOM)
        deck.slide(scene.title, scene.enlarged(ZOOM))


def _assumptions(deck: Deck, report: Report) -> None:
    deck.bullets("Assumptions", report.assumptions)


SLIDES = (_opening, _portfolio, _tables, _frontier, _assumptions)
"""In the deck's order. Each adds as many slides as it needs, which may be none."""


def write_slides(report: Report) -> bytes:
    deck = Deck(report.study.name, f"{report.study.name} · {report.subtitle}", report.day)
    for add_slides in SLIDES:
        add_slides(deck, report)
    return deck.finish()

"""The story as a PowerPoint deck in which every part can be edited: a slide for each chapter."""

from dataclasses import replace

from matrixapp.reports.arranging import Arrangement, Arranger
from matrixapp.reports.content import Report
from matrixapp.reports.drawing.deck import Deck
from matrixapp.reports.drawing.typesetting import Grid
from matrixapp.reports.story.parts import IN_THE_SHEET, Story, Table
from matrixapp.reports.story.telling import tell


def _add_slide(deck: Deck, title: str, made: Arrangement, comments: list[str]) -> None:
    painter = deck.slide(title, [*made.unsaid, *(["Open comments:", *comments] if comments else [])])
    for block in made.blocks:
        if isinstance(block, Grid):
            painter.grid(block)
        else:
            painter.prose(block)
    for scene in made.scenes:
        painter.scene(scene)


def _add_listing(deck: Deck, arranger: Arranger, title: str, table: Table, beyond: int = 0) -> None:
    """Only if that shows more rows than `beyond`."""
    slides, shown = arranger.listing(table)
    unsaid = [IN_THE_SHEET] if shown < len(table.rows) else []
    for k, grids in enumerate(slides if shown > beyond else [], 1):
        part = f" ({k} of {len(slides)})" if len(slides) > 1 else ""
        _add_slide(deck, f"{title}{part}", Arrangement([*grids], unsaid=unsaid), [])


def _add_chapters(deck: Deck, arranger: Arranger, story: Story) -> list[tuple[Table, int]]:
    """Returns the lists that were cut short, each with the number of rows that it showed."""
    cut = []
    for chapter in story.chapters:
        is_first = chapter is story.chapters[0]
        if is_first and deck.design.cover is None:
            chapter = replace(chapter, remarks=[f"{story.name} · {story.byline[0]}", *chapter.remarks])
        made = arranger.chapter(chapter, needs_numbers=is_first)
        _add_slide(deck, chapter.title, made, chapter.comments)
        cut += [
            (t, made.rows_shown) for t in chapter.tables[:1] if t.appendix and made.rows_shown < len(t.rows)
        ]
    return cut


def write_slides(report: Report) -> bytes:
    story = tell(report)
    deck = Deck(story.name, report.day, report.template)
    arranger = Arranger(deck.design.content.body, deck.design.content.widening)
    if deck.design.cover:
        deck.cover(deck.design.cover, story.headline, story.byline)
    cut = _add_chapters(deck, arranger, story)
    _add_listing(deck, arranger, story.assumptions.title, story.assumptions.tables[0])
    for table, shown in cut:
        _add_listing(deck, arranger, f"Appendix: {table.appendix}", table, beyond=shown)
    return deck.finish()

"""The story as a PowerPoint deck in which every part can be edited: a slide for each chapter."""

from collections.abc import Sequence
from dataclasses import replace

from matrixapp.reports.content import Report
from matrixapp.reports.drawing.typesetting import Grid
from matrixapp.reports.powerpoint.arranging import Arrangement, Arranger
from matrixapp.reports.powerpoint.deck import Deck
from matrixapp.reports.story.parts import IN_THE_SHEET, Chapter, Story, Table
from matrixapp.reports.story.telling import tell

RUNNING_ROWS, RUNNING_SLIDES = 100, 8  # of a chapter that runs on


def _add_slide(deck: Deck, title: str, made: Arrangement, comments: list[str]) -> None:
    painter = deck.slide(title, [*made.unsaid, *(["Open comments:", *comments] if comments else [])])
    for block in made.blocks:
        if isinstance(block, Grid):
            painter.grid(block)
        else:
            painter.prose(block)
    for scene in made.scenes:
        painter.scene(scene)


def _add_parts(deck: Deck, title: str, parts: list[Arrangement], comments: list[str]) -> None:
    for k, made in enumerate(parts, 1):
        part = f" ({k} of {len(parts)})" if len(parts) > 1 else ""
        _add_slide(deck, f"{title}{part}", made, comments if k == 1 else [])


def _add_listing(
    deck: Deck, title: str, slides: list[list[Grid]], unsaid: list[str], comments: Sequence[str] = ()
) -> None:
    _add_parts(deck, title, [Arrangement([*grids], unsaid=unsaid) for grids in slides], list(comments))


def _add_assumptions(deck: Deck, arranger: Arranger, chapter: Chapter) -> None:
    [table] = chapter.tables
    slides, shown = arranger.listing(table)
    _add_listing(deck, chapter.title, slides, [f"{topic}: {words}" for topic, words in table.rows[shown:]])


def _add_appendix(deck: Deck, arranger: Arranger, table: Table, shown_before: int) -> None:
    slides, shown = arranger.listing(table)
    if shown > shown_before:
        unsaid = [IN_THE_SHEET] if shown < len(table.rows) else []
        _add_listing(deck, f"Appendix: {table.appendix_title(shown)}", slides, unsaid)


def _add_running_on(deck: Deck, arranger: Arranger, chapter: Chapter) -> None:
    [table] = chapter.tables
    slides, shown = arranger.listing(table, RUNNING_ROWS, RUNNING_SLIDES)
    unsaid = [IN_THE_SHEET] if shown < len(table.rows) else []
    _add_listing(deck, chapter.title, slides, unsaid, chapter.comments)


def _add_chapters(deck: Deck, arranger: Arranger, story: Story) -> list[tuple[Table, int]]:
    """Returns the lists that were cut short, each with the number of rows that it showed."""
    cut = []
    for chapter in story.chapters:
        if chapter.runs_on:
            _add_running_on(deck, arranger, chapter)
            continue
        is_first = chapter is story.chapters[0]
        if is_first and deck.design.cover is None:
            chapter = replace(chapter, remarks=[f"{story.name} · {story.byline[0]}", *chapter.remarks])
        made = arranger.chapter(chapter, needs_numbers=is_first)
        sequels = (arranger.chapter(replace(chapter, figure=figure)) for figure in chapter.continued)
        _add_parts(deck, chapter.title, [made, *sequels], chapter.comments)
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
    _add_assumptions(deck, arranger, story.assumptions)
    for table, shown in cut:
        _add_appendix(deck, arranger, table, shown)
    return deck.finish()

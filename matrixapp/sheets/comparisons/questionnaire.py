"""A member's questions as a blank workbook. It has the study's names, and none of its numbers."""

import io
from itertools import product
from typing import Any

import xlsxwriter

from matrixapp.sheets.cells import check_size
from matrixapp.sheets.workbook.escaping import AwkwardTexts, cell_length
from matrixapp.study.errors import StudyError
from matrixapp.study.format.sizes import LONGEST_TEXT
from matrixapp.study.numbers.exact import shown
from matrixapp.study.panel.pooling import scale_of
from matrixapp.study.schema import Axis, Panel, Panellist, Study
from matrixapp.study.weighing.pairs import pairs_to_ask
from matrixapp.study.wording.comparisons import DEGREES
from matrixapp.study.wording.listing import listing

CANNOT = "Type ? if you can’t judge. A blank cell is no answer."
COMPARING = (
    "In each yellow cell, say how much more the criterion on the left matters than the one above: 1 for "
    f"equally, {listing([f'{times} for {words} more' for times, words in DEGREES.items()])}. "
    f"If the one above matters more, write 1/2, 1/3 and so on. {CANNOT}"
)
CHOICES = [*map(str, reversed(DEGREES)), "1", *(f"1/{times}" for times in DEGREES), "?"]
NAME_WIDTH, CELL_WIDTH = 36, 15  # characters
FEWEST_COLUMNS = 5  # that the words above a table span
LINE, TALLEST = 15, 409  # points
TALLEST_FROZEN_BRIEF = 5 * LINE  # a longer one would leave too little of the window to scroll in
LONGEST_PROMPT = 255  # that a spreadsheet shows beside a cell


def _height(text: str, width: int) -> int:
    """Wrapping leaves part of each line empty."""
    lines = sum(len(line) * 10 // (width * 9) + 1 for line in text.split("\n"))
    return min(TALLEST, LINE * lines + 4)


class _Book:
    def __init__(self, panel: Panel, member: Panellist) -> None:
        self.panel, self.member = panel, member
        self.file, self.texts = io.BytesIO(), AwkwardTexts()
        self.book = xlsxwriter.Workbook(self.file, {"in_memory": True})
        add = self.book.add_format
        words = {"num_format": "@", "quote_prefix": True, "text_wrap": True, "valign": "vcenter"}
        box = {"border": 1, "border_color": "#c5ccd6", "align": "center", "valign": "vcenter"}
        self.title = add(words | {"bold": True, "font_size": 14})
        self.prose = add(words | {"valign": "top"})
        self.hint = add(words | {"font_color": "#566372", "align": "center"})
        self.across = add(words | box | {"bold": True, "font_color": "white", "bg_color": "#1d5aa6"})
        self.down = add(words | box | {"bold": True, "align": "left", "indent": 1})
        # In a cell that is formatted as text, 1/3 does not become a date.
        self.asked = add(
            box | {"num_format": "@", "bg_color": "#fff3c4", "border": 2, "border_color": "#8a6d00"}
        )
        self.unasked = add(box | {"num_format": "@", "bg_color": "#eef0f3", "font_color": "#566372"})
        self.rating = add(box | {"bg_color": "#fff3c4"})

    def _write(self, sheet: Any, row: int, column: int, text: str, style: Any) -> None:
        sheet.write_string(row, column, self.texts.stand_in(text[: LONGEST_TEXT // 2]), style)

    def _sheet(self, name: str, title: str, how: str, across: list[str], down: list[str]) -> tuple[Any, int]:
        """With its words and names, and the row of its header. The row above that is left empty."""
        sheet, last = self.book.add_worksheet(name), max(len(across), FEWEST_COLUMNS)
        whose = ": ".join(filter(None, (self.panel.title, f"Questions for {self.member.name}")))
        paragraphs = [
            (title, self.title),
            *((text, self.prose) for text in (whose, self.panel.brief, how) if text),
        ]
        header = len(paragraphs) + 1
        check_size(name, header + 1 + len(down), last + 1)
        for row, (text, style) in enumerate(paragraphs):
            sheet.merge_range(row, 0, row, last, "", style)
            self._write(sheet, row, 0, text, style)
            sheet.set_row(row, _height(text, NAME_WIDTH + CELL_WIDTH * last) + (8 if row == 0 else 0))
        for column, text in enumerate(across, 1):
            self._write(sheet, header, column, text, self.across)
        sheet.set_row(header, max(_height(text, CELL_WIDTH - 2) for text in across))
        for row, text in enumerate(down, header + 1):
            self._write(sheet, row, 0, text, self.down)
            sheet.set_row(row, _height(text, NAME_WIDTH) + 4)
        sheet.set_column(0, 0, NAME_WIDTH)
        sheet.set_column(1, last, CELL_WIDTH)
        sheet.hide_gridlines(2)
        sheet.ignore_errors({"number_stored_as_text": "A1:XFD1048576"})
        sheet.set_landscape()
        sheet.fit_to_pages(1, 0)
        sheet.repeat_rows(header)
        return sheet, header

    def add_comparisons(self, name: str, axis: Axis) -> None:
        """Each pair is asked once, above the diagonal."""
        names = [criterion.name for criterion in axis.criteria]
        title = f"Which matters more for {axis.name}?" if axis.name else "Which matters more?"
        sheet, header = self._sheet(name, title, COMPARING, names, names)
        asked = set(map(frozenset, pairs_to_ask(names)))
        for (r, left), (c, above) in product(enumerate(names, 1), repeat=2):
            if r < c and {left, above} in asked:
                sheet.write_blank(header + r, c, None, self.asked)
                sheet.data_validation(header + r, c, header + r, c, _choosing(left, above))
            else:
                sheet.write(header + r, c, 1 if r == c else None, self.unasked)

    def add_ratings(self, study: Study) -> None:
        criteria = [each for axis in reversed(study.axes().values()) for each in axis.criteria]
        how = f"Rate each {study.noun.one} on each criterion, on the scale above its name. {CANNOT}"
        across, down = [each.name for each in criteria], [item.name for item in study.objects]
        sheet, header = self._sheet("Ratings", f"How do the {study.noun.many} rate?", how, across, down)
        for column, criterion in enumerate(criteria, 1):
            low, high = scale_of(self.panel, criterion)
            self._write(sheet, header - 1, column, f"{shown(low)} to {shown(high)}", self.hint)
            for row in range(header + 1, header + 1 + len(down)):
                sheet.write_blank(row, column, None, self.rating)
        if _height(self.panel.brief, NAME_WIDTH + CELL_WIDTH * FEWEST_COLUMNS) <= TALLEST_FROZEN_BRIEF:
            sheet.freeze_panes(header + 1, 1)

    def finish(self) -> bytes:
        self.book.close()
        return self.texts.put_back(self.file.getvalue())


def _choosing(left: str, above: str) -> dict[str, Any]:
    """A list to choose from. Any other ratio may be typed too."""
    prompt = f"3: {left} matters clearly more.\n1/3: {above} matters clearly more."
    is_fit = cell_length(prompt) <= LONGEST_PROMPT and (left + above).isprintable()
    told = {"input_message": prompt} if is_fit else {}
    return {"validate": "list", "source": CHOICES, "show_error": False, **told}


def questionnaire(study: Study, panel: Panel, member: Panellist) -> bytes:
    """Of `member`, only the name and the tasks count. The upright axis comes first, as on their page."""
    compared = [
        axis for axis in reversed(study.axes().values()) if member.compares and len(axis.criteria) > 1
    ]
    rates = member.rates and bool(study.criteria()) and bool(study.objects)
    if not compared and not rates:
        raise StudyError(f"The study has nothing yet to ask {member.name}.")
    book = _Book(panel, member)
    for number, axis in enumerate(compared, 1):
        book.add_comparisons(f"Comparisons {number}" if len(compared) > 1 else "Comparisons", axis)
    if rates:
        book.add_ratings(study)
    return book.finish()

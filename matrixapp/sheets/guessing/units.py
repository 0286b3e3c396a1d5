"""A table as inputs and outputs."""

import re

from matrixapp.sheets.guessing.casting import Casting, holds_figures, names_in
from matrixapp.sheets.guessing.naming import take_name
from matrixapp.sheets.languages.vocabulary import words
from matrixapp.sheets.table.roles import FIGURE, INPUT, OUTPUT
from matrixapp.sheets.table.table import Column

_MARKS = {INPUT: re.compile(r"x \d+|(i|in) .+|.+ i"), OUTPUT: re.compile(r"y \d+|(o|out) .+|.+ o")}


def _side(column: Column) -> str:
    heading = column.heading
    for said in (heading.meaning, heading.context):
        if said.has(INPUT) != said.has(OUTPUT):
            return INPUT if said.has(INPUT) else OUTPUT
    return next((role for role, mark in _MARKS.items() if mark.fullmatch(words(heading.title))), "")


class UnitCasting(Casting):
    def cast(self) -> None:
        named = self.take_named(names_in(self.study))
        for column in filter(holds_figures, self.free):
            if role := _side(column):
                self.give(column, role)
        if self.has(INPUT) and not self.has(OUTPUT):  # a single output beside x1 and x2
            self.take_named({"y": OUTPUT})
        take_name(self)
        for column in self.free:
            if column.cells.numbers and not column.is_id:
                self.give(column, FIGURE)
        self.is_complete = self.has(INPUT) and self.has(OUTPUT)
        self.fit = 15 * self.is_complete + named


class NamedUnitCasting(Casting):
    """Only the columns that the user named count, and the first column holds the names."""

    def cast(self) -> None:
        take_name(self, first_is_usual=True)
        self.is_complete = self.has(INPUT) and self.has(OUTPUT)
        self.fit = 15 * self.is_complete

"""Cells that name other rows, by name or by id: one, several, or one of several."""

import re
from collections.abc import Iterable
from difflib import get_close_matches
from itertools import islice

from matrixapp.sheets.cells import Cell, folded, text_of
from matrixapp.sheets.languages.vocabulary import meaning
from matrixapp.sheets.values.marks import says_nothing

_BETWEEN = re.compile(r"(\s*[,;/|+&\n、，；]\s*|\s+)")
_MOST_WORDS = 80  # of one name


class Directory:
    """Each entry is a name or an id, and an object that it stands for. One may stand for several."""

    def __init__(self, entries: Iterable[tuple[str, str]]) -> None:
        self.objects: dict[str, list[str]] = {}
        for key, name in entries:
            if key and name not in (listed := self.objects.setdefault(folded(key), [])):
                listed.append(name)

    def _find(self, text: str) -> list[str] | None:
        key = folded(text)
        return self.objects.get(key) or self.objects.get(key.strip("#'\"[]() ").removesuffix(".0"))

    def _longest_name(self, pieces: list[str], at: int) -> tuple[int, list[str]]:
        """Where the longest name that begins `at` ends, and its objects. With none, where the word ends."""
        for end in range(min(len(pieces), at + 2 * _MOST_WORDS - 1), at, -2):
            if found := self._find("".join(pieces[at:end])):
                return end, found
        return at + 1, []

    def read(self, cell: Cell) -> tuple[list[list[str]], list[str]]:
        """What the cell names, as lists of objects of which one will do; and what it does not know.

        A name may hold commas and spaces itself, so the longest one that fits is taken.
        """
        text = cell.strip() if isinstance(cell, str) else text_of(cell)
        if whole := self._find(text):
            return [whole], []
        if says_nothing(cell) or text == "0":
            return [], []
        pieces = _BETWEEN.split(text)  # words, with what divides them in between
        entries: list[list[str]] = []
        unknown: list[str] = []
        at = 0
        is_alternative = follows_unknown = False
        while at < len(pieces):
            end, found = self._longest_name(pieces, at)
            said = meaning(pieces[at])
            is_link = not found and (
                not pieces[at] or (said.has("and", "or") and bool(entries) and not follows_unknown)
            )
            if found:
                entries.append([*entries.pop(), *found] if is_alternative else found)
            elif follows_unknown and not pieces[at - 1].strip():
                unknown[-1] += f" {pieces[at]}"
            elif not is_link:
                unknown.append(pieces[at])
            is_alternative = is_link and (said.has("or") or is_alternative)
            follows_unknown = not found and not is_link
            at = end + 1
        return entries, unknown

    def recognises(self, cell: Cell) -> bool:
        entries, unknown = self.read(cell)
        return bool(entries) and not unknown

    def nearly_recognises(self, cell: Cell) -> bool:
        """Whether it names a row, if only in part or with a slip of the pen."""
        entries, unknown = self.read(cell)
        names = [name for name in islice(self.objects, 500) if len(name) > 3]

        def is_near(text: str) -> bool:
            return bool(get_close_matches(text, names, 1, 0.75)) or any(
                name.startswith(text) for name in names
            )

        return bool(entries) or any(is_near(text) for text in map(folded, unknown[:3]) if len(text) > 3)

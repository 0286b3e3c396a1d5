"""Finding the study's name that someone's own table means."""

import re
from collections import defaultdict
from collections.abc import Iterable, Mapping

from matrixapp.sheets.cells import Cell, Lookup, text_of
from matrixapp.sheets.languages.vocabulary import words

_TRIMMINGS = re.compile(r"^\d{1,3}[.)] | ?[(\[][^()\[\]]*[)\]]$")  # "3. Law", "Quality (1 to 5)"


def _key(text: str) -> str:
    return words(text.casefold().replace("&", " and "))


class NameFinder:
    """Forgives case, accents, punctuation, a number in front and a bracket behind, but never guesses."""

    def __init__(self, names: Iterable[str], aliases: Mapping[str, str] | None = None) -> None:
        """`aliases` give the name for which each of some other texts stands."""
        self.names = list(names)
        self._same = Lookup((name, None) for name in self.names)
        self._alike: dict[str, set[str]] = defaultdict(set)
        for name in self.names:
            self._alike[_key(name)].add(name)
        for alias, name in (aliases or {}).items():
            self._alike.setdefault(_key(alias), {name})

    def find(self, cell: Cell) -> str | None:
        if not (text := text_of(cell)):
            return None
        if same := self._same.find(cell if isinstance(cell, str) else text):
            return same
        for key in filter(None, (_key(text), _key(_TRIMMINGS.sub("", text)))):
            if len(found := self._alike.get(key, ())) == 1:
                return next(iter(found))
        return None

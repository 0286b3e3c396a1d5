"""Safe identifiers and comments for an exported model, and the fingerprint that ties output to it."""

import hashlib
import re
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import msgspec
import numpy as np

from solver.arrays import Index, Ints, Mask
from solver.exchange.streams import each_of, pieces
from solver.problem import Problem

# Letters that Unicode does not decompose into an ASCII letter and an accent.
_LETTERS = str.maketrans("łŁøØđĐıß–—’", "lLoOdDis--'")
_UNSAFE = re.compile(r"[^ -~]|[*\\]")
LONGEST = 90  # characters of a comment


def comment(text: str) -> str:
    """Text as one short line of plain ASCII that no reader takes for the end of a comment."""
    if not text.isascii():
        letters = unicodedata.normalize("NFKD", text[: 4 * LONGEST].translate(_LETTERS))
        text = "".join(c for c in letters if not unicodedata.combining(c))
    return _UNSAFE.sub("?", " ".join(text.split())[:LONGEST])


@dataclass(frozen=True, eq=False)
class LabelledProblem:
    """A problem with the captions that make it readable. Captions appear only in comments."""

    problem: Problem
    title: str
    objects: Sequence[str]
    areas: Sequence[str]
    area_of: Index  # (options,): where each option ends; len(areas) is outside
    rows: Iterable[str]  # their captions, which can be gone through more than once
    minimum: Mask  # (rows,): the row is a minimum with its signs reversed
    value_places: int = 0  # values are multiplied by ten to this power
    commented: bool = False  # each caption of a row is a `comment` already

    @cached_property
    def area_ids(self) -> list[str]:
        return [*(f"a{k + 1}" for k in range(len(self.areas))), "out"]

    def ends(self, options: Index | slice = slice(None)) -> Iterator[str]:
        """The identifier of each option's area."""
        return map(self.area_ids.__getitem__, each_of(self.area_of[options]))

    def places(self, options: Index | slice = slice(None)) -> Iterator[tuple[int, str]]:
        """Likewise, after the number in its object's identifier."""
        return zip(each_of(self.problem.owner[options] + 1), self.ends(options), strict=True)

    @cached_property
    def option_ids(self) -> list[tuple[str, str]]:
        """The identifiers of each option's object and area."""
        return [(f"o{owner}", area) for owner, area in self.places()]

    @cached_property
    def fingerprint(self) -> str:
        """The digest of the names and arrays as Python prints a list of lists. No release may change it."""
        problem, rows = self.problem, self.problem.rows
        arrays = [problem.starts, problem.value, problem.cost, self.area_of]
        digest = hashlib.sha256(ascii([list(self.objects), list(self.areas)])[:-1].encode())
        for array in [*arrays, rows.starts, rows.options, rows.amounts, rows.most]:
            digest.update(b", [")
            for k, piece in enumerate(pieces(array)):
                digest.update(b", " * bool(k) + msgspec.json.encode(piece)[1:-1].replace(b",", b", "))
            digest.update(b"]")
        digest.update(b"]")
        return digest.hexdigest()[:16]

    @property
    def objective_id(self) -> str:
        """The fingerprint travels in the objective's name, which every report repeats."""
        return f"value_{self.fingerprint}"

    @property
    def bounds(self) -> Ints:
        """Each row's, with a minimum's sign restored."""
        return np.where(self.minimum, -self.problem.rows.most, self.problem.rows.most)

    @property
    def amounts(self) -> Ints:
        """Likewise, each entry's."""
        rows = self.problem.rows
        return np.where(np.repeat(self.minimum, np.diff(rows.starts)), -rows.amounts, rows.amounts)

    def row(self, row: int) -> tuple[list[tuple[int, int]], int]:
        """A row's (option, amount) pairs and its bound, with a minimum's signs restored."""
        sign = -1 if self.minimum[row] else 1
        options, amounts = self.problem.rows.entries(row)
        terms = list(zip(options.tolist(), (sign * amounts).tolist(), strict=True))
        return terms, sign * int(self.problem.rows.most[row])

    def legend(self) -> list[str]:
        return list(self.legend_lines())

    def legend_lines(self) -> Iterator[str]:
        """Comment lines that say what each identifier stands for."""
        captions = self.rows if self.commented else map(comment, self.rows)
        yield from [f"Stratmatrix study: {comment(self.title)}", f"Fingerprint: {self.fingerprint}"]
        if self.value_places:
            yield f"Values are multiplied by {10**self.value_places}, to make whole numbers."
        areas = map(comment, [*self.areas, "outside the portfolio"])
        sections: dict[str, Iterable[tuple[str, str]]] = {
            "Objects": ((f"o{k}", comment(name)) for k, name in enumerate(self.objects, 1)),
            "Areas": zip(self.area_ids, areas, strict=True),
            "Limits and rules": ((f"r{k}", caption) for k, caption in enumerate(captions, 1)),
        }
        for heading, names in sections.items():
            yield from ["", heading]
            yield from (f"  {key:<6} {name}" for key, name in names)

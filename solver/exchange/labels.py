"""Safe identifiers and comments for an exported model, and the fingerprint that ties output to it."""

import hashlib
import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from solver.arrays import Index, Mask
from solver.problem import Problem

# Letters that Unicode does not decompose into an ASCII letter and an accent.
_LETTERS = str.maketrans("łŁøØđĐıß–—’", "lLoOdDis--'")


def comment(text: str) -> str:
    """Text as one short line of plain ASCII that no reader takes for the end of a comment."""
    letters = unicodedata.normalize("NFKD", text.translate(_LETTERS))
    plain = "".join(c for c in letters if not unicodedata.combining(c))
    return re.sub(r"[^ -~]|[*\\]", "?", " ".join(plain.split()))[:90]


@dataclass(frozen=True, eq=False)
class LabelledProblem:
    """A problem with the captions that make it readable. Captions appear only in comments."""

    problem: Problem
    title: str
    objects: Sequence[str]
    areas: Sequence[str]
    area_of: Index  # (options,): where each option ends; len(areas) is outside
    rows: Sequence[str]
    minimum: Mask  # (rows,): the row is a minimum with its signs reversed
    value_places: int = 0  # values are multiplied by ten to this power

    @cached_property
    def area_ids(self) -> list[str]:
        return [*(f"a{k + 1}" for k in range(len(self.areas))), "out"]

    @cached_property
    def option_ids(self) -> list[tuple[str, str]]:
        """The identifiers of each option's object and area."""
        pairs = zip(self.problem.owner.tolist(), self.area_of.tolist(), strict=True)
        return [(f"o{owner + 1}", self.area_ids[area]) for owner, area in pairs]

    @cached_property
    def fingerprint(self) -> str:
        problem, rows = self.problem, self.problem.rows
        arrays = [problem.starts, problem.value, problem.cost, self.area_of]
        arrays += [rows.starts, rows.options, rows.amounts, rows.most]
        content = [list(self.objects), list(self.areas), *(array.tolist() for array in arrays)]
        return hashlib.sha256(ascii(content).encode()).hexdigest()[:16]

    @property
    def objective_id(self) -> str:
        """The fingerprint travels in the objective's name, which every report repeats."""
        return f"value_{self.fingerprint}"

    def row(self, row: int) -> tuple[list[tuple[int, int]], int]:
        """A row's (option, amount) pairs and its bound, with a minimum's signs restored."""
        sign = -1 if self.minimum[row] else 1
        options, amounts = self.problem.rows.entries(row)
        terms = list(zip(options.tolist(), (sign * amounts).tolist(), strict=True))
        return terms, sign * int(self.problem.rows.most[row])

    def legend(self) -> list[str]:
        """Comment lines that say what each identifier stands for."""
        lines = [f"Stratmatrix study: {comment(self.title)}", f"Fingerprint: {self.fingerprint}"]
        if self.value_places:
            lines.append(f"Values are multiplied by {10**self.value_places}, to make whole numbers.")
        areas = [*self.areas, "outside the portfolio"]
        for heading, names in {
            "Objects": [(f"o{k + 1}", name) for k, name in enumerate(self.objects)],
            "Areas": list(zip(self.area_ids, areas, strict=True)),
            "Limits and rules": [(f"r{k + 1}", name) for k, name in enumerate(self.rows)],
        }.items():
            lines += ["", heading, *(f"  {key:<6} {comment(name)}" for key, name in names)]
        return lines

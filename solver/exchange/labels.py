"""Safe identifiers and comments for an exported model, and the fingerprint that ties output to it."""

import hashlib
import re
import textwrap
import unicodedata
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import msgspec
import numpy as np

from solver.arrays import Index, Ints, Mask
from solver.exchange.digits import BASE, SmallRows, small_rows
from solver.exchange.objective import Objective
from solver.exchange.streams import each_of, pieces
from solver.problem import Problem, Rows

# Letters that Unicode does not decompose into an ASCII letter and an accent.
_LETTERS = str.maketrans("łŁøØđĐıß–—’", "lLoOdDis--'")
_UNSAFE = re.compile(r"[^ -~]|[*\\]")
LONGEST = 90  # characters of a comment
LONGEST_WAY = 220
LONG_ADDITION = (
    "A limit with large amounts is written as a long addition, so that no solver's tolerance can bend it. "
    "Row r1 has its leading digits, and r1_1, r1_2 and so on have three more digits each. The whole number "
    f"carry_r1_1 takes multiples of {BASE} from r1_1 to the row above."
)


WAYS = (
    "A place such as a3w2 is the second way to area a3. Ways that cost or use more than another to the same "
    "end are left out. Each shared action and each bonus is listed as an object, whose places begin with is."
)


def comment(text: str, longest: int = LONGEST) -> str:
    """Text as one short line of plain ASCII that no reader takes for the end of a comment."""
    if not text.isascii():
        letters = unicodedata.normalize("NFKD", text[: 4 * longest].translate(_LETTERS))
        text = "".join(c for c in letters if not unicodedata.combining(c))
    return _UNSAFE.sub("?", " ".join(text.split())[:longest])


@dataclass(frozen=True, eq=False)
class LabelledProblem:
    """A problem with the captions that make it readable. Captions appear only in comments."""

    problem: Problem
    title: str
    objects: Sequence[str]
    areas: Sequence[str]
    area_of: Index  # (options,): where each option ends; len(areas) is outside, and one more is nowhere
    rows: Iterable[str]  # their captions, which can be gone through more than once
    minimum: Mask  # (rows,): the row is a minimum with its signs reversed
    value_places: int = 0  # values are multiplied by ten to this power
    commented: bool = False  # each caption of a row is a `comment` already
    way_caption: Callable[[int], str] | None = None  # of an option, where several may end in one area

    @cached_property
    def area_ids(self) -> list[str]:
        return [*(f"a{k + 1}" for k in range(len(self.areas))), "out", *(["is"] if self.way_caption else [])]

    @cached_property
    def way_of(self) -> Index:
        """Each option's number, from 1, among those of its object that end in the same area."""
        keys = self.problem.owner * len(self.area_ids) + self.area_of
        return np.arange(1, len(keys) + 1) - np.searchsorted(keys, keys)

    def ends(self, options: Index | slice = slice(None)) -> Iterator[str]:
        """The identifier of each option's area, and of its way there if there may be several."""
        areas = map(self.area_ids.__getitem__, each_of(self.area_of[options]))
        return map("{}w{}".format, areas, each_of(self.way_of[options])) if self.way_caption else areas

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

    @cached_property
    def objective(self) -> Objective:
        return Objective(self.problem, self.value_places)

    @cached_property
    def small(self) -> SmallRows:
        return small_rows(self.problem)

    @cached_property
    def written_minimum(self) -> Mask:
        return self.minimum[self.small.source]

    @cached_property
    def written(self) -> Rows:
        """The rows as the file has them: in small numbers, and with a minimum's signs restored."""
        rows, minimum = self.small.rows, self.written_minimum
        amounts = np.where(np.repeat(minimum, np.diff(rows.starts)), -rows.amounts, rows.amounts)
        return Rows(rows.starts, rows.options, amounts, np.where(minimum, -rows.most, rows.most))

    def row_ids(self, rows: Index | slice = slice(None)) -> Iterator[str]:
        """The identifiers of written rows."""
        parts = zip(each_of(self.small.source[rows] + 1), each_of(self.small.group[rows]), strict=True)
        return (f"r{number}_{group}" if group else f"r{number}" for number, group in parts)

    def carries(self) -> Iterator[tuple[str, int, int]]:
        """The row that each carry leaves, and the carry's least and most."""
        small = self.small
        return zip(
            self.row_ids(small.carrying), *map(each_of, (small.carry_low, small.carry_high)), strict=True
        )

    def warnings(self) -> list[str]:
        """Why another solver's best plan may not be ours, if it may not."""
        warnings = []
        if not self.objective.is_exact:
            warnings.append(
                f"Total values in this study have up to {len(str(self.objective.steps))} digits that matter, "
                "and other solvers can be trusted with about 6. A plan that one of them calls optimal may "
                "be worth less than Stratmatrix's, in the later digits."
            )
        if len(self.small.rounded):
            warnings.append(
                "The model is too large to write its limits digit by digit. Another solver may accept a plan "
                "that breaks one by a very small amount, or miss one that only just fits."
            )
        return warnings

    def row(self, row: int) -> tuple[list[tuple[int, int]], int]:
        """A row's (option, amount) pairs and its bound, with a minimum's signs restored."""
        sign = -1 if self.minimum[row] else 1
        options, amounts = self.problem.rows.entries(row)
        terms = list(zip(options.tolist(), (sign * amounts).tolist(), strict=True))
        return terms, sign * int(self.problem.rows.most[row])

    def _notes(self) -> Iterator[str]:
        power = self.objective.power
        if power > 0:
            purpose = "" if self.objective.shift else ", to make whole numbers"
            yield f"Values are multiplied by {10**power}{purpose}."
        elif power < 0:
            yield f"Values are divided by {10**-power}."
        yield from (f"Warning: {warning}" for warning in self.warnings())
        if len(self.small.carrying):
            yield LONG_ADDITION
        if self.way_caption:
            yield WAYS

    def _row_captions(self, captions: Iterable[str]) -> Iterator[tuple[str, str]]:
        units, marked = self.small.units, set(self.small.marked.tolist())
        for row, caption in enumerate(captions):
            yield f"r{row + 1}", caption
            if row in units:
                yield "", f"(divided by {units[row]})"
            elif row in marked:
                yield "", "(as the places that it forbids, or demands one of)"

    def legend(self) -> list[str]:
        return list(self.legend_lines())

    def legend_lines(self, *remarks: str) -> Iterator[str]:
        """Comment lines that say what each identifier stands for."""
        captions = self.rows if self.commented else map(comment, self.rows)
        yield from [f"Stratmatrix study: {comment(self.title)}", f"Fingerprint: {self.fingerprint}"]
        for paragraph in [*self._notes(), *remarks]:
            yield from textwrap.wrap(paragraph, LONGEST)
        areas = map(comment, [*self.areas, "outside the portfolio"])
        sections: dict[str, Iterable[tuple[str, str]]] = {
            "Objects": ((f"o{k}", comment(name)) for k, name in enumerate(self.objects, 1)),
            "Areas": zip(self.area_ids, areas, strict=False),
            "Limits and rules": self._row_captions(captions),
        }
        for heading, names in sections.items():
            yield from ["", heading]
            yield from (f"  {key:<6} {name}" for key, name in names)
        if self.way_caption:
            yield from ["", "Ways"]
            for option, (owner, way) in enumerate(self.places()):
                yield f"  o{owner},{way} {comment(self.way_caption(option), LONGEST_WAY)}"

"""A study's inputs and outputs, as data envelopment analysis needs them."""

import math
from collections.abc import Callable, Collection, Mapping
from itertools import compress

import numpy as np

from matrixapp.study.errors import SHOWN, StudyError, quoted, suggestion
from matrixapp.study.matrix.criteria import total
from matrixapp.study.numbers.exact import Number, scaled, shifted, shown
from matrixapp.study.schema import FORMAT, Noun, Study
from matrixapp.study.wording.listing import first_of, listing
from solver.arrays import Ints, Mask, integers
from solver.dea.combination import Contest
from solver.dea.envelope import Orientation

UNIT = Noun("unit", "units")
NEGATIVE = (
    "Efficiency is a ratio of outputs to inputs, so it cannot use negative figures. Adding a constant would "
    "change the scores. Split such a column in two instead, as profit into income and costs. The BCC model "
    "alone can score negative outputs, if it is input-oriented, or negative inputs, if it is output-oriented."
)


def blank_efficiency(name: str) -> Study:
    return Study(format=FORMAT, name=name, kind="efficiency", noun=UNIT, areas=[], objects=[])


def _quotient(figure: Number, top: Number) -> float:
    """Divided exactly, so that a change of unit gives the very same floating-point number."""
    (a, b), (c, d) = figure.as_integer_ratio(), top.as_integer_ratio()
    return (a * d) / (b * c)


def negative_sides(study: Study) -> set[str]:
    """Which of "input" and "output" have a negative figure."""
    roles = {each.name: each.role for each in study.indicators if each.role}
    given = (pair for item in study.objects for pair in (item.figures or {}).items())
    return {roles[name] for name, figure in given if figure < 0 and name in roles}


class Units:
    """The objects that can be scored, or a StudyError that says why none can. Inputs come before outputs.

    With `convex`, they are for BCC alone. Adding a constant to a column on the side that it does not scale
    changes no score, so such a column with negative figures is lifted until it has none.
    """

    def __init__(self, study: Study, *, convex: bool = False, orientation: Orientation = "input") -> None:
        self.orientation = orientation
        self.inputs = [each.name for each in study.indicators if each.role == "input"]
        self.outputs = [each.name for each in study.indicators if each.role == "output"]
        if not (self.inputs and self.outputs):
            raise StudyError("Mark at least one column as an input and one as an output.")
        self.columns = self.inputs + self.outputs
        self.rows: dict[str, list[Number]] = {}
        self.notes: dict[str, str] = {}  # why an object has no score, or what a zero does to it
        faults = []
        places = {name: k for k, name in enumerate(self.columns)}
        oriented = self.inputs if orientation == "input" else self.outputs
        unsigned = set(oriented if convex else self.columns)
        self.signed = negative_sides(study)  # on such a side, 0 is a figure like any other
        for item in study.objects:
            given = item.figures or {}
            negative = [name for name, figure in given.items() if figure < 0 and name in unsigned]
            faults += [
                f"{item.name}: {name} is {shown(given[name])}."
                for name in sorted(negative, key=places.__getitem__)
            ]
            if lacking := len(places) - sum(name in places for name in given):
                missing = (name for name in self.columns if name not in given)
                self.notes[item.name] = f"Not scored: it has no figure for {first_of(missing, lacking)}."
            elif "input" not in self.signed and not any(given[name] for name in self.inputs):
                self.notes[item.name] = (
                    "Not scored: it uses no input at all, so nothing could be compared with it."
                )
            else:
                self.rows[item.name] = [given[name] for name in self.columns]
                self._note_zeros(item.name, given)
        if faults:
            raise StudyError(NEGATIVE, *faults[:SHOWN])
        if not self.rows:
            raise StudyError(f"No {study.noun.one} has a figure for every input and output.")
        self.names = list(self.rows)
        self.lifts = [-min(0, *column) for column in zip(*self.rows.values(), strict=True)]
        lifted = list(self.rows.values())
        if any(self.lifts):
            lifted = [list(map(total, zip(row, self.lifts, strict=True))) for row in lifted]
        tops = [max(column) or 1 for column in zip(*lifted, strict=True)]
        self.tops = np.array(tops, dtype=float)
        self.figures = np.array([list(map(_quotient, row, tops)) for row in lifted], dtype=float)

    def _note_zeros(self, name: str, given: Mapping[str, Number]) -> None:
        if "output" not in self.signed and not any(given[each] for each in self.outputs):
            which = "CCR score" if self.orientation == "input" else "score"
            self.notes[name] = f"It has no output at all, so its {which} is 0."
        elif "input" not in self.signed and (unused := [each for each in self.inputs if not given[each]]):
            self.notes[name] = (
                f"It uses no {listing(unused)}, so it is compared only with others that use none."
            )

    def members(self, names: Collection[str]) -> Mask:
        for name in names:
            if name not in self.rows:
                raise StudyError(
                    f"{name}: {self.notes[name]}"
                    if name in self.notes
                    else f"There is no {quoted(name)}.{suggestion(name, self.rows)}"
                )
        return np.array([name in names for name in self.names])

    def totals(self, names: Collection[str]) -> list[Number]:
        return [total(self.rows[name][k] for name in names) for k in range(len(self.columns))]

    def _limited(
        self, limits: Mapping[str, Number], side: str, whole: Callable[[Number], int]
    ) -> tuple[Ints, Ints]:
        """The limited columns of that side and their limits, in exact integers."""
        columns = []
        bounds = []
        known = self.inputs if side == "input" else self.outputs
        for name, limit in limits.items():
            if name not in known:
                raise StudyError(f"{quoted(name)} is not an {side}. The {side}s are {listing(known, 'and')}.")
            amounts, places = scaled([row[self.columns.index(name)] for row in self.rows.values()])
            columns.append(amounts)
            bounds.append(whole(shifted(limit, places)))
        return np.array(columns).reshape(len(columns), len(self.rows)).T, integers(bounds)

    def contest(
        self,
        budgets: Mapping[str, Number],
        least: Mapping[str, Number] | None = None,
        *,
        against_all: bool = False,
    ) -> Contest:
        for name, amount in (least or {}).items():
            if amount < 0:
                raise StudyError(f"The least total of {name} cannot be negative.")
        spent = self._limited(budgets, "input", math.floor)
        made = self._limited(least or {}, "output", math.ceil)
        return Contest(self.figures, len(self.inputs), *spent, *made, against_all=against_all)

    def named(self, members: Mask) -> list[str]:
        return list(compress(self.names, members))

    def short(self, names: Collection[str], least: Mapping[str, Number]) -> list[str]:
        """The outputs of which these objects make less than the least total."""
        totals = dict(zip(self.columns, self.totals(names), strict=True))
        return [name for name, amount in least.items() if totals[name] < amount]

"""The panel's ratings as a table of objects by criteria."""

from collections import defaultdict
from dataclasses import dataclass
from typing import NamedTuple

from matrixapp.study.numbers.exact import Number, few_digits
from matrixapp.study.numbers.styles import styled
from matrixapp.study.panel.pooling import Pool
from matrixapp.study.panel.spread import RatingSpread, rating_spreads
from matrixapp.study.schema import Axis
from matrixapp.study.wording.listing import listing

NAMED_ON_HOVER = 5  # members for one rating; a click names them all


class Cell(NamedTuple):
    spread: RatingSpread
    present: Number | None  # the study's rating

    @property
    def mean(self) -> str:
        """From 1 to 100 with one decimal, so that a column's means line up."""
        mean = self.spread.mean or 0
        return styled(f"{mean:.1f}") if 1 <= mean < 100 else few_digits(mean, 2)

    @property
    def said(self) -> list[tuple[Number, list[str]]]:
        """Each rating with the members who gave it, from the highest."""
        members = defaultdict(list)
        for member, rating in self.spread.given.items():
            members[rating].append(member)
        return sorted(members.items(), reverse=True)

    @property
    def hover(self) -> str:
        lines = [(few_digits(rating), members) for rating, members in self.said]
        lines.append(("Could not judge", self.spread.unable))
        return "\n".join(f"{said}: {listing(names, 'and', NAMED_ON_HOVER)}" for said, names in lines if names)


class Row(NamedTuple):
    name: str
    cells: list[Cell | None]  # None where no member answered


@dataclass(frozen=True)
class RatingTable:
    axes: list[Axis]  # those that have criteria
    rows: list[Row]  # the object with the widest spread first
    count: int  # of ratings that any member gave
    wide: list[RatingSpread]  # the widest first


def rating_table(pool: Pool) -> RatingTable:
    spreads = rating_spreads(pool)
    present = {item.name: item.ratings or {} for item in pool.study.objects}
    cells: dict[str, dict[str, Cell]] = defaultdict(dict)
    for spread in spreads:
        cells[spread.object][spread.criterion] = Cell(spread, present[spread.object].get(spread.criterion))
    criteria = [each.name for each in pool.study.criteria()]
    return RatingTable(
        axes=[axis for axis in pool.study.axes().values() if axis.criteria],
        rows=[Row(name, [own.get(criterion) for criterion in criteria]) for name, own in cells.items()],
        count=len(pool.ratings),
        wide=[spread for spread in spreads if spread.is_wide],
    )

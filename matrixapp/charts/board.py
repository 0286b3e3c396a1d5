"""The matrix as tiles that hold the objects by name, for moving them by hand."""

from collections.abc import Collection
from dataclasses import dataclass, field

import numpy as np

from matrixapp.charts.portfolio import has_areas_to_show
from matrixapp.charts.style import tints
from matrixapp.study.format.files import to_json
from matrixapp.study.matrix.placement import band_of
from matrixapp.study.model.filters import Members
from matrixapp.study.model.options import Options
from matrixapp.study.numbers.exact import Number, shown
from matrixapp.study.plan.moves import choices_for
from matrixapp.study.schema import Matrix
from matrixapp.study.wording.results import signed
from solver.arrays import Index

CHIPS = 160  # over all areas; the search finds the rest
LEAST = 6  # in each area
COLUMNS = 5  # of a study without a matrix


@dataclass(frozen=True)
class Chip:
    name: str
    origin: str | None
    moved: bool
    kept: bool
    data: str  # JSON: the name, and the words for each area that it may go to, by number


@dataclass
class Tile:
    number: int
    area: str | None
    data: str  # the area as JSON
    rank: Number
    colour: str
    first: bool  # of its area
    count: int
    more: int = 0  # of its area's objects that have no chip
    chips: list[Chip] = field(default_factory=list)


@dataclass(frozen=True)
class Board:
    columns: int
    grid: list[Tile]
    beside: list[Tile]
    partial: bool  # some objects have no chip


def drawn_cells(matrix: Matrix) -> list[tuple[int, int, str]]:
    """Each cell's x band, y band and area, in reading order."""
    across, down = (list(range(axis.bands)) for axis in (matrix.x, matrix.y))
    return [
        (x, y, matrix.cells[-1 - y][x])
        for y in (down if matrix.y.reversed else down[::-1])
        for x in (across[::-1] if matrix.x.reversed else across)
    ]


def _chip(options: Options, number: int, end: int, kept: Collection[str]) -> Chip:
    name, origin = options.study.objects[number].name, int(options.current[number])
    ways = {
        options.area_number[way.to]: f"{signed(way.gain)} for {shown(way.cost)}"
        if way.to != way.origin or way.cost
        else "As today"
        for way in choices_for(options, name)
    }
    return Chip(name, options.area_names[origin], end != origin, name in kept, to_json([name, ways]).decode())


def board(options: Options, ends: Index, kept: Collection[str], query: str = "") -> Board:
    """`ends` is each object's area number. Those `kept` by hand, then those that move, are shown first."""
    study, matrix = options.study, options.study.matrix if has_areas_to_show(options.study) else None
    ranks = {area.name: area.value for area in study.areas}
    cells = (
        drawn_cells(matrix)
        if matrix
        else [(k, 0, area) for k, area in enumerate(sorted(ranks, key=lambda a: -ranks[a]))]
    )
    in_cells = {cell[2] for cell in cells}
    others: list[str | None] = [area for area in ranks if area not in in_cells]
    others += [None] * bool((options.area == options.outside).any() or (ends == options.outside).any())
    colours, counts = tints(ranks), np.bincount(ends, minlength=options.outside + 1)
    tiles: list[Tile] = []
    homes: dict[int, Tile] = {}
    for area in [*(cell[2] for cell in cells), *others]:
        k = options.area_number[area]
        look = (0, "#ffffff") if area is None else (ranks[area], colours[area])
        tiles.append(Tile(k, area, to_json(area).decode(), *look, k not in homes, int(counts[k])))
        homes.setdefault(k, tiles[-1])
    by_cell = {cell[:2]: tile for cell, tile in zip(cells, tiles, strict=False)}

    wanted = np.array(
        [k for k, item in enumerate(study.objects) if query.casefold() in item.name.casefold()], dtype=int
    )
    urgency = np.where(ends != options.current, 1, 2)
    urgency[[options.object_number[name] for name in kept]] = 0
    most = len(wanted) if len(wanted) <= CHIPS else max(LEAST, CHIPS // len(homes))
    by_end = Members(ends[wanted], options.outside + 1)
    for k, home in homes.items():
        members = wanted[by_end.of(np.array([k]))]
        home.more = max(0, len(members) - most)
        for number in np.sort(members[np.argsort(urgency[members], kind="stable")][:most]).tolist():
            item, tile = study.objects[number], home
            if matrix and k == options.current[number] and item.x is not None and item.y is not None:
                tile = by_cell[band_of(matrix.x, item.x), band_of(matrix.y, item.y)]
            tile.chips.append(_chip(options, number, k, kept))
    columns = matrix.x.bands if matrix else min(COLUMNS, int(np.ceil(np.sqrt(len(cells)))) or 1)
    if study.kind == "selection":  # what is left out is as large a part as any pot
        return Board(min(COLUMNS, len(tiles)), tiles, [], len(study.objects) > CHIPS)
    return Board(columns, tiles[: len(cells)], tiles[len(cells) :], len(study.objects) > CHIPS)

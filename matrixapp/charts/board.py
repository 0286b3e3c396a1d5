"""The matrix as tiles that hold the objects by name, for moving them by hand."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass, field

import numpy as np

from matrixapp.charts.portfolio import has_areas_to_show
from matrixapp.charts.style import tints
from matrixapp.questions.endings import endings
from matrixapp.study.format.files import to_json
from matrixapp.study.matrix.placement import band_of, best_first
from matrixapp.study.model.filters import Members
from matrixapp.study.model.options import Options
from matrixapp.study.numbers.exact import Number
from matrixapp.study.numbers.money import money
from matrixapp.study.plan.moves import PlannedMove, choices_for
from matrixapp.study.schema import Matrix, Step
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


def _offer(way: PlannedMove, currency: str) -> str:
    if way.to == way.origin and not way.cost:
        return "As today"
    return f"{signed(way.gain)} for {money(way.cost, currency)}"


def _chip(options: Options, number: int, end: int, kept: Collection[str], steps: list[Step]) -> Chip:
    name, origin = options.study.objects[number].name, int(options.current[number])
    currency = options.study.currency
    if options.routes:
        offers = {ending.to: ending.words(currency) for ending in endings(options, name)}
    else:
        offers = {way.to: _offer(way, currency) for way in choices_for(options, name, steps)}
    ways = {options.area_number[to]: words for to, words in offers.items()}
    return Chip(name, options.area_names[origin], end != origin, name in kept, to_json([name, ways]).decode())


def _tiles(options: Options, areas: list[str | None], ends: Index) -> list[Tile]:
    """An empty one for each of the `areas`, which may repeat."""
    ranks = {area.name: area.value for area in options.study.areas}
    colours = tints(ranks)
    counts = np.bincount(ends, minlength=options.outside + 1)
    tiles, seen = [], set()
    for area in areas:
        number = options.area_number[area]
        rank, colour = (0, "#ffffff") if area is None else (ranks[area], colours[area])
        data = to_json(area).decode()
        tiles.append(Tile(number, area, data, rank, colour, area not in seen, int(counts[number])))
        seen.add(area)
    return tiles


def _with_chips(
    options: Options, ends: Index, kept: Collection[str], query: str, homes: list[Tile]
) -> Iterator[tuple[Tile, int]]:
    """The number of each object that gets a chip, after its area's first tile, which counts the rest."""
    objects, query = options.study.objects, query.casefold()
    wanted = np.array([k for k, item in enumerate(objects) if query in item.name.casefold()], dtype=int)
    urgency = np.where(ends != options.current, 1, 2)
    urgency[[options.object_number[name] for name in kept]] = 0
    most = len(wanted) if len(wanted) <= CHIPS else max(LEAST, CHIPS // len(homes))
    by_end = Members(ends[wanted], options.outside + 1)
    for home in homes:
        members = wanted[by_end.of(np.array([home.number]))]
        home.more = max(0, len(members) - most)
        most_urgent = members[np.argsort(urgency[members], kind="stable")][:most]
        for number in np.sort(most_urgent).tolist():
            yield home, number


def board(
    options: Options, ends: Index, kept: Collection[str], query: str = "", steps: list[Step] | None = None
) -> Board:
    """`ends` is each object's area number. Those `kept` by hand, then those that move, are shown first.

    Other places are priced with the shared actions among the `steps`.
    """
    study = options.study
    matrix = study.matrix if has_areas_to_show(study) else None
    if matrix:
        cells = drawn_cells(matrix)
    else:
        ranked = best_first(study)
        cells = [(k, 0, area.name) for k, area in enumerate(ranked)]
    areas: list[str | None] = [area for _, _, area in cells]
    in_cells = set(areas)
    areas += [area.name for area in study.areas if area.name not in in_cells]
    if (options.area == options.outside).any() or (ends == options.outside).any():
        areas.append(None)
    tiles, shared = _tiles(options, areas, ends), [step for step in steps or () if step.object is None]

    by_cell = {(x, y): tile for (x, y, _), tile in zip(cells, tiles, strict=False)}
    for home, number in _with_chips(options, ends, kept, query, [tile for tile in tiles if tile.first]):
        item, tile = study.objects[number], home
        if matrix and home.number == options.current[number] and item.x is not None and item.y is not None:
            tile = by_cell[band_of(matrix.x, item.x), band_of(matrix.y, item.y)]
        tile.chips.append(_chip(options, number, home.number, kept, shared))

    partial = len(study.objects) > CHIPS
    if study.kind == "selection":  # what is left out is as large a part as any pot
        return Board(min(COLUMNS, len(tiles)), tiles, [], partial)
    columns = matrix.x.bands if matrix else min(COLUMNS, int(np.ceil(np.sqrt(len(cells)))) or 1)
    return Board(columns, tiles[: len(cells)], tiles[len(cells) :], partial)

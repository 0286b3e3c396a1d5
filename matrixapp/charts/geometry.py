"""Where areas and objects are drawn. A cell is one unit square, and y points up.

Every band has the same width, as in a textbook matrix, so an axis is scaled band by band.
"""

import math
from collections.abc import Collection
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from matrixapp.charts.scales import round_step
from matrixapp.study.matrix.placement import band_of
from matrixapp.study.numbers.exact import Number
from matrixapp.study.schema import Axis, Object, Study
from solver.arrays import Floats

NOMINAL = np.array([760.0, 470.0])  # the plot's size in pixels, for judging what is clear of what
SPOTS = 160  # tried for one marker
UNEVEN = 1.05  # times the span of another band
_LOG_DIGITS = ((2, [1.0]), (0.5, [1, 2, 5]), (0, [1, 1.2, 1.5, 2, 3, 5, 7]))  # of ticks, over so many decades
_PLASTIC = np.array([0.7548776662466927, 0.5698402909980532])  # steps of an evenly spread sequence


@dataclass(frozen=True)
class Tile:
    area: str | None
    left: float
    bottom: float
    width: float = 1
    height: float = 1


class Ruler:
    """Positions along one axis, as (band, share of the band)."""

    def __init__(self, axis: Axis, values: list[Number]) -> None:
        self.axis, self.log = axis, axis.scale == "log"
        self.thresholds = [self.scaled(t) for t in axis.thresholds or ()]
        known = [self.scaled(v) for v in values if not self.is_off(v)] + self.thresholds or [0.0]
        margins = zip(axis.thresholds or (), axis.margins or (), strict=False)
        self.spans = {k: (float(t) - float(m), float(t) + float(m)) for k, (t, m) in enumerate(margins) if m}
        known += [self.scaled(end) for span in self.spans.values() for end in span]
        low, high = min(known), max(known)
        inner = self.thresholds
        least = (high - low) / 5 or (1 if self.log else abs(high) or 1)
        if len(inner) > 1:
            low, high = min(low, 2 * inner[0] - inner[1]), max(high, 2 * inner[-1] - inner[-2])
        elif inner:
            low, high = min(low, inner[0] - least), max(high, inner[0] + least)
        self.has_off = any(map(self.is_off, values))
        if self.has_off:
            low -= least
        self.edges = [low, *inner, high if high > low else low + least]

    @property
    def is_uneven(self) -> bool:
        """Whether one band spans visibly more than another, though all are drawn equally wide."""
        spans = [high - low for low, high in pairwise(self.edges)]
        return max(spans) > UNEVEN * min(spans)

    def is_off(self, value: Number) -> bool:
        return self.log and value <= 0

    def scaled(self, value: Number | float) -> float:
        return math.log10(value) if self.log else float(value)

    def locate(self, value: Number | float) -> tuple[int, float]:
        """The drawn band, counted from the left or the bottom, and how far into it the value is."""
        band = band_of(self.axis, value)  # type: ignore[arg-type]
        low, high = self.edges[band : band + 2]
        share = 0.0 if self.log and value <= 0 else (self.scaled(value) - low) / (high - low or 1)
        return self.drawn(band), 1 - share if self.axis.reversed else share

    def drawn(self, band: int) -> int:
        return self.axis.bands - 1 - band if self.axis.reversed else band

    def line(self, threshold: int) -> int:
        """Where the threshold of that number is drawn."""
        return self.axis.bands - 1 - threshold if self.axis.reversed else threshold + 1

    def _round_between(self, low: float, high: float) -> list[float]:
        """The ends are scaled, and the values are not."""
        if self.log:
            powers = range(math.floor(low), math.ceil(high) + 1)
            digits = next(digits for decades, digits in _LOG_DIGITS if high - low >= decades)
            return [digit * 10.0**power for power in powers for digit in digits]
        step = round_step((high - low) / (3.5 if self.axis.bands < 3 else 2) or 1)
        return [k * step for k in range(math.ceil(low / step - 1e-9), math.floor(high / step + 1e-9) + 1)]

    def round_values(self) -> list[float]:
        """A few round numbers along the axis, clear of the thresholds."""
        found = []
        for band, (low, high) in enumerate(pairwise(self.edges)):
            least = 0.15 if band or self.has_off else -1e-6  # what is off the scale has the low end
            most = 1 + 1e-6 if band == self.axis.bands - 1 else 0.85
            last = -1.0
            for value in self._round_between(low, high):
                share = (self.scaled(value) - low) / (high - low or 1)
                if least <= share <= most and share - last > 0.2:
                    found.append(value)
                    last = share
        return found


class Geometry:
    def __init__(self, study: Study, *, with_outside: bool, planned: Collection[Object] = ()) -> None:
        """The scales also hold the `planned` positions of objects that actions change."""
        self.study, matrix = study, study.matrix
        self.rulers: list[Ruler] = []
        if matrix:
            for key, axis in (("x", matrix.x), ("y", matrix.y)):
                given = (getattr(item, key) for item in [*study.objects, *planned])
                self.rulers.append(
                    Ruler(axis, [v for v in given if v is not None and not isinstance(v, str)])
                )
            x, y = self.rulers
            self.columns, self.rows = matrix.x.bands, matrix.y.bands
            self.tiles = [
                Tile(area, x.drawn(column), y.drawn(row))
                for row, areas in enumerate(reversed(matrix.cells))
                for column, area in enumerate(areas)
            ]
        else:
            ranked = sorted(study.areas, key=lambda area: area.value)
            self.columns = math.ceil(math.sqrt(len(ranked))) or 1
            self.rows = math.ceil(len(ranked) / self.columns) or 1
            self.tiles = [Tile(a.name, k % self.columns, k // self.columns) for k, a in enumerate(ranked)]
        drawn = {tile.area for tile in self.tiles}
        beside: list[str | None] = [None] if with_outside else []
        beside += [area.name for area in study.areas if area.name not in drawn]
        self.width = self.columns * (1.25 if beside else 1)
        for k, name in enumerate(beside):
            height = self.rows / len(beside)
            self.tiles.append(Tile(name, self.columns * 1.02, k * height, self.columns * 0.23, height))
        self.pixels = NOMINAL / (self.width, self.rows)  # for each unit
        self._cell_room = self.room(Tile(None, 0, 0))
        self._rooms: dict[str | None, Floats] = {}
        self.tiles_of: dict[str | None, list[Tile]] = {}
        for tile in sorted(self.tiles, key=lambda tile: (-tile.bottom, tile.left)):
            self.tiles_of.setdefault(tile.area, []).append(tile)

    def room(self, tile: Tile) -> tuple[Floats, Floats]:
        """The corner and the size of the part of a tile that markers may use, below its caption."""
        size = np.array([tile.width, tile.height])
        side, top = (
            np.minimum(np.array([24, 17]) / self.pixels, 0.2 * size),
            min(54 / self.pixels[1], 0.45 * tile.height),
        )
        return np.array([tile.left, tile.bottom]) + side, size - side - (side[0], top)

    def along(self, number: int, value: Number | float) -> float:
        """Where a value is drawn on the x axis (0) or the y axis (1)."""
        corner, size = self._cell_room
        band, share = self.rulers[number].locate(value)
        return float(band + corner[number] + share * size[number])

    def _rooms_of(self, area: str | None) -> Floats:
        """Shape (tiles, 2, 2): a corner and a size for each."""
        if area not in self._rooms:
            self._rooms[area] = np.array([self.room(tile) for tile in self.tiles_of[area]])
        return self._rooms[area]

    def spread(self, area: str | None, count: int) -> Floats:
        """Points evenly spread over an area, shape (count, 2)."""
        rooms = self._rooms_of(area)
        turn, tile = np.divmod(np.arange(count), len(rooms))
        return rooms[tile, 0] + rooms[tile, 1] * ((0.5 + turn[:, None] * _PLASTIC) % 1)

    def arrivals(self, area: str | None, starts: Floats) -> Floats:
        """Where moves from these points end in an area, shape (points, 2).

        Each keeps a coordinate if the area allows, and of such tiles takes the nearest. A coordinate that
        must change is spread over the tile.
        """
        spread = (0.5 + np.arange(len(starts))[:, None] * _PLASTIC) % 1
        ends, least = starts.copy(), np.full(len(starts), np.inf)
        for corner, size in self._rooms_of(area):
            gaps = np.abs(np.clip(starts, corner, corner + size) - starts)
            changes = gaps > 1e-9
            effort = changes.sum(axis=1) * (self.width + self.rows) + gaps.sum(axis=1)
            better = effort < least
            ends[better] = np.where(changes, corner + size * spread, starts)[better]
            least[better] = effort[better]
        return ends

    def clear_spot(self, area: str | None, start: Floats, taken: Floats, clearance: Floats) -> Floats:
        """The nearest arrival from `start` that is `clearance` pixels from each taken point."""
        spots = self.arrivals(area, np.tile(start, (SPOTS, 1)))
        # A label sits beside its marker, so more room is wanted across than up.
        here, there = (points * self.pixels * (0.6, 1) for points in (spots, taken))
        across, up = (here[:, k, None] - there[:, k] for k in (0, 1))
        apart = np.sqrt(across * across + up * up)
        crowding = (np.maximum(clearance - apart, 0) ** 2).sum(axis=1)
        return spots[np.argmin(np.linalg.norm((spots - start) * self.pixels, axis=1) + 3 * crowding)]

    def today(self, areas: list[str | None]) -> Floats:
        """Each object's position, shape (objects, 2). Those without numbers are spread out."""
        corner, size = self._cell_room
        xy = np.zeros((len(areas), 2))
        by_area: dict[str | None, list[int]] = {}
        in_cell: dict[tuple[object, object], int] = {}
        for k, item in enumerate(self.study.objects):
            if item.x is None or item.y is None:
                by_area.setdefault(areas[k], []).append(k)
                continue
            cell = (item.x if isinstance(item.x, str) else None, item.y if isinstance(item.y, str) else None)
            turn = in_cell[cell] = in_cell.get(cell, -1) + 1
            for axis, (ruler, value) in enumerate(zip(self.rulers, (item.x, item.y), strict=True)):
                if isinstance(value, str):
                    band, share = ruler.drawn(band_of(ruler.axis, value)), (0.35 + turn * _PLASTIC[axis]) % 1
                else:
                    band, share = ruler.locate(value)
                xy[k, axis] = band + corner[axis] + share * size[axis]
        for area, members in by_area.items():
            xy[members] = self.spread(area, len(members))
        return xy

    def centre(self, area: str | None) -> Floats:
        """The middle of the area's most central tile."""
        middles = np.array([(t.left + t.width / 2, t.bottom + t.height * 0.42) for t in self.tiles_of[area]])
        return middles[np.argmin(np.linalg.norm(middles - middles.mean(axis=0), axis=1))]

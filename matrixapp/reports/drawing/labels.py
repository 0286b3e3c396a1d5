"""The label layout, for pages, pictures and slides alike.

Each label has some hundreds of candidate places: a wrapping, a direction from its marker, and a distance.
Those that touch anything fixed are dropped. The label with the fewest left then takes its best, and so on;
one that is left without may push another aside. The same input always gives the same layout.
"""

import math
from dataclasses import dataclass, field, replace

import numpy as np

from matrixapp.charts.style import MUTED
from matrixapp.reports.drawing.scene import Box, Dot, Line, Text, parts_of, words_of, wrapped
from matrixapp.reports.drawing.touching import (
    Flags,
    crossed,
    discs_of,
    distances,
    edges_of,
    hulls_of,
    overlap,
    passing,
    pierced,
    segments_of,
    shares_within,
    within,
)
from matrixapp.reports.drawing.widths import width_of
from solver.arrays import Floats, Index

GAP = 4  # pixels from a marker to a label beside it
AIR = np.array([-4, -1.5, 4, 1.5])  # around a label
CLEAR, PLAINLY = 5, 9  # from every other marker to a label with a leader, and to one without
LEADERS = (0, 13, 26, 42, 62, 88)  # their lengths
WIDEST, NARROWEST = 250, 56
MOST_LINES = 4
LONGEST = WIDEST * MOST_LINES  # pixels of text; a longer name is never a label
RULED, LISTED = 5, 4  # pixels from a list's rule to its names, and between them
ROUNDS = 3  # of choosing, each of which starts with the labels that the last left out
HOPEFUL = 6  # with more left out, another round is not worth its time
PUSHES = 12  # tried for one label

# What a place costs, in pixels of leader line.
A_LEADER, A_LINE, A_CROSSING = 14, 9, 25
ASTRAY = 400  # for all of a label outside its home; a part costs its share
AT_HOME = 0.5  # the least share of a label that is in its home, unless it may stray


def _bearings() -> Floats:
    """Rows of a direction, the shares of the label left of and above the point reached, and a cost."""
    rows: list[tuple[float, ...]] = []
    for degrees in (
        0,
        180,
        *(sign * turn for turn in (20, 160, 34, 146, 50, 130, 68, 112) for sign in (1, -1)),
    ):
        x, y = math.cos(math.radians(degrees)), math.sin(math.radians(degrees))
        above = 0.5 - np.clip(0.7 * y, -0.5, 0.5)
        rows.append((x, y, float(x < 0), above, 2 * (x < 0) + 7 * (abs(y) > 0.1)))
    for y in (1, -1):
        rows += [(0, y, before, float(y < 0), 4 + 12 * abs(before - 0.5)) for before in (0.5, 0.25, 0.75)]
        rows += [(0, y, before, float(y < 0), 11) for before in (0.06, 0.94)]
    return np.array(rows)


_BEARINGS = np.tile(_bearings(), (len(LEADERS), 1))
_LENGTHS = np.repeat(LEADERS, len(_BEARINGS) // len(LEADERS))


@dataclass(frozen=True)
class Wish:
    """Text that is wanted beside a marker, and mostly within the box `home`. Several make a list."""

    texts: list[Text]
    marker: Dot
    home: Box | None = None
    farthest: float = LEADERS[-1]
    may_stray: bool = False


@dataclass(frozen=True)
class Label:
    texts: list[Text]
    lines: list[Line]  # its leader, and the rule along a list


@dataclass
class Room:
    """Labels stay in the frame, and off all else."""

    frame: Box
    boxes: list[Box] = field(default_factory=list)
    markers: list[Dot] = field(default_factory=list)
    lines: list[Line] = field(default_factory=list)
    leaders: list[Line] = field(default_factory=list)


def _wrappings(text: Text) -> list[Text]:
    """The text on one line, on two even ones, and so on. Only a very long word is broken."""

    def width(words: str) -> float:
        return width_of(words, text.size, bold=text.bold)

    words = words_of(text.text)
    whole = width(" ".join(words))
    parts = [part for word in words for part in ([word] if width(word) < WIDEST / 2 else parts_of(word))]
    unbroken = max((width(part) for part in parts if width(part) < WIDEST * 0.7), default=0)
    found: list[Text] = []
    for count in range(max(1, math.ceil(whole / WIDEST)), MOST_LINES + 1):
        room = max(whole / count, unbroken, NARROWEST)
        while len(lines := wrapped(text.text, room, text.size, bold=text.bold)) > count:
            room += 8
        wrapping = replace(text, text="\n".join(lines))
        if wrapping not in found:
            found.append(wrapping)
    return found[:3]


def _blocks(texts: list[Text]) -> list[list[Text]]:
    """The ways to set the texts one under another, widest first."""
    ways = [_wrappings(text) for text in texts]
    if not all(ways):
        return []
    if len(texts) == 1:
        return [[text] for text in ways[0]]
    return [[each[min(k, len(each) - 1)] for each in ways] for k in range(max(map(len, ways)))]


def _size(block: list[Text]) -> tuple[float, float]:
    width = max(text.box.width for text in block) + (RULED if len(block) > 1 else 0)
    return width, sum(text.box.height + LISTED for text in block) - LISTED


class _Obstacles:
    def __init__(self, room: Room) -> None:
        self.frame, self.boxes = room.frame, edges_of(room.boxes)
        self.discs = discs_of(room.markers)
        self.lines, self.leaders = segments_of(room.lines + room.leaders), segments_of(room.leaders)

    def leader_costs(self, marker: Dot, leaders: Floats) -> Floats:
        """Infinite for one that runs through text, another marker or another leader."""
        apart = np.hypot(self.discs[:, 0] - marker.x, self.discs[:, 1] - marker.y)
        others = self.discs[apart > self.discs[:, 2]]  # a leader may leave a bubble that its marker lies in
        barred = (passing(leaders, others) < others[:, 2] + 1).any(axis=1)
        barred |= pierced(self.boxes + AIR, leaders).any(axis=0) | crossed(leaders, self.leaders).any(axis=1)
        costs = A_LEADER + _LENGTHS + A_CROSSING * crossed(leaders, self.lines).sum(axis=1)
        return np.where(_LENGTHS == 0, 0, np.where(barred, np.inf, costs))

    def clear(self, marker: Dot, boxes: Floats, has_leader: Flags) -> Flags:
        is_own = (self.discs[:, 0] == marker.x) & (self.discs[:, 1] == marker.y)
        least = np.where(
            is_own, marker.radius + 2, self.discs[:, 2] + np.where(has_leader[:, None], CLEAR, PLAINLY)
        )
        touches = (distances(boxes, self.discs) < least).any(axis=1)
        touches |= overlap(boxes + AIR, self.boxes).any(axis=1)
        touches |= pierced(boxes + np.array([-3, -3, 3, 3]), self.lines).any(axis=1)
        return np.asarray(~touches)


def _candidates(wish: Wish, blocks: list[list[Text]], obstacles: _Obstacles) -> Floats:
    """Rows of a box's edges, a leader's ends, a block, a bearing and the cost; best first."""
    marker, directions = wish.marker, _BEARINGS[:, :2]
    centre = np.array([marker.x, marker.y])
    reached = centre + directions * (marker.radius + GAP + _LENGTHS[:, None])
    leaders = np.hstack([centre + directions * marker.radius, reached - directions * 2])
    costs = _BEARINGS[:, 4] + obstacles.leader_costs(marker, leaders)
    usable = np.isfinite(costs) & (wish.farthest >= _LENGTHS)
    if len(wish.texts) > 1:  # a leader meets a list's rule
        usable &= (_LENGTHS > 0) & (directions[:, 0] != 0)
    found = [np.zeros((0, 11))]
    for number, block in enumerate(blocks):
        size = np.array(_size(block))
        corners = reached - _BEARINGS[:, 2:4] * size
        boxes = np.hstack([corners, corners + size])
        kept = np.flatnonzero(usable & within(boxes + AIR, obstacles.frame))
        kept = kept[obstacles.clear(marker, boxes[kept], _LENGTHS[kept] > 0)]
        cost = costs[kept] + A_LINE * sum(len(text.lines) for text in block) + max(0, size[0] - 150) / 6
        if wish.home:
            share = shares_within(boxes[kept], wish.home)
            cost += ASTRAY * (1 - share)
            if not wish.may_stray:
                kept, cost = kept[share >= AT_HOME], cost[share >= AT_HOME]
        found.append(np.column_stack([boxes[kept], leaders[kept], np.full(len(kept), number), kept, cost]))
    rows = np.vstack(found)
    return rows[np.argsort(rows[:, -1], kind="stable")]


class _Choice:
    """One candidate or none for each label, so that no two clash."""

    def __init__(self, candidates: list[Floats]) -> None:
        self.rows = np.vstack(candidates)
        self.starts = np.cumsum([0, *map(len, candidates)])
        self.owner = np.repeat(np.arange(len(candidates)), np.diff(self.starts))
        self.boxes, self.leaders = self.rows[:, :4], self.rows[:, 4:8]
        self.hulls = hulls_of(self.leaders)
        self.chosen: dict[int, int] = {}
        self.blockers = np.zeros(len(self.rows), dtype=int)  # how many chosen ones each clashes with
        self._clashes: dict[int, Index] = {}

    def clashes(self, row: int) -> Index:
        """The other labels' candidates that cannot stand with this one."""
        if row not in self._clashes:
            box, leader = self.boxes[[row]], self.leaders[[row]]
            hull = self.hulls[[row]] + np.array([-2, -2, 2, 2])
            near = overlap(box + AIR, self.hulls)[0] | overlap(hull, self.hulls)[0]
            clash = overlap(box + AIR, self.boxes)[0]
            unsure = np.flatnonzero(~clash & (near | overlap(hull + AIR, self.boxes)[0]))
            clash[unsure] = (
                pierced(box + AIR, self.leaders[unsure])[0]
                | pierced(self.boxes[unsure] + AIR, leader)[:, 0]
                | crossed(leader, self.leaders[unsure])[0]
            )
            self._clashes[row] = np.flatnonzero(clash & (self.owner != self.owner[row]))
        return self._clashes[row]

    def blocked_by(self, count: int, label: int) -> list[int]:
        """The label's candidates that clash with so many chosen ones, best first."""
        start, end = self.starts[label : label + 2]
        rows: list[int] = (start + np.flatnonzero(self.blockers[start:end] == count)).tolist()
        return rows

    def take(self, row: int) -> None:
        self.chosen[int(self.owner[row])] = row
        self.blockers[self.clashes(row)] += 1

    def drop(self, label: int) -> int:
        row = self.chosen.pop(label)
        self.blockers[self.clashes(row)] -= 1
        return row

    def take_best(self, label: int) -> bool:
        free = self.blocked_by(0, label)
        if free:
            self.take(free[0])
        return bool(free)

    def push_in(self, label: int) -> None:
        """Take a place that one other label is in the way of, if that one can go elsewhere."""
        rows = self.blocked_by(1, label)
        for row in rows[:: len(rows) // PUSHES + 1]:
            in_the_way = set(self.clashes(row).tolist()) & set(self.chosen.values())
            other = int(self.owner[min(in_the_way)])
            former = self.drop(other)
            self.take(row)
            if self.take_best(other):
                return
            self.drop(label)
            self.take(former)

    def _round(self, first: list[int]) -> None:
        labels = range(len(self.starts) - 1)
        for label in list(self.chosen):
            self.drop(label)
        for label in first:
            self.take_best(label)
        waiting = [label for label in labels if label not in first]
        while waiting:
            free = np.bincount(self.owner[self.blockers == 0], minlength=len(labels))
            self.take_best(waiting.pop(int(np.argmin(free[waiting]))))
        for label in labels:
            if label not in self.chosen and not self.take_best(label):
                self.push_in(label)
        for label in list(self.chosen):  # a push may have freed a better place
            self.drop(label)
            self.take_best(label)

    def made(self) -> dict[int, int]:
        """The row for each label, of as many as can be placed."""
        best: dict[int, int] = {}
        first: list[int] = []
        for _ in range(ROUNDS):
            self._round(first)
            best = max(best, dict(self.chosen), key=len)
            left_out = sorted(set(self.owner.tolist()) - set(self.chosen))
            if not 0 < len(left_out) <= HOPEFUL:
                break
            first = list(dict.fromkeys(left_out + first))
        return best


def _label(row: Floats, blocks: list[list[Text]]) -> Label:
    left, top, right, bottom, x0, y0, x1, y1, number, bearing, _ = row.tolist()
    block, align = blocks[int(number)], round(2 * _BEARINGS[int(bearing), 2]) / 2
    x = left + align * (right - left)
    lines = [Line(x0, y0, [(x1 - x0, y1 - y0)], MUTED, 0.8)] if _LENGTHS[int(bearing)] else []
    if len(block) > 1:
        lines.append(Line(x, top, [(0, bottom - top)], MUTED, 0.8))
        x += -RULED if align else RULED
    texts = []
    for text in block:
        texts.append(replace(text, x=x, align=align).under(top))
        top += text.box.height + LISTED
    return Label(texts, lines)


def place_labels(wishes: list[Wish], room: Room) -> list[Label | None]:
    """A label for each wish that there is room for. They are added to what the room holds."""
    if not wishes:
        return []
    obstacles = _Obstacles(room)
    blocks = [_blocks(wish.texts) for wish in wishes]
    choice = _Choice([_candidates(*pair, obstacles) for pair in zip(wishes, blocks, strict=True)])
    labels = {k: _label(choice.rows[row], blocks[k]) for k, row in choice.made().items()}
    room.boxes += [text.box for label in labels.values() for text in label.texts]
    room.leaders += [line for label in labels.values() for line in label.lines]
    return [labels.get(k) for k in range(len(wishes))]

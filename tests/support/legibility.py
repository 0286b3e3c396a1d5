"""Checks a drawn diagram as a reader would, with none of the layout's own geometry."""

import math
from itertools import combinations, pairwise, product

from matrixapp.charts.style import ACCENT, MUTED
from matrixapp.reports.drawing.scene import Box, Dot, Line, Text
from matrixapp.study.wording.direction import without_isolates

SLACK = 0.01


def squashed(text):
    """The same however it is wrapped."""
    return "".join(without_isolates(text).split())


def box_of(text):
    box = text.box
    if text.turned:
        box = Box(text.x - box.height / 2, text.y - box.width / 2, box.height, box.width)
    return Box(box.x + SLACK, box.y + SLACK, box.width - 2 * SLACK, box.height - 2 * SLACK)


def points_along(line):
    for (x0, y0), (x1, y1) in pairwise([(0, 0), *line.steps]):
        count = int(math.hypot(x1 - x0, y1 - y0) / 2) + 1
        for k in range(count + 1):
            yield line.x + x0 + (x1 - x0) * k / count, line.y + y0 + (y1 - y0) * k / count


def distance(box, x, y):
    return math.hypot(max(box.x - x, 0, x - box.right), max(box.y - y, 0, y - box.bottom))


class Reader:
    def __init__(self, scene):
        self.scene = scene
        self.texts = [shape for shape in scene.shapes if isinstance(shape, Text)]
        self.markers = [shape for shape in scene.shapes if isinstance(shape, Dot) and shape.name]
        lines = [shape for shape in scene.shapes if isinstance(shape, Line)]
        self.arrows = [line for line in lines if line.arrow]
        self.leaders = [line for line in lines if line.colour == MUTED]
        spots = {(dot.x, dot.y) for dot in self.markers}
        self.within = [text for text in self.texts if (text.x, text.y) in spots]
        self.key = [
            (sign, name)
            for sign, name in pairwise(self.texts)
            if sign.colour == ACCENT and sign.name == name.name and abs(sign.box.y - name.box.y) < SLACK
        ]
        keyed = [text for pair in self.key for text in pair]
        self.labels = [text for text in self.texts if text.name and text not in keyed + self.within]

    def check_nothing_overlaps(self):
        boxes = [(text, box_of(text)) for text in self.texts]
        for text, box in boxes:
            assert min(box.x, box.y, self.scene.width - box.right, self.scene.height - box.bottom) >= 0, text
        for (one, box), (other, other_box) in combinations(boxes, 2):
            assert not box.overlaps(other_box), (one, other)
        points = [point for line in self.arrows + self.leaders for point in points_along(line)]
        for label in self.labels:
            box = box_of(label)
            assert not any(box.holds(*point) for point in points), label
            assert all(distance(box, dot.x, dot.y) > dot.radius for dot in self.markers), label

    def _marker_of(self, label):
        """The object's own if a leader joins them, or else the nearest."""
        box, reach = box_of(label), 0.7 * label.size
        own = [dot for dot in self.markers if dot.name == label.name]
        for dot, line in product(own, self.leaders):
            sharing = [other.radius for other in self.markers if (other.x, other.y) == (dot.x, dot.y)]
            [(dx, dy)] = line.steps
            level = box.y if len(sharing) > 1 else line.y + dy  # a list's leader meets its rule anywhere
            starts_there = math.hypot(dot.x - line.x, dot.y - line.y) < max(sharing) + reach
            if starts_there and distance(box, line.x + dx, level) < reach:
                return dot
        return min(self.markers, key=lambda dot: (distance(box, dot.x, dot.y) - dot.radius, dot not in own))

    def check_identifies(self, name):
        """By its whole name, written once, at its marker or in the key against its marker's number."""
        [written] = [text for text in self.texts if squashed(text.text) == squashed(name)]
        if written in self.labels:
            assert self._marker_of(written).name == name, name
            return
        [number] = [sign.text for sign, entry in self.key if entry is written]
        own = [dot for dot in self.markers if dot.name == name]
        spots = [(text.x, text.y) for text in self.within if text.text == number]
        beside = [self._marker_of(text) for text in self.labels if text.text == number]
        spots += [(dot.x, dot.y) for dot in beside]
        assert any((dot.x, dot.y) in spots for dot in own), name

    def says(self, words):
        return any(squashed(words) in squashed(text.text) for text in self.texts)

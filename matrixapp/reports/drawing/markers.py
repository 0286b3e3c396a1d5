"""The named objects of a diagram: their markers, their arrows, and a name or a number for each."""

import math
from collections import Counter
from dataclasses import dataclass, replace

from matrixapp.charts.diagram import Mark, Point, View
from matrixapp.charts.style import ACCENT, AHEAD, UNDER_WAY, WHITE
from matrixapp.reports.drawing.arrows import routed
from matrixapp.reports.drawing.key import Entry
from matrixapp.reports.drawing.labels import LEADERS, LONGEST, Label, Room, Wish, place_labels
from matrixapp.reports.drawing.plot import Plot
from matrixapp.reports.drawing.scene import Box, Dot, Line, Text
from matrixapp.reports.drawing.seating import CORE, Guest, seated
from matrixapp.reports.drawing.trails import trail_lines

HOLLOW, SOLID = Dot(0, 0, 5, WHITE, ACCENT), Dot(0, 0, 5.5, ACCENT, WHITE)
ON_ITS_WAY = Dot(0, 0, 5.5, UNDER_WAY, AHEAD)
FULL = 0.24  # of the plot; names that would cover more are a thicket, even if they fit
MOST = 0.6  # of the names that are tried; with fewer placed, numbers read better
NOTICED = 6  # pixels from its true position, at which a marker deserves a note
STRAYS = 4  # the most names that may leave their cells, to spare the chart a key
DIGITS = 2  # that a marker holds
_PLAIN = "abcdefghjkmnpqrstuvwxyz"  # none that looks like a digit
LETTERS = [*_PLAIN, *(first + second for first in "abc" for second in _PLAIN)]


def ends_of(mark: Mark, view: View) -> list[tuple[Point, Dot]]:
    """Where the view shows an object, and how. The last is the marker that is named."""
    size = mark.diameter / 2
    today = mark.at, replace(HOLLOW, radius=size, name=mark.name, diamond=mark.borderline)
    if mark.to is None or view == "today":
        return [today]
    diamond = mark.borderline and not mark.moves  # a move lands firmly in its area
    planned = (
        mark.to,
        replace(ON_ITS_WAY if mark.heading else SOLID, radius=size, name=mark.name, diamond=diamond),
    )
    return [today, planned] if mark.moves and not mark.only_drifts and view == "both" else [planned]


def _winds(mark: Mark) -> bool:
    """Whether one arrow would not tell its way."""
    return len(mark.trail) > 1 or mark.only_drifts or mark.heading is not None


def _spot(dot: Dot) -> tuple[float, float]:
    return dot.x, dot.y


def _holds(dot: Dot, sign: str) -> bool:
    return dot.radius >= CORE - 1 and len(sign) <= DIGITS


def _footprint(dot: Dot, least: float = CORE) -> Dot:
    """With room for a number, and for a diamond's corners."""
    return replace(dot, radius=max(dot.radius, least) * (1.2 if dot.diamond else 1))


@dataclass
class Figure:
    """An object as it is drawn."""

    mark: Mark
    dots: list[Dot]  # the last is the one that is named
    home: Box
    is_changed: bool  # it moves, or is chosen
    label: Label | None = None  # its name, or the number of a marker that is too small to hold it
    sign: str = ""  # its number or letter in the key


def _guests(plot: Plot, mark: Mark, view: View, tiles: list[Box], first: int) -> list[Guest]:
    """An object's markers, which are the guests from number `first` on."""
    guests: list[Guest] = []
    for point, look in ends_of(mark, view):
        if plot.shows(point):
            x, y = plot.at(*point)
            home = next((tile for tile in tiles if tile.holds(x, y)), plot.frame)
            guests.append(Guest(replace(look, x=x, y=y), home, first if guests else None))
    return guests


class Markers:
    def __init__(
        self, plot: Plot, marks: list[Mark], view: View, tiles: list[Box], room: Room, *, twins_share: bool
    ) -> None:
        """With `twins_share`, objects on one point have one marker, and a list of their names."""
        guests: list[Guest] = []
        seats: list[tuple[Mark, slice]] = []
        for mark in marks:
            if own := _guests(plot, mark, view, tiles, len(guests)):
                seats.append((mark, slice(len(guests), len(guests) + len(own))))
                guests += own
        dots = seated(guests, room.boxes, twins_share=twins_share)
        self.twins_share = twins_share
        self.figures = []
        for mark, seat in seats:
            is_changed = view != "today" and (mark.takes_a_step or (not tiles and mark.to is not None))
            self.figures.append(Figure(mark, dots[seat], guests[seat][-1].home, is_changed))
        self.sharers = Counter(map(_spot, dots))
        self.are_shifted = any(
            guest.origin is None and math.dist(_spot(guest.dot), _spot(dot)) > NOTICED
            for guest, dot in zip(guests, dots, strict=True)
        )
        direct = [each for each in self.figures if len(each.dots) == 2 and not _winds(each.mark)]
        self.arrows = routed([(each.dots[0], each.dots[1]) for each in direct], dots, room.boxes, room.frame)
        for figure in self.figures:
            if view == "both" and _winds(figure.mark):
                self.arrows += trail_lines(plot, figure.mark, figure.dots)
        self.room = Room(room.frame, [*room.boxes], [*map(_footprint, dots)], room.lines + self.arrows)

    def is_shared(self, figure: Figure) -> bool:
        return self.sharers[_spot(figure.dots[-1])] > 1

    def _wish(self, figure: Figure, texts: list[Text], farthest: float = LEADERS[-1]) -> Wish:
        """Beside the largest of the markers that share its spot."""
        dots = (dot for each in self.figures for dot in each.dots if _spot(dot) == _spot(figure.dots[-1]))
        marker = max((_footprint(dot, 0) for dot in dots), key=lambda dot: dot.radius)
        return Wish(texts, marker, figure.home, farthest)

    def _words(self) -> list[str]:
        """Each figure's short name, unless it has none or another object has it too."""
        marks = [figure.mark for figure in self.figures]
        uses = Counter(words for mark in marks for words in {mark.name, mark.short_name})
        return [
            mark.short_name if mark.short_name and uses[mark.short_name] == 1 else mark.name for mark in marks
        ]

    def _placed(self, wishes: list[Wish]) -> tuple[Room, list[Label | None]]:
        trial = replace(self.room, boxes=[*self.room.boxes], leaders=[*self.room.leaders])
        return trial, place_labels(wishes, trial)

    def _with_strays(
        self, wishes: list[Wish], labels: list[Label | None]
    ) -> tuple[Room, list[Label | None]] | None:
        """Every name, if that can be had by letting those with no room in their cell stand outside it."""
        straying = {k for k, label in enumerate(labels) if label is None}
        while len(straying) <= STRAYS:
            trial, labels = self._placed(
                [replace(wish, may_stray=k in straying) for k, wish in enumerate(wishes)]
            )
            left_out = {k for k, label in enumerate(labels) if label is None}
            if not left_out:
                return trial, labels
            if left_out <= straying:
                break
            straying |= left_out
        return None

    def _try_names(self, texts: list[tuple[Figure, Text]]) -> bool:
        groups: dict[tuple[float, float], list[tuple[Figure, Text]]] = {}
        for figure, text in texts:
            if self.twins_share or not self.is_shared(figure):
                groups.setdefault(_spot(figure.dots[-1]), []).append((figure, text))
        covered = sum(text.box.width * text.box.height for _, text in texts if text.box.width <= LONGEST)
        if covered > FULL * self.room.frame.width * self.room.frame.height:
            return False
        wishes = [self._wish(group[0][0], [text for _, text in group]) for group in groups.values()]
        trial, labels = self._placed(wishes)
        has_cells = any(figure.home != self.room.frame for figure in self.figures)
        if has_cells and len(texts) == len(self.figures) and None in labels:
            trial, labels = self._with_strays(wishes, labels) or (trial, labels)
        if sum(len(label.texts) for label in labels if label) < MOST * len(texts):
            return False
        self.room = trial
        for group, label in zip(groups.values(), labels, strict=True):
            for figure, _ in group:
                figure.label = label
        return True

    def name(self, look: Text) -> None:
        """Write the names in the type of `look`, or failing that those of what the plan changes."""
        bold = replace(look, colour=ACCENT, bold=True)
        texts = [
            (figure, replace(bold if figure.is_changed else look, text=words, name=figure.mark.name))
            for figure, words in zip(self.figures, self._words(), strict=True)
        ]
        changed = [(figure, text) for figure, text in texts if figure.is_changed]
        if not self._try_names(texts) and len(changed) < len(texts):
            self._try_names(changed)

    def number(self) -> list[Entry]:
        """Give the rest their numbers, which are the same in every chart of the study.

        A marker that stands for several of them, or has no room for its number, gets a letter instead.
        """
        rest = [figure for figure in self.figures if figure.label is None]
        small = [
            figure
            for figure in rest
            if not self.is_shared(figure) and not _holds(figure.dots[-1], str(figure.mark.number))
        ]
        look = Text(0, 0, "", 10.5, ACCENT, bold=True)
        wishes = [
            self._wish(each, [replace(look, text=str(each.mark.number), name=each.mark.name)], LEADERS[1])
            for each in small
        ]
        for figure, label in zip(small, place_labels(wishes, self.room), strict=True):
            figure.label = label
        on_spot = Counter(_spot(figure.dots[-1]) for figure in rest)
        letters: dict[tuple[float, float], str] = {}
        for figure in rest:
            spot, number = _spot(figure.dots[-1]), str(figure.mark.number)
            if on_spot[spot] == 1 and (figure.label or len(number) <= DIGITS):
                figure.sign = number
            else:
                figure.sign = letters.setdefault(spot, LETTERS[len(letters)])
        rest.sort(key=lambda figure: (figure.sign.isalpha(), len(figure.sign), figure.sign))
        return [Entry(figure.sign, figure.mark.name) for figure in rest]

    def _numbers_within(self) -> dict[tuple[float, float], Figure]:
        """Whose number each marker holds. A move's start repeats it, if it is large enough and not shared."""
        held = {}
        for figure in self.figures:
            if figure.sign and not figure.label:
                start = figure.dots[0]
                if self.sharers[_spot(start)] == 1 and _holds(start, figure.sign):
                    held[_spot(start)] = figure
                held.setdefault(_spot(figure.dots[-1]), figure)
        return held

    def shapes(self) -> list[Dot | Line | Text]:
        """The markers, small over large, and then their text."""
        held = self._numbers_within()
        dots = [dot for figure in self.figures for dot in figure.dots]
        dots = [replace(dot, radius=max(dot.radius, CORE)) if _spot(dot) in held else dot for dot in dots]
        dots.sort(key=lambda dot: (-dot.radius, dot.fill == ACCENT))
        topmost = {_spot(dot): dot for dot in dots}
        shapes: list[Dot | Line | Text] = [*dots]
        for spot, figure in held.items():
            colour = WHITE if topmost[spot].fill == ACCENT else ACCENT
            shapes.append(Text(*spot, figure.sign, 10, colour, True, 0.5, name=figure.mark.name))
        labels = {_spot(figure.dots[-1]): figure.label for figure in self.figures if figure.label}
        for label in labels.values():
            shapes += [*label.lines, *label.texts]
        return shapes

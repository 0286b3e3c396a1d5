"""A drawing as plain shapes, in pixels with y pointing down. It becomes SVG, PNG or PowerPoint shapes."""

import re
from dataclasses import dataclass, field, replace

from matrixapp.charts.style import INK, WHITE
from matrixapp.reports.drawing.widths import width_of

_UNWRITABLE = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_SPACES = re.compile(r"[^\S\u00a0]+")
_JOINTS = re.compile(r"(?<=[-_/\\])(?=\w)|(?<=[a-z])(?=[A-Z])")  # where a long word is best broken
PITCH = 1.2  # from line to line, as a share of the type's size


def writable(text: str) -> str:
    """Users' text without the characters that XML cannot hold."""
    return _UNWRITABLE.sub(" ", text)


def words_of(text: str) -> list[str]:
    return [word for word in _SPACES.split(writable(text)) if word]


def parts_of(word: str) -> list[str]:
    return _JOINTS.split(word)


def wrapped(text: str, room: float, size: float, *, bold: bool = False) -> list[str]:
    """All of the text, in lines of at most `room` pixels. Only a word that is longer than that is broken."""

    def width(piece: str) -> float:
        return width_of(piece, size, bold=bold)

    def pieces(word: str) -> list[str]:
        if width(word) <= room:
            return [word]
        return [piece for part in parts_of(word) for piece in ([part] if width(part) <= room else part)]

    lines: list[str] = []
    used = 0.0
    for word in words_of(text):
        for k, piece in enumerate(pieces(word)):
            joined = piece if k else f" {piece}"
            more = width(joined)
            if lines and (used + more <= room + 1e-6 or not more):  # an accent stays with its letter
                lines[-1] += joined
                used += more
            else:
                lines.append(piece)
                used = width(piece)
    return lines


@dataclass(frozen=True)
class Box:
    x: float
    y: float
    width: float
    height: float
    fill: str | None = None
    edge: str | None = None
    opacity: float = 1

    @property
    def right(self) -> float:
        return self.x + self.width

    @property
    def bottom(self) -> float:
        return self.y + self.height

    def holds(self, x: float, y: float) -> bool:
        return self.x <= x <= self.right and self.y <= y <= self.bottom

    def overlaps(self, other: "Box") -> bool:
        return (
            self.x < other.right and other.x < self.right and self.y < other.bottom and other.y < self.bottom
        )


@dataclass(frozen=True)
class Dot:
    x: float
    y: float
    radius: float
    fill: str
    edge: str
    name: str = ""
    diamond: bool = False

    @property
    def rim(self) -> float:
        return 1.8 if self.fill == WHITE and self.radius > 4 else 1

    @property
    def box(self) -> Box:
        return Box(self.x - self.radius, self.y - self.radius, 2 * self.radius, 2 * self.radius)


@dataclass(frozen=True)
class Line:
    """From (x, y) through the `steps`, each of which is relative to that start."""

    x: float
    y: float
    steps: list[tuple[float, float]]
    colour: str
    weight: float = 1
    arrow: bool = False
    dashed: bool = False


@dataclass(frozen=True)
class Text:
    """One line or several. `align` of their width lies before x, and y is their middle.

    Turned text reads upwards. Its `box` is the one that it has before it is turned.
    """

    x: float
    y: float
    text: str
    size: float = 12
    colour: str = INK
    bold: bool = False
    align: float = 0
    turned: bool = False
    backing: str | None = None
    name: str = ""  # of the object that it identifies

    @property
    def lines(self) -> list[str]:
        return self.text.split("\n")

    @property
    def box(self) -> Box:
        width = max(width_of(line, self.size, bold=self.bold) for line in self.lines)
        height = (PITCH * len(self.lines) + 0.04) * self.size
        return Box(self.x - self.align * width, self.y - height / 2, width, height)

    def under(self, top: float) -> "Text":
        """Moved so that its box starts there."""
        return replace(self, y=top + self.box.height / 2)


Shape = Box | Dot | Line | Text


@dataclass
class Scene:
    width: float
    height: float
    title: str  # for those who cannot see it
    shapes: list[Shape] = field(default_factory=list)

    def add(self, *shapes: Shape) -> None:
        self.shapes += [shape for shape in shapes if not isinstance(shape, Text) or shape.text]

    def enlarged(self, factor: float) -> "Scene":
        lengths = ("x", "y", "width", "height", "radius", "size", "weight")
        shapes: list[Shape] = []
        for shape in self.shapes:
            grown = {name: getattr(shape, name) * factor for name in lengths if hasattr(shape, name)}
            if isinstance(shape, Line):
                grown["steps"] = [(x * factor, y * factor) for x, y in shape.steps]
            shapes.append(replace(shape, **grown))
        return Scene(self.width * factor, self.height * factor, self.title, shapes)

    def paste(self, other: "Scene", x: float, y: float) -> None:
        self.add(*(replace(shape, x=shape.x + x, y=shape.y + y) for shape in other.shapes))

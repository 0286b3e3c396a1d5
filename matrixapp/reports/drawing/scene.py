"""A drawing as plain shapes, in pixels with y pointing down. It becomes SVG, PNG or PowerPoint shapes."""

import re
import unicodedata
from dataclasses import dataclass, field, replace

from matrixapp.charts.style import INK

_UNWRITABLE = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_WIDTHS = {0.28: " !',./:;I[]fijlt|·", 0.34: "()-r", 0.5: "cksvxyz", 0.85: "%@MWmw", 1.0: "…→←—"}
_WIDTH = {letter: width for width, letters in _WIDTHS.items() for letter in letters}


def writable(text: str) -> str:
    """Users' text without the characters that XML cannot hold."""
    return _UNWRITABLE.sub(" ", text)


def width_of(text: str, size: float, *, bold: bool = False) -> float:
    """An estimate for Arial, on the wide side."""

    def ems(letter: str) -> float:
        if unicodedata.east_asian_width(letter) in "WF":
            return 1.05
        return _WIDTH.get(letter, 0.72 if letter.isupper() else 0.57)

    return sum(map(ems, text)) * size * (1.1 if bold else 1.02)


def shortened(text: str, room: float, size: float, *, bold: bool = False, tail: int = 0) -> str:
    """The text on one line of at most `room` pixels. Its last `tail` letters stay, to tell names apart."""
    whole = " ".join(writable(text).split())
    end = whole[-tail:].lstrip() if tail else ""
    for length in range(min(len(whole), 300), 0, -1):
        line = whole if length == len(whole) else f"{whole[:length].rstrip()}…{end}"
        if width_of(line, size, bold=bold) <= room:
            return line
    return ""


def wrapped(text: str, room: float, size: float, *, bold: bool = False) -> list[str]:
    lines: list[str] = []
    for word in writable(text).split():
        if lines and width_of(f"{lines[-1]} {word}", size, bold=bold) <= room:
            lines[-1] += f" {word}"
        else:
            lines.append(shortened(word, room, size, bold=bold))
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

    def overlaps(self, other: "Box") -> bool:
        across = self.x < other.x + other.width and other.x < self.x + self.width
        return across and self.y < other.y + other.height and other.y < self.y + self.height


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
        return 1.8 if self.fill == "#ffffff" and self.radius > 4 else 1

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
    """`align` of the line's width lies before x, and y is its middle. Turned text reads upwards."""

    x: float
    y: float
    text: str
    size: float = 12
    colour: str = INK
    bold: bool = False
    align: float = 0
    turned: bool = False
    backing: str | None = None

    @property
    def box(self) -> Box:
        width = width_of(self.text, self.size, bold=self.bold)
        return Box(self.x - self.align * width, self.y - 0.62 * self.size, width, 1.24 * self.size)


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

"""Which letters this machine has no font for. resvg draws a box for each, without a word."""

import io
from collections.abc import Callable

from PIL import Image

from matrixapp.reports.scene import Scene, Text, writable
from matrixapp.study.sentences import listing

IN_NO_FONT = "\U000dfffd"  # Unicode has not assigned it
CELL, COLUMNS = 32, 40  # each letter is tried in a square of its own, so many pixels wide


class FontWarning(UserWarning):
    """A picture shows boxes in place of some letters."""


def missing_letters(scene: Scene, paint: Callable[[Scene], bytes]) -> list[str]:
    """The letters of the scene that `paint` draws just as it does one that is in no font."""
    written = "".join(writable(shape.text) for shape in scene.shapes if isinstance(shape, Text))
    letters = [each for each in dict.fromkeys(written) if not each.isascii() and not each.isspace()]
    if not letters:
        return []
    tried = [IN_NO_FONT, *letters]
    corners = [(k % COLUMNS * CELL, k // COLUMNS * CELL) for k in range(len(tried))]
    sheet = Scene(min(len(tried), COLUMNS) * CELL, corners[-1][1] + CELL, "")
    sheet.add(*(Text(x + 8, y + CELL / 2, each, 10) for each, (x, y) in zip(tried, corners, strict=True)))
    image = Image.open(io.BytesIO(paint(sheet)))
    zoom = image.width // int(sheet.width)
    box, *drawn = (
        image.crop((x * zoom, y * zoom, (x + CELL) * zoom, (y + CELL) * zoom)).tobytes() for x, y in corners
    )
    return [letter for letter, pixels in zip(letters, drawn, strict=True) if pixels == box]


def font_warning(letters: list[str]) -> str:
    """In ASCII, so that it can be drawn, and sent as a header."""
    codes = listing([f"U+{ord(letter):04X}" for letter in letters], "and", most=2)
    return (
        f"The PNG shows boxes for letters that no installed font has ({codes}). "
        "Install a font such as Noto Sans for them, or choose SVG."
    )

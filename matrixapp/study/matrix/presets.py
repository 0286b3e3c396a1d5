"""The matrices that a new study can start from. Their groups and ranks are defaults, to be edited."""

from dataclasses import dataclass
from decimal import Decimal

from matrixapp.study.schema import FORMAT, Area, Axis, Matrix, Noun, Study

_GROUPS = {"A": Area("Invest", 8), "B": Area("Be selective", 4), "C": Area("Harvest or leave", 0)}
_STRENGTH = ["Weak", "Average", "Strong"]
_THIRDS = [Decimal("2.333333333"), Decimal("3.666666667")]  # of ratings from 1 to 5
_UNITS = Noun("business unit", "business units")


@dataclass(frozen=True)
class Preset:
    title: str
    summary: str
    noun: Noun
    matrix: Matrix
    areas: list[Area]

    def study(self, name: str) -> Study:
        return Study(
            format=FORMAT, name=name, noun=self.noun, matrix=self.matrix, areas=self.areas, objects=[]
        )


def _preset(
    title: str, summary: str, noun: Noun, x: Axis, y: Axis, drawn: str, areas: dict[str, Area]
) -> Preset:
    """`drawn` gives a letter for each cell, row by row as the matrix is drawn."""
    cells = []
    for row in drawn.split():
        letters = row[::-1] if x.reversed else row
        cells.append([areas[letter].name for letter in letters])
    return Preset(title, summary, noun, Matrix(x, y, cells), sorted(areas.values(), key=lambda a: a.value))


PRESETS = {
    "bcg": _preset(
        "BCG",
        "Market growth against relative share",
        Noun("product", "products"),
        Axis("Relative market share", [1], ["Low", "High"], "log", reversed=True),
        Axis("Market growth (%)", [10], ["Low", "High"]),
        "SQ CD",
        {
            "S": Area("Stars", 8),
            "C": Area("Cash cows", 6),
            "Q": Area("Question marks", 3),
            "D": Area("Dogs", 0),
        },
    ),
    "ge": _preset(
        "GE",
        "Attractiveness against strength, rated 1 to 5",
        _UNITS,
        Axis("Competitive position", [*_THIRDS], _STRENGTH, reversed=True),
        Axis("Attractiveness", [*_THIRDS], ["Low", "Medium", "High"]),
        "AAB ABC BCC",
        _GROUPS,
    ),
    "adl": _preset(
        "ADL",
        "Position against the industry's maturity",
        _UNITS,
        Axis("Industry maturity", labels=["Embryonic", "Growth", "Mature", "Ageing"]),
        Axis("Competitive position", labels=["Weak", "Tenable", "Favourable", "Strong", "Dominant"]),
        "AAAA AAAB ABBC BBBC BCCC",
        _GROUPS,
    ),
    "hofer-schendel": _preset(
        "Hofer–Schendel",
        "The market's stage against strength",
        _UNITS,
        Axis("Competitive position", labels=_STRENGTH, reversed=True),
        Axis("Market stage", labels=["Decline", "Maturity", "Shake-out", "Growth", "Development"]),
        "AAB AAB ABC BBC CCC",
        _GROUPS,
    ),
    "ansoff": _preset(
        "Ansoff",
        "Existing or new, in product and market",
        Noun("initiative", "initiatives"),
        Axis("Product", labels=["Existing product", "New product"]),
        Axis("Market", labels=["Existing market", "New market"], reversed=True),
        "MD EP",  # lowest band last; the reversed axis draws the existing market on top
        {
            "E": Area("Market penetration", 1),
            "P": Area("Product development", 2),
            "M": Area("Market development", 2),
            "D": Area("Diversification", 3),
        },
    ),
}


def custom_grid(columns: int, rows: int) -> Preset:
    """One area for each cell, numbered from the bottom left, on axes from 0 to 100."""
    cells = [[f"Area {row * columns + column + 1}" for column in range(columns)] for row in range(rows)]
    areas = [Area(name, row + column) for row, names in enumerate(cells) for column, name in enumerate(names)]
    x = Axis("Strength", [100 * k // columns for k in range(1, columns)])
    y = Axis("Attractiveness", [100 * k // rows for k in range(1, rows)])
    return Preset(
        "Custom grid", "Your own axes and areas", Noun("object", "objects"), Matrix(x, y, cells[::-1]), areas
    )

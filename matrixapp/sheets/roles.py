"""What a column can hold, and guessing that from its header."""

import re
import unicodedata
from collections.abc import Sequence

from matrixapp.sheets.cells import Cell, Percent, text_of
from matrixapp.sheets.figures import is_number
from matrixapp.study.numerals import parse
from matrixapp.study.schema import Axis, Study
from matrixapp.study.wording import OUTSIDE

IGNORE = ""
COST_OF, RATING_OF, NEW_CRITERION = (
    "cost:",
    "rating:",
    "criterion:",
)  # followed by an area, a criterion, an axis
INPUT, OUTPUT, FIGURE, RESOURCE, SHARE_PRICE = (
    "input",
    "output",
    "figure",
    "resource",
    "share",
)  # named by their headers
RAW = {"x": ("own", "rival"), "y": ("market-now", "market-before")}  # the figures behind BCG's axes

# Tried in order on a header's plain words, in English, Polish and German.
_SALES = "share|sales|revenue|turnover|udzia\\w*|sprzedaz|przychod\\w*|umsatz|anteil"
PATTERNS = {
    "rival": r".*\b(rival|competitor|leader|konkuren|lider|wettbewerber)\w*\b.*",
    "market-before": r"(?=.*\b(market|ryn\w+|markt\w*)\b).*\b(last|previous|prior|ly|poprzedni\w*|"
    r"ubiegl\w+|zeszl\w+|vorjahr)\b.*",
    "market-now": r"(?=.*\b(market|ryn\w+|markt\w*)\b).*\b(this|current|now|ty|biezac\w+|obecn\w+|"
    r"tym|ten|aktuell)\b.*|market size",
    "own": rf"(?=.*\b({_SALES})\b).*\b(own|our|my|company|wlasn\w+|nasz\w*|eigen\w+)\b.*|own|ours",
    "to": r"to|to area|target( area)?|destination|new area|move to|do|obszar docelowy|ziel",
    "area": r"(current |today s )?(area|quadrant|cell)( today| now)?|today|from( area)?|"
    r"obszar( obecny)?|pole|bereich",
    "cost": r"(move )?costs?( of \w+)?( \w{1,4})?|koszty?( \w{1,4})?|kosten",
    "value": r"value|wartosc|wert",
    "group": r"group|category|division|department|segment|grupa|kategoria|dzial|gruppe|kategorie",
    "required": r"required|must stay|must have|wymagan\w+",
    "size": r"(size|revenues?|sales|turnover|students|wielkosc|przychod\w*|sprzedaz|obrot\w*|"
    r"umsatz|grosse)( .*)?",
    "name": r"((product|project|faculty|unit|item|brand|object) )?name|(products?|projects?|"
    r"facult(y|ies)|(business )?units?"
    r"|sbu|items?|brands?|objects?|initiatives?|nazwa|produkt\w?|wydzial\w?|"
    r"projekt\w?|marka|jednostka|obiekt)( \w+){0,2}",
}
LIST_PATTERNS = {
    "variant_of": r"variants? of|alternative to|option (of|for)",
    "variant": r"variant|wariant|option|version|variante",
    "required": r"must( have)?|required|mandatory|wymagan\w+",
    "never": r"never|excluded?|nigdy",
    "value": (
        r"((expected|total|net) )?(value|benefits?|profits?|returns?|npv|revenues?|gain|"
        r"score|wartosc|zysk|wert|nutzen)( \w{1,4})?"
    ),
    "cost": (
        r"((total|project) )?(costs?|price|investment|budget|seconds|duration|weight|"
        r"koszty?|cena|kosten|preis)( \w{1,4})?"
    ),
}
_MARKED = {INPUT: r"x ?\d+|(i|input) .+|.+ input", OUTPUT: r"y ?\d+|(o|output) .+|.+ output"}
_SHARE = r"(?=.*\b(share|udzia\w*|marktanteil)\b).*\b(rel|relativ\w*|relatywn\w+|wzgledn\w+)\b.*|rms"
_GROWTH = r".*\b(growth|cagr|wzrost\w*|dynamika|\w*wachstum)\b.*"
_TRANSLATED = {
    "attractiveness": "atrakcyjnosc",
    "profitability": "rentownosc",
    "competitive position": "pozycja konkurencyjna|strength",
}
_LEAVING = r"((cost|koszt)( of| to)? )?(outside|withdraw\w*|exit|leave|divest\w*|wycofani\w)( cost)?"


def words(text: str) -> str:
    """Lower-case words without accents or punctuation."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text)
    letters = unicodedata.normalize("NFKD", spaced.casefold().replace("ł", "l"))
    return " ".join(re.findall(r"[^\W_]+", "".join(c for c in letters if not unicodedata.combining(c))))


def is_share(axis: Axis) -> bool:
    return axis.thresholds is not None and bool(re.fullmatch(_SHARE, words(axis.name)))


def is_growth(axis: Axis) -> bool:
    return axis.thresholds is not None and bool(re.fullmatch(_GROWTH, words(axis.name)))


def _has_raw(study: Study, key: str) -> bool:
    axis = study.axes().get(key)
    return axis is not None and (is_share if key == "x" else is_growth)(axis)


def roles_of(study: Study) -> dict[str, str]:
    """Every role that a column can have for this study, with its label."""
    roles = {IGNORE: "Not used", "name": "Name"}
    figures = {
        INPUT: "Efficiency: an input",
        OUTPUT: "Efficiency: an output",
        FIGURE: "A figure to keep for later",
    }
    if study.kind == "efficiency":
        return roles | figures
    if study.kind == "selection":
        roles |= {"cost": "Cost", "value": "Value", RESOURCE: "A resource that it uses", "group": "Group"}
        return (
            roles
            | {
                "variant": "Which variant of it",
                "variant_of": "Variant of",
                "required": "Must-have",
                "never": "Never",
            }
            | figures
        )
    roles |= {key: axis.name for key, axis in study.axes().items()}
    roles |= {"area": "Area today", "size": "Size", "group": "Group", "required": "Required"}
    if _has_raw(study, "x"):
        roles |= {"own": "Own share or sales", "rival": "Largest rival's share or sales"}
    if _has_raw(study, "y"):
        roles |= {"market-now": "Market this year", "market-before": "Market last year"}
    roles |= {COST_OF + area.name: f"Cost to {area.name}" for area in study.areas}
    roles |= {
        COST_OF: "Cost to withdraw",
        "to": "Move: to which area",
        "cost": "Move: its cost",
        "value": "Move: its value",
    }
    for key, axis in study.axes().items():
        roles |= {RATING_OF + each.name: f"Rating: {each.name}" for each in axis.criteria}
        roles |= {NEW_CRITERION + key: f"New criterion of {axis.name}"} if axis.thresholds is not None else {}
    return roles | figures


def may_repeat(role: str) -> bool:
    return role in (INPUT, OUTPUT, FIGURE, RESOURCE, SHARE_PRICE) or role.startswith(NEW_CRITERION)


class Guesser:
    def __init__(self, study: Study) -> None:
        self.study, self.roles = study, roles_of(study)
        self.areas = {words(area.name): COST_OF + area.name for area in study.areas}
        self.named = {
            words(OUTSIDE): COST_OF,
            words(study.noun.one): "name",
            words(study.noun.many): "name",
        } | self.areas
        for key, axis in study.axes().items():
            self.named |= {words(each.name): RATING_OF + each.name for each in axis.criteria}
            self.named |= {key: key, words(axis.name): key}
        self.named |= {words(each.name): each.role or FIGURE for each in study.indicators}
        self.named |= {words(name): RESOURCE for name in study.resource_names()}
        self.named = {header: role for header, role in self.named.items() if header and role in self.roles}
        self.areas = self.areas if study.kind == "matrix" else {}
        patterns = {"matrix": {}, "selection": LIST_PATTERNS, "efficiency": _MARKED}[study.kind]
        self.patterns = [(r, p) for r, p in [*patterns.items(), *PATTERNS.items()] if r in self.roles]

    def role(self, header: str) -> str:
        """The role that the header alone suggests."""
        plain, bare = words(header), words(re.sub(r"[(\[].*?[)\]]", "", header))
        if role := self.named.get(plain) or self.named.get(bare):
            return role
        # "Cost of moving to Area 3"
        tails = (" ".join(bare.split()[k:]) for k in range(1, len(bare.split())))
        if re.match(r"(costs?|koszt\w*|to|move|do)\b", bare) and (
            tail := next((t for t in tails if t in self.areas), None)
        ):
            return self.areas[tail]
        if COST_OF in self.roles and re.fullmatch(_LEAVING, bare):
            return COST_OF
        for key, axis in self.study.axes().items():
            name = words(re.sub(r"\(.*?\)", "", axis.name))
            known = _SHARE if is_share(axis) else _GROWTH if is_growth(axis) else None
            contained = rf"(.* )?({re.escape(name)}|{_TRANSLATED.get(name, '(?!)')})( .*)?"
            if name and re.fullmatch(known or contained, plain):
                return key
        texts = (plain, bare)
        return next(
            (r for r, p in self.patterns if any(re.fullmatch(p, t) for t in texts)),
            IGNORE,
        )

    def assign(self, headers: dict[int, str], columns: dict[int, Sequence[Cell]]) -> dict[int, str]:
        """A role for each column, from the headers together and a sample of the cells."""
        roles: dict[int, str] = {}
        for column, header in headers.items():
            role = self.role(header)
            roles[column] = role if role not in roles.values() or may_repeat(role) else IGNORE
        if self.study.kind == "matrix":
            self._raw_figures(roles, headers, columns)
            roles = _long_or_not(roles)
        if "name" not in roles.values():
            free = [
                column for column, role in roles.items() if not role and any(map(text_of, columns[column]))
            ]
            texts = [
                column for column in free if sum(map(is_number, columns[column])) * 2 < len(columns[column])
            ]
            # A first column such as Department names the rows if nothing else does.
            first = [
                column
                for column, role in roles.items()
                if column == min(headers) and (column in free or role == "group")
            ]
            roles |= dict.fromkeys(texts[:1] or first, "name")
        if self.study.kind == "efficiency":
            roles |= {c: FIGURE for c, role in roles.items() if not role and any(map(is_number, columns[c]))}
        return roles

    def _raw_figures(
        self, roles: dict[int, str], headers: dict[int, str], columns: dict[int, Sequence[Cell]]
    ) -> None:
        free = {column: words(headers[column]) for column, role in roles.items() if role in (IGNORE, "size")}
        if "x" not in roles.values() and _has_raw(self.study, "x") and "own" not in roles.values():
            shares = [c for c, plain in free.items() if re.search(r"\b(share|udzia\w*)\b", plain)]
            if "rival" in roles.values():
                rival = next(words(headers[c]) for c, role in roles.items() if role == "rival")
                sales = [c for c in free if roles[c] == "size"]
                roles |= dict.fromkeys(
                    (shares if re.search("share|udzia", rival) else sales or shares)[:1], "own"
                )
            elif shares and _look_like_ratios(headers[shares[0]], columns[shares[0]]):
                roles[shares[0]] = "x"
        years = sorted(
            (found[1], column)
            for column, plain in free.items()
            if (found := re.fullmatch(r"(?=.*\b(?:market|ryn\w+|markt)\b).*\b((?:19|20)\d\d)\b.*", plain))
        )
        if len(years) >= 2 and _has_raw(self.study, "y") and int(years[-1][0]) - int(years[-2][0]) == 1:
            roles |= {years[-1][1]: "market-now", years[-2][1]: "market-before"}
        for key, parts in RAW.items():
            if key in roles.values():  # the finished figure is there, so its parts are not needed
                roles |= {column: IGNORE for column, role in roles.items() if role in parts}


def _long_or_not(roles: dict[int, str]) -> dict[int, str]:
    """A cost, a value and a destination count only in a table with a row for each move."""
    given, swap = set(roles.values()), {}
    if "cost" not in given:
        swap = {"to": IGNORE, "value": IGNORE}
    elif "to" not in given:
        swap = (
            {"area": "to"}
            if "area" in given and not {"x", "y"} & given
            else {"cost": IGNORE, "value": IGNORE}
        )
    return {column: swap.get(role, role) for column, role in roles.items()}


def _look_like_ratios(header: str, cells: Sequence[Cell]) -> bool:
    """A plain "share" is relative only if it lies on both sides of 1 and is nowhere a percentage."""
    if "%" in header or any(isinstance(cell, Percent) or "%" in text_of(cell) for cell in cells):
        return False
    numbers = [min(figure.readings.values()) for cell in cells if (figure := parse(text_of(cell)))]
    return bool(numbers) and min(numbers) < 1 <= max(numbers) < 10

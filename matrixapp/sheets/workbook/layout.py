"""What the writer and the reader of a workbook agree on: sheets, headers, and how names are listed in a
cell.
"""

import re
from collections.abc import Iterable

from matrixapp.sheets.workbook.escaping import cell_length
from matrixapp.study.errors import StudyError, quoted
from matrixapp.study.wording.results import OUTSIDE

MARK = "Stratmatrix workbook"  # its row on the first sheet gives the format

# The sheets' names.
STUDY = "Study"
AREAS = "Areas"
AXES = "Axes"
MATRIX = "Matrix"
OBJECTS = "Objects"
CRITERIA = "Criteria"
RATINGS = "Ratings"
COSTS = "Move costs"
VALUES = "Values"
RESOURCES = "Resources"
LIMITS = "Limits"
RULES = "Rules"
INDICATORS = "Indicators"
FIGURES = "Figures"
WORDS = "Words"
ACCOUNT = "Imports"  # only in the workbook of a study that has an account
ACTIONS, BONUSES = "Actions", "Bonuses"  # likewise
PERIODS, BOUNDS, TIMING = "Periods", "Limits by period", "Timing"  # likewise
LATER_USES, DRIFT, ACCEPTED = "Later uses", "Drift", "Accepted steps"  # likewise
PANEL, MEMBERS = "Panel", "Panel members"  # likewise
COMPARED, RATED = "Panel comparisons", "Panel ratings"  # likewise
PANEL_SHEETS = (PANEL, MEMBERS, COMPARED, RATED)
FURTHER = "Further sheets"  # the setting that lists these, from ACTIONS on, so that losing one is noticed
DEFAULTS = {"cost": "Default costs", "cost_per_size": "Default costs per size"}

SETTINGS = {
    "Name": "name",
    "Kind": "kind",
    "Description": "description",
    "Currency": "currency",
    "Decimal mark": "number_style",
    "One object is called": "one",
    "Several are called": "many",
    "Withdrawing is free": "withdrawal",
    "Weight the score by size": "weight_by_size",
    "Confidence": "confidence",
    "Shares: objective": "objective",
    "Shares: lot": "lot",
}
PANEL_SETTINGS = {
    "Title": "title",
    "Brief": "brief",
    "Method": "method",
    "Lowest rating": "min",
    "Highest rating": "max",
}
HEADERS = {
    STUDY: ["Setting", "Value"],
    AREAS: ["Name", "Rank"],
    AXES: ["Axis", "Name", "Scale", "Reversed", "Band label", "Band begins at", "Soft margin"],
    WORDS: ["Word", "Amount"],
    OBJECTS: ["Name", "x", "y", "Area", "Size", "Group", "Required", "Variant of"],
    INDICATORS: ["Name", "Role"],
    CRITERIA: ["Name", "Axis", "Weight"],
    RESOURCES: ["Name", "Unit", "Sheet of uses"],
    LIMITS: [
        "Name",
        "Measure",
        "At least",
        "At most",
        "For each",
        "On",
        "Objects",
        "Groups",
        "Areas",
        "Moves",
    ],
    ACCOUNT: ["File", "Kind", "Remark"],
    BONUSES: ["Name", "Value", "Cost", "If", "Ends in"],
    RULES: ["Name", "If", "Ends in", "Then", "Must end in", "On"],
    PERIODS: ["Name", "Weight"],
    BOUNDS: ["Limit", "Bound"],
    TIMING: ["Name", "To", "Earliest start", "Latest start"],
    LATER_USES: ["Name", "To", "Resource"],
    ACCEPTED: ["Period", "Name", "To", "Action", "Times"],
    PANEL: ["Setting", "Value"],
    MEMBERS: ["Name", "Compares", "Rates", "Note"],
    COMPARED: ["Member", "Criterion", "Matters more than", "Times"],
    RATED: ["Member", "Name"],
}
SHORT_NAME = "Short name"  # a further column of the objects, which only a study that has short names needs
SCALE_ENDS = {"min": "Lowest", "max": "Highest"}  # likewise of the criteria, as ACTIONS is of the limits
CARRY_OVER, BEFORE = "Carry over", "Second comes first"  # likewise of the limits and the rules, with periods
SIDES = {"min": "At least", "max": "At most"}
BY_PERIOD = "by period"  # in place of a bound that is on the sheet BOUNDS
NAME, FROM, BAND = "Name", "From", "Band"  # the corner cells of the grids
NOTHING = "(none)"  # a list that is given, but empty

Entry = tuple[str | None, ...]  # a name, or an object and an area; None is outside
_TOKEN = re.compile(r'\s*(?:"((?:[^"]|"")*)"|([^;→"]*?))\s*(;|→|->|\Z)', re.DOTALL)


def phase_title(number: int) -> str:
    """Of a move's own periods, whenever it starts."""
    return f"Its period {number}"


def phase_in(title: str) -> int | None:
    found = re.fullmatch(r"(?:its )?period ([0-9]{1,4})", title.casefold())
    return int(found[1]) if found and int(found[1]) > 1 else None


def area_cell(name: str | None) -> str:
    """An area in a cell of its own. Quotes tell an area that is called Outside from outside."""
    if name is None:
        return OUTSIDE
    needs_quotes = name.strip().casefold() == OUTSIDE.casefold() or name[0] == name[-1] == '"'
    return f'"{name}"' if needs_quotes else name


def area_in(text: str) -> str | None:
    if len(text) > 2 and text[0] == text[-1] == '"':
        return text[1:-1]
    return None if text.strip().casefold() == OUTSIDE.casefold() else text


def _token(name: str | None) -> str:
    if name is None:
        return OUTSIDE
    plain = (
        name == name.strip()
        and not re.search(r'[;→"]|->', name)
        and name.casefold() not in (OUTSIDE.casefold(), NOTHING)
    )
    return name if plain else '"{}"'.format(name.replace('"', '""'))


def list_cells(entries: Iterable[Entry], most: int = 30_000) -> list[str]:
    """The entries as text, in as many cells as a cell's limit on length demands."""
    cells = [""]
    length = 0
    for entry in entries:
        text = " → ".join(map(_token, entry))
        if cells[-1] and length + cell_length(text) > most:
            cells.append("")
            length = 0
        length += cell_length(text) + len("; ")
        cells[-1] += f"; {text}" if cells[-1] else text
    return cells if cells[0] else [NOTHING]


def name_cells(names: Iterable[str | None] | None) -> list[str]:
    return [] if names is None else list_cells((name,) for name in names)


def list_in(text: str) -> list[Entry]:
    if text.strip().casefold() == NOTHING:
        return []
    entries: list[Entry] = []
    entry: Entry = ()
    at = 0
    while at < len(text):
        if (found := _TOKEN.match(text, at)) is None:
            raise StudyError(f"{quoted(text)} has a stray quotation mark.")
        in_quotes, bare, separator = found.groups()
        if in_quotes:
            entry += (in_quotes.replace('""', '"'),)
        elif bare:
            entry += (area_in(bare),)
        if entry and separator in (";", ""):
            entries.append(entry)
            entry = ()
        at = found.end()
    if entry:
        entries.append(entry)
    return entries

"""Every reading of a file, with its score: which table, which way round, and as which kind of study."""

from collections.abc import Iterator
from dataclasses import dataclass
from math import isclose

from matrixapp.sheets.cells import MOST_COLUMNS, Cell, Lookup, Sheet, text_of
from matrixapp.sheets.guessing.blocks import Blocks
from matrixapp.sheets.guessing.casting import Casting, holds_figures, names_in
from matrixapp.sheets.guessing.clues import strength
from matrixapp.sheets.guessing.lists import ListCasting
from matrixapp.sheets.guessing.matrices import MatrixCasting
from matrixapp.sheets.guessing.price_history import PriceCasting
from matrixapp.sheets.guessing.ratings import weight_of
from matrixapp.sheets.guessing.units import NamedUnitCasting, UnitCasting
from matrixapp.sheets.languages.vocabulary import meaning, words
from matrixapp.sheets.merging.kinds import OWN, PRICES, TEMPLATES, labels_of, start
from matrixapp.sheets.settings import Settings
from matrixapp.sheets.table import rearranging
from matrixapp.sheets.table.profiles import is_figure
from matrixapp.sheets.table.roles import IGNORE, RAW, is_numeric, may_repeat
from matrixapp.sheets.table.table import Table, listed
from matrixapp.sheets.values.days import readings
from matrixapp.study.errors import StudyError, quoted, suggestion
from matrixapp.study.schema import Study

NEAR = 2.5  # a kind of study whose fit is within this is mentioned
TURNABLE = 300  # rows; a longer sheet is turned only if it has dates across
_MEASURES = ("cost", "value", "relative share", "growth")
_CASTINGS = {"matrix": MatrixCasting, "selection": ListCasting, "efficiency": UnitCasting}


@dataclass(frozen=True)
class Reading:
    casting: Casting
    score: float
    runner_up: Casting | None  # the same table as another kind of study
    fault: StudyError | None  # why the user's choices do not fit it

    @property
    def table(self) -> Table:
        return self.casting.table

    @property
    def headers(self) -> list[str]:
        return [words(column.heading.title) for column in self.table.own_columns]

    def overlaps(self, other: "Reading") -> bool:
        """Whether both are readings of the same cells."""
        mine, theirs = self.table, other.table
        if mine.sheet is not theirs.sheet:
            return mine.sheet.name == theirs.sheet.name
        shared = {c.number for c in mine.own_columns} & {c.number for c in theirs.own_columns}
        return bool(shared) and mine.body.start < theirs.body.stop and theirs.body.start < mine.body.stop


def _chosen(
    table: Table, labels: dict[str, str], settings: Settings
) -> tuple[dict[int, str], StudyError | None]:
    """The roles that the user gave, as far as this table and this kind of study have them."""
    roles = {c: role for c, role in settings.roles.items() if c in table.columns and role in labels}
    fault = None
    for wanted, text in settings.columns:
        role = IGNORE if wanted == "ignore" else Lookup(labels.items()).find(wanted)
        try:
            if role is None:
                raise StudyError(f"There is no role {quoted(wanted)}.{suggestion(wanted, labels)}")
            is_list = (may_repeat(role) or not role) and table.headed(text) is None
            columns = table.find_all(text) if is_list else [table.find(text)]
        except StudyError as error:
            fault = fault or error
            continue
        displaced = () if may_repeat(role) or not role else (role, *RAW.get(role, ()))
        roles = {c: each for c, each in roles.items() if each not in displaced} | dict.fromkeys(columns, role)
    return roles, fault


def _rows_above(table: Table) -> int:
    """How many rows just above the header are as full as the table's own, and so may belong to it."""
    top = min(table.header_rows, default=0)
    count = 0
    for row in reversed(range(max(top - 3, 0), top)):
        if row == table.weights:
            continue
        if not all(text_of(table.sheet.cell(row, column.number)) for column in table.own_columns):
            break
        count += 1
    return count


def _is_weighted(table: Table) -> bool:
    """Across a turned sheet, Weight may be in kilograms, so those weights must make a whole for each axis."""
    if table.weights is None or not table.sheet.turned:
        return table.weights is not None
    whole = sum(weight_of(table, column) or 0 for column in table.own_columns)
    is_whole = any(isclose(whole, usual, rel_tol=0.02) for usual in (1, 2, 100, 200))
    return is_whole or meaning(table.own_columns[0].heading.whole).has("criterion")


def _plausibility(table: Table, settings: Settings) -> float:
    """The evidence for a table that does not depend on the kind of study."""
    corner, sheet = table.own_columns[0].heading, table.sheet
    named = [text for _, whole in settings.columns for text in {whole, *listed(whole)}]
    score: float = 20 * sum(table.headed(text) is not None for text in named)
    score += min(len(table.own_columns[0].cells.sample), 20) / 50 - 1.5 * _rows_above(table)
    score += (
        4 * (_is_weighted(table) and any(map(holds_figures, table.own_columns)))
        - 30 * sheet.hidden
        - 1 * meaning(sheet.name).has("spare")
    )
    untitled = [not column.heading.title for column in table.own_columns if holds_figures(column)]
    score -= 30 * (not table.own_columns[0].cells.sample) + 4 * sum(untitled) / max(len(untitled), 1)
    if sheet.turned and meaning(corner.whole).has("criterion"):
        score += 3
    elif sheet.turned:
        score -= 3 if corner.title else 1
    return score


def _coverage(casting: Casting) -> float:
    """The share of the columns of figures that the reading explains. Proposed ratings count less."""
    figures = [column for column in casting.table.own_columns if holds_figures(column)]
    share = sum(bool(casting.roles.get(column.number)) for column in figures) / len(figures) if figures else 1
    return share * (0.7 if "ratings" in casting.findings.questions else 1)


def _names_in(study: Study) -> set[str]:
    """The plain words of all that a header could be named after."""
    names = [area.name for area in study.areas]
    for axis in study.axes().values():
        names += [axis.name, *(criterion.name for criterion in axis.criteria)]
    return set(map(words, names)) | names_in(study).keys()


def _reads_like_a_header(name: Cell) -> bool:
    said = meaning(text_of(name))
    return not said.unknown and any(strength(role, said) >= 3.5 for role in _MEASURES)


def _misfit(casting: Casting) -> float:
    """Evidence against: words where figures should be, and names that read like headers."""
    columns = [
        casting.table.columns[c] for c, role in casting.roles.items() if is_numeric(role, casting.study)
    ]
    wordy = [1 - column.cells.share(is_figure) for column in columns if column.cells.are_figures]
    name_column = casting.column("name")
    names = name_column.cells.filled[:20] if name_column else []
    headers = sum(map(_reads_like_a_header, names))
    return 4 * max(wordy, default=0) + 4 * (headers > 1 or 0 < len(names) <= 2 * headers)


def _has_dates_across(row: list[Cell]) -> bool:
    return sum(bool(readings(cell)) for cell in row[1:5]) > 1


class Weigher:
    """`into` is an existing study, or the name of a new one."""

    def __init__(self, settings: Settings, into: Study | str) -> None:
        self.settings = settings
        if isinstance(into, Study):
            self.studies = {"": into}
            if into.kind == "selection":
                self.studies[PRICES] = into
        else:
            kinds = [settings.template] if settings.template else settings.templates or TEMPLATES
            self.studies = {template: start(template, into) for template in kinds}
        named = {words(text) for _, whole in settings.columns for text in (whole, *listed(whole))}
        self.expected = (named | _names_in(into) if isinstance(into, Study) else named) - {""}

    def _cast(self, table: Table, template: str, study: Study) -> tuple[Casting, StudyError | None]:
        chosen, fault = _chosen(table, labels_of(template, study), self.settings)
        guessing = _CASTINGS[study.kind] if self.settings.guess else NamedUnitCasting
        kind = PriceCasting if template == PRICES else guessing
        is_asked_for = len(self.studies) == 1
        casting = kind(table, template, study, chosen, is_asked_for=is_asked_for, timing=self.settings.timing)
        casting.cast()
        return casting, fault

    def read(self, table: Table) -> Reading:
        """The table as the kind of study that fits it best."""
        found = [self._cast(table, *each) for each in self.studies.items()]
        usable = [each for each in found if each[1] is None] or found
        usable.sort(key=lambda each: (-each[0].fit, each[0].template not in (OWN, "")))
        best, fault = usable[0]
        others = (each for each, _ in usable[1:] if each.is_complete and each.study.kind != best.study.kind)
        runner_up = next((each for each in others if each.fit > best.fit - NEAR), None)
        score = best.fit + 3 * best.is_complete + best.name_fit / 2 + 4 * _coverage(best) - _misfit(best)
        score += 2 * min(sum(words(title) in self.expected for title in table.headers.values()), 4)
        return Reading(best, score + _plausibility(table, self.settings) - 10 * bool(fault), runner_up, fault)

    def _ways(self, sheet: Sheet) -> Iterator[Sheet]:
        """The sheet as it is, and with its rows and columns swapped."""
        layout, header = self.settings.layout, self.settings.header_row
        if layout != "columns":
            yield sheet
        if layout == "columns" and len(sheet.rows) > MOST_COLUMNS:
            raise StudyError(f"A table whose objects are columns has at most {MOST_COLUMNS:,} rows.")
        is_open = not layout and header is None and len(sheet.rows) <= MOST_COLUMNS
        has_dates = any(_has_dates_across(sheet.rows[row]) for row in sheet.filled[:5])
        if layout == "columns" or (is_open and (len(sheet.filled) <= TURNABLE or has_dates)):
            yield rearranging.turned(sheet)

    def _tables(self, sheet: Sheet) -> Iterator[Table]:
        header = self.settings.header_row
        for way in map(rearranging.unmerged, self._ways(sheet)):
            blocks = Blocks(way, self.expected)
            if header is None:
                yield from blocks.tables()
            elif 0 <= header <= len(way.rows):
                yield from blocks.at(header - 1)

    def readings(self, sheets: list[Sheet]) -> list[Reading]:
        """Best first. Among equals, the first in the file."""
        found = [self.read(table) for sheet in sheets for table in self._tables(sheet)]
        if not self.settings.layout:  # only a reading that works out is worth turning the sheet for
            found = [each for each in found if not each.table.sheet.turned or each.casting.is_complete]
        return sorted(found, key=lambda reading: -round(reading.score, 6))

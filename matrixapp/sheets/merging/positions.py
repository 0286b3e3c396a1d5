"""Where a table puts each row on an axis. Shares and growth can each be written in several ways."""

from fractions import Fraction
from math import floor
from statistics import median

from matrixapp.sheets.cells import Cell, FileQuestion, text_of
from matrixapp.sheets.settings import Settings
from matrixapp.sheets.table.roles import RAW, is_growth, is_share
from matrixapp.sheets.values.columns import Columns, label_finder
from matrixapp.sheets.values.marks import says_nothing
from matrixapp.study.errors import StudyError, quoted
from matrixapp.study.matrix.criteria import total
from matrixapp.study.matrix.placement import holds_ratios
from matrixapp.study.numbers.exact import Number, hundredth, plain, shifted, tidy, unscaled
from matrixapp.study.numbers.thirds import POSITION_PLACES, position_of
from matrixapp.study.schema import Axis
from matrixapp.study.wording.listing import listing

Written = tuple[Number, bool]
"""A number, and whether it has a per cent sign."""


def _rounded_down(ratio: Fraction) -> Number:
    """Rounding down never crosses a threshold."""
    return unscaled(floor(ratio * 10**POSITION_PLACES), POSITION_PLACES)


def _as_growth(written: Written, form: str) -> Number:
    number, has_sign = written
    if form in ("fraction", "factor") and not has_sign:
        number = tidy(shifted(number, 2))
    return total([number, -100]) if form in ("index", "factor") else number


def _shifted_column(cells: list[Written | None], *, beside_percentages: bool) -> list[Number | None]:
    """Beside percentages, a column of 0.18 and the like is in fractions, and becomes 18."""
    are_fractions = all(number <= 1 and not has_sign for number, has_sign in filter(None, cells))
    places = 2 if beside_percentages and are_fractions else 0
    return [None if each is None else tidy(shifted(each[0], places)) for each in cells]


class Positions:
    """`chosen` are the columns whose role the user gave. With `as_written`, no figure is converted."""

    def __init__(self, columns: Columns, settings: Settings, chosen: set[int], *, as_written: bool) -> None:
        self.columns = columns
        self.table = columns.table
        self.findings = columns.findings
        self.settings = settings
        self.chosen = chosen
        self.as_written = as_written

    def on(self, key: str, axis: Axis) -> list[Number | str | None]:
        if (column := self.table.column(key)) is None:
            return list(self._from_raw(key))
        reader = self.columns.reader(column, amounts=self.as_written)
        find_label = label_finder(axis)

        def convert(cell: Cell) -> Written | str:
            if axis.labels and (label := find_label(cell)):
                return label
            if axis.thresholds is None:
                raise StudyError(f"{quoted(text_of(cell))} is not one of {listing(axis.labels or [])}.")
            return reader.read(cell)

        given = self.columns.read(column, convert)
        written = [each for each in given if isinstance(each, tuple)]
        numbers = iter(self._converted(column, axis, written) if written else ())
        return [position_of(next(numbers)) if isinstance(each, tuple) else each for each in given]

    def _converted(self, column: int, axis: Axis, written: list[Written]) -> list[Number]:
        if self.as_written:
            return [number for number, _ in written]
        if is_share(axis) and max(axis.thresholds or [0]) < 10:
            return self._shares(column, written)
        if holds_ratios(axis):
            return [hundredth(number) if has_sign else number for number, has_sign in written]
        form = self._growth_form(column, axis, written) if is_growth(axis) or "%" in axis.name else "percent"
        return [_as_growth(each, form) for each in written]

    def _growth_form(self, column: int, axis: Axis, written: list[Written]) -> str:
        """Whether 12% is written 12, 0.12, 112 or 1.12."""
        if self.settings.growth:
            return self.settings.growth
        heading = self.table.columns[column].heading
        title = quoted(self.table.title(column))
        figures = [float(number) for number, _ in written]
        may_be_index = is_growth(axis) and max(axis.thresholds or [0]) < 50 and len(figures) > 1
        if may_be_index and min(figures) >= 50 and max(figures) <= 250 and 85 <= median(figures) <= 150:
            example = max(written)
            if heading.meaning.has("index") or "100" in heading.whole:
                growth = _growth_text(example, "index")
                text = f"{title} is read as an index, in which {plain(example[0])} is growth of {growth}."
                self.findings.doubt(
                    FileQuestion("growth", text, {"percent": f"growth of {plain(example[0])}%"})
                )
                return "index"
            return self._ask_growth(title, example, ["index", "percent"])
        sizes = [max(number, -number) for number, has_sign in written if number and not has_sign]
        if not sizes or max(sizes) >= 10:
            return "percent"
        forms = []
        if median(map(float, sizes)) <= 1:
            forms.append("fraction")
        if may_be_index and not heading.is_percent and 0.7 <= min(figures) <= max(figures) <= 1.6:
            forms.append("factor")
        return self._ask_growth(title, (max(sizes), False), [*forms, "percent"]) if forms else "percent"

    def _ask_growth(self, title: str, example: Written, forms: list[str]) -> str:
        answers = {form: _growth_text(example, form) for form in forms}
        number, has_sign = example
        text = f"In the column {title}, what does {plain(number)}{'%' if has_sign else ''} mean?"
        self.findings.ask(FileQuestion("growth", text, answers))
        return "percent"

    def _shares(self, column: int, written: list[Written]) -> list[Number]:
        form = self.settings.share or self._share_form(column, written)
        ratios = [
            hundredth(number) if has_sign or form == "percent" else number for number, has_sign in written
        ]
        if form != "rivals":
            return ratios
        first, second, *_ = [*sorted(ratios, reverse=True), 0, 0]
        if second <= 0:
            raise StudyError(
                "If the rows are rivals of one another, at least two of them need a share above 0."
            )
        return [
            _rounded_down(Fraction(each) / Fraction(second if each == first else first)) for each in ratios
        ]

    def _share_form(self, column: int, written: list[Written]) -> str:
        heading = self.table.columns[column].heading
        title = quoted(self.table.title(column))
        bare = [float(number) for number, has_sign in written if not has_sign]
        if not bare:
            are_per_cent = False
        elif heading.is_percent:
            are_per_cent = max(bare) > 10
        else:
            are_per_cent = 2 <= min(bare) <= max(bare) < 1000 and median(bare) >= 10
        form = "percent" if are_per_cent else "relative"
        ratios = [float(number) / (100 if has_sign or are_per_cent else 1) for number, has_sign in written]
        says_plain = heading.meaning.has("share") and not heading.meaning.has("relative")
        look_relative = min(ratios) < 1 <= max(ratios) < 10 and (not heading.is_percent or are_per_cent)
        if says_plain and not look_relative:
            self._plain_share(column, form)
        elif len(ratios) > 2 and abs(sum(ratios) - 1) < 0.005:
            self._plain_share(column, form, is_sure=False)
        elif are_per_cent:
            most, _ = max(written)
            example = f"so {plain(most)} is {plain(hundredth(most))} times the largest rival"
            text = f"{title} is read in per cent, {example}."
            if heading.is_percent:
                self.findings.notes.append(text)
            else:
                self.findings.doubt(FileQuestion("share", text, {"relative": "to take them as they stand"}))
        return form

    def _plain_share(self, column: int, form: str, *, is_sure: bool = True) -> None:
        text = (
            f"{quoted(self.table.title(column))} looks like a share of the whole market, but BCG needs "
            "it divided by the largest rival's share."
        )
        rivals = {"rivals": "to compare each row with the largest other"}
        if column in self.chosen or not is_sure:
            self.findings.doubt(FileQuestion("share", f"{text} It is used as it stands.", rivals))
        else:
            advice = "Add a column with the rival's share, take the axes from the table, or say what applies."
            self.findings.ask(
                FileQuestion("share", f"{text} {advice}", rivals | {form: "to take it as relative already"})
            )

    def _raw(self, columns: list[int]) -> list[list[Number | None]]:
        """Each column's figures, all on one scale."""
        reader = self.columns.reader(*columns)

        def convert(cell: Cell) -> Written | None:
            if len(columns) > 2 and says_nothing(cell):
                return None
            if (written := reader.read(cell))[0] < 0:
                raise StudyError(f"{quoted(text_of(cell))} cannot be negative.")
            return written

        found = [self.columns.read(column, convert) for column in columns]
        has_signs = any(each and each[1] for cells in found for each in cells)
        return [_shifted_column(cells, beside_percentages=has_signs) for cells in found]

    def _from_raw(self, key: str) -> list[Number | None]:
        """Own over the largest rival's, or the market's growth in per cent."""
        tops, bottoms = (self.table.columns_of(role) for role in RAW[key])
        found: list[Number | None] = [None] * len(self.table.rows)
        if not tops or not bottoms:
            return found
        figures = self._raw([tops[0], *bottoms])
        for k, (row, above, *others) in enumerate(zip(self.table.rows, *figures, strict=True)):
            below = max((each for each in others if each is not None), default=None)
            if below == 0:
                self.columns.fault(row, bottoms[0], "“0” cannot be divided by. Give a figure above 0.")
            elif above is not None and below is not None:
                ratio = Fraction(above) / Fraction(below)
                found[k] = _rounded_down(ratio if key == "x" else 100 * (ratio - 1))
            elif (above, below) != (None, None) and row not in self.columns.spoilt:
                self.columns.fault(row, tops[0] if above is None else bottoms[0], "the cell is empty.")
        return found


def _growth_text(written: Written, form: str) -> str:
    return f"{plain(_as_growth(written, form))}%"

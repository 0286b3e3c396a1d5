"""From a workbook back to its study."""

import re
from collections.abc import Iterator
from functools import partial
from typing import Any, NamedTuple, cast, get_args

from msgspec.structs import replace

from matrixapp.sheets.actions.columns import PLAIN
from matrixapp.sheets.actions.rows import LISTS, ActionRows
from matrixapp.sheets.cells import Cell, Findings, Lookup, Sheet, folded, text_of
from matrixapp.sheets.values.marks import DASH, FORBIDDEN, mark_of
from matrixapp.sheets.values.numbers import NumberReader
from matrixapp.sheets.workbook import layout as at
from matrixapp.sheets.workbook.input_sheet import Reader, exact_text
from matrixapp.sheets.workbook.layout import list_in
from matrixapp.sheets.workbook.open_book import OpenBook, choices
from matrixapp.sheets.workbook.to_panel import read_panel
from matrixapp.sheets.workbook.to_periods import PeriodSheets
from matrixapp.study import schema
from matrixapp.study.errors import StudyError, quoted
from matrixapp.study.format.validate import validate
from matrixapp.study.matrix.criteria import apply_scores
from matrixapp.study.matrix.placement import area_of, holds_ratios
from matrixapp.study.model.blank_costs import BlankCosts
from matrixapp.study.model.numbering import Place
from matrixapp.study.numbers.exact import Number
from matrixapp.study.numbers.styles import MARKS
from matrixapp.study.uncertain import words_of

# A limit's filters, in the order of their columns, with what each entry of a filter names.
FILTERS = {
    "objects": ["object"],
    "groups": ["group"],
    "areas": ["area"],
    "moves": ["object", "area"],
    "actions": ["action"],
}


class CostCell(NamedTuple):
    amount: schema.Amount | None
    mark: str | None  # FORBIDDEN or DASH


def is_workbook(sheets: list[Sheet]) -> bool:
    for sheet in sheets:
        corner = (cell for row in sheet.rows[:20] for cell in row[:5])
        if sheet.name and any(folded(text_of(cell)) == folded(at.MARK) for cell in corner):
            return True
    return False


class _Book(OpenBook):
    """Fills in `study`, sheet by sheet."""

    def __init__(self, sheets: list[Sheet]) -> None:
        super().__init__(sheets)
        self.labels: dict[str, Lookup[None]] = {}
        self.cost_cells: dict[Place, CostCell] = {}
        self.periods = PeriodSheets(self)

    def read_settings(self) -> None:
        study = self.study
        noun = {"one": schema.OBJECT.one, "many": schema.OBJECT.many}
        for sheet, row, (label, value) in self.records(at.STUDY):
            setting = sheet.name(row, label, choices(at.MARK, at.FURTHER, *at.SETTINGS), "setting")
            if setting == at.MARK and (version := text_of(sheet.text(row, value))) != str(schema.FORMAT):
                raise StudyError(
                    f"The workbook has format {version}; this version of Stratmatrix reads format "
                    f"{schema.FORMAT}."
                )
            if setting == at.FURTHER:
                self.listed.update(map(folded, sheet.text(row, value).split(";")))
            key = at.SETTINGS.get(setting or "")
            if key in noun:
                noun[key] = sheet.text(row, value) or noun[key]
            elif key == "kind":
                kinds = choices("matrix", "selection", "efficiency")
                study.kind = cast(Any, sheet.name(row, value, kinds, "kind", needed=False) or "matrix")
            elif key == "objective":
                if given := sheet.name(row, value, choices("rates", "money"), "objective", needed=False):
                    study.shares = replace(study.shares or schema.Shares(), objective=given)
            elif key == "lot":
                if (lot := sheet.number(row, value)) is not None:
                    study.shares = replace(study.shares or schema.Shares(), lot=lot)
            elif key == "number_style":
                study.number_style = cast(Any, sheet.name(row, value, choices(*MARKS), "mark", needed=False))
            elif key == "confidence":
                study.confidence = sheet.number(row, value, fraction=True)
            elif key in ("withdrawal", "weight_by_size"):
                setattr(study, key, sheet.switch(row, value, False))
            elif key in ("name", "description", "currency"):
                setattr(study, key, sheet.text(row, value, needed=key == "name"))
        study.noun = schema.OBJECT if schema.Noun(**noun) == schema.OBJECT else schema.Noun(**noun)

    def read_areas(self) -> None:
        self.study.areas = [
            schema.Area(sheet.text(row, name, needed=True), sheet.number(row, rank) or 0)
            for sheet, row, (name, rank) in self.records(at.AREAS)
        ]
        self.areas = choices(*(area.name for area in self.study.areas))

    def _axes(self) -> dict[str, schema.Axis]:
        """A row that names a new axis is its first band. Any other row adds a band."""
        axes: dict[str, schema.Axis] = {}
        for sheet, row, (key, name, scale, turned, label, threshold, margin) in self.records(at.AXES):
            which = sheet.name(row, key, choices("x", "y"), "axis", needed=not axes)
            if which and which not in axes:
                kind = sheet.name(row, scale, choices("linear", "log", "categories"), "scale", needed=False)
                axis = axes[which] = schema.Axis(
                    name=sheet.text(row, name),
                    thresholds=None if kind == "categories" else [],
                    scale="log" if kind == "log" else "linear",
                    reversed=sheet.switch(row, turned, False),
                )
            elif axes:
                axis = axes[which or next(reversed(axes))]
                if axis.thresholds is not None:
                    axis.thresholds.append(sheet.number(row, threshold, needed=True) or 0)
                    axis.margins = [*(axis.margins or ()), sheet.number(row, margin) or 0]
            else:
                continue
            axis.labels = [*(axis.labels or ()), sheet.text(row, label)]
        for axis in axes.values():
            if not any(axis.labels or ()):
                axis.labels = None
            if not any(axis.margins or ()):
                axis.margins = None
        return axes

    def _cells(self) -> list[list[str]]:
        sheet = self.sheet(at.MATRIX, at.BAND)

        def areas_in(row: int) -> list[str]:
            return [sheet.name(row, column, self.areas, "area") or "" for column in range(1, sheet.width)]

        return [areas_in(row) for row in sheet.rows]

    def read_matrix(self) -> None:
        axes = self._axes()
        for sheet, row, (name, key, weight) in self.records(at.CRITERIA):
            if which := sheet.name(row, key, choices(*axes), "axis"):
                given = sheet.weight(row, weight) or 0
                ends = {end: sheet.optional_number(row, title) for end, title in at.SCALE_ENDS.items()}
                axes[which].criteria.append(
                    schema.Criterion(sheet.text(row, name, needed=True), given, **ends)
                )
        if len(axes) == 1:
            self.findings.faults.append(f"Sheet {quoted(at.AXES)}: give both x and y, or neither.")
        elif axes:
            self.study.matrix = schema.Matrix(axes["x"], axes["y"], self._cells())

    def _coordinate(self, sheet: Reader, row: int, column: int, key: str) -> Number | str | None:
        def convert(cell: Cell) -> Number | str:
            if (axis := self.study.axes().get(key)) is None:
                raise StudyError("the study has no matrix.")
            labels = self.labels[key]
            if axis.thresholds is None or (isinstance(cell, str) and labels.find(exact_text(cell))):
                return sheet.known(exact_text(cell), labels, "label")
            return sheet.to_number(column, cell, fraction=holds_ratios(axis))

        return sheet.get(row, column, convert)

    def read_objects(self) -> None:
        objects: dict[str, schema.Object] = {}
        self.labels = {key: choices(*axis.labels or ()) for key, axis in self.study.axes().items()}
        for sheet, row, (name, x, y, area, size, group, required, project) in self.records(at.OBJECTS):
            item = schema.Object(
                sheet.text(row, name, needed=True),
                self._coordinate(sheet, row, x, "x"),
                self._coordinate(sheet, row, y, "y"),
            )
            item.area = sheet.get(row, area, partial(self.area, sheet)) or None
            if (given := sheet.number(row, size)) is not None:
                item.size = given
            item.group = sheet.text(row, group) or None
            item.required = sheet.switch(row, required, False)
            item.variant_of = sheet.text(row, project) or None
            item.short_name = sheet.optional_text(row, at.SHORT_NAME) or None
            if item.name not in objects:
                objects[item.name] = item
            elif item.name:
                sheet.fault(row, name, f"{quoted(item.name)} is here twice.")
        self.study.objects = list(objects.values())
        self.objects = choices(*objects)
        self.groups = choices(*{item.group for item in self.study.objects if item.group})

    def read_indicators(self) -> None:
        roles = choices("input", "output")
        for sheet, row, (name, role) in self.records(at.INDICATORS):
            indicator = schema.Indicator(sheet.text(row, name, needed=True))
            indicator.role = cast(Any, sheet.name(row, role, roles, "role", needed=False))
            self.study.indicators.append(indicator)

    def read_ratings(self) -> None:
        criteria = [each.name for axis in self.study.axes().values() for each in axis.criteria]
        ratings = self._numbers(at.RATINGS, criteria, "criterion")
        for item in self.study.objects:
            item.ratings = ratings.get(item.name)

    def read_figures(self) -> None:
        indicators = [each.name for each in self.study.indicators]
        figures = self._numbers(at.FIGURES, indicators, "indicator")
        for item in self.study.objects:
            item.figures = figures.get(item.name)

    def _numbers(self, name: str, columns: list[str], kind: str) -> dict[str, dict[str, Number]]:
        """A grid of objects by named columns."""
        sheet = self.sheet(name, at.NAME)
        known = choices(*columns)
        found: dict[str, dict[str, Number]] = {}
        cells = sheet.grid(
            partial(self.owner, sheet), lambda cell: sheet.known(exact_text(cell), known, kind)
        )
        for owner, title, row, column in cells:
            if (number := sheet.number(row, column)) is not None:
                found.setdefault(owner, {})[title] = number
        return found

    def read_account(self) -> None:
        if folded(at.ACCOUNT) not in self.sheets:
            return
        kinds = choices("read", "left-out", "edited", "check", "checked")
        for sheet, row, (source, kind, text) in self.records(at.ACCOUNT):
            given = cast(Any, sheet.name(row, kind, kinds, "kind", needed=False) or "read")
            self.study.account.append(schema.Remark(sheet.text(row, text), given, sheet.text(row, source)))

    def read_words(self) -> None:
        for sheet, row, (name, amount) in self.records(at.WORDS):
            word = sheet.text(row, name, needed=True)
            self.study.words.append(schema.Word(word, sheet.amount(row, amount, {}, needed=True) or 0))
        self.words = words_of(self.study)

    def read_default_costs(self) -> None:
        found: dict[tuple[str, str], schema.DefaultCost] = {}
        for key, name in at.DEFAULTS.items():
            sheet = self.sheet(name, at.FROM)
            area = partial(self.area, sheet)
            for origin, to, row, column in sheet.grid(area, area):
                if mark_of(sheet.sheet.cell(row, column)):
                    continue
                if (amount := sheet.amount(row, column, self.words)) is not None:
                    default = found.setdefault((origin, to), schema.DefaultCost(origin or None, to or None))
                    setattr(default, key, amount)
        self.study.default_costs = list(found.values())

    def _move_cells(self, name: str) -> Iterator[tuple[Place, Reader, int, int]]:
        sheet = self.sheet(name, at.NAME)
        for owner, to, row, column in sheet.grid(partial(self.owner, sheet), partial(self.area, sheet)):
            yield (owner, to or None), sheet, row, column

    def _forbidden(self, text: str, _: Cell) -> schema.Amount:
        """The cost that a forbidden move keeps, in which a point is always a decimal point."""
        reader = NumberReader([], Findings(), "point")
        return text if text in self.words else reader.amount(text, self.words)

    def _cost_cell(self, sheet: Reader, row: int, column: int) -> CostCell | None:
        cell = sheet.sheet.cell(row, column)
        if isinstance(cell, str) and (kept := re.fullmatch(r"x \((.+)\)", cell, re.DOTALL)):
            return CostCell(sheet.get(row, column, partial(self._forbidden, kept[1])), FORBIDDEN)
        if not text_of(cell):
            return None
        if mark := mark_of(cell):
            return CostCell(None, mark)
        return CostCell(sheet.amount(row, column, self.words), None)

    def read_costs(self) -> None:
        """The cells wait in `cost_cells` for `apply_costs`."""
        for key, sheet, row, column in self._move_cells(at.COSTS):
            if cell := self._cost_cell(sheet, row, column):
                self.cost_cells[key] = cell
                self.move(key)

    def apply_costs(self) -> None:
        """What a blank or a dash means depends on today's area, so the study must be valid and scored."""
        study = self.study
        blank_costs = BlankCosts.of(study)
        today = {item.name: area_of(study.matrix, item) for item in study.objects}
        for key, move in self.moves.items():
            cost, mark = self.cost_cells.get(key, (None, None))
            here = today[move.object]
            if mark == DASH and move.to == here:
                blank_costs.set_cell(move, here, 0, allowed=True)
            else:
                blank_costs.set_cell(move, here, cost, allowed=mark is None)

    def read_values(self) -> None:
        for key, sheet, row, column in self._move_cells(at.VALUES):
            if (value := sheet.number(row, column)) is not None:
                self.move(key).value = value

    def read_resources(self) -> None:
        for sheet, row, (name, unit, where) in self.records(at.RESOURCES):
            resource = schema.Resource(sheet.text(row, name, needed=True), sheet.text(row, unit))
            self.study.resources.append(resource)
            if title := sheet.text(row, where):
                self._read_uses(title, resource.name)

    def _read_uses(self, title: str, resource: str) -> None:
        for key, sheet, row, column in self._move_cells(title):
            if (amount := sheet.amount(row, column, self.words)) is not None:
                move = self.move(key)
                move.uses = (move.uses or {}) | {resource: amount}

    def _list(self, sheet: Reader, row: int, column: int, *kinds: str) -> list[Any] | None:
        """A cell's entries, each of which names one thing of each of the `kinds`."""
        known = {"object": self.objects, "area": self.areas, "group": self.groups, "action": self.actions}

        of_moves = len(kinds) > 1

        def name(given: str | None, kind: str) -> str | None:
            if given is None and kind == "area":
                return None
            return sheet.known(given or "Outside", known[kind], kind)

        def convert(cell: Cell) -> list[Any]:
            entries = list_in(exact_text(cell))
            if any(len(entry) != len(kinds) for entry in entries):
                wanted = "moves as Name → Area" if of_moves else "names"
                raise StudyError(f"{quoted(text_of(cell))} must list {wanted}, with ; between them.")
            if of_moves:
                return [tuple(map(name, entry, kinds)) for entry in entries]
            return [name(given, kinds[0]) for (given,) in entries]

        return sheet.get(row, column, convert)

    def read_limits(self) -> None:
        """A row with no name, measure or bound goes on with the lists of the limit above it."""
        limits = self.study.limits
        measures = choices(*schema.MEASURES, *self.study.resource_names())
        units = choices(*get_args(schema.Per))
        for sheet, row, (name, measure, least, most, per, enabled, *filters) in self.records(at.LIMITS):
            begins = any(text_of(sheet.sheet.cell(row, column)) for column in (name, measure, least, most))
            if begins or not limits:
                title = sheet.text(row, name, needed=True)
                limit = schema.Limit(
                    name=title,
                    measure=sheet.name(row, measure, measures, "measure") or "",
                    min=self.periods.bound(sheet, row, least, title, "min"),
                    max=self.periods.bound(sheet, row, most, title, "max"),
                    enabled=sheet.switch(row, enabled, True),
                    per=cast(Any, sheet.name(row, per, units, "choice", needed=False)),
                    carry_over=sheet.optional_switch(row, at.CARRY_OVER),
                )
                limits.append(limit)
            for (key, kinds), column in zip(
                FILTERS.items(), [*filters, sheet.optional(at.ACTIONS)], strict=True
            ):
                if column is not None and (entries := self._list(sheet, row, column, *kinds)) is not None:
                    earlier = getattr(limits[-1], key) or []
                    setattr(limits[-1], key, earlier + entries)

    def _condition(self, sheet: Reader, row: int, owner: int, areas: int) -> schema.Condition:
        sheet.text(row, areas, needed=True)  # only to report an empty cell
        name = sheet.name(row, owner, self.objects, "object") or ""
        return schema.Condition(name, self._list(sheet, row, areas, "area") or [])

    def read_rules(self) -> None:
        for sheet, row, (name, first, ends_in, second, must_end_in, enabled) in self.records(at.RULES):
            if_ = self._condition(sheet, row, first, ends_in)
            then = self._condition(sheet, row, second, must_end_in)
            rule = schema.Rule(
                sheet.text(row, name, needed=True), if_, then, sheet.switch(row, enabled, True)
            )
            rule.before = sheet.optional_switch(row, at.BEFORE)
            self.study.rules.append(rule)

    def read_actions(self) -> None:
        """A row with no name goes on with the lists of the action above it."""
        if not self.has(at.ACTIONS):
            return
        sheet, actions = self.sheet(at.ACTIONS, PLAIN["name"]), self.study.actions
        rows = ActionRows(sheet, self.study, exactly=True)
        for row in sheet.rows:
            action = rows.read(row)
            if action.name:
                actions.append(action)
            elif actions and replace(action, objects=None, groups=None) == schema.Action("", schema.Adds()):
                for key in LISTS:
                    if more := getattr(action, key):
                        setattr(actions[-1], key, (getattr(actions[-1], key) or []) + more)
            else:
                sheet.fault(row, 0, "the action has no name.")
        self.actions = choices(*(action.name for action in actions))

    def read_bonuses(self) -> None:
        if not self.has(at.BONUSES):
            return
        bonuses = self.study.bonuses
        for sheet, row, (name, value, cost, owner, areas) in self.records(at.BONUSES):
            if not bonuses or any(text_of(sheet.sheet.cell(row, column)) for column in (name, value, cost)):
                amounts = sheet.number(row, value) or 0, sheet.amount(row, cost, self.words)
                bonuses.append(schema.Bonus(sheet.text(row, name, needed=True), [], *amounts))
            bonuses[-1].if_.append(self._condition(sheet, row, owner, areas))


def read_workbook(sheets: list[Sheet]) -> schema.Study:
    """The validated study, or a StudyError with every bad cell."""
    if not is_workbook(sheets):
        raise StudyError("This spreadsheet is not a study workbook. To bring a table in, import it instead.")
    book = _Book(sheets)
    # Each sheet comes after those whose names it uses.
    book.read_settings()
    book.periods.read_periods()
    book.read_areas()
    book.read_matrix()
    book.read_objects()
    book.read_indicators()
    book.read_ratings()
    book.read_figures()
    book.read_words()
    book.read_default_costs()
    book.read_account()
    book.read_costs()
    book.read_values()
    book.read_resources()
    book.read_actions()
    book.read_bonuses()
    book.read_limits()
    book.read_rules()
    book.periods.read_rest()
    read_panel(book)
    book.raise_faults()
    validate(book.study)
    apply_scores(book.study)
    book.apply_costs()
    book.periods.check_priced(book.cost_cells)
    book.raise_faults()
    return book.study

"""From a workbook back to its study."""

import re
from collections.abc import Iterator
from functools import partial
from typing import Any, cast

from msgspec.structs import replace

from matrixapp.sheets.cells import Cell, Findings, Lookup, Sheet, folded, text_of
from matrixapp.sheets.table.roles import is_share
from matrixapp.sheets.values.columns import OUT
from matrixapp.sheets.values.marks import DASH, mark_of
from matrixapp.sheets.values.numbers import NumberReader
from matrixapp.sheets.workbook import layout as at
from matrixapp.sheets.workbook.input_sheet import Reader, exact_text
from matrixapp.sheets.workbook.layout import HEADERS, area_in, list_in
from matrixapp.study import schema
from matrixapp.study.errors import StudyError, quoted
from matrixapp.study.format.validate import validate
from matrixapp.study.matrix.criteria import apply_scores
from matrixapp.study.matrix.placement import area_of
from matrixapp.study.model.blank_costs import BlankCosts
from matrixapp.study.numbers.exact import Number
from matrixapp.study.numbers.styles import MARKS
from matrixapp.study.uncertain import Words, words_of


def is_workbook(sheets: list[Sheet]) -> bool:
    first = (cell for sheet in sheets if sheet.name for row in sheet.rows[:20] for cell in row[:5])
    return any(folded(text_of(cell)) == folded(at.MARK) for cell in first)


def _choices(*names: str) -> Lookup[None]:
    return Lookup((name, None) for name in names)


class _Book:
    def __init__(self, sheets: list[Sheet]) -> None:
        self.sheets, self.findings = {folded(sheet.name): sheet for sheet in sheets}, Findings()
        self.study = schema.Study(format=schema.FORMAT, name="", areas=[], objects=[])
        self.areas = self.objects = self.groups = _choices()
        self.labels: dict[str, Lookup[None]] = {}
        self.words: Words = {}

    def sheet(self, name: str, corner: str = "", *, needed: bool = True) -> Reader:
        """A renamed or deleted sheet is a fault, since reading it as empty would lose what it held."""
        if needed and folded(name) not in self.sheets:
            self.findings.faults.append(
                f"The workbook has no sheet {quoted(name)}. If it is not needed, leave it empty."
            )
        return Reader(
            self.sheets.get(folded(name)),
            corner or HEADERS[name][0],
            self.findings,
            self.study.number_style or "",
        )

    def records(self, name: str) -> Iterator[tuple[Reader, int, list[int]]]:
        sheet = self.sheet(name)
        return ((sheet, row, columns) for row, columns in sheet.records(HEADERS[name]))

    def area(self, sheet: Reader, cell: Cell) -> str:
        name = area_in(exact_text(cell))
        return OUT if name is None else sheet.known(name, self.areas, "area")

    def settings(self) -> None:
        study, noun = self.study, {"one": schema.OBJECT.one, "many": schema.OBJECT.many}
        for sheet, row, (label, value) in self.records(at.STUDY):
            setting = sheet.name(row, label, _choices(at.MARK, *at.SETTINGS), "setting")
            if setting == at.MARK and (version := text_of(sheet.text(row, value))) != str(schema.FORMAT):
                raise StudyError(
                    f"The workbook has format {version}; this version of Stratmatrix reads format "
                    f"{schema.FORMAT}."
                )
            key = at.SETTINGS.get(setting or "")
            if key in noun:
                noun[key] = sheet.text(row, value) or noun[key]
            elif key == "kind":
                kinds = _choices("matrix", "selection", "efficiency")
                study.kind = cast(Any, sheet.name(row, value, kinds, "kind", needed=False) or "matrix")
            elif key == "objective" and (
                given := sheet.name(row, value, _choices("rates", "money"), "objective", needed=False)
            ):
                study.shares = replace(study.shares or schema.Shares(), objective=given)
            elif key == "lot" and (lot := sheet.number(row, value)) is not None:
                study.shares = replace(study.shares or schema.Shares(), lot=lot)
            elif key == "number_style":
                study.number_style = cast(Any, sheet.name(row, value, _choices(*MARKS), "mark", needed=False))
            elif key == "confidence":
                study.confidence = sheet.number(row, value, fraction=True)
            elif key in ("withdrawal", "weight_by_size"):
                setattr(study, key, sheet.switch(row, value, False))
            elif key in ("name", "description", "currency"):
                setattr(study, key, sheet.text(row, value, needed=key == "name"))
        study.noun = schema.OBJECT if schema.Noun(**noun) == schema.OBJECT else schema.Noun(**noun)
        study.areas = [
            schema.Area(s.text(row, c[0], needed=True), s.number(row, c[1]) or 0)
            for s, row, c in self.records(at.AREAS)
        ]
        self.areas = _choices(*(area.name for area in study.areas))

    def matrix(self) -> None:
        axes: dict[str, schema.Axis] = {}
        for sheet, row, (key, name, scale, turned, label, threshold, margin) in self.records(at.AXES):
            which = sheet.name(row, key, _choices("x", "y"), "axis", needed=not axes)
            if which and which not in axes:
                kind = sheet.name(row, scale, _choices("linear", "log", "categories"), "scale", needed=False)
                axes[which] = axis = schema.Axis(
                    sheet.text(row, name), None if kind == "categories" else [], []
                )
                axis.scale, axis.reversed = (
                    "log" if kind == "log" else "linear",
                    sheet.switch(row, turned, False),
                )
            elif not axes:
                continue
            elif (axis := axes[which or next(reversed(axes))]).thresholds is not None:
                axis.thresholds.append(sheet.number(row, threshold, needed=True) or 0)
                axis.margins = [*(axis.margins or ()), sheet.number(row, margin) or 0]
            axis.labels = [*(axis.labels or ()), sheet.text(row, label)]
        for sheet, row, (name, key, weight) in self.records(at.CRITERIA):
            if which := sheet.name(row, key, _choices(*axes), "axis"):
                given = sheet.weight(row, weight) or 0
                axes[which].criteria.append(schema.Criterion(sheet.text(row, name, needed=True), given))
        if len(axes) == 1:
            self.findings.faults.append(f"Sheet {quoted(at.AXES)}: give both x and y, or neither.")
        elif axes:
            for axis in axes.values():
                axis.labels = axis.labels if any(axis.labels or ()) else None
                axis.margins = axis.margins if any(axis.margins or ()) else None
            grid = self.sheet(at.MATRIX, at.BAND)
            cells = [
                [grid.name(row, c, self.areas, "area") or "" for c in range(1, grid.width)]
                for row in grid.rows
            ]
            self.study.matrix = schema.Matrix(axes["x"], axes["y"], cells)

    def _coordinate(self, sheet: Reader, row: int, column: int, key: str) -> Number | str | None:
        def convert(cell: Cell) -> Number | str:
            if (axis := self.study.axes().get(key)) is None:
                raise StudyError("the study has no matrix.")
            labels = self.labels[key]
            if axis.thresholds is None or (isinstance(cell, str) and labels.find(cell)):
                return sheet.known(exact_text(cell), labels, "label")
            return sheet.to_number(column, cell, fraction=is_share(axis))

        return sheet.get(row, column, convert)

    def members(self) -> None:
        objects: dict[str, schema.Object] = {}
        self.labels = {key: _choices(*axis.labels or ()) for key, axis in self.study.axes().items()}
        for sheet, row, (name, x, y, area, size, group, required, project) in self.records(at.OBJECTS):
            item = schema.Object(
                sheet.text(row, name, needed=True),
                self._coordinate(sheet, row, x, "x"),
                self._coordinate(sheet, row, y, "y"),
            )
            item.area = sheet.get(row, area, lambda cell, sheet=sheet: self.area(sheet, cell)) or None  # type: ignore[misc]
            item.size = 1 if (given := sheet.number(row, size)) is None else given
            item.group, item.required = sheet.text(row, group) or None, sheet.switch(row, required, False)
            item.variant_of = sheet.text(row, project) or None
            if objects.setdefault(item.name, item) is not item and item.name:
                sheet.fault(row, name, f"{quoted(item.name)} is here twice.")
        self.study.objects, self.objects = list(objects.values()), _choices(*objects)
        self.groups = _choices(*{item.group for item in self.study.objects if item.group})
        self.study.indicators = [
            schema.Indicator(
                s.text(row, name, needed=True),
                cast(Any, s.name(row, role, _choices("input", "output"), "role", needed=False)),
            )
            for s, row, (name, role) in self.records(at.INDICATORS)
        ]
        criteria = [each.name for axis in self.study.axes().values() for each in axis.criteria]
        for owner, numbers in self._numbers(at.RATINGS, criteria, "criterion").items():
            objects[owner].ratings = numbers
        for owner, numbers in self._numbers(
            at.FIGURES, [e.name for e in self.study.indicators], "indicator"
        ).items():
            objects[owner].figures = numbers

    def _numbers(self, name: str, columns: list[str], kind: str) -> dict[str, dict[str, Number]]:
        """A grid of objects by named columns."""
        sheet, known, found = self.sheet(name, at.NAME), _choices(*columns), dict[str, dict[str, Number]]()
        for owner, title, row, column in sheet.grid(
            lambda cell: sheet.known(exact_text(cell), self.objects, "object"),
            lambda cell: sheet.known(exact_text(cell), known, kind),
        ):
            if (number := sheet.number(row, column)) is not None:
                found.setdefault(owner, {})[title] = number
        return found

    def account(self) -> None:
        kinds = _choices("read", "left-out", "edited", "check", "checked")
        for sheet, row, (source, kind, text) in (
            self.records(at.ACCOUNT) if folded(at.ACCOUNT) in self.sheets else ()
        ):
            given = cast(Any, sheet.name(row, kind, kinds, "kind", needed=False) or "read")
            self.study.account.append(schema.Remark(sheet.text(row, text), given, sheet.text(row, source)))

    def defaults(self) -> None:
        self.study.words = [
            schema.Word(s.text(row, name, needed=True), s.amount(row, amount, {}, needed=True) or 0)
            for s, row, (name, amount) in self.records(at.WORDS)
        ]
        self.words = words_of(self.study)
        found: dict[tuple[str, str], schema.DefaultCost] = {}
        for key, name in at.DEFAULTS.items():
            sheet = self.sheet(name, at.FROM)
            for origin, to, row, column in sheet.grid(
                *[lambda cell, sheet=sheet: self.area(sheet, cell)] * 2
            ):
                if (
                    not mark_of(sheet.sheet.cell(row, column))
                    and (amount := sheet.amount(row, column, self.words)) is not None
                ):
                    setattr(
                        found.setdefault((origin, to), schema.DefaultCost(origin or None, to or None)),
                        key,
                        amount,
                    )
        self.study.default_costs = list(found.values())

    def _move_cells(self, name: str) -> Iterator[tuple[tuple[str, str | None], Reader, int, int]]:
        sheet = self.sheet(name, at.NAME)
        cells = sheet.grid(
            lambda cell: sheet.known(exact_text(cell), self.objects, "object"),
            lambda cell: self.area(sheet, cell),
        )
        return (((owner, to or None), sheet, row, column) for owner, to, row, column in cells)

    def _forbidden(self, text: str, _: Cell) -> schema.Amount:
        """The cost that a forbidden move keeps, in which a point is always a decimal point."""
        reader = NumberReader([], Findings(), "point")
        return text if text in self.words else reader.amount(text, self.words)

    def moves(self) -> dict[tuple[str, str | None], tuple[schema.Amount | None, str | None]]:
        """Lists the moves, and returns each one's cost cell as a number and a mark."""
        moves: dict[tuple[str, str | None], schema.Move] = {}
        costs = {}
        for key, sheet, row, column in self._move_cells(at.COSTS):
            cell = sheet.sheet.cell(row, column)
            kept = re.fullmatch(r"x \((.+)\)", cell, re.DOTALL) if isinstance(cell, str) else None
            if kept or text_of(cell):
                mark = "x" if kept else mark_of(cell)
                costs[key] = (
                    sheet.get(row, column, partial(self._forbidden, kept[1]))
                    if kept
                    else None
                    if mark
                    else sheet.amount(row, column, self.words),
                    mark,
                )
                moves[key] = schema.Move(*key)
        for key, sheet, row, column in self._move_cells(at.VALUES):
            if (value := sheet.number(row, column)) is not None:
                moves.setdefault(key, schema.Move(*key)).value = value
        for listing, row, (name, unit, where) in self.records(at.RESOURCES):
            resource = schema.Resource(listing.text(row, name, needed=True), listing.text(row, unit))
            self.study.resources.append(resource)
            for key, sheet, line, column in (
                self._move_cells(title) if (title := listing.text(row, where)) else ()
            ):
                if (amount := sheet.amount(line, column, self.words)) is not None:
                    move = moves.setdefault(key, schema.Move(*key))
                    move.uses = (move.uses or {}) | {resource.name: amount}
        self.study.moves = list(moves.values())
        return costs

    def _list(self, sheet: Reader, row: int, column: int, *kinds: str) -> list[Any] | None:
        """A cell's entries, each of which names one thing of each of the `kinds`."""
        known = {"object": self.objects, "area": self.areas, "group": self.groups}

        def name(given: str | None, kind: str) -> str | None:
            return (
                None
                if given is None and kind == "area"
                else sheet.known(given or "Outside", known[kind], kind)
            )

        def convert(cell: Cell) -> list[Any]:
            entries = list_in(exact_text(cell))
            if any(len(entry) != len(kinds) for entry in entries):
                raise StudyError(
                    f"{quoted(text_of(cell))} must list "
                    f"{'moves as Name → Area' if kinds[1:] else 'names'}, with ; between them."
                )
            return [
                tuple(map(name, entry, kinds)) if kinds[1:] else name(entry[0], kinds[0]) for entry in entries
            ]

        return sheet.get(row, column, convert)

    def limits(self) -> None:
        study = self.study
        measures = _choices(*schema.MEASURES, *study.resource_names())
        for sheet, row, (name, measure, least, most, per, enabled, *filters) in self.records(at.LIMITS):
            if not study.limits or any(
                text_of(sheet.sheet.cell(row, column)) for column in (name, measure, least, most)
            ):
                limit = schema.Limit(
                    sheet.text(row, name, needed=True), sheet.name(row, measure, measures, "measure") or ""
                )
                limit.min, limit.max, limit.enabled = (
                    sheet.number(row, least),
                    sheet.number(row, most),
                    sheet.switch(row, enabled, True),
                )
                limit.per = sheet.name(
                    row, per, _choices("object", "group", "area", "project"), "choice", needed=False
                )  # type: ignore[assignment]
                study.limits.append(limit)
            kinds = {
                "objects": ["object"],
                "groups": ["group"],
                "areas": ["area"],
                "moves": ["object", "area"],
            }
            for (key, kind), column in zip(kinds.items(), filters, strict=True):
                if (entries := self._list(sheet, row, column, *kind)) is not None:
                    setattr(study.limits[-1], key, (getattr(study.limits[-1], key) or []) + entries)
        for sheet, row, (name, *sides, enabled) in self.records(at.RULES):
            conditions = []
            for owner, areas in (sides[:2], sides[2:]):
                sheet.text(row, areas, needed=True)
                conditions.append(
                    schema.Condition(
                        sheet.name(row, owner, self.objects, "object") or "",
                        self._list(sheet, row, areas, "area") or [],
                    )
                )
            study.rules.append(
                schema.Rule(
                    sheet.text(row, name, needed=True),
                    conditions[0],
                    conditions[1],
                    sheet.switch(row, enabled, True),
                )
            )


def read_workbook(sheets: list[Sheet]) -> schema.Study:
    """The validated study, or a StudyError with every bad cell."""
    if not is_workbook(sheets):
        raise StudyError("This spreadsheet is not a study workbook. To bring a table in, import it instead.")
    book = _Book(sheets)
    for part in (book.settings, book.matrix, book.members, book.defaults, book.account):
        part()
    study, costs = book.study, book.moves()
    book.limits()
    if book.findings.faults:
        raise StudyError(*book.findings.faults)
    validate(study)
    apply_scores(study)
    # What a blank or a dash means depends on today's area, which is known only now.
    blank_costs, today = (
        BlankCosts.of(study),
        {item.name: area_of(study.matrix, item) for item in study.objects},
    )
    for move in study.moves:
        cost, mark = costs.get((move.object, move.to), (None, None))
        stays = mark == DASH and move.to == today[move.object]
        blank_costs.set_cell(move, today[move.object], 0 if stays else cost, stays or mark is None)
    return study

"""From a study to its workbook."""

from collections.abc import Iterator, Mapping
from itertools import compress, zip_longest

from matrixapp.sheets.cells import check_size
from matrixapp.sheets.workbook import layout as at
from matrixapp.sheets.workbook.action_sheets import write_actions
from matrixapp.sheets.workbook.escaping import quote_invisible
from matrixapp.sheets.workbook.from_panel import panel_sheets, write_panel
from matrixapp.sheets.workbook.from_periods import period_sheets, write_periods
from matrixapp.sheets.workbook.layout import HEADERS, area_cell, list_cells, name_cells
from matrixapp.sheets.workbook.output_sheet import Row, Shaded, Value, Writer
from matrixapp.study.format.sizes import TooLargeError
from matrixapp.study.matrix.criteria import weighted_sum, weights_of
from matrixapp.study.matrix.placement import area_of
from matrixapp.study.model.blank_costs import BlankCosts
from matrixapp.study.numbers.exact import Number, plain, shown
from matrixapp.study.numbers.thirds import as_fraction
from matrixapp.study.schema import FORMAT, Axis, Bound, Condition, Limit, Move, Object, Study
from matrixapp.study.uncertain import amount_text

MOST_RESOURCES = 8000  # each has a sheet
# With more such sheets, or more cells on them, each lists only the objects and areas that use its resource.
WHOLE_SHEETS, WHOLE_USES = 100, 1_000_000


def _band_names(axis: Axis) -> list[str]:
    if axis.labels:
        return axis.labels
    if not axis.thresholds:
        return ["all"]
    edges = [shown(threshold) for threshold in axis.thresholds]
    return [f"below {edges[0]}", *(f"from {edge}" for edge in edges)]


def _axis_rows(key: str, axis: Axis) -> Iterator[list[Value]]:
    """The first band's row describes the axis. Each later one says where its band begins."""
    scale = "categories" if axis.thresholds is None else axis.scale
    for band in range(axis.bands):
        label = axis.labels[band] if axis.labels else None
        if band == 0:
            yield [key, axis.name, scale, axis.reversed, label, None, None]
        else:
            threshold = axis.thresholds[band - 1] if axis.thresholds else None
            margin = axis.margins[band - 1] if axis.margins else None
            yield [None, None, None, None, label, threshold, margin]


def _bound_cell(bound: Bound | None) -> Value:
    return at.BY_PERIOD if isinstance(bound, dict) else bound


def _limit_rows(limit: Limit) -> Iterator[list[Value]]:
    """A list that outgrows its cell goes on in the rows below."""
    filters = [name_cells(names) for names in (limit.objects, limit.groups, limit.areas)]
    filters.append([] if limit.moves is None else list_cells(limit.moves))
    filters.append(name_cells(limit.actions))
    bounds = map(_bound_cell, (limit.min, limit.max))
    about: list[Value] = [limit.name, limit.measure, *bounds, limit.per, limit.enabled]
    lines = zip_longest(*filters)
    yield [*about, *next(lines, [None] * len(filters)), limit.carry_over or None]
    for cells in lines:
        yield [*[None] * len(about), *cells, None]


def _condition_cells(condition: Condition) -> list[Value]:
    return [condition.object, "; ".join(name_cells(condition.areas))]


def _coordinate(given: Value, weights: dict[str, Number], item: Object) -> Value:
    """Blank where the ratings give it."""
    return given if weighted_sum(weights, item.ratings or {}) is None else None


def _object_row(item: Object, weights: dict[str, dict[str, Number]]) -> list[Value]:
    return [
        item.name,
        _coordinate(item.x, weights["x"], item),
        _coordinate(item.y, weights["y"], item),
        item.area and area_cell(item.area),
        item.size,
        item.group,
        item.required or None,
        item.variant_of,
    ]


def _by_column(owner: str, numbers: Mapping[str, Value] | None, columns: dict[str, int]) -> Row:
    return {0: owner, **{columns[name]: number for name, number in (numbers or {}).items()}}


class _Book:
    def __init__(self, study: Study) -> None:
        self.study = study
        self.out = Writer(escape=quote_invisible)
        self.ends = [*(area.name for area in study.areas), None]
        self.today = {item.name: area_of(study.matrix, item) for item in study.objects}

    def table(self, name: str, hint: str, rows: list[list[Value]], kinds: str) -> None:
        self.out.sheet(name, hint, HEADERS[name], rows, kinds)

    def grid(self, name: str, hint: str, cells: list[tuple[Move, Value]], *, whole: bool = True) -> None:
        """Unless it is `whole`, it has only the objects and areas of the cells."""
        ends = self.ends if whole else dict.fromkeys(move.to for move, _ in cells)
        columns = {to: k for k, to in enumerate(ends, 1)}
        given: dict[str, dict[int, Value]] = {owner: {} for owner in self.today} if whole else {}
        for move, value in cells:
            given.setdefault(move.object, {})[columns[move.to]] = value

        def row(owner: str) -> Row:
            values: dict[int, Value | Shaded] = {0: owner, **given[owner]}
            if here := columns.get(self.today[owner]):
                values[here] = Shaded(given[owner].get(here))
            return values

        header = [at.NAME, *map(area_cell, ends)]
        self.out.sheet(name, f"{hint} Today's area is shaded.", header, map(row, given), "tn")

    def settings(self) -> None:
        study = self.study
        rows: list[list[Value]] = [[at.MARK, str(FORMAT)]]
        parts = {"one": study.noun, "many": study.noun, "objective": study.shares, "lot": study.shares}
        for label, key in at.SETTINGS.items():
            if part := parts.get(key, study):
                rows.append([label, getattr(part, key)])
        further = {at.ACTIONS: study.actions, at.BONUSES: study.bonuses}
        names = [name for name, entries in further.items() if entries]
        if names := [*names, *period_sheets(study), *panel_sheets(study)]:
            rows.append([at.FURTHER, "; ".join(names)])
        hint = "Edit any sheet, then open the file in Stratmatrix. Keep the sheets' names and headers."
        self.table(at.STUDY, hint, rows, "tp")

    def objects(self) -> None:
        axes = self.study.axes()
        weights = {key: weights_of(axes[key]) if axes else {} for key in "xy"}
        rows = [_object_row(item, weights) for item in self.study.objects]
        header = [f"{title}: {axes[title].name}" if title in axes else title for title in HEADERS[at.OBJECTS]]
        if any(item.short_name for item in self.study.objects):
            header.append(at.SHORT_NAME)
            rows = [[*row, item.short_name] for row, item in zip(rows, self.study.objects, strict=True)]
        x_kind, y_kind = ("t" if key in axes and axes[key].thresholds is None else "n" for key in "xy")
        hint = (
            "Give x and y, or an area, or neither for a candidate outside. Leave a "
            "coordinate blank where ratings give it."
        )
        self.out.sheet(at.OBJECTS, hint, header, rows, f"t{x_kind}{y_kind}tnt")

    def costs(self) -> None:
        blank_costs = BlankCosts.of(self.study)

        def cost(move: Move) -> Value:
            amount, allowed = blank_costs.typed(move, self.today[move.object])
            if allowed:
                return amount
            return "x" if amount is None else f"x ({amount_text(amount, plain)})"

        hint = (
            "A blank is the default cost, a free stay, or else not possible. x "
            "forbids the move. A range is 30/40/70."
        )
        self.grid(at.COSTS, hint, [(move, cost(move)) for move in self.study.moves])

    def default_costs(self) -> None:
        numbers = {area: k for k, area in enumerate(self.ends)}
        for key, name in at.DEFAULTS.items():
            rows: list[dict[int, Value | Shaded]] = [{0: area_cell(origin)} for origin in self.ends]
            for each in self.study.default_costs:
                rows[numbers[each.from_]][numbers[each.to] + 1] = getattr(each, key)
            hint = (
                "From the row's area to the column's, for every object with no cost of "
                "its own. The two default tables add up."
            )
            self.out.sheet(name, hint, [at.FROM, *map(area_cell, self.ends)], rows, "tn")

    def values(self) -> None:
        hint = "What an object scores in an area. A blank is the area's rank."
        self.grid(at.VALUES, hint, [(move, move.value) for move in self.study.moves])

    def words(self) -> None:
        hint = (
            "Optional: words that a cost or a use may hold. Type a range after an "
            "apostrophe, or it may become a date."
        )
        self.table(at.WORDS, hint, [[word.name, word.amount] for word in self.study.words], "tn")

    def limits(self) -> None:
        hint = (
            "The measure is cost, value, count, size, changes or a resource. List names "
            "with ; between them, and a move as Name → Area."
        )
        rows = [row for limit in self.study.limits for row in _limit_rows(limit)]
        has_actions = self.study.actions or any(limit.actions is not None for limit in self.study.limits)
        header = [*HEADERS[at.LIMITS], at.ACTIONS, at.CARRY_OVER]
        kept = [*[True] * len(HEADERS[at.LIMITS]), bool(has_actions), bool(self.study.periods)]
        cells = (list(compress(row, kept)) for row in rows)
        self.out.sheet(at.LIMITS, hint, list(compress(header, kept)), cells, "ttnnttp")

    def rules(self) -> None:
        hint = "If the first object ends in one of its areas, the second must end in one of its own."
        rows: list[list[Value]] = [
            [rule.name, *_condition_cells(rule.if_), *_condition_cells(rule.then), rule.enabled]
            for rule in self.study.rules
        ]
        header = HEADERS[at.RULES]
        if self.study.periods:
            header = [*header, at.BEFORE]
            rows = [[*row, rule.before or None] for row, rule in zip(rows, self.study.rules, strict=True)]
        self.out.sheet(at.RULES, hint, header, rows, "t")

    def areas(self) -> None:
        hint = "A rank is what one object scores in the area."
        self.table(at.AREAS, hint, [[area.name, area.value] for area in self.study.areas], "tn")

    def axes(self) -> None:
        hint = "One row for each band, lowest first. The scale is linear, log or categories."
        rows = [row for key, axis in self.study.axes().items() for row in _axis_rows(key, axis)]
        self.table(at.AXES, hint, rows, "tttttn")

    def matrix(self) -> None:
        study = self.study
        if study.matrix:
            cells = [
                [band, *areas]
                for band, areas in zip(_band_names(study.matrix.y)[::-1], study.matrix.cells, strict=True)
            ]
            hint = "Each cell's area: rows from the highest y down, columns from the lowest x."
            self.out.sheet(at.MATRIX, hint, [at.BAND, *_band_names(study.matrix.x)], cells, "t")

    def criteria(self) -> None:
        rows: list[list[Value]] = [
            [
                criterion.name,
                key,
                as_fraction(criterion.weight) or criterion.weight,
                criterion.min,
                criterion.max,
            ]
            for key, axis in self.study.axes().items()
            for criterion in axis.criteria
        ]
        header = [*HEADERS[at.CRITERIA], *(at.SCALE_ENDS.values() if self.study.has_steps else ())]
        hint = "Optional: an axis, x or y, as a weighted sum of ratings."
        self.out.sheet(at.CRITERIA, hint, header, (row[: len(header)] for row in rows), "ttn")
        names = {str(row[0]): k for k, row in enumerate(rows, 1)}
        ratings = (_by_column(item.name, item.ratings, names) for item in self.study.objects if names)
        self.out.sheet(at.RATINGS, "One column for each criterion.", [at.NAME, *names], ratings, "tn")

    def figures(self) -> None:
        listed = self.study.indicators
        names = {each.name: k for k, each in enumerate(listed, 1)}
        hint = "Optional: columns of figures. For efficiency, the role is input or output."
        self.table(at.INDICATORS, hint, [[each.name, each.role] for each in listed], "t")
        figures = (_by_column(item.name, item.figures, names) for item in self.study.objects if names)
        self.out.sheet(at.FIGURES, "One column for each indicator.", [at.NAME, *names], figures, "tn")

    def resources(self) -> None:
        units = {resource.name: resource.unit for resource in self.study.resources}
        sheets = {name: f"Uses {k}" for k, name in enumerate(self.study.resource_names(), 1)}
        hint = "To add one, copy the sheet Values, name the copy here, and fill in what each move uses."
        self.table(
            at.RESOURCES, hint, [[name, units.get(name), sheet] for name, sheet in sheets.items()], "t"
        )
        uses: dict[str, list[tuple[Move, Value]]] = {name: [] for name in sheets}
        for move in self.study.moves:
            for name, amount in (move.uses or {}).items():
                uses[name].append((move, amount))
        whole = len(sheets) * len(self.today) * len(self.ends) <= WHOLE_USES and len(sheets) <= WHOLE_SHEETS
        for name, sheet in sheets.items():
            self.grid(sheet, f"How much {name[:200]} each move uses.", uses[name], whole=whole)

    def account(self) -> None:
        if self.study.account:
            hint = "How each imported table was read. Change check to checked once you have looked."
            self.table(
                at.ACCOUNT, hint, [[each.source, each.kind, each.text] for each in self.study.account], "ttp"
            )


def write_workbook(study: Study) -> bytes:
    check_size(at.COSTS, len(study.objects) + 2, len(study.areas) + 2)  # before any time goes on it
    if (resources := len(study.resource_names())) > MOST_RESOURCES:
        raise TooLargeError(
            f"It has {resources:,} resources, and a workbook holds at most {MOST_RESOURCES:,}."
        )
    book = _Book(study)
    # In the order of the sheets.
    book.settings()
    book.objects()
    book.costs()
    write_periods(book.out, study)
    write_actions(book.out, study)
    book.default_costs()
    book.values()
    book.words()
    book.limits()
    book.rules()
    book.areas()
    book.axes()
    book.matrix()
    book.criteria()
    write_panel(book.out, study)
    book.resources()
    book.figures()
    book.account()
    return book.out.finish()

"""From a study to its workbook."""

from collections.abc import Iterator, Mapping
from itertools import zip_longest

from matrixapp.sheets.cells import check_size
from matrixapp.sheets.workbook import layout as at
from matrixapp.sheets.workbook.layout import HEADERS, area_cell, list_cells
from matrixapp.sheets.workbook.output_sheet import Row, Shaded, Value, Writer
from matrixapp.study.format.sizes import TooLargeError
from matrixapp.study.matrix.criteria import weighted_sum, weights_of
from matrixapp.study.matrix.placement import area_of
from matrixapp.study.model.blank_costs import BlankCosts
from matrixapp.study.numbers.exact import plain, shown
from matrixapp.study.numbers.thirds import as_fraction
from matrixapp.study.schema import FORMAT, Axis, Limit, Move, Study
from matrixapp.study.uncertain import amount_text

MOST_RESOURCES = 8000  # each has a sheet
# With more such sheets, or more cells on them, each lists only the objects and areas that use its resource.
WHOLE_SHEETS, WHOLE_USES = 100, 1_000_000


def _band_names(axis: Axis) -> list[str]:
    edges = [shown(threshold) for threshold in axis.thresholds or ()]
    return axis.labels or ([f"below {edges[0]}", *(f"from {edge}" for edge in edges)] if edges else ["all"])


def _axis_rows(key: str, axis: Axis) -> Iterator[list[Value]]:
    scale = "categories" if axis.thresholds is None else axis.scale
    for k in range(axis.bands):
        about: list[Value] = [None] * 4 if k else [key, axis.name, scale, axis.reversed]
        yield [
            *about,
            axis.labels[k] if axis.labels else None,
            axis.thresholds[k - 1] if k and axis.thresholds else None,
            axis.margins[k - 1] if k and axis.margins else None,
        ]


def _limit_rows(limit: Limit) -> Iterator[list[Value]]:
    """A list that outgrows its cell goes on in the rows below."""
    names = [
        None if each is None else [(name,) for name in each]
        for each in (limit.objects, limit.groups, limit.areas)
    ]
    filters = [[] if entries is None else list_cells(entries) for entries in [*names, limit.moves]]
    about: list[Value] = [limit.name, limit.measure, limit.min, limit.max, limit.per, limit.enabled]
    for k, cells in enumerate(list(zip_longest(*filters)) or [()]):
        yield [*([None] * len(about) if k else about), *cells]


def _by_column(owner: str, numbers: Mapping[str, Value] | None, columns: dict[str, int]) -> Row:
    return {0: owner, **{columns[name]: number for name, number in (numbers or {}).items()}}


class _Book:
    def __init__(self, study: Study) -> None:
        self.study, self.out = study, Writer()
        self.ends = [*(area.name for area in study.areas), None]
        self.today = {item.name: area_of(study.matrix, item) for item in study.objects}

    def table(self, name: str, hint: str, rows: list[list[Value]], kinds: str) -> None:
        self.out.sheet(name, hint, HEADERS[name], rows, kinds)

    def grid(self, name: str, hint: str, cells: list[tuple[Move, Value]], *, whole: bool = True) -> None:
        """Unless it is `whole`, it has only the objects and areas of the cells."""
        ends = self.ends if whole else dict.fromkeys(move.to for move, _ in cells)
        columns = {to: k for k, to in enumerate(ends, 1)}
        given: dict[str, dict[int, Value]] = {owner: {} for owner in (self.today if whole else ())}
        for move, value in cells:
            given.setdefault(move.object, {})[columns[move.to]] = value

        def row(owner: str) -> Row:
            here = columns.get(self.today[owner])
            return {0: owner, **given[owner], **({here: Shaded(given[owner].get(here))} if here else {})}

        header = [at.NAME, *map(area_cell, ends)]
        self.out.sheet(name, f"{hint} Today's area is shaded.", header, map(row, given), "tn")

    def settings(self) -> None:
        study = self.study
        rows: list[list[Value]] = [[at.MARK, str(FORMAT)]]
        parts = {"one": study.noun, "many": study.noun, "objective": study.shares, "lot": study.shares}
        rows += [
            [label, getattr(part, key)]
            for label, key in at.SETTINGS.items()
            if (part := parts.get(key, study))
        ]
        self.table(
            at.STUDY,
            "Edit any sheet, then open the file in Stratmatrix. Keep the sheets' names and headers.",
            rows,
            "tp",
        )

    def objects(self) -> None:
        axes = self.study.axes()
        weights = {key: weights_of(axes[key]) if axes else {} for key in "xy"}
        rows: list[list[Value]] = [
            [
                item.name,
                *(
                    getattr(item, key) if weighted_sum(weights[key], item.ratings or {}) is None else None
                    for key in "xy"
                ),
                item.area and area_cell(item.area),
                *(item.size, item.group, item.required or None, item.variant_of),
            ]
            for item in self.study.objects
        ]
        header = [f"{title}: {axes[title].name}" if title in axes else title for title in HEADERS[at.OBJECTS]]
        kinds = (
            "t"
            + "".join("t" if key in axes and axes[key].thresholds is None else "n" for key in "xy")
            + "tnt"
        )
        hint = (
            "Give x and y, or an area, or neither for a candidate outside. Leave a "
            "coordinate blank where ratings give it."
        )
        self.out.sheet(at.OBJECTS, hint, header, rows, kinds)

    def costs(self) -> None:
        blank_costs = BlankCosts.of(self.study)

        def cost(move: Move) -> Value:
            amount, allowed = blank_costs.typed(move, self.today[move.object])
            return amount if allowed else "x" if amount is None else f"x ({amount_text(amount, plain)})"

        self.grid(
            at.COSTS,
            (
                "A blank is the default cost, a free stay, or else not possible. x "
                "forbids the move. A range is 30/40/70."
            ),
            [(move, cost(move)) for move in self.study.moves],
        )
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
        self.grid(
            at.VALUES,
            "What an object scores in an area. A blank is the area's rank.",
            [(move, move.value) for move in self.study.moves],
        )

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
        self.table(
            at.LIMITS, hint, [row for limit in self.study.limits for row in _limit_rows(limit)], "ttnnttp"
        )
        rows: list[list[Value]] = [
            [
                rule.name,
                *(
                    cell
                    for side in (rule.if_, rule.then)
                    for cell in (side.object, "; ".join(list_cells((a,) for a in side.areas)))
                ),
                rule.enabled,
            ]
            for rule in self.study.rules
        ]
        self.table(
            at.RULES,
            "If the first object ends in one of its areas, the second must end in one of its own.",
            rows,
            "t",
        )

    def matrix(self) -> None:
        study = self.study
        self.table(
            at.AREAS,
            "A rank is what one object scores in the area.",
            [[a.name, a.value] for a in study.areas],
            "tn",
        )
        rows = [row for key, axis in study.axes().items() for row in _axis_rows(key, axis)]
        self.table(
            at.AXES,
            "One row for each band, lowest first. The scale is linear, log or categories.",
            rows,
            "tttttn",
        )
        if study.matrix:
            cells = [
                [band, *areas]
                for band, areas in zip(_band_names(study.matrix.y)[::-1], study.matrix.cells, strict=True)
            ]
            hint = "Each cell's area: rows from the highest y down, columns from the lowest x."
            self.out.sheet(at.MATRIX, hint, [at.BAND, *_band_names(study.matrix.x)], cells, "t")

    def criteria(self) -> None:
        rows: list[list[Value]] = [
            [c.name, key, as_fraction(c.weight) or c.weight]
            for key, axis in self.study.axes().items()
            for c in axis.criteria
        ]
        self.table(at.CRITERIA, "Optional: an axis, x or y, as a weighted sum of ratings.", rows, "ttn")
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
    for part in (
        book.settings,
        book.objects,
        book.costs,
        book.limits,
        book.matrix,
        book.criteria,
        book.resources,
        book.figures,
        book.account,
    ):
        part()
    return book.out.finish()

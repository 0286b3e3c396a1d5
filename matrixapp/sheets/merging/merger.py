"""A table's rows applied to a study. The study given is not changed; what the table leaves out stays."""

from msgspec.structs import replace

from matrixapp.sheets.cells import Lookup, folded, text_of
from matrixapp.sheets.languages.vocabulary import meaning
from matrixapp.sheets.merging.criteria import ratings_of
from matrixapp.sheets.merging.merged import Merged
from matrixapp.sheets.merging.positions import Positions
from matrixapp.sheets.merging.projects import project_moves
from matrixapp.sheets.merging.rules import add_rules, one_of_groups
from matrixapp.sheets.settings import ALL, Settings
from matrixapp.sheets.table.roles import COST_OF, FIGURE, INPUT, OUTPUT, RAW
from matrixapp.sheets.values.columns import OUT, Columns
from matrixapp.sheets.values.marks import DASH, FORBIDDEN, yes_or_no
from matrixapp.study.errors import SHOWN, quoted, suggestion
from matrixapp.study.matrix.criteria import weighted_sum, weights_of
from matrixapp.study.matrix.placement import area_of
from matrixapp.study.model.blank_costs import BlankCosts
from matrixapp.study.numbers.exact import Number, shown
from matrixapp.study.schema import Amount, Indicator, Move, Object, Study
from matrixapp.study.uncertain import words_of


def _whole_name(name: str | None, *parts: str | None) -> str | None:
    second = ", ".join(filter(None, parts))
    return f"{name} ({second})" if name and second else name


class Merger:
    def __init__(self, base: Study, columns: Columns, settings: Settings, positions: Positions) -> None:
        self.base, self.columns, self.table = base, columns, columns.table
        self.settings, self.positions = settings, positions
        self.study = replace(base)
        self.objects = {item.name: item for item in base.objects}
        self.merged = Merged(self.study)

    def run(self) -> Merged:
        ratings, given = ratings_of(self.study, self.columns), self._given_names()
        roles = ("qualifier", "variant", *["year"] * (self.settings.year in ("", ALL)))
        seconds = [self.columns.texts(role) for role in roles if self.table.column(role) is not None]
        names = self._names(list(map(_whole_name, given, *seconds)) if seconds else given)
        self._objects(names, ratings, self._facts(given))
        before = {item.name: item for item in self.base.objects}
        self.study.objects = list(self.objects.values())
        self.merged.objects = [item for item in self.study.objects if item != before.get(item.name)]
        if self.study.kind == "selection":
            self.merged.moves = project_moves(self.study, names, self.columns, self.settings)
            add_rules(self.merged, names, given, self.columns)
        else:
            self._moves(names)
        return self.merged

    def _figures(self) -> dict[str, list[Number | None]]:
        """The columns of figures by indicator. Each takes the role that the table gives it."""
        table, found = self.table, dict[str, list[Number | None]]()
        indicators = {each.name: each for each in self.base.indicators}
        for column, role in table.roles.items():
            if role in (INPUT, OUTPUT, FIGURE):
                name = Lookup(indicators.items()).find(table.title(column)) or table.title(column)
                if name in found:
                    self.columns.fault(max(table.header, 0), column, "another column has the same name.")
                indicators[name] = Indicator(
                    name, None if role == FIGURE else "input" if role == INPUT else "output"
                )
                found[name] = self.columns.figures(column)
        self.study.indicators = list(indicators.values())
        return found

    def _given_names(self) -> list[str | None]:
        """With no column of names, a row is called by its number."""
        if self.table.column("name") is not None:
            return self.columns.texts("name")
        return [self.table.sheet.line(row).capitalize() for row in self.table.rows]

    def _facts(self, given: list[str | None]) -> dict[str, list]:
        """What each row says of its object, by the object's field."""
        table, columns = self.table, self.columns
        facts: dict[str, list] = {
            key: self.positions.on(key, axis) for key, axis in self.study.axes().items()
        }
        if (column := table.column("size")) is not None:
            facts["size"] = columns.numbers(column, least=0)
        if role := next((role for role in ("group", "qualifier") if table.column(role) is not None), None):
            facts["group"] = columns.texts(role)
        if (column := table.column("required")) is not None:
            facts["required"] = columns.read(column, yes_or_no)
        elif (column := table.column("priority")) is not None:
            facts["required"] = columns.read(column, lambda cell: meaning(text_of(cell)).is_just("must"))
        if any(table.column(role) is not None for role in ("variant", "variant_of", "one-of")):
            sources = zip(
                columns.labels("variant_of"),
                columns.texts("variant"),
                given,
                one_of_groups(columns),
                strict=True,
            )
            facts["variant_of"] = [
                project or (variant and name) or group for project, variant, name, group in sources
            ]
        return facts

    def _names(self, texts: list[str | None]) -> list[str | None]:
        """Each row's object, by its name in the study if it has one; None for a row that cannot be used."""
        table, columns, column = self.table, self.columns, self.table.column("name") or 0
        known, is_long = Lookup(self.objects.items()), table.column("to") is not None
        roles = set(table.roles.values()) - {"", "name"}
        costs_only = (
            self.base.kind == "matrix"
            and bool(roles)
            and all(role.startswith(COST_OF) or role in ("to", "cost", "value") for role in roles)
        )
        names: list[str | None] = []
        seen: dict[str, tuple[str, int]] = {}
        for row, text in zip(table.rows, texts, strict=True):
            names.append(None)
            if text is None:
                if row not in columns.spoilt:
                    columns.fault(row, column, "the name is missing.")
                continue
            stored = known.find(text)
            name, first = seen.setdefault(stored or folded(text), (stored or text, row))
            if first != row and not is_long:
                columns.fault(row, column, f"{quoted(text)} is in {table.sheet.line(first)} too.")
            elif stored is None and costs_only and self.objects:
                hint = suggestion(text, self.objects) if len(columns.faults) < SHOWN else ""
                columns.fault(row, column, f"the study has no {self.base.noun.one} {quoted(text)}.{hint}")
            else:
                names[-1] = name
        return names

    def _objects(self, names: list[str | None], ratings: dict[str, list], given: dict[str, list]) -> None:
        table, columns, axes, figures = self.table, self.columns, self.study.axes(), self._figures()
        areas, weights = (
            columns.areas("area", self.study),
            {key: weights_of(axis) for key, axis in axes.items()},
        )
        for k, (row, name) in enumerate(zip(table.rows, names, strict=True)):
            if name is None:
                continue
            fields = {key: values[k] for key, values in given.items() if values[k] is not None}
            item = replace(self.objects.get(name) or Object(name), **fields)
            if rated := {
                criterion: values[k] for criterion, values in ratings.items() if values[k] is not None
            }:
                item.ratings = (item.ratings or {}) | rated
            if measured := {title: x for title, values in figures.items() if (x := values[k]) is not None}:
                item.figures = (item.figures or {}) | measured
            for key in weights if item.ratings else ():
                if (score := weighted_sum(weights[key], item.ratings or {})) is not None:
                    if fields.get(key, score) != score:
                        self._fault(
                            row, key, f"its ratings give {shown(score)}. Set this column to “Not used”."
                        )
                    setattr(item, key, score)
            self._place(row, item, areas[k], moved=bool(fields.keys() & axes.keys() or rated))
            self.objects[name] = item

    def _fault(self, row: int, role: str, cause: str) -> None:
        found = (self.table.column(each) for each in (role, *RAW.get(role, ()), "name"))
        if row not in self.columns.spoilt:
            self.columns.fault(row, next((column for column in found if column is not None), 0), cause)

    def _place(self, row: int, item: Object, area: str | None, *, moved: bool) -> None:
        """Settle between the coordinates and the `area` column. An area alone replaces older coordinates."""
        axes, wanted = self.study.axes(), area or None
        if item.x is not None and item.y is not None:
            item.area, here = None, area_of(self.study.matrix, item)
            if area is not None and wanted != here:
                if moved or item.ratings:
                    self._fault(
                        row, "area", f"its figures put it in {quoted(here)}, not {quoted(area or 'outside')}."
                    )
                else:
                    item.x, item.y, item.area = None, None, wanted
            return
        rated = any(axis.criteria for axis in axes.values())
        for key, axis in axes.items():
            expected = not rated or (not axis.criteria and self.table.column(key) is not None)
            if getattr(item, key) is None and (item.x, item.y) != (None, None) and expected:
                self._fault(row, key, f"{axis.name} is missing.")
                item.x = item.y = None
        if area is not None:
            item.area = wanted

    def _cost_cells(
        self, names: list[str | None]
    ) -> dict[tuple[str, str | None], tuple[Amount | None, Number | None]]:
        """The cost and value given for each move, from columns for each area or from a row for each."""
        table, columns = self.table, self.columns
        wide = {
            role.removeprefix(COST_OF) or None: c
            for c, role in table.roles.items()
            if role.startswith(COST_OF)
        }
        reader, words = columns.reader(*wide.values(), table.column("cost")), words_of(self.study)
        costs = {to: columns.costs(column, reader, words) for to, column in wide.items()}
        cells: dict[tuple[str, str | None], tuple[Amount | None, Number | None]]
        cells = {(name, to): (costs[to][k], None) for k, name in enumerate(names) if name for to in costs}
        if (column := table.column("to")) is not None:
            amounts = (
                columns.costs(table.column("cost"), reader, words),
                columns.numbers(table.column("value")),
            )
            rows: dict[tuple[str, str], int] = {}
            for row, name, to, cost, value in zip(
                table.rows, names, columns.areas("to", self.study), *amounts, strict=True
            ):
                if to is None and (cost, value) != (None, None):
                    self._fault(row, "to", "the area is missing.")
                elif name and to is not None:
                    if (first := rows.setdefault((name, to), row)) != row:
                        columns.fault(
                            row,
                            column,
                            f"the move of {quoted(name)} to {quoted(to or 'outside')} is in "
                            f"{table.sheet.line(first)} too.",
                        )
                    cells[name, None if to == OUT else to] = cost, value
        return cells

    def _moves(self, names: list[str | None]) -> None:
        if not (cells := self._cost_cells(names)):
            return
        moves, blank_costs = (
            {(move.object, move.to): move for move in self.base.moves},
            BlankCosts.of(self.study),
        )
        today = {name: area_of(self.study.matrix, self.objects[name]) for name in filter(None, names)}
        for (name, to), (cost, value) in cells.items():
            old, here = moves.get((name, to)), today[name]
            if old is None and cost is None and value is None:
                continue
            move = replace(old) if old else Move(name, to)
            move.value = move.value if value is None else value
            if cost == DASH and to == here:  # a free stay, whatever the default for staying
                cost = 0 if (here, to) in blank_costs.defaults else None
            if cost in (FORBIDDEN, DASH):
                move.allowed = False
            else:
                blank_costs.set_cell(move, here, cost, True)
            if cost is None and move.value is None and not move.uses:
                self.merged.gone += [moves.pop((name, to))] if old else []
            elif move != old:
                moves[name, to] = move
                self.merged.moves.append(move)
        self.study.moves = list(moves.values())

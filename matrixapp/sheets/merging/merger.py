"""A table's rows applied to a study. The study given is not changed; what the table leaves out stays."""

from typing import Any, Literal

from msgspec.structs import replace

from matrixapp.sheets.cells import Lookup, folded, text_of
from matrixapp.sheets.languages.vocabulary import meaning
from matrixapp.sheets.merging.criteria import ratings_of
from matrixapp.sheets.merging.merged import Merged
from matrixapp.sheets.merging.moves import Moves
from matrixapp.sheets.merging.positions import Positions
from matrixapp.sheets.merging.projects import project_moves
from matrixapp.sheets.merging.rules import add_rules, one_of_groups
from matrixapp.sheets.settings import ALL, Settings
from matrixapp.sheets.table.roles import COST_OF, FIGURE, INPUT, OUTPUT, RAW, TIMING
from matrixapp.sheets.values.columns import Columns, given_in_row
from matrixapp.sheets.values.marks import yes_or_no
from matrixapp.study.errors import SHOWN, quoted, suggestion
from matrixapp.study.matrix.criteria import Scoring, scorings
from matrixapp.study.matrix.placement import area_of
from matrixapp.study.numbers.exact import Number, shown
from matrixapp.study.schema import Indicator, Object, Study

_OF_MOVES = {"to", "cost", "cost-part", "value", *TIMING}
_INDICATOR_ROLES: dict[str, Literal["input", "output"] | None] = {
    INPUT: "input",
    OUTPUT: "output",
    FIGURE: None,
}


def _whole_name(name: str | None, *parts: str | None) -> str | None:
    second = ", ".join(filter(None, parts))
    return f"{name} ({second})" if name and second else name


class Merger:
    def __init__(self, base: Study, columns: Columns, settings: Settings, positions: Positions) -> None:
        self.base = base
        self.columns = columns
        self.table = columns.table
        self.settings = settings
        self.positions = positions
        self.study = replace(base)
        self.objects = {item.name: item for item in base.objects}
        self.merged = Merged(self.study)

    def run(self) -> Merged:
        ratings = ratings_of(self.study, self.columns)
        given = self._given_names()
        names = self._names(self._whole_names(given))
        self._objects(names, ratings, self._facts(given))
        before = {item.name: item for item in self.base.objects}
        self.study.objects = list(self.objects.values())
        self.merged.objects = [item for item in self.study.objects if item != before.get(item.name)]
        if self.study.kind == "selection":
            self.merged.moves = project_moves(self.study, names, self.columns, self.settings)
            add_rules(self.merged, names, given, self.columns)
        else:
            Moves(self.merged, self.columns, self.settings).merge(names)
        return self.merged

    def _figures(self) -> dict[str, list[Number | None]]:
        """The columns of figures by indicator. Each takes the role that the table gives it."""
        table = self.table
        found: dict[str, list[Number | None]] = {}
        indicators = {each.name: each for each in self.base.indicators}
        for column, role in table.roles.items():
            if role in _INDICATOR_ROLES:
                name = Lookup(indicators.items()).find(table.title(column)) or table.title(column)
                if name in found:
                    self.columns.fault(max(table.header, 0), column, "another column has the same name.")
                indicators[name] = Indicator(name, _INDICATOR_ROLES[role])
                found[name] = self.columns.figures(column)
        self.study.indicators = list(indicators.values())
        return found

    def _given_names(self) -> list[str | None]:
        """With no column of names, a row is called by its number."""
        if self.table.column("name") is not None:
            return self.columns.texts("name")
        return [self.table.sheet.line(row).capitalize() for row in self.table.rows]

    def _whole_names(self, given: list[str | None]) -> list[str | None]:
        """With whatever tells rows of the same name apart, in brackets."""
        roles = ["qualifier", "variant"]
        if self.settings.year in ("", ALL):
            roles.append("year")
        seconds = [self.columns.texts(role) for role in roles if self.table.column(role) is not None]
        return list(map(_whole_name, given, *seconds)) if seconds else given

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
        if table.column("short_name") is not None:
            facts["short_name"] = columns.texts("short_name")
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
        table, columns = self.table, self.columns
        column = table.column("name") or 0
        known = Lookup(self.objects.items())
        is_long = table.column("to") is not None
        roles = set(table.roles.values()) - {"", "name"}
        costs_only = (
            self.base.kind == "matrix"
            and bool(roles)
            and all(role.startswith(COST_OF) or role in _OF_MOVES for role in roles)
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
        axes = self.study.axes()
        figures = self._figures()
        areas = self.columns.areas("area", self.study)
        scoring = scorings(self.study)
        for k, (row, name) in enumerate(zip(self.table.rows, names, strict=True)):
            if name is None:
                continue
            fields = given_in_row(given, k)
            item = replace(self.objects.get(name) or Object(name), **fields)
            if rated := given_in_row(ratings, k):
                item.ratings = (item.ratings or {}) | rated
            if measured := given_in_row(figures, k):
                item.figures = (item.figures or {}) | measured
            if item.ratings:
                self._score(row, item, scoring, fields)
            self._place(row, item, areas[k], moved=bool(fields.keys() & axes.keys() or rated))
            self.objects[name] = item

    def _score(self, row: int, item: Object, scoring: dict[str, Scoring], fields: dict[str, Any]) -> None:
        """Put the object where its ratings say. The row's own `fields` must agree."""
        for key, own in scoring.items():
            score = own.of(item.ratings)
            if score is None:
                continue
            if fields.get(key, score) != score:
                self._fault(row, key, f"its ratings give {shown(score)}. Set this column to “Not used”.")
            setattr(item, key, score)

    def _fault(self, row: int, role: str, cause: str) -> None:
        found = (self.table.column(each) for each in (role, *RAW.get(role, ()), "name"))
        if row not in self.columns.spoilt:
            self.columns.fault(row, next((column for column in found if column is not None), 0), cause)

    def _place(self, row: int, item: Object, area: str | None, *, moved: bool) -> None:
        """Settle between the coordinates and the `area` column. An area alone replaces older coordinates."""
        axes = self.study.axes()
        wanted = area or None
        if item.x is not None and item.y is not None:
            item.area = None
            here = area_of(self.study.matrix, item)
            if area is None or wanted == here:
                return
            if moved or item.ratings:
                self._fault(
                    row, "area", f"its figures put it in {quoted(here)}, not {quoted(area or 'outside')}."
                )
            else:
                item.x = item.y = None
                item.area = wanted
            return
        rated = any(axis.criteria for axis in axes.values())
        for key, axis in axes.items():
            expected = not rated or (not axis.criteria and self.table.column(key) is not None)
            if getattr(item, key) is None and (item.x, item.y) != (None, None) and expected:
                self._fault(row, key, f"{axis.name} is missing.")
                item.x = item.y = None
        if area is not None:
            item.area = wanted

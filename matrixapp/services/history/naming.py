"""What a user calls the rows and values of a delta."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from string import Formatter

from matrixapp import models
from matrixapp.models.fields import ExactField
from matrixapp.services.history.deltas import Delta, of_change
from matrixapp.services.history.tables import TABLES, Row, Table
from matrixapp.study.numbers.exact import shown
from matrixapp.study.uncertain import amount_text
from matrixapp.study.wording.results import counted, place


@dataclass(frozen=True)
class Words:
    """For the rows of one table. In `title`, a field's name in braces stands for its value."""

    one: str
    many: str
    title: str
    place: str  # in the journal

    @property
    def fields(self) -> list[str]:
        return [name for _, name, *_ in Formatter().parse(self.title) if name]


WORDS = {
    "study": Words("setting", "settings", "Settings", "Settings"),
    "axis": Words("axis", "axes", "Axis {name}", "Matrix"),
    "band": Words("band", "bands", "Band {position} of {axis}", "Matrix"),
    "area": Words("area", "areas", "Area {name}", "Matrix"),
    "cell": Words("cell of the matrix", "cells of the matrix", "Cell at {column} and {row}", "Matrix"),
    "criterion": Words("criterion", "criteria", "Criterion {name}", "Criteria"),
    "indicator": Words("column", "columns", "Column {name}", "Figures"),
    "word": Words("word", "words", "Word {name}", "Words"),
    "resource": Words("resource", "resources", "Resource {name}", "Resources"),
    "period": Words("period", "periods", "Period {name}", "Periods"),
    "drift": Words("drift of a position", "drifts of positions", "Drift of {object}", "Drift"),
    "ratingdrift": Words("drift of a rating", "drifts of ratings", "Drift of {object}, {criterion}", "Drift"),
    "phase": Words("later cost", "later costs", "{move}, period {position}", "Timing"),
    "phaseuse": Words(
        "later amount of a resource", "later amounts of resources", "{phase}, {resource}", "Timing"
    ),
    "movestart": Words(
        "earliest or latest start", "earliest or latest starts", "{move}, {side} start", "Timing"
    ),
    "actionstart": Words(
        "earliest or latest period of an action",
        "earliest or latest periods of actions",
        "{action}, {side}",
        "Actions",
    ),
    "acceptedstep": Words(
        "step of the earlier roadmap", "steps of the earlier roadmap", "Earlier roadmap, {period}", "Periods"
    ),
    "limitbound": Words("limit in a period", "limits in periods", "Limit {limit} in {period}", "Limits"),
    "object": Words("object", "objects", "{name}", "Objects"),
    "rating": Words("rating", "ratings", "{object}, {criterion}", "Ratings"),
    "figure": Words("figure", "figures", "{object}, {indicator}", "Figures"),
    "move": Words("priced move", "priced moves", "{object} to {to}", "Move costs"),
    "use": Words("amount of a resource", "amounts of resources", "{move}, {resource}", "Move costs"),
    "defaultcost": Words("default cost", "default costs", "Default from {origin} to {to}", "Default costs"),
    "action": Words("action", "actions", "Action {name}", "Actions"),
    "actioneffect": Words(
        "effect of an action", "effects of actions", "{action}, adds to {criterion}", "Actions"
    ),
    "actionrate": Words("cost by a figure", "costs by figures", "{action}, cost per {indicator}", "Actions"),
    "actionuse": Words("use by an action", "uses by actions", "{action}, uses {resource}", "Actions"),
    "actiontaker": Words(
        "mention in an action", "mentions in actions", "{action}, only for {object}{group}", "Actions"
    ),
    "bonus": Words("bonus", "bonuses", "Bonus {name}", "Bonuses"),
    "bonusarea": Words(
        "mention in a bonus", "mentions in bonuses", "Condition {position} of {bonus}: {object}", "Bonuses"
    ),
    "panel": Words("panel", "panels", "The panel", "Panel"),
    "panellist": Words("member of the panel", "members of the panel", "Panel member {name}", "Panel"),
    "panelcomparison": Words(
        "comparison by a member", "comparisons by members", "{member} on {first} against {second}", "Panel"
    ),
    "panelrating": Words(
        "rating by a member", "ratings by members", "{member} on {object}, {criterion}", "Panel"
    ),
    "panelnote": Words("note by a member", "notes by members", "Note by {member}", "Panel"),
    "remark": Words("remark of an import", "remarks of imports", "Remark: {text}", "Import"),
    "scenario": Words("scenario", "scenarios", "Scenario {name}", "Scenarios"),
    "arearank": Words("rank", "ranks", "Rank of {area}", "Ranks"),
    "limit": Words("limit", "limits", "Limit {name}", "Limits"),
    "limitfilter": Words(
        "mention in a limit", "mentions in limits", "Counted in the limit {limit}", "Limits"
    ),
    "rule": Words("rule", "rules", "Rule {name}", "Limits"),
    "rulearea": Words(
        "mention in a rule", "mentions in rules", "Under “{side}” in the rule {rule}", "Limits"
    ),
    "placement": Words("place in My plan", "places in My plan", "My plan: {object}", "My plan"),
}
OF_SELECTIONS = {
    "area": Words("pot", "pots", "Pot {name}", "Pots"),
    "move": Words("cost with its value", "costs with their values", "{object} in {to}", "Projects"),
    "arearank": Words("default value", "default values", "Default value of {area}", "Pots"),
    "use": replace(WORDS["use"], place="Projects"),
}
LABELS = {
    "noun_one": "word for one",
    "noun_many": "word for several",
    "withdrawal": "moving outside for free",
    "needs_review": "costs to check",
    "min": "at least",
    "max": "at most",
    "required": "must-have",
    "enabled": "switched on",
    "kept": "placed by hand",
    "condition_count": "conditions",
    "by_actions": "only some actions",
    "by_period": "a number for each period",
    "carry_over": "carries over",
    "before": "in that order",
    "compares": "compares criteria",
    "has_accepted_steps": "keeping near an earlier roadmap",
}
LABELS_OF_SELECTIONS = {
    "area": "pot",
    "by_areas": "only some pots",
    "by_moves": "only ticked choices",
    "withdrawal": "dropping for free",
}
AREAS = ("area", "to", "origin")  # in which blank is outside


class Naming:
    def __init__(self, study: int, delta: Delta, change: int = 0) -> None:
        """`change` is the delta's own, if it is stored: the rows that it refers to may have gone since."""
        self.study, self.delta, self.change = study, delta, change
        self._rows: dict[tuple[str, int], Row | None] = {}
        self._gone: dict[tuple[str, int], Row | None] = {}

    def words(self, table: Table) -> Words:
        study = self._study
        if table.model is models.Object and study:
            return replace(WORDS["object"], one=study["noun_one"], many=study["noun_many"])
        if study.get("kind") == "selection" and table.name in OF_SELECTIONS:
            return OF_SELECTIONS[table.name]
        return WORDS[table.name]

    def counted(self, table: Table, number: int) -> str:
        return counted(number, self.words(table).one, self.words(table).many)

    def title(self, table: Table, key: int) -> str:
        words, row = self.words(table), self.row(table, key)
        if row is None:
            return f"a former {words.one}"
        return words.title.format(**{name: self.text(table, name, row) for name in words.fields})

    def name(self, table: Table, key: int) -> str:
        row = self.row(table, key) or {}
        return str(row.get("name") or row.get("label") or self.title(table, key))

    def label(self, table: Table, field: str) -> str:
        if table.model in (models.Object, models.Drift) and field in ("x", "y", "x_band", "y_band"):
            return self._axes.get(field[0]) or field[0]
        if table.model is models.Action and field in ("adds_x", "adds_y"):
            return f"adds to {self._axes.get(field[-1]) or field[-1]}"
        if self._study.get("kind") == "selection" and field in LABELS_OF_SELECTIONS:
            return LABELS_OF_SELECTIONS[field]
        return LABELS.get(field, field.replace("_", " "))

    def text(self, table: Table, field: str, row: Row) -> str:
        stored, value = table.fields.get(field), row.get(field)
        if value is None:
            return place(None, self._study.get("kind", "")) if field in AREAS else ""
        if field in table.references:
            return self.name(table.references[field], value)
        if isinstance(stored, ExactField):
            return amount_text(stored.from_db_value(value), shown)
        if isinstance(value, bool):
            return "yes" if value else "no"
        return str(value + 1 if field == "position" else value)

    def scenario_key(self, table: Table, key: int) -> int | None:
        """Of the scenario that the row is part of."""
        if "scenario" not in table.owner:
            return None
        for link in table.owner.split("__")[:-1]:
            row = self.row(table, key) or {}
            key = row.get(link, 0)
            table = table.references[link]
        return key

    def scenario(self, table: Table, key: int) -> str:
        """The name of that scenario, if there are several to tell apart."""
        owner = self.scenario_key(table, key)
        return self.name(TABLES["scenario"], owner) if owner and self._has_scenarios else ""

    def row(self, table: Table, key: int) -> Row | None:
        """As the delta left it, as far as the delta says, and else as it is now or was last."""
        if (table.name, key) not in self._rows:
            before, after = self.delta.get(table.name, {}).get(key, ({}, {}))
            if before is None or after is None:
                row = before or after
            else:
                latest = table.read([key]).get(key) or self._deleted(table.name, key)
                row = latest and latest | after
            self._rows[table.name, key] = row
        return self._rows[table.name, key]

    def _deleted(self, table: str, key: int) -> Row | None:
        while (table, key) not in self._gone and (delta := next(self._later, None)):
            for name, steps in delta.items():
                self._gone |= {(name, k): before for k, (before, after) in steps.items() if after is None}
        return self._gone.get((table, key))

    @property
    def _study(self) -> Row:
        return self.row(TABLES["study"], self.study) or {}

    @cached_property
    def _later(self) -> Iterator[Delta]:
        """The deltas since, each fetched only if it is needed."""
        changes = models.Change.objects.filter(study=self.study, pk__gt=self.change).order_by("pk")
        return map(of_change, changes.values_list("pk", flat=True))

    @cached_property
    def _has_scenarios(self) -> bool:
        return "scenario" in self.delta or models.Scenario.objects.filter(study=self.study).count() > 1

    @cached_property
    def _axes(self) -> dict[str, str]:
        return dict(models.Axis.objects.filter(study=self.study).values_list("key", "name"))

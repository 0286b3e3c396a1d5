"""The tables that History covers, and reading their rows as they are stored."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from django.db import connection
from django.db.models import BooleanField, Field, Model

from matrixapp import models
from matrixapp.services.store import bulk

Row = dict[str, Any]
"""Stored values by the field's name: a key for a reference, text for an amount. Without the row's own key."""


@dataclass(frozen=True)
class Table:
    model: type[Model]
    owner: str  # the way to its study, as a lookup
    slot: tuple[str, ...] = ()  # fields that no two rows share
    untracked: tuple[str, ...] = ()  # fields that going back leaves as they are
    is_secret: bool = False  # History says that a row changed, and never what it held

    @property
    def name(self) -> str:
        return str(self.model._meta.model_name)

    @property
    def is_named(self) -> bool:
        return "name" in self.slot

    @property
    def is_fact(self) -> bool:
        return self.model is not models.Scenario and "scenario" not in self.owner

    @cached_property
    def fields(self) -> dict[str, Field]:
        stored = self.model._meta.concrete_fields
        return {
            each.name: each for each in stored if not each.primary_key and each.name not in self.untracked
        }

    @cached_property
    def references(self) -> dict[str, "Table"]:
        """The table that each foreign key points at."""
        links = {name: field.related_model for name, field in self.fields.items() if field.is_relation}
        return {name: TABLE_OF[model] for name, model in links.items() if isinstance(model, type)}

    @cached_property
    def _switches(self) -> list[str]:
        return [name for name, field in self.fields.items() if isinstance(field, BooleanField)]

    def row(self, values: Iterable[Any]) -> Row:
        """From a value for each of `fields`. SQLite and PostgreSQL give the same row."""
        row = dict(zip(self.fields, values, strict=True))
        for name in self._switches:
            row[name] = bool(row[name])
        return row

    def default(self, name: str) -> Any:
        field = self.model._meta.get_field(name)
        assert isinstance(field, Field)
        return field.get_prep_value(field.get_default())

    def read(self, keys: Iterable[int], by: str = "id") -> dict[int, Row]:
        """The rows in which the field `by` holds one of the keys."""
        quote = connection.ops.quote_name
        columns = ", ".join(quote(str(field.column)) for field in self.fields.values())
        where = "id" if by == "id" else quote(str(self.fields[by].column))
        select = f"SELECT id, {columns} FROM {quote(self.model._meta.db_table)} WHERE {where}"
        return {key: self.row(values) for key, *values in bulk.execute_for(select, keys)}


_NAMED = ("study", "name")
# Each comes after the tables that it refers to. A model that is part of a study needs a line here.
_LISTED = [
    Table(models.Study, "pk", untracked=("owner", "revision", "created", "updated", "deleted")),
    Table(models.Axis, "study", ("study", "key")),
    Table(models.Band, "axis__study"),
    Table(models.Area, "study", _NAMED),
    Table(models.Cell, "area__study", ("column", "row")),
    Table(models.Criterion, "axis__study", ("axis", "name")),
    Table(models.Indicator, "study", _NAMED),
    Table(models.Word, "study", _NAMED),
    Table(models.Resource, "study", _NAMED),
    Table(models.Period, "study", _NAMED),
    Table(models.Object, "study", _NAMED),
    Table(models.Rating, "object__study", ("object", "criterion")),
    Table(models.Figure, "object__study", ("object", "indicator")),
    Table(models.Drift, "object__study", ("object",)),
    Table(models.RatingDrift, "object__study", ("object", "criterion")),
    Table(models.Move, "object__study", ("object", "to")),
    Table(models.Use, "resource__study", ("move", "resource")),
    Table(models.Phase, "move__object__study", ("move", "position")),
    Table(models.PhaseUse, "resource__study", ("phase", "resource")),
    Table(models.MoveStart, "period__study", ("move", "side")),
    Table(models.DefaultCost, "study", ("study", "origin", "to")),
    Table(models.Action, "study", _NAMED),
    Table(models.ActionEffect, "action__study", ("action", "criterion")),
    Table(models.ActionRate, "action__study", ("action", "indicator")),
    Table(models.ActionUse, "action__study", ("action", "resource")),
    Table(models.ActionTaker, "action__study", ("action", "object", "group")),
    Table(models.ActionStart, "period__study", ("action", "side")),
    Table(models.AcceptedStep, "study"),
    Table(models.Bonus, "study", _NAMED),
    Table(models.BonusArea, "bonus__study", ("bonus", "position", "object", "area")),
    Table(models.Panel, "study", ("study",)),
    Table(models.Panellist, "panel__study", ("panel", "name")),
    Table(models.PanelComparison, "member__panel__study", ("member", "first", "second"), is_secret=True),
    Table(models.PanelRating, "member__panel__study", ("member", "object", "criterion"), is_secret=True),
    Table(models.PanelNote, "member__panel__study", ("member",), is_secret=True),
    Table(models.Remark, "study"),
    Table(models.Scenario, "study", _NAMED, untracked=("revision",)),
    Table(models.AreaRank, "scenario__study", ("scenario", "area")),
    Table(models.Limit, "scenario__study", ("scenario", "name")),
    Table(
        models.LimitFilter, "limit__scenario__study", ("limit", "kind", "object", "area", "group", "action")
    ),
    Table(models.LimitBound, "limit__scenario__study", ("limit", "period")),
    Table(models.Rule, "scenario__study", ("scenario", "name")),
    Table(models.RuleArea, "rule__scenario__study", ("rule", "side", "area")),
    Table(models.Placement, "scenario__study", ("scenario", "object")),
]
TABLES = {table.name: table for table in _LISTED}
TABLE_OF = {table.model: table for table in _LISTED}

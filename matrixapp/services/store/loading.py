"""From the database to a study value, in a number of queries that does not grow with the study."""

import sys
from collections import defaultdict
from typing import Any, cast

from django.db.models import OuterRef, Q, Subquery
from msgspec.structs import replace

from matrixapp import models
from matrixapp.models.fields import PLACE
from matrixapp.services.locks import snapshot
from matrixapp.services.matrix.layout import Layout
from matrixapp.services.store.actions import kept_to_the_priced, load_actions, load_bonuses
from matrixapp.services.store.names import Names
from matrixapp.services.store.panel import load_panel
from matrixapp.services.store.periods import load_accepted, load_drifts, load_timings
from matrixapp.study import schema
from matrixapp.study.efficiency import blank_efficiency
from matrixapp.study.model.blank_costs import BlankCosts
from matrixapp.study.numbers.exact import Number


@snapshot()
def load_study(scenario: models.Scenario, *, scores_only: bool = False) -> schema.Study:
    """The scenario as it is now. `scores_only` leaves out what today's and the ideal score do not need."""
    study = scenario.study
    study.refresh_from_db()
    scenario.refresh_from_db(fields=["revision", "confidence"])
    names, layout = Names(study), Layout(study)
    if scores_only:
        names.period_weights = []  # those scores are of one period
    objects, today = _objects(study, names, layout)
    defaults = study.default_costs.values_list("origin", "to", "cost", "cost_per_size")
    content = replace(
        load_choices(scenario, names, ranks_only=scores_only),
        description=study.description,
        indicators=_indicators(study),
        words=[schema.Word(*row) for row in load_words(study).items()],
        shares=shares_of(study),
        account=[] if scores_only else load_account(study),
        number_style=cast(Any, study.number_style or None),
        matrix=layout.matrix(names.areas),
        objects=objects,
        default_costs=[
            schema.DefaultCost(names.areas[origin], names.areas[to], *rest) for origin, to, *rest in defaults
        ],
        withdrawal=study.withdrawal,
        weight_by_size=study.weight_by_size,
    )
    content.moves = _moves(content, names, today, scores_only)
    content.bonuses = [bonus for bonus, is_whole in load_bonuses(study).values() if is_whole]
    if not scores_only:
        content.actions = kept_to_the_priced(content, load_actions(names).values())
        content.panel = load_panel(names)
    content.accepted = load_accepted(names)
    return content


def load_choices(
    scenario: models.Scenario, names: Names | None = None, *, ranks_only: bool = False
) -> schema.Study:
    """The scenario's ranks, limits and rules, in a study with no objects: enough to put them in words."""
    study, names = scenario.study, names or Names(scenario.study)
    ranks = dict(scenario.ranks.values_list("area", "value"))
    return schema.Study(
        format=schema.FORMAT,
        name=study.name,
        kind=cast(Any, sys.intern(study.kind)),  # only the default itself is left out of a file
        noun=noun_of(study),
        currency=study.currency,
        areas=[schema.Area(str(name), ranks.get(key, 0)) for key, name in names.areas.items() if key],
        objects=[],
        resources=[schema.Resource(*row) for row in study.resources.values_list("name", "unit")],
        limits=[] if ranks_only else list(load_limits(scenario, names).values()),
        rules=[] if ranks_only else list(load_rules(scenario, names).values()),
        confidence=scenario.confidence,
        periods=[schema.Period(name, weight) for _, name, weight in names.period_weights],
    )


def _indicators(study: models.Study) -> list[schema.Indicator]:
    return [
        schema.Indicator(name, cast(Any, role or None))
        for name, role in study.indicators.values_list("name", "role")
    ]


def load_figures(study: models.Study) -> dict[int, dict[str, Number]]:
    """Each object's figures, by its primary key."""
    figures: dict[int, dict[str, Number]] = {}
    stored = models.Figure.objects.filter(indicator__study=study).order_by("indicator")
    for key, name, value in stored.values_list("object", "indicator__name", "value"):
        figures.setdefault(key, {})[name] = value
    return figures


@snapshot()
def load_units(study: models.Study) -> schema.Study:
    """The objects with their figures alone: enough to score their efficiency."""
    study.refresh_from_db()
    figures = load_figures(study)
    objects = [
        schema.Object(name, figures=figures.get(key), short_name=short_name or None)
        for key, name, short_name in study.object_set.values_list("pk", "name", "short_name")
    ]
    return replace(
        blank_efficiency(study.name), noun=noun_of(study), indicators=_indicators(study), objects=objects
    )


def load_account(study: models.Study) -> list[schema.Remark]:
    rows = study.remarks.values_list("text", "kind", "source")
    return [schema.Remark(text, cast(Any, sys.intern(kind)), source) for text, kind, source in rows]


def load_words(study: models.Study) -> dict[str, schema.Amount]:
    return dict(study.words.values_list("name", "amount"))


def shares_of(study: models.Study) -> schema.Shares | None:
    if not study.share_objective:
        return None
    return schema.Shares(cast(Any, sys.intern(study.share_objective)), study.lot)


def noun_of(study: models.Study) -> schema.Noun:
    noun = schema.Noun(study.noun_one, study.noun_many)
    return schema.OBJECT if noun == schema.OBJECT else noun  # only the default itself is left out of a file


def _objects(study: models.Study, names: Names, layout: Layout) -> tuple[list[schema.Object], dict[int, Any]]:
    """The objects, and each one's area by its primary key."""
    objects, today, named = [], {}, {}
    ratings = layout.ratings()
    figures = load_figures(study)
    drifts = load_drifts(names) if layout.axes else {}
    fields = ("pk", "name", "x", "x_band", "y", "y_band", "area", "group", "size", "required")
    rows = study.object_set.values_list(*fields, "variant_of", "short_name")
    for key, name, x, x_band, y, y_band, area, group, size, required, project, short_name in rows:
        x = layout.labels[x_band] if x_band else x
        y = layout.labels[y_band] if y_band else y
        if (x is None) != (y is None) and not any(layout.criteria.values()):
            x = y = None  # half a position is valid only in a study with criteria
        here = names.areas[area] if x is None or y is None else None
        objects.append(
            schema.Object(
                name,
                x,
                y,
                here,
                group or None,
                size,
                required,
                ratings.get(key),
                project or None,
                figures.get(key),
                short_name or None,
                drifts.get(key),
            )
        )
        today[key], named[key] = names.areas[area], name
    names.objects = named
    return objects, today


def _moves(
    content: schema.Study, names: Names, today: dict[int, Any], scores_only: bool
) -> list[schema.Move]:
    stored = models.Move.objects.filter(object__study=names.study)
    uses: dict[int, dict[str, schema.Amount]] = defaultdict(dict)
    if scores_only:
        stored = stored.filter(Q(value__isnull=False) | Q(to=None))
    else:
        amounts = models.Use.objects.filter(resource__study=names.study).order_by("pk")
        for used_by, resource, amount in amounts.values_list("move", "resource", "amount"):
            uses[used_by][names.resources[resource]] = amount
    objects, areas = names.objects, names.areas
    blank_costs = BlankCosts.of(content)
    timings = load_timings(names)
    moves = []
    rows = stored.values_list(PLACE, "pk", "object", "to", "cost", "value", "allowed")
    for _, key, owner, to, cost, value, allowed in sorted(rows):
        moves.append(schema.Move(objects[owner], areas[to], cost, value, uses.get(key), allowed))
        if cost is None:
            blank_costs.set_cell(moves[-1], today[owner], None, allowed)
        if key in timings:
            move, timing = moves[-1], timings[key]
            move.later, move.earliest, move.latest = timing.later or None, timing.earliest, timing.latest
    return moves


def _bounds_by_period(scenario: models.Scenario, names: Names) -> dict[tuple[int, str], dict[str, Number]]:
    """By the limit's primary key and the side, in the order of the periods."""
    found: dict[tuple[int, str], dict[str, Number]] = {}
    if names.periods:
        order = {key: k for k, key in enumerate(names.periods)}
        stored = models.LimitBound.objects.filter(limit__scenario=scenario)
        rows = sorted(stored.values_list("period", "limit", "min", "max"), key=lambda row: order[row[0]])
        for period, limit, low, high in rows:
            for side, bound in (("min", low), ("max", high)):
                if bound is not None:
                    found.setdefault((limit, side), {})[names.periods[period]] = bound
    return found


def load_limits(scenario: models.Scenario, names: Names) -> dict[int, schema.Limit]:
    """The limits by primary key. A group that no object is in any longer is left out of its filter.

    So is a limit that has lost the last period that it named. One that carries over gets nothing new in a
    period that it does not name.
    """
    dated = _bounds_by_period(scenario, names)

    def bound(row: models.Limit, side: str) -> schema.Bound | None:
        if (given := dated.get((row.pk, side))) is None:
            return getattr(row, side)
        return dict.fromkeys(names.period_keys, 0) | given if row.carry_over else given

    entries: dict[tuple[int, str], list[Any]] = defaultdict(list)
    filters = models.LimitFilter.objects.filter(limit__scenario=scenario)
    fields = ("limit", "kind", "object__name", "area", "group", "action__name")
    for limit, kind, name, area, group, action in filters.values_list(*fields):
        if kind != "groups" or group in names.groups:
            entry = {
                "objects": name,
                "groups": group,
                "areas": names.areas[area],
                "moves": (name, names.areas[area]),
                "actions": action,
            }
            entries[limit, kind].append(entry[kind])
    limits = {
        row.pk: schema.Limit(
            name=row.name,
            measure=names.resources[row.resource_id] if row.resource_id else row.measure,
            min=bound(row, "min"),
            max=bound(row, "max"),
            objects=entries[row.pk, "objects"] if row.by_objects else None,
            groups=entries[row.pk, "groups"] if row.by_groups else None,
            areas=entries[row.pk, "areas"] if row.by_areas else None,
            moves=entries[row.pk, "moves"] if row.by_moves else None,
            per=cast(Any, row.per or None),
            enabled=row.enabled,
            actions=entries[row.pk, "actions"] if row.by_actions else None,
            carry_over=row.carry_over and ((row.pk, "min") in dated or (row.pk, "max") in dated),
        )
        for row in scenario.limits.all()
    }
    return {key: limit for key, limit in limits.items() if (limit.min, limit.max) != (None, None)}


def _object_name(field: str) -> Subquery:
    """No join: after a large import PostgreSQL may take the table for empty, and cross it with itself."""
    return Subquery(models.Object.objects.filter(pk=OuterRef(field)).order_by().values("name"))


def load_rules(scenario: models.Scenario, names: Names) -> dict[int, schema.Rule]:
    """The rules by primary key."""
    areas: dict[tuple[int, str], list[str | None]] = defaultdict(list)
    for rule, side, area in models.RuleArea.objects.filter(rule__scenario=scenario).values_list(
        "rule", "side", "area"
    ):
        areas[rule, side].append(names.areas[area])
    fields = ("pk", "name", _object_name("if_object"), _object_name("then_object"), "enabled", "before")
    return {
        key: schema.Rule(
            name,
            schema.Condition(first, areas[key, "if"]),
            schema.Condition(second, areas[key, "then"]),
            enabled,
            before and bool(names.periods),
        )
        for key, name, first, second, enabled, before in scenario.rules.values_list(*fields)
    }

"""Writing a study value's facts to a stored study, in bulk. Rows are matched by name."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

from django.db.models import QuerySet

from matrixapp import models
from matrixapp.services.matrix.layout import Layout, flag_for_review
from matrixapp.services.store.actions import store_actions, store_bonuses
from matrixapp.services.store.matching import Key, match
from matrixapp.services.store.names import Names
from matrixapp.services.store.panel import store_panel
from matrixapp.services.store.periods import store_accepted, store_drifts, store_periods, store_timings
from matrixapp.study import schema
from matrixapp.study.matrix.placement import area_of
from matrixapp.study.model.blank_costs import BlankCosts
from matrixapp.study.numbers.exact import Number

NAMED = ["study", "name"]
OBJECT_FIELDS = [
    "study",
    "name",
    "x",
    "x_band",
    "y",
    "y_band",
    "area",
    "group",
    "size",
    "required",
    "variant_of",
    "short_name",
    "needs_review",
]
MOVE_FIELDS = ["object", "to", "cost", "value", "allowed"]


def share_fields(content: schema.Study) -> dict[str, Any]:
    return {"share_objective": content.shares.objective, "lot": content.shares.lot} if content.shares else {}


def store_facts(study: models.Study, content: schema.Study) -> Names:
    """Make all the stored facts those of a valid study."""
    areas = ((study.pk, area.name) for area in content.areas)
    match(study.areas.all(), NAMED, [], areas, in_order=True)
    area_keys = Names(study).area_keys
    _store_matrix(study, content.matrix, area_keys)
    words = ((study.pk, word.name, word.amount) for word in content.words)
    match(study.words.all(), NAMED, ["amount"], words, in_order=True)
    store_columns(study, content)
    store_account(study, content.account)
    store_objects(study, content)
    store_moves(study, content)
    defaults = (
        (study.pk, area_keys[each.from_], area_keys[each.to], each.cost, each.cost_per_size)
        for each in content.default_costs
    )
    ends = ["study", "origin", "to"]
    match(study.default_costs.all(), ends, ["cost", "cost_per_size"], defaults, in_order=True)
    store_actions(study, content.actions, whole=True)
    store_bonuses(study, content.bonuses, whole=True)
    names = Names(study)
    if content.periods:
        store_accepted(names, content.accepted or ())
    store_panel(names, content.panel)
    return names


def _store_matrix(study: models.Study, matrix: schema.Matrix | None, areas: dict[Any, Any]) -> None:
    axes = {"x": matrix.x, "y": matrix.y} if matrix else {}
    categories = models.Axis.Scale.CATEGORIES.value
    rows = (
        (study.pk, key, axis.name, categories if axis.thresholds is None else axis.scale, axis.reversed)
        for key, axis in axes.items()
    )
    match(study.axes.all(), ["study", "key"], ["name", "scale", "reversed"], rows)
    if matrix is None:
        return
    bands = {}
    for stored in study.axes.order_by("key"):
        wanted = _band_rows(stored.pk, axes[stored.key])
        match(stored.bands.all(), ["axis", "position"], ["label", "threshold", "margin"], wanted)
        bands[stored.key] = list(stored.bands.values_list("pk", flat=True))
    store_cells(
        study,
        (
            (column, row, areas[area])
            for row, line in zip(bands["y"], reversed(matrix.cells), strict=True)
            for column, area in zip(bands["x"], line, strict=True)
        ),
    )


def _band_rows(key: int, axis: schema.Axis) -> Iterator[tuple[Any, ...]]:
    for k in range(axis.bands):
        threshold = axis.thresholds[k - 1] if axis.thresholds and k else None
        margin = axis.margins[k - 1] if axis.margins and k else 0
        yield key, k, axis.labels[k] if axis.labels else "", threshold, margin


def store_cells(study: models.Study, cells: Iterable[Sequence[int]]) -> None:
    """Each cell is the primary keys of its column, its row and its area."""
    match(models.Cell.objects.filter(column__axis__study=study), ["column", "row"], ["area"], cells)


def store_ranks(scenario: models.Scenario, ranks: Mapping[Any, Number]) -> None:
    """By each area's primary key."""
    rows = ((scenario.pk, *rank) for rank in ranks.items())
    match(scenario.ranks.all(), ["scenario", "area"], ["value"], rows)


def store_columns(study: models.Study, content: schema.Study) -> None:
    """Make the periods, resources, indicators and criteria those of the content."""
    store_periods(study, content.periods)
    units = {each.name: each.unit for each in content.resources}
    resources = ((study.pk, name, units.get(name, "")) for name in content.resource_names())
    match(study.resources.all(), NAMED, ["unit"], resources, in_order=True)
    indicators = ((study.pk, each.name, each.role or "") for each in content.indicators)
    match(study.indicators.all(), NAMED, ["role"], indicators, in_order=True)
    for key, stored in study.axes.order_by("key").values_list("key", "pk"):
        criteria = (
            (stored, each.name, each.weight, each.min, each.max) for each in content.axes()[key].criteria
        )
        rows = models.Criterion.objects.filter(axis=stored)
        match(rows, ["axis", "name"], ["weight", "min", "max"], criteria, in_order=True)


def store_objects(
    study: models.Study, content: schema.Study, some: Sequence[schema.Object] | None = None
) -> None:
    """Make the objects, with ratings, figures and drift, those of the content; or add and replace `some`.

    One of `some` that changes area has its move costs flagged. The whole content brings its costs with it.
    """
    layout = Layout(study)
    names = Names(study)
    whole = some is None
    objects = content.objects if some is None else some
    bands = {(key, band.label): band.pk for key, bands in layout.bands.items() for band in bands}
    areas = {item.name: names.area_keys[area_of(content.matrix, item)] for item in objects}
    earlier = [] if whole else study.object_set.values_list("name", "pk", "area", "needs_review")
    flagged = {name for name, *_, needs_review in earlier if needs_review}
    moved = [key for name, key, area, _ in earlier if areas.get(name, area) != area]

    def position(key: str, given: Any) -> tuple[Any, int | None]:
        return (None, bands[key, given]) if isinstance(given, str) else (given, None)

    rows = (
        (
            study.pk,
            item.name,
            *position("x", item.x),
            *position("y", item.y),
            areas[item.name],
            item.group or "",
            item.size,
            item.required,
            item.variant_of or "",
            item.short_name or "",
            item.name in flagged,
        )
        for item in objects
    )
    only = None if whole else lambda key: key[1] in areas
    match(study.object_set.all(), NAMED, OBJECT_FIELDS[2:], rows, only=only, in_order=whole)
    flag_for_review(study, moved)
    criteria = {criterion.name: criterion.pk for each in layout.criteria.values() for criterion in each}
    indicators = dict(study.indicators.values_list("name", "pk"))
    for model, column, columns, field in (
        (models.Rating, "criterion", criteria, "ratings"),
        (models.Figure, "indicator", indicators, "figures"),
    ):
        if columns:
            cells = (
                (names.object_keys[item.name], columns[name], value)
                for item in objects
                for name, value in (getattr(item, field) or {}).items()
            )
            stored = model.objects.filter(**{f"{column}__in": columns.values()})
            match(
                stored, ["object", column], ["value"], cells, only=lambda key: names.objects[key[0]] in areas
            )
    if content.periods:
        store_drifts(names, {names.object_keys[item.name]: item.drift for item in objects})


def store_moves(
    study: models.Study,
    content: schema.Study,
    some: Sequence[schema.Move] | None = None,
    gone: Sequence[schema.Move] = (),
) -> None:
    """Make the moves, with all that they say, those of the content; or set `some`, and delete `gone`."""
    names = Names(study)
    objects, areas = names.object_keys, names.area_keys
    blank_costs = BlankCosts.of(content)
    whole = some is None
    moves = content.moves if some is None else some
    today = {item.name: area_of(content.matrix, item) for item in content.objects}

    def place(move: schema.Move) -> Key:
        return objects[move.object], areas[move.to]

    def row(move: schema.Move) -> Key:
        cost, allowed = blank_costs.typed(move, today[move.object])
        return objects[move.object], areas[move.to], cost, move.value, allowed

    stored = models.Move.objects.filter(object__study=study)
    given = None if whole else {place(move) for move in [*moves, *gone]}
    only = None if given is None else given.__contains__
    match(stored, MOVE_FIELDS[:2], MOVE_FIELDS[2:], map(row, moves), only=only, in_order=whole)
    if not (names.resources or content.periods):
        return
    keys = {(owner, to): key for key, owner, to in stored.values_list("pk", "object", "to")}
    if content.periods:
        store_timings(names, {keys[place(move)]: move for move in moves})
    if names.resources:
        uses = (
            (keys[place(move)], names.resource_keys[name], amount)
            for move in moves
            for name, amount in (move.uses or {}).items()
        )
        store_uses(models.Use.objects.filter(resource__study=study), {keys[place(m)] for m in moves}, uses)


def store_uses(stored: QuerySet[models.Use], moves: set[int], uses: Iterable[Sequence[Any]]) -> None:
    """Make these all that the `moves` use. Each is the keys of a move and a resource, and an amount."""
    match(stored, ["move", "resource"], ["amount"], uses, only=lambda key: key[0] in moves)


def store_account(study: models.Study, account: Sequence[schema.Remark]) -> None:
    rows = ((study.pk, each.text, each.source, each.kind) for each in account)
    match(study.remarks.all(), ["study", "text", "source"], ["kind"], rows, in_order=True)

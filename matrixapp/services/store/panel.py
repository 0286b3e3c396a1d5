"""Between a panel as a value and as rows."""

import sys
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any, cast

from django.db.models import QuerySet

from matrixapp import models
from matrixapp.services.store import bulk
from matrixapp.services.store.matching import Key, match
from matrixapp.services.store.names import Names
from matrixapp.study import schema

SETTINGS = ("title", "brief", "method", "min", "max")
ANSWERS: dict[Any, tuple[list[str], list[str]]] = {
    models.PanelComparison: (["member", "first", "second"], ["second_is_more", "times"]),
    models.PanelRating: (["member", "object", "criterion"], ["value"]),
    models.PanelNote: (["member"], ["text"]),
}
"""For each kind of answer, the fields that identify one, and those that give it."""


def panel_of(study: models.Study) -> models.Panel | None:
    return study.panels.first()


def has_closed_panel(study: models.Study) -> bool:
    return study.panels.filter(closed=True).exists()


def settings_of(panel: models.Panel) -> schema.Panel:
    """Without its members."""
    method = cast(Any, sys.intern(panel.method))  # only the default itself is left out of a file
    return schema.Panel([], panel.title, panel.brief, method, panel.min, panel.max)


def load_panel(names: Names) -> schema.Panel | None:
    """None while it is open, since nobody may yet see its answers."""
    panel = panel_of(names.study)
    if panel is None or not panel.closed:
        return None
    content = settings_of(panel)
    content.members = list(load_members(names, panel.members.all()).values())
    return content


def load_members(names: Names, members: Iterable[models.Panellist]) -> dict[int, schema.Panellist]:
    """With their answers, by primary key."""
    found = {each.pk: schema.Panellist(each.name, each.compares, each.rates, [], {}) for each in members}
    criteria = {key: name for name, key in names.criterion_keys.items()}

    def rows(model: Any) -> QuerySet[Any]:
        keys, values = ANSWERS[model]
        return model.objects.filter(member__in=found).order_by(*keys).values_list(*keys, *values)

    for member, first, second, second_is_more, times in rows(models.PanelComparison):
        more, less = (second, first) if second_is_more else (first, second)
        found[member].comparisons.append(schema.Comparison(criteria[more], criteria[less], times))
    for member, key, criterion, value in rows(models.PanelRating):
        found[member].ratings.setdefault(names.objects[key], {})[criteria[criterion]] = value
    for member, text in rows(models.PanelNote):
        found[member].note = text
    return found


def comparison_row(member: int, answer: schema.Comparison, criteria: Mapping[str, int]) -> Key:
    more, less = criteria[answer.more], criteria[answer.less]
    return member, min(more, less), max(more, less), more > less, answer.times


def answer_rows(names: Names, member: int, content: schema.Panellist) -> dict[Any, list[Key]]:
    """For each kind of answer, with the fields that ANSWERS lists."""
    criteria = names.criterion_keys

    def ratings() -> Iterator[Key]:
        for name, own in content.ratings.items():
            for criterion, value in own.items():
                yield member, names.object_keys[name], criteria[criterion], value

    return {
        models.PanelComparison: [comparison_row(member, each, criteria) for each in content.comparisons],
        models.PanelRating: list(ratings()),
        models.PanelNote: [(member, content.note)] if content.note else [],
    }


def store_panel(names: Names, content: schema.Panel | None) -> None:
    """Make a closed panel the file's. An open one holds answers that no file has, so it is only added to."""
    study, panel = names.study, panel_of(names.study)
    is_open = panel is not None and not panel.closed
    if content is None:
        if panel and not is_open:
            bulk.delete_with_dependants(models.Panel, [panel.pk])
        return
    if not is_open:
        row = (study.pk, *(getattr(content, name) for name in SETTINGS), True)
        match(study.panels.all(), ["study"], [*SETTINGS, "closed"], [row])
    panel = study.panels.get()
    members = [(panel.pk, each.name, each.compares, each.rates) for each in content.members]
    _store(panel.members.all(), ["panel", "name"], ["compares", "rates"], members, is_open, in_order=True)
    keys = dict(panel.members.values_list("name", "pk"))
    given = [answer_rows(names, keys[each.name], each) for each in content.members]
    for model, (own_keys, values) in ANSWERS.items():
        stored = model.objects.filter(member__panel=panel)
        own = set(stored.filter(is_typed=False).values_list(*own_keys, *values))
        rows = [(*row, row not in own) for each in given for row in each[model]]
        _store(stored, own_keys, [*values, "is_typed"], rows, is_open)


def _store(
    stored: QuerySet[Any],
    keys: Sequence[str],
    values: Sequence[str],
    rows: Sequence[Key],
    only_adds: bool,
    in_order: bool = False,
) -> None:
    if only_adds:
        present = set(stored.values_list(*keys))
        bulk.insert(stored.model, [*keys, *values], (row for row in rows if row[: len(keys)] not in present))
    else:
        match(stored, keys, values, rows, in_order=in_order)

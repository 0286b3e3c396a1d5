"""Limits and rules, as sentences."""

from dataclasses import dataclass
from functools import partial
from typing import Any, NamedTuple

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.views.decorators.http import require_POST

from matrixapp import models
from matrixapp.services import limits as service
from matrixapp.services.grids.cells import Shown
from matrixapp.services.grids.moves import MoveGrid
from matrixapp.services.store.loading import load_choices, load_limits, load_rules
from matrixapp.services.store.names import Names
from matrixapp.study.errors import quoted
from matrixapp.study.schema import Limit, Rule, Study
from matrixapp.study.wording.direction import without_isolates
from matrixapp.study.wording.limits import counts_nothing, sentence_of
from matrixapp.views.limits.bonuses import listed_bonuses
from matrixapp.views.limits.forms import LimitForm, move_key
from matrixapp.views.limits.kinds import kinds_for
from matrixapp.views.limits.rule_form import RuleForm
from matrixapp.views.workspace import (
    UNDOABLE,
    alone,
    confirm,
    is_htmx,
    matching_objects,
    open_scenario,
    page,
    paged,
)

OFFERED = 60  # objects offered for ticking; the search finds the rest
OFFERED_AREAS = 60


class Entry(NamedTuple):
    key: int
    stored: Limit | Rule
    sentence: str
    has_own_name: bool  # its name is not just its sentence
    counts_nothing: bool


class OfferedMove(NamedTuple):
    key: str
    area: str | None
    cost: Shown


class OfferedObject(NamedTuple):
    key: str
    name: str
    moves: list[OfferedMove]


@dataclass(frozen=True)
class Pickers:
    """The objects and moves on offer for ticking."""

    query: str
    is_searchable: bool
    more: int  # objects that match, but are not on offer
    objects: list[OfferedObject]
    areas: list[str | None]
    ticked: dict[str, set[str]]  # the keys, by the form's field
    hidden: list[tuple[str, str]]  # the field and key of each tick that the search hides


def _entry_of(outline: Study, key: int, stored: Limit | Rule, *, has_groups: bool) -> Entry:
    sentence = sentence_of(outline, stored)
    is_idle = isinstance(stored, Limit) and (
        counts_nothing(stored) or (stored.per == "group" and not has_groups)
    )
    return Entry(key, stored, sentence, without_isolates(sentence) != stored.name, is_idle)


def limits(request: HttpRequest, key: int) -> HttpResponse:
    scenario = open_scenario(request, key)
    names = Names(scenario.study)
    outline = load_choices(scenario, names, ranks_only=True)
    listed = paged(request, list(load_limits(scenario, names).items()), 100)
    rules = paged(request, list(load_rules(scenario, names).items()), 100, "rules")
    entry_of = partial(_entry_of, outline, has_groups=bool(names.groups))
    return page(
        request,
        scenario,
        "limits/limits.html",
        "limits",
        listed=listed,
        limits=[entry_of(*each) for each in listed],
        listed_rules=rules,
        rules=[entry_of(*each) for each in rules],
        kinds=kinds_for(outline, has_actions=scenario.study.actions.exists()),
        **listed_bonuses(request, outline, scenario.study),
        must_haves=list(scenario.study.object_set.filter(required=True).values_list("name", flat=True)),
    )


def _offered(grid: MoveGrid, item: models.Object, areas: dict[int | None, str | None]) -> OfferedObject:
    moves = [
        OfferedMove(move_key(item.pk, area), name, grid.cell(item, area)) for area, name in areas.items()
    ]
    return OfferedObject(str(item.pk), item.name, moves)


def _pickers(scenario: models.Scenario, form: LimitForm, query: str) -> Pickers:
    """The first few objects that match the search, and the first few of those that are ticked."""
    found = matching_objects(scenario, query)
    ticked = {field: list(form[field].value() or ()) for field in ("objects", "moves")}
    owners = dict.fromkeys(key.partition("-")[0] for key in [*ticked["objects"], *ticked["moves"]])
    first_ticked = found.filter(pk__in=[key for key in owners if key.isdecimal()][:OFFERED])
    items = sorted({*first_ticked, *found[:OFFERED]}, key=lambda item: item.pk)
    grid = MoveGrid(scenario, "cost", [item.pk for item in items])
    areas = dict(list(form.names.areas.items())[-OFFERED_AREAS:])
    offered = [_offered(grid, item, areas) for item in items]

    object_keys = {each.key for each in offered}
    move_keys = {move.key for each in offered for move in each.moves}
    hidden = [("objects", key) for key in ticked["objects"] if key not in object_keys]
    hidden += [("moves", key) for key in ticked["moves"] if key not in move_keys]
    more = found.count() - len(items)
    return Pickers(
        query=query,
        is_searchable=bool(query) or len(items) + more > OFFERED,
        more=more,
        objects=offered,
        areas=list(areas.values()),
        ticked={field: set(keys) for field, keys in ticked.items()},
        hidden=hidden,
    )


def edit_limit(request: HttpRequest, key: int, number: int | None = None) -> HttpResponse:
    """A preview only reads, so it takes no lock."""
    return (_limit_form if is_htmx(request) else alone(_limit_form))(request, key, number=number)


def _limit_form(request: HttpRequest, key: int, number: int | None) -> HttpResponse:
    scenario = open_scenario(request, key)
    study = scenario.study
    kinds = kinds_for(load_choices(scenario, ranks_only=True), has_actions=study.actions.exists())
    kind = kinds.get(request.GET.get("kind", ""), kinds["budget"])
    stored = load_limits(scenario, Names(study)).get(number) if number else None
    if number and stored is None and "basis" not in request.POST:
        raise Http404
    if not kind.measure and not study.resources.exists():
        return redirect("new-resource", key)
    form = LimitForm(request.POST or None, scenario, stored, kind, number)
    if form.is_valid() and not is_htmx(request):
        if (limit := form.limit()) != stored:
            service.save_limit(scenario=scenario, key=number, limit=limit)
        return redirect("limits", key)
    shown = form.limit() if form.is_bound else stored
    sentence = sentence_of(form.outline, shown) if shown else ""
    if is_htmx(request):  # a preview or a search while the form is being filled in
        form.errors.clear()
    pickers = _pickers(scenario, form, request.POST.get("q", ""))
    return page(
        request, scenario, "limits/limit.html", "limits", form=form, sentence=sentence, pickers=pickers
    )


def edit_rule(request: HttpRequest, key: int, number: int | None = None) -> HttpResponse:
    """As for a limit."""
    return (_rule_form if is_htmx(request) else alone(_rule_form))(request, key, number=number)


def _rule_form(request: HttpRequest, key: int, number: int | None) -> HttpResponse:
    scenario = open_scenario(request, key)
    stored = load_rules(scenario, Names(scenario.study)).get(number) if number else None
    if number and stored is None and "basis" not in request.POST:
        raise Http404
    form = RuleForm(request.POST or None, scenario, stored, number)
    if form.is_valid() and not is_htmx(request):
        service.save_rule(scenario=scenario, key=number, rule=form.rule())
        return redirect("limits", key)
    names = scenario.study.object_set.values_list("name", flat=True)[:1000]
    shown = form.rule() if form.is_complete else stored
    sentence = sentence_of(form.outline, shown) if shown else ""
    return page(request, scenario, "limits/rule.html", "limits", form=form, names=names, sentence=sentence)


def _entry(scenario: models.Scenario, part: str, number: int) -> models.Limit | models.Rule:
    if part == "limit":
        return get_object_or_404(scenario.limits, pk=number)
    return get_object_or_404(scenario.rules, pk=number)


@require_POST
def switch(request: HttpRequest, key: int, number: int, part: str) -> HttpResponse:
    scenario = open_scenario(request, key)
    service.switch(scenario=scenario, entry=_entry(scenario, part, number), enabled="enabled" in request.POST)
    return HttpResponse(status=204)


def delete(request: HttpRequest, key: int, number: int, part: str) -> HttpResponse:
    scenario = open_scenario(request, key)
    entry = _entry(scenario, part, number)
    if request.method != "POST":
        choices = load_choices(scenario)
        listed: list[Any] = choices.limits if part == "limit" else choices.rules
        sentence = sentence_of(choices, next(each for each in listed if each.name == entry.name))
        detail = f"{sentence}. {UNDOABLE} To try a plan without it, you can switch it off instead."
        return confirm(request, scenario, "limits", f"Delete the {part} {quoted(entry.name)}?", detail)
    service.remove(scenario=scenario, entry=entry)
    return redirect("limits", key)

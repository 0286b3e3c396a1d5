"""Limits and rules, as sentences."""

from typing import Any

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.views.decorators.http import require_POST

from matrixapp import models
from matrixapp.services import limits as service
from matrixapp.services.grids.moves import MoveGrid, column_of
from matrixapp.services.store.loading import load_choices, load_limits, load_rules, noun_of
from matrixapp.services.store.names import Names
from matrixapp.study.errors import quoted
from matrixapp.study.schema import Limit
from matrixapp.study.wording.limits import counts_nothing, limit_sentence, rule_sentence, sentence_of
from matrixapp.views.limits.forms import KINDS, LimitForm, RuleForm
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

OFFERED = 40  # objects offered for ticking; the search finds the rest
OFFERED_AREAS = 60


def _sentences(study: models.Study, entries: list[Limit]) -> list[str]:
    units = dict(study.resources.values_list("name", "unit"))
    return [
        limit_sentence(each, noun_of(study), study.currency, units.get(each.measure, "")) for each in entries
    ]


def limits(request: HttpRequest, key: int) -> HttpResponse:
    scenario = open_scenario(request, key)
    study, names = scenario.study, Names(scenario.study)
    listed = paged(request, list(load_limits(scenario, names).items()), 100)
    rules = paged(request, list(load_rules(scenario, names).items()), 100, "rules")
    words = {"one": study.noun_one, "many": study.noun_many}
    idle = [counts_nothing(each) or (each.per == "group" and not names.groups) for _, each in listed]
    return page(
        request,
        scenario,
        "limits/limits.html",
        "limits",
        listed=listed,
        limits=list(zip(listed, _sentences(study, [each for _, each in listed]), idle, strict=True)),
        listed_rules=rules,
        rules=[(entry, rule_sentence(entry[1]), False) for entry in rules],
        kinds=[
            (name, kind.title.format(**words), kind.example.format(**words)) for name, kind in KINDS.items()
        ],
    )


def _pickers(scenario: models.Scenario, form: LimitForm, query: str) -> dict[str, Any]:
    """The objects and moves on offer. Ticks that the search hides travel along as hidden fields."""
    found = matching_objects(scenario, query)
    ticked = {name: list(form[name].value() or ()) for name in ("objects", "moves")}
    keys = [key.partition("-")[0] for key in [*ticked["objects"], *ticked["moves"]]]
    first = found.filter(pk__in=[key for key in dict.fromkeys(keys) if key.isdecimal()][:OFFERED])
    offered = sorted({*first, *found[:OFFERED]}, key=lambda item: item.pk)
    grid = MoveGrid(scenario, "cost", [item.pk for item in offered])
    areas = list(form.names.areas.items())[-OFFERED_AREAS:]
    rows = [
        (
            item,
            str(item.pk),
            [(f"{item.pk}-{column_of(area)}", name, grid.cell(item, area)) for area, name in areas],
        )
        for item in offered
    ]
    visible = {"objects": {row[1] for row in rows}, "moves": {cell[0] for row in rows for cell in row[2]}}
    return {
        "query": query,
        "offered": rows,
        "offered_areas": [name for _, name in areas],
        "searchable": bool(query) or found.count() > OFFERED,
        "ticked": {name: set(keys) for name, keys in ticked.items()},
        "hidden": [(name, key) for name, keys in ticked.items() for key in keys if key not in visible[name]],
    }


def edit_limit(request: HttpRequest, key: int, number: int | None = None) -> HttpResponse:
    """A preview only reads, so it takes no lock."""
    return (_limit_form if is_htmx(request) else alone(_limit_form))(request, key, number=number)


def _limit_form(request: HttpRequest, key: int, number: int | None) -> HttpResponse:
    scenario = open_scenario(request, key)
    study, kind = scenario.study, KINDS.get(request.GET.get("kind", ""), KINDS["budget"])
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
    sentence = "".join(_sentences(study, [form.limit()] if form.is_bound else [stored] if stored else []))
    if is_htmx(request):  # a preview or a search while the form is being filled in
        form.errors.clear()
    pickers = _pickers(scenario, form, request.POST.get("q", ""))
    return page(request, scenario, "limits/limit.html", "limits", form=form, sentence=sentence, **pickers)


@alone
def edit_rule(request: HttpRequest, key: int, number: int | None = None) -> HttpResponse:
    scenario = open_scenario(request, key)
    stored = load_rules(scenario, Names(scenario.study)).get(number) if number else None
    if number and stored is None and "basis" not in request.POST:
        raise Http404
    form = RuleForm(request.POST or None, scenario, stored, number)
    if form.is_valid():
        service.save_rule(scenario=scenario, key=number, rule=form.rule())
        return redirect("limits", key)
    names = scenario.study.object_set.values_list("name", flat=True)[:1000]
    return page(request, scenario, "limits/rule.html", "limits", form=form, names=names)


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

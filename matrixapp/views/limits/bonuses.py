"""Bonuses, which the Limits page lists beside the rules."""

from typing import Any, NamedTuple

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect

from matrixapp import models
from matrixapp.services import bonuses as service
from matrixapp.services.store.actions import load_bonuses
from matrixapp.services.store.loading import load_choices
from matrixapp.study.errors import quoted
from matrixapp.study.schema import Study
from matrixapp.study.wording.actions import bonus_sentence
from matrixapp.views.limits.bonus_form import BonusForm
from matrixapp.views.workspace import UNDOABLE, alone, confirm, is_htmx, open_scenario, page, paged

ROWS = 50
OFFERED = 1000  # names


class ListedBonus(NamedTuple):
    key: int
    name: str
    sentence: str  # blank if it has lost a condition


def listed_bonuses(request: HttpRequest, outline: Study, study: models.Study) -> dict[str, Any]:
    listed = paged(request, list(load_bonuses(study).items()), ROWS, "bonuses")
    rows = [
        ListedBonus(key, bonus.name, bonus_sentence(outline, bonus) if is_whole else "")
        for key, (bonus, is_whole) in listed
    ]
    return {"listed_bonuses": listed, "bonuses": rows}


def edit_bonus(request: HttpRequest, key: int, number: int | None = None) -> HttpResponse:
    """A preview only reads, so it takes no lock."""
    return (_bonus_form if is_htmx(request) else alone(_bonus_form))(request, key, number=number)


def _bonus_form(request: HttpRequest, key: int, number: int | None) -> HttpResponse:
    scenario = open_scenario(request, key)
    study = scenario.study
    stored, is_whole = load_bonuses(study).get(number or 0, (None, False))
    if number and stored is None and "basis" not in request.POST:
        raise Http404
    form = BonusForm(request.POST or None, scenario, stored, number)
    if form.is_valid() and not is_htmx(request):
        if (bonus := form.bonus()) != stored or not is_whole:
            service.save_bonus(study=study, key=number, bonus=bonus, sentence=form.sentence(bonus))
        return redirect("limits", key)
    shown = form.bonus() if form.is_bound else stored
    sentence = form.sentence(shown) if shown and shown.if_ else ""
    names = study.object_set.values_list("name", flat=True)[:OFFERED]
    return page(request, scenario, "limits/bonus.html", "limits", form=form, names=names, sentence=sentence)


def delete_bonus(request: HttpRequest, key: int, number: int) -> HttpResponse:
    scenario = open_scenario(request, key)
    if (found := load_bonuses(scenario.study).get(number)) is None:
        raise Http404
    if request.method != "POST":
        bonus, is_whole = found
        sentence = f"{bonus_sentence(load_choices(scenario, ranks_only=True), bonus)}. " if is_whole else ""
        detail = f"{sentence}It goes from every scenario. {UNDOABLE}"
        return confirm(request, scenario, "limits", f"Delete the bonus {quoted(bonus.name)}?", detail)
    service.delete_bonus(study=scenario.study, key=number)
    return redirect("limits", key)

"""Spread over years: one step from a study of one period to a roadmap."""

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect

from matrixapp.models import Scenario, Study
from matrixapp.services.locks import lock
from matrixapp.services.periods import store_spread
from matrixapp.services.runs.lifecycle import start_run
from matrixapp.services.store.loading import load_choices, load_study
from matrixapp.study import schema
from matrixapp.study.derived.spreading import whole_budget
from matrixapp.study.errors import StudyError, quoted
from matrixapp.study.matrix.criteria import total
from matrixapp.study.numbers.money import money
from matrixapp.study.periods.spans import STOCKS
from matrixapp.study.wording.listing import names_of
from matrixapp.views.periods.spread_form import SpreadForm
from matrixapp.views.plan.runs import launch
from matrixapp.views.workspace import is_htmx, open_scenario, page, user_of


def _sum_words(form: SpreadForm, currency: str) -> str:
    if form.is_bound and len(form.budgets) == form.years and total(form.budgets) != form.present:
        now = "" if form.present is None else f" Today's budget is {money(form.present, currency)}."
        return f"{money(total(form.budgets), currency)} in all.{now}"
    if form.present is None:
        return "There is no budget yet. Without one, everything can be done in the first year."
    return f"Today's budget of {money(form.present, currency)}, split between the years. Change any of them."


def _totals(choices: schema.Study) -> str:
    """The other limits, which will be on the sum of all years."""
    budget = whole_budget(choices)
    others = [e for e in choices.limits if e.enabled and e is not budget and e.measure not in STOCKS]
    return names_of([quoted(limit.name) for limit in others], "and")


def _stored(scenario: Scenario, form: SpreadForm) -> bool:
    try:
        with lock(scenario.study_id):
            store_spread(scenario=scenario, content=form.applied_to(load_study(scenario)))
    except StudyError as error:
        form.add_error(None, str(error))
    return not form.errors


def spread_study(request: HttpRequest, key: int) -> HttpResponse:
    scenario = open_scenario(request, key)
    study = scenario.study
    if study.kind == Study.Kind.EFFICIENCY:
        raise Http404
    choices = load_choices(scenario)
    if choices.periods:
        if request.method == "POST" and not is_htmx(request):
            messages.error(request, "This study has periods already, so nothing was changed. Edit them here.")
        return redirect("periods", key)
    form = SpreadForm(request.POST or None, choices)
    if form.is_valid() and not is_htmx(request) and _stored(scenario, form):
        return launch(start_run(scenario=scenario, author=user_of(request)))
    if is_htmx(request):  # a preview while the form is being filled in
        form.errors.clear()
    return page(
        request,
        scenario,
        "periods/spread.html",
        "plan",
        form=form,
        sum_words=_sum_words(form, study.currency),
        dependencies=names_of([quoted(name) for name in form.dependencies], "and"),
        totals=_totals(choices),
        has_scenarios=study.scenarios.count() > 1,
    )

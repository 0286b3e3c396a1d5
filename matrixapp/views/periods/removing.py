"""Going back to one period, after saying what that does."""

from collections.abc import Iterator

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect

from matrixapp.models import Scenario
from matrixapp.services.periods import flattened, remove_periods
from matrixapp.services.store.loading import load_study
from matrixapp.study import schema
from matrixapp.study.errors import quoted
from matrixapp.study.wording.limits import sentence_of
from matrixapp.study.wording.listing import names_of
from matrixapp.views.workspace import open_scenario, page


def _of_facts(study: schema.Study) -> Iterator[str]:
    yield f"The periods go, with their weights: {names_of(study.period_names(), 'and')}."
    timed = [move.object for move in study.moves if move.earliest or move.latest]
    timed += [quoted(action.name) for action in study.actions if action.earliest or action.latest]
    for words, names in (
        ("Costs and resources of several periods are added up", [m.object for m in study.moves if m.later]),
        ("Earliest and latest starts go", timed),
        ("Drift goes", [item.name for item in study.objects if item.drift]),
    ):
        if names:
            yield f"{words}, for {names_of(list(dict.fromkeys(names)), 'and')}."
    if study.accepted is not None:
        yield "Plans no longer keep near the earlier roadmap."


def _of_choices(scenario: Scenario) -> Iterator[str]:
    scenarios = flattened(scenario.study)
    for each in scenarios:
        where = f" in the scenario {each.scenario.name}" if len(scenarios) > 1 else ""
        for old, new in each.limits:
            if new is None:
                yield f"The limit {quoted(old.name)}{where} goes."
            elif new != old:
                yield f"{quoted(old.name)}{where} becomes: {sentence_of(each.outline, new)}."
        if ordered := [quoted(rule.name) for rule in each.outline.rules if rule.before]:
            yield f"The order no longer counts in {names_of(ordered, 'and')}{where}."


def remove(request: HttpRequest, key: int) -> HttpResponse:
    scenario = open_scenario(request, key)
    if request.method == "POST":
        remove_periods(scenario=scenario)
    if not scenario.study.periods.exists():
        return redirect("plan", key)
    effects = [*_of_facts(load_study(scenario)), *_of_choices(scenario)]
    return page(request, scenario, "periods/remove.html", "periods", effects=effects)

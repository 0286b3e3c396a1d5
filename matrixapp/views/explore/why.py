"""Why this move, and why not that one?"""

from django.http import HttpRequest

from matrixapp.charts.portfolio import portfolio_chart
from matrixapp.models import Run, Scenario
from matrixapp.questions.why import WhatIf
from matrixapp.questions.why_wording import what_if_sentence
from matrixapp.services.runs.unpacked import UnpackedRun
from matrixapp.study.errors import StudyError
from matrixapp.study.plan.moves import choices_for
from matrixapp.views.explore.frame import Context, compared, exploring, named
from matrixapp.views.inquiries import Panel

LISTED = 300  # with more objects, a name is typed instead of picked


@exploring("explore/why.html")
def why(request: HttpRequest, scenario: Scenario, run: Run, unpacked: UnpackedRun) -> Context:
    """Asks about `object` and `area` (blank for outside); against the plan, unless `must` is given."""
    options, plan, given = unpacked.options, unpacked.plan or {}, request.GET
    first = unpacked.planned_moves[0].object if unpacked.planned_moves else next(iter(plan), "")
    name = named(given.get("object", first), plan)
    name = name if name in plan else name.strip()
    area = named(given.get("area", ""), options.area_number) or None
    must = given["must"] == "1" if "must" in given else plan.get(name) != area
    context: Context = {
        "name": name,
        "names": list(plan) if len(plan) <= LISTED else [],
        "areas": options.area_names,
    }
    try:
        (question := WhatIf(name, area, must)).check(options)
    except StudyError as error:
        return context | {"fault": str(error) if plan else ""}
    context |= {"choices": choices_for(options, name), "planned": plan[name], "today": options.today[name]}
    if "area" in given:
        context |= {"question": question, "panel": (panel := Panel.of(run, question))}
        if panel.found and unpacked.result:
            context["sentence"] = what_if_sentence(question, panel.found, options, unpacked.result)
        if panel.found and panel.found.plan:
            other = panel.found.plan.named(options)
            return context | compared(unpacked, other) | {"chart": portfolio_chart(options, other)}
    return context

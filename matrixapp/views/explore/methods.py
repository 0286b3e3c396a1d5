"""How do the simpler methods compare with the optimum?"""

from django.http import HttpRequest

from matrixapp.models import Run, Scenario
from matrixapp.questions.methods import WhichMethod
from matrixapp.services.readings import Reading
from matrixapp.views.explore.frame import Context, exploring
from matrixapp.views.inquiries import Panel
from matrixapp.views.workspace import seed_of


@exploring("explore/methods.html")
def methods(request: HttpRequest, scenario: Scenario, run: Run, reading: Reading) -> Context:
    return {"seed": (seed := seed_of(request)), "panel": Panel.of(run, WhichMethod(seed))}

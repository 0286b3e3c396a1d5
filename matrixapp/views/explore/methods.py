"""How do the simpler methods compare with the optimum?"""

from django.http import HttpRequest

from matrixapp.charts.methods import walk_chart
from matrixapp.models import Run, Scenario
from matrixapp.questions.methods import WhichMethod
from matrixapp.services.runs.unpacked import UnpackedRun
from matrixapp.views.explore.frame import Context, exploring
from matrixapp.views.inquiries import Panel
from matrixapp.views.workspace import seed_of
from solver.methods.flip import PATIENCE


@exploring("explore/methods.html")
def methods(request: HttpRequest, scenario: Scenario, run: Run, unpacked: UnpackedRun) -> Context:
    seed = seed_of(request)
    panel = Panel.of(run, WhichMethod(seed))
    flip = panel.found.flip if panel.found else None
    chart = walk_chart(flip, panel.found.attempts[0]) if flip and flip.visited else None
    return {"seed": seed, "panel": panel, "flip": flip, "chart": chart, "patience": PATIENCE}

"""Which of the plan's moves are safe bets?"""

from django.http import HttpRequest

from matrixapp.models import Run, Scenario
from matrixapp.questions.bets import HowFarRanksHold, SafeBets
from matrixapp.services.runs.unpacked import UnpackedRun
from matrixapp.views.explore.frame import Context, exploring
from matrixapp.views.inquiries import Panel
from matrixapp.views.workspace import paged, seed_of

PERCENTS = (0, 10, 20, 50)
ROWS = 25


@exploring("explore/bets.html")
def bets(request: HttpRequest, scenario: Scenario, run: Run, unpacked: UnpackedRun) -> Context:
    percent = next((each for each in PERCENTS if str(each) == request.GET.get("percent")), 20)
    panel, today = Panel.of(run, SafeBets(percent, seed_of(request))), unpacked.options.today
    context: Context = {
        "panel": panel,
        "percent": percent,
        "percents": PERCENTS,
        "uncertain": unpacked.uncertain,
    }
    context["ranges"] = any(area.value for area in unpacked.content.areas) and Panel.of(
        run, HowFarRanksHold()
    )
    if panel.found and (planned := panel.found.planned):
        for name, wanted in (("own", True), ("rivals", False)):
            rows = [
                (bet, today[bet.object], 100 * bet.times // planned)
                for bet in panel.found.bets
                if bet.planned == wanted
            ]
            context[name] = paged(request, rows, ROWS if wanted else 10, name)
    return context

"""Which of the plan's moves are safe bets?"""

from django.http import HttpRequest

from matrixapp.models import Run, Scenario
from matrixapp.questions.bets import Bet, Bets, HowFarRanksHold, SafeBets
from matrixapp.services.runs.unpacked import UnpackedRun
from matrixapp.study.plan.moves import Places
from matrixapp.views.explore.frame import Context, exploring
from matrixapp.views.inquiries import Panel
from matrixapp.views.workspace import paged, seed_of

PERCENTS = (0, 10, 20, 50)
ROWS = 25
RIVALS = 10


def _rows(found: Bets, today: Places, *, planned: bool) -> list[tuple[Bet, str | None, int]]:
    """Each move in the plan, or each that is not, with its origin and its percentage of the samples."""
    bets = (bet for bet in found.bets if bet.planned == planned)
    return [(bet, today[bet.object], 100 * bet.times // found.planned) for bet in bets]


@exploring("explore/bets.html")
def bets(request: HttpRequest, scenario: Scenario, run: Run, unpacked: UnpackedRun) -> Context:
    percent = next((each for each in PERCENTS if str(each) == request.GET.get("percent")), 20)
    panel = Panel.of(run, SafeBets(percent, seed_of(request)))
    has_ranks = any(area.value for area in unpacked.content.areas)
    context: Context = {
        "panel": panel,
        "is_list": unpacked.content.kind == "selection",
        "percent": percent,
        "percents": PERCENTS,
        "uncertain": unpacked.uncertain,
        "ranges": Panel.of(run, HowFarRanksHold()) if has_ranks else None,
    }
    if panel.found and panel.found.planned:
        today = unpacked.options.today
        context["own"] = paged(request, _rows(panel.found, today, planned=True), ROWS, "own")
        context["rivals"] = paged(request, _rows(panel.found, today, planned=False), RIVALS, "rivals")
    return context

"""A plan that answers a question, set against the run's."""

from dataclasses import dataclass

from matrixapp.charts.portfolio import portfolio_chart
from matrixapp.charts.style import Chart
from matrixapp.questions.base import Plan
from matrixapp.services.runs.unpacked import UnpackedRun
from matrixapp.study.plan.moves import differences
from matrixapp.views.explore.frame import ROWS


@dataclass(frozen=True)
class Difference:
    """One object's area today, in the run's plan, and in the other."""

    name: str
    today: str | None
    usual: str | None
    area: str | None


@dataclass(frozen=True)
class OtherPlan:
    chart: Chart
    differences: list[Difference]
    more: int  # differences that are not listed


def other_plan(unpacked: UnpackedRun, plan: Plan) -> OtherPlan:
    """If the run has no plan, today takes its place."""
    places = plan.named(unpacked.options)
    today = unpacked.options.today
    usual = unpacked.plan or today
    changed = list(differences(usual, places).items())
    rows = [Difference(name, today[name], usual[name], area) for name, area in changed[:ROWS]]
    return OtherPlan(portfolio_chart(unpacked.options, places), rows, len(changed) - len(rows))

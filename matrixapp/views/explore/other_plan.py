"""A plan that answers a question, set against the run's."""

from dataclasses import dataclass

from matrixapp.charts.portfolio import portfolio_chart
from matrixapp.charts.style import Chart
from matrixapp.questions.base import Plan
from matrixapp.questions.timing import ways_there
from matrixapp.services.runs.unpacked import UnpackedRun
from matrixapp.study.plan.moves import differences
from matrixapp.study.wording.actions import earned_bonuses
from matrixapp.views.explore.frame import ROWS


@dataclass(frozen=True)
class Difference:
    """One object's area today, in the run's plan, and in the other."""

    name: str
    today: str | None
    usual: str | None
    area: str | None
    usual_actions: str
    actions: str


@dataclass(frozen=True)
class OtherPlan:
    chart: Chart
    differences: list[Difference]
    more: int  # differences that are not listed
    extras: list[tuple[str, str, str]]  # shared actions and bonuses that differ: a heading, and each plan's


def other_plan(unpacked: UnpackedRun, plan: Plan) -> OtherPlan:
    """If the run has no plan, today takes its place."""
    played, today = plan.played(unpacked.options), unpacked.options.today
    usual = unpacked.plan or today
    was, now = ways_there(unpacked.played), ways_there(played)
    changed = differences(usual, played.places)
    changed |= {name: played.places[name] for name in was | now if name and was.get(name) != now.get(name)}
    rows = [
        Difference(name, today[name], usual[name], area, was.get(name, ""), now.get(name, ""))
        for name, area in list(changed.items())[:ROWS]
    ]
    extras = [
        ("Shared actions", was.get(None, ""), now.get(None, "")),
        ("Bonuses", earned_bonuses(unpacked.played), earned_bonuses(played)),
    ]
    chart = portfolio_chart(unpacked.options, played)
    return OtherPlan(chart, rows, len(changed) - len(rows), [row for row in extras if row[1] != row[2]])

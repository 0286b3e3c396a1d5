"""What has changed: how the plan differs from the roadmap accepted before it, and another plan from it."""

from collections import Counter

from msgspec.structs import replace

from matrixapp.questions.base import Plan
from matrixapp.reports.content import Report
from matrixapp.reports.story.parts import Cell, Chapter, Table
from matrixapp.study.numbers.exact import shown
from matrixapp.study.review.differences import Difference, differences, summary
from matrixapp.study.wording.listing import capital
from matrixapp.study.wording.results import counted

TOPIC = "What has changed"


def from_the_plan(report: Report, other: Plan) -> list[Difference]:
    """How another plan differs from the report's."""
    study = replace(report.study, accepted=report.played.steps, account=[])
    return differences(study, other.played(report.options).steps)


def in_words(difference: Difference) -> str:
    """Such as "Portal earlier"."""
    return f"{difference.name} {difference.label.lower()}"


def in_brief(found: list[Difference]) -> str:
    """Such as "2 steps added, 1 earlier"."""
    if not found:
        return "Nothing"
    (label, count), *others = Counter(each.label.lower() for each in found).items()
    return ", ".join(
        [f"{counted(count, 'step')} {label}", *(f"{shown(n)}\u00a0{word}" for word, n in others)]
    )


def table(report: Report) -> Table:
    found = differences(report.study, report.played.steps)
    rows: list[list[Cell]] = [[each.name, each.label, capital(each.detail)] for each in found]
    title = "Differences from the accepted roadmap"
    return Table(
        title, ["Step", "Difference", "When"], rows, "ttp", appendix=counted(len(rows), "difference")
    )


def finding(report: Report) -> str:
    """Nothing, unless the study follows an accepted roadmap."""
    study = report.study
    return "" if study.accepted is None else summary(differences(study, report.played.steps))


def chapter(report: Report) -> Chapter | None:
    """Where there is none, the decision says so."""
    listed = table(report)
    return Chapter(TOPIC, finding(report), tables=[listed], runs_on=True) if listed.rows else None

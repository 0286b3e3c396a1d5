"""The facts from which every form of the report is told."""

from dataclasses import dataclass, field
from datetime import date
from functools import cached_property
from typing import NamedTuple

from matrixapp.questions.disputes import Disputes
from matrixapp.questions.frontier import Curve
from matrixapp.questions.loosening import Bottlenecks
from matrixapp.study.answer import Answer
from matrixapp.study.errors import StudyError
from matrixapp.study.model.options import Options
from matrixapp.study.numbers.exact import EXACT, Number, tidy
from matrixapp.study.plan.doubts import doubts
from matrixapp.study.plan.gauges import Gauge, gauges
from matrixapp.study.plan.moves import Places, PlannedMove
from matrixapp.study.plan.played import PlayedPlan
from matrixapp.study.plan.yearly import Year, years_of
from matrixapp.study.schema import Remark
from matrixapp.study.wording.results import long_date, verdict
from solver.result import Status


class Acceptance(NamedTuple):
    who: str
    day: date
    reason: str = ""


class OpenComment(NamedTuple):
    about: str  # "plan", "step" or "object"
    subject: str
    who: str
    day: date
    text: str


@dataclass
class Report:
    options: Options
    result: Answer
    day: date
    scenario: str = ""
    accepted: Acceptance | None = None
    is_outdated: bool = False  # the study has changed since
    curve: Curve | None = None
    bottlenecks: Bottlenecks | None = None
    disputes: Disputes | None = None
    is_panel_secret: bool = False  # it has been opened again, or deleted, since the plan was made
    account: list[Remark] | None = None  # as it is now, if that may differ from the study's own
    comments: list[OpenComment] = field(default_factory=list)
    template: bytes | None = None  # the organisation's PowerPoint file, for the slides

    def __post_init__(self) -> None:
        if self.result.plan is None:
            raise StudyError("There is no plan to report on yet.")
        self.study = self.options.study
        self.plan: Places = self.result.plan
        self.played = PlayedPlan(self.options, self.plan, self.result.steps or None)
        self.value = self.result.value or 0
        self.cost = self.result.cost or 0
        self.roadmap = roadmap = self.played.roadmap
        without = roadmap.weighted(roadmap.idle_values) if roadmap else self.result.current_value
        self.gain: Number = tidy(EXACT.subtract(self.value, without))  # over today, or over doing nothing
        self.is_list = self.study.kind == "selection"
        self.is_proven = self.result.status is Status.OPTIMAL
        self.chart_title = "Value against cost" if self.is_list else "Today against the plan"

    @property
    def planned_moves(self) -> list[PlannedMove]:
        """With the stays that have a price."""
        return self.played.moves

    @cached_property
    def moved(self) -> int:
        return sum(move.origin != move.to for move in self.planned_moves)

    @cached_property
    def gauges(self) -> list[Gauge]:
        """Of the limits that count anything."""
        return [gauge for gauge in gauges(self.study, self.result.limits) if gauge.use]

    @cached_property
    def years(self) -> list[Year]:
        return years_of(self.played)

    @cached_property
    def doubts(self) -> list[str]:
        return [each.text for each in doubts(self.options, self.cost, self.account)]

    @property
    def verdict(self) -> str:
        return verdict(self.result)

    @property
    def subtitle(self) -> str:
        day = long_date(self.day)
        return f"Scenario: {self.scenario} · {day}" if self.scenario else day

"""What the run on the Plan page has found, in figures and in words."""

from dataclasses import dataclass

from msgspec import UNSET

from matrixapp.models import Run
from matrixapp.questions.loosening import HowToRepair
from matrixapp.services.runs.unpacked import UnpackedRun
from matrixapp.study.answer import Answer
from matrixapp.study.numbers.exact import Number
from matrixapp.study.numbers.money import short
from matrixapp.study.wording.headline import headline
from matrixapp.study.wording.obstacles import no_plan_sentence
from matrixapp.study.wording.results import grounds, verdict
from matrixapp.study.wording.timing import period_word
from matrixapp.views.inquiries import Panel
from solver.result import Status

LONG_SCORE = 10**8


@dataclass(frozen=True)
class RunOutcome:
    """The defaults are for a study with no result."""

    headline: str
    today: Number  # the score before any move
    ideal: Number
    result: Answer | None = None
    has_plan: bool = False
    verdict: str = "Stopped before a plan was found"
    grounds: str = ""  # what the proof rests on
    settled: bool = False  # a longer search could add nothing
    conflict: str = ""  # why there is no plan
    repairs: Panel | None = None
    is_roadmap: bool = False  # it has a plan, whose score is a sum over periods
    period_word: str = ""  # "year" or "period"
    is_weighted: bool = False
    doing_nothing: Number | None = None  # that sum without any step, if no step is forced

    @property
    def has_long_scores(self) -> bool:
        """Whether they read better in millions or billions. That must not hide a gain."""
        planned = self.result.value if self.result else None
        before = self.today if self.doing_nothing is None else self.doing_nothing
        hides_gain = planned not in (None, before) and short(planned or 0, 4) == short(before, 4)
        return max(self.ideal, (planned or 0) if self.is_roadmap else 0) >= LONG_SCORE and not hides_gain


def _headline(run: Run | None, unpacked: UnpackedRun) -> str:
    if run and run.is_active and unpacked.result is None:
        return "Looking for the best plan"
    return headline(unpacked.content, unpacked.result, unpacked.planned_moves)


def outcome_of(run: Run | None, unpacked: UnpackedRun, *, is_latest: bool) -> RunOutcome:
    options, result = unpacked.options, unpacked.result
    if run is None or result is None:
        return RunOutcome(_headline(run, unpacked), today=options.current_value, ideal=options.ideal_value)
    is_repairable = is_latest and not run.is_active and result.status is Status.INFEASIBLE
    return RunOutcome(
        headline=_headline(run, unpacked),
        today=options.current_value,
        ideal=options.ideal_value,
        result=result,
        has_plan=result.plan is not None,
        verdict=verdict(result),
        grounds=grounds(result),
        settled=result.status is Status.INFEASIBLE or (result.status is Status.OPTIMAL and result.cheapest),
        conflict=no_plan_sentence(unpacked.content, result),
        repairs=Panel.of(run, HowToRepair()) if is_repairable else None,
        is_roadmap=bool(unpacked.content.periods) and result.plan is not None,
        period_word=period_word(unpacked.content.period_names()),
        is_weighted=any(period.weight != 1 for period in unpacked.content.periods),
        doing_nothing=None if result.do_nothing_value is UNSET else result.do_nothing_value,
    )

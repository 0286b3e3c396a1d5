"""Does the panel's disagreement matter? Only where it changes the plan."""

from collections.abc import Iterator
from contextlib import suppress

from msgspec.structs import replace

from matrixapp.questions.base import Finding, Number, Plan, Question, Setting
from matrixapp.questions.hearing import Bench, Hearing
from matrixapp.study.errors import StudyError
from matrixapp.study.format.sizes import TooLargeError
from matrixapp.study.model.compile import Compiled
from matrixapp.study.model.options import Options
from matrixapp.study.numbers.exact import shown
from matrixapp.study.panel.agenda import Debate
from matrixapp.study.panel.courses import Courses
from matrixapp.study.panel.pooling import Pool, judged
from matrixapp.study.panel.seeing import is_applied
from matrixapp.study.panel.verdicts import Course, Judgement, Subject, Verdict
from matrixapp.study.schema import Method
from matrixapp.study.wording.results import counted
from solver.analysis.effort import best, portion
from solver.clock import Clock
from solver.result import Result

SOLVES = 15  # for the members and the causes together, unless the search is thorough
QUICK = 8  # so many solves count as one, where they start from the panel's prices and compile no actions
SMALL = 7200  # over the square of its objects: so many solves a small study affords in any case
SPARE = 2  # beyond all those, while some disputed step has no cause at all


class Disputes(Finding):
    """`exact` means that every member has been heard, and that each plan's score is proven best."""

    members: list[str]  # all who have judged anything
    silent: list[str]  # the others
    is_applied: bool  # the study has the panel's weights and ratings
    weights: dict[str, Number]  # the panel's, on the axes that it has weighed
    method: Method
    plan: Plan | None  # the panel's
    proven: bool  # that it is best, or that there is none
    cheapest: bool  # proven: no plan of its score costs less
    courses: list[Course]  # its steps
    riders: list[Course] = []  # of the objects that change area in it with no step of their own
    reach: dict[str, list[str]] = {}  # the objects that feel each shared action
    verdicts: list[Verdict] = []  # of the members who have been heard so far
    is_traced: bool = False  # no judgement is left to try as the cause of a dispute

    @property
    def progress(self) -> str:
        if len(self.verdicts) == len(self.members):
            return "Finding what each dispute turns on"
        return f"{shown(len(self.verdicts))} of {counted(len(self.members), 'member')}"

    @property
    def unheard(self) -> list[str]:
        heard = {each.member for each in self.verdicts}
        return [member for member in self.members if member not in heard]

    @property
    def is_alone(self) -> bool:
        """One member's judgements are the panel's, so their agreement shows nothing."""
        return len(self.members) == 1

    @property
    def debate(self) -> Debate:
        return Debate(self.courses, self.verdicts, self.riders)


def _panels_plan(setting: Setting, pool: Pool, clock: Clock, *, applied: bool) -> tuple[Compiled, Result]:
    """That of the run, if the run is of the panel's own numbers."""
    compiled = setting.compiled if applied else Compiled(judged(pool.study, pool.agreed))
    if applied and setting.usual and (setting.usual.choice is not None or setting.usual.proven):
        return compiled, setting.usual
    return compiled, best(compiled.problem, portion(clock, 2 / (len(pool.heard) + 2)))


def _affords(bench: Bench, found: Disputes, spent: int) -> bool:
    """Whether to solve for one more cause, after `spent` such solves."""
    study, ration = bench.study, max(SOLVES - len(found.verdicts), 0)
    if bench.prices is not None and not (study.actions or study.periods):
        ration = QUICK * max(ration, 1)
    ration = max(ration, SMALL // max(len(study.objects), 1) ** 2 - len(found.verdicts))
    return spent < ration or (
        spent < ration + SPARE and not all(each.causes for each in found.debate.disputed)
    )


def _next_attempt(hearings: list[Hearing], bench: Bench) -> tuple[Hearing, list[Judgement]] | None:
    """First for a disputed step that has no cause at all, then for one whose cause was never solved for.

    Of its dissenters, the one who differs in least goes first: their dissent has the fewest causes.
    """

    def urgency(pair: tuple[Hearing, Subject]) -> tuple[bool, int, int, int]:
        hearing, subject = pair
        dissents = [each.dissents[subject] for each in hearings if subject in each.dissents]
        known = max(dissent.is_solved + (dissent.cause is not None) for dissent in dissents)
        return subject not in bench.steps, known, hearing.attempts + len(hearing.dissents), -len(dissents)

    unsolved = ((each, key) for each in hearings for key, own in each.dissents.items() if not own.is_solved)
    for hearing, subject in sorted(unsolved, key=urgency):
        if given_up := hearing.untried(subject):
            return hearing, given_up
    return None


class DoesItMatter(Question, frozen=True, omit_defaults=True):
    """Arithmetic tells which judgement puts an object elsewhere, and a few more solves what that changes.

    A `thorough` search goes on solving until each dissent has its cause, or no judgement is left to try.
    """

    thorough: bool = False

    def check(self, options: Options) -> None:
        if not Pool(options.study).heard:
            raise StudyError("No member of the panel has given a rating, or comparisons that make weights.")

    def ask(self, setting: Setting, clock: Clock) -> Iterator[Disputes]:
        pool = Pool(setting.compiled.study)
        applied = is_applied(pool.study, pool.agreed)
        compiled, result = _panels_plan(setting, pool, clock, applied=applied)
        if (choice := result.choice) is None and not result.proven:
            return
        bench = Bench(compiled, pool.agreed, result, clock)
        members = [each.name for each in pool.heard]
        courses = None if choice is None else Courses(compiled.options, choice, bench.steps)
        objects = pool.study.objects
        found = Disputes(
            members=members,
            silent=[each.name for each in pool.panel.members if each.name not in members],
            is_applied=applied,
            weights=pool.agreed.weights,
            method=pool.panel.method,
            plan=None if choice is None else Setting(compiled).plan(result),
            proven=result.proven,
            cheapest=result.cheapest,
            courses=courses.planned if courses else [],
            riders=courses.riders if courses else [],
            reach={name: [objects[k].name for k in sorted(own)] for name, own in bench.reached.items()},
        )
        yield found

        hearings: list[Hearing] = []
        for number, member in enumerate(pool.heard):
            if clock.out:
                return
            with suppress(TooLargeError):  # as they see it, which leaves them unheard
                spell = portion(clock, min(2 / (len(members) - number + 1), 1))
                hearing = Hearing(bench, member.name, pool.own(member), spell)
                if hearing.result.proven or (hearing.result.choice is not None and not clock.out):
                    hearings.append(hearing)
                    yield (found := replace(found, verdicts=[*found.verdicts, hearing.verdict]))

        exact = (
            result.proven and len(hearings) == len(members) and all(each.result.proven for each in hearings)
        )
        yield from self._traced(replace(found, exact=exact), hearings, bench, clock)

    def _traced(
        self, found: Disputes, hearings: list[Hearing], bench: Bench, clock: Clock
    ) -> Iterator[Disputes]:
        while (attempt := _next_attempt(hearings, bench)) and not clock.out:
            if not (self.thorough or _affords(bench, found, sum(each.attempts for each in hearings))):
                break
            hearing, given_up = attempt
            with suppress(TooLargeError):
                hearing.attempt(given_up, portion(clock, 0.25))
            found = replace(found, verdicts=[each.verdict for each in hearings])
            yield replace(found, exact=False)
        yield replace(found, is_traced=attempt is None)

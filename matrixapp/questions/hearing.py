"""Solving a study under one member's judgements, and finding out why their plan is not the panel's."""

import hashlib
from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

from matrixapp.study.actions.takers import Takers
from matrixapp.study.model.compile import Compiled
from matrixapp.study.numbers.exact import unscaled
from matrixapp.study.panel.carrying import Carried
from matrixapp.study.panel.courses import Courses
from matrixapp.study.panel.pooling import Judgements
from matrixapp.study.panel.seeing import as_seen
from matrixapp.study.panel.suspects import Suspect, Suspects, reverted
from matrixapp.study.panel.verdicts import (
    Cause,
    Course,
    Dissent,
    Judgement,
    Subject,
    Trial,
    Verdict,
    by_subject,
    subject_of,
)
from matrixapp.study.plan.moves import steps_of
from matrixapp.study.schema import Step
from solver.analysis.nearest import Nearest, nearest_best
from solver.analysis.resolving import prices_for
from solver.arrays import Mask
from solver.clock import Clock
from solver.problem import Choice, Problem
from solver.result import Result


def _fingerprint(problem: Problem, usual: Mask) -> bytes:
    rows, digest = problem.rows, hashlib.blake2b()
    of_rows = rows.starts, rows.options, rows.amounts, rows.most
    for array in (problem.starts, problem.value, problem.cost, usual, *of_rows):
        digest.update(repr(array.tolist()).encode() if array.dtype == object else array.tobytes())
        digest.update(b"%d;" % len(array))
    return digest.digest()


class Outcome(NamedTuple):
    """The best plan under some judgements that is nearest to the panel's."""

    compiled: Compiled
    carried: Carried  # the panel's plan
    nearest: Nearest
    steps: dict[Subject, list[Step]]


class Bench:
    """The panel's study and its plan, against which others are tried. No problem is solved twice."""

    def __init__(self, compiled: Compiled, agreed: Judgements, result: Result, clock: Clock) -> None:
        self.compiled, self.study, self.agreed = compiled, compiled.study, agreed
        self.has_plan = result.choice is not None
        self.all_steps = [] if result.choice is None else steps_of(compiled.options, result.choice)
        self.steps = by_subject(self.all_steps)
        takers = Takers(self.study)
        self.reached = {each.name: set(takers.of(each)) for each in self.study.actions if each.shared}
        self.prices = prices_for(compiled.problem, clock)
        usual = Carried(compiled, self.all_steps).agreeing
        self._solved = {_fingerprint(compiled.problem, usual): Nearest(result, result.cheapest)}

    def outcome(self, judgements: Judgements, clock: Clock) -> Outcome:
        compiled = Compiled(as_seen(self.study, judgements))
        carried = Carried(compiled, self.all_steps)
        usual = carried.agreeing
        if (key := _fingerprint(compiled.problem, usual)) not in self._solved:
            self._solved[key] = nearest_best(compiled.problem, usual, clock, self.prices, carried.start)
        nearest = self._solved[key]
        choice = nearest.result.choice
        steps = [] if choice is None else self._without_twins(compiled, carried, choice)
        return Outcome(compiled, carried, nearest, by_subject(steps))

    def _without_twins(self, compiled: Compiled, carried: Carried, choice: Choice) -> list[Step]:
        """The plan's steps, with the panel's actions wherever they serve an object just as well."""
        steps = steps_of(compiled.options, choice)
        if not self.study.actions or self.study.periods:
            return steps
        shared, own = [step for step in steps if step.object is None], by_subject(steps)
        if shared != [step for step in carried.steps if step.object is None]:
            carried = Carried(compiled, [*(step for step in carried.steps if step.object), *shared])
        offered = by_subject(carried.steps)
        twins: list[Subject] = [(name, None) for name in carried.twins(choice)]
        swaps = [each for each in twins if own.get(each) != offered.get(each) == self.steps.get(each)]

        def swapped(subjects: list[Subject]) -> list[Step]:
            kept = [step for step in steps if subject_of(step) not in subjects]
            return [*kept, *(step for each in subjects for step in offered.get(each, []))]

        def holds(subjects: list[Subject]) -> bool:
            plan = Carried(compiled, swapped(subjects))
            return plan.choice is not None and not plan.broken

        if not swaps or holds(swaps):
            return swapped(swaps)
        fitting: list[Subject] = []
        for each in swaps:
            fitting += [each] if holds([*fitting, each]) else []
        return swapped(fitting)


class Hearing:
    """One member's best plan, and what is known so far of the cause of each dissent."""

    def __init__(self, bench: Bench, member: str, own: Judgements, clock: Clock) -> None:
        self._bench, self._member, self._own = bench, member, own
        self._outcome = outcome = bench.outcome(own, clock)
        self.result = outcome.nearest.result
        self._suspects = Suspects(bench.study, outcome.compiled.study, bench.reached)
        self._found: dict[str, list[Suspect]] = {}
        self.dissents: dict[Subject, Dissent] = {}
        if self.result.choice is not None:
            self._check()
            differing = (each for each in bench.steps | outcome.steps if not self._agrees(outcome, each))
            courses = Courses(outcome.compiled.options, self.result.choice, outcome.steps)
            self.dissents = {each: self._dissent(courses.of(each)) for each in differing}
        self._tried: list[list[Judgement]] = []

    def _check(self) -> None:
        """The solver has checked the rows. That actions lead where their bundles say is worked out anew."""
        compiled, _, _, steps = self._outcome
        if compiled.study.actions and not compiled.study.periods:
            plan = Carried(compiled, [step for own in steps.values() for step in own])
            if plan.total("value") != unscaled(self.result.value or 0, compiled.value_places):
                raise RuntimeError("The plan's steps are not worth what it says.")

    def _agrees(self, outcome: Outcome, subject: Subject) -> bool:
        return outcome.steps.get(subject) == self._bench.steps.get(subject)

    def _suspects_of(self, name: str) -> list[Suspect]:
        """By where the object is today, and where either plan's actions would take it."""
        if name not in self._found:
            number, moments = self._bench.compiled.options.object_number[name], []
            plans = (self._bench.steps, self._outcome.steps) if self._bench.study.has_steps else ()
            for plan in plans:
                felt = [step for key, own in plan.items() if key[0] in (name, None) for step in own]
                moments += [each for each in self._suspects.moments(number, felt) if each not in moments]
            self._found[name] = self._suspects.of(number, moments)
        return self._found[name]

    def _dissent(self, course: Course) -> Dissent:
        name, _ = course.subject
        suspects = [] if name is None else self._suspects_of(name)
        cause = Cause(suspects[0].judgements, "place") if suspects and suspects[0].is_decisive else None
        return Dissent(course, cause, is_knock_on=not suspects)

    @cached_property
    def _trial(self) -> Trial | None:
        carried = self._outcome.carried
        if not self._bench.has_plan:
            return None
        value, cost = carried.total("value"), carried.total("cost")
        return Trial(value, cost, carried.impossible, carried.broken, carried.breaches)

    @property
    def verdict(self) -> Verdict:
        (compiled, _, nearest, _), result = self._outcome, self.result
        value = None if result.value is None else unscaled(result.value, compiled.value_places)
        cost = None if result.cost is None else unscaled(result.cost, compiled.cost_places)
        dissents = list(self.dissents.values())
        return Verdict(
            self._member,
            self._own.weights,
            result.proven,
            nearest.settled,
            value,
            cost,
            dissents,
            self._trial,
        )

    def _candidates(self, subject: Subject) -> Iterator[list[Judgement]]:
        """About its own object, about the others in which the plans differ, the weights, and the rest."""
        additions_first = sorted(self.dissents, key=lambda each: each in self._bench.steps)
        names = dict.fromkeys(name for name, _ in [subject, *additions_first] if name)
        yield from (each.judgements for name in names for each in self._suspects_of(name))
        yield from ([each] for each in self._suspects.weighings())
        others = (item.name for item in self._bench.study.objects if item.name not in names)
        yield from (each.judgements for name in others for each in self._suspects_of(name))

    @property
    def attempts(self) -> int:
        return len(self._tried)

    def untried(self, subject: Subject) -> list[Judgement] | None:
        """The likeliest cause of that dissent that has not been tried."""
        keys = [{each.key for each in tried} for tried in self._tried]
        return next(
            (some for some in self._candidates(subject) if {each.key for each in some} not in keys), None
        )

    def attempt(self, given_up: list[Judgement], clock: Clock) -> None:
        """Solve with the panel's numbers for these. They are the cause of each dissent that then ends."""
        bench = self._bench
        self._tried.append(given_up)
        outcome = bench.outcome(reverted(self._own, bench.agreed, bench.study, given_up), clock)
        if outcome.nearest.result.choice is None or not outcome.nearest.result.proven:
            return
        for subject, dissent in self.dissents.items():
            if not dissent.is_solved and self._agrees(outcome, subject):
                self.dissents[subject] = Dissent(dissent.course, Cause(given_up, "plan"), dissent.is_knock_on)

"""Which must-haves would have to be given up for there to be a plan?"""

from collections.abc import Collection, Iterator

import numpy as np
from msgspec import Struct
from msgspec.structs import replace

from matrixapp.questions.base import Plan, Setting
from matrixapp.study.model.compile import Compiled
from matrixapp.study.model.options import Options
from matrixapp.study.schema import Study
from solver.analysis.effort import portion
from solver.analysis.waivers import fewest_barred
from solver.clock import Clock

MOST_WAIVERS = 6


class Waiver(Struct):
    """The best plan if these were no must-haves. If it is `exact`, giving up fewer gives no plan."""

    names: list[str]
    plan: Plan
    exact: bool = False
    partial: bool = False  # it ends this conflict, but the study has another


def has_must_haves(study: Study) -> bool:
    return any(item.required for item in study.objects)


def without_must_haves(study: Study) -> Study:
    return replace(study, objects=[replace(item, required=False) for item in study.objects])


def waived(options: Options, names: Collection[str]) -> Options:
    """Those among which a waiver's plan can be played. A must-have has no step that leaves it outside."""
    study = options.study
    if not names or not study.has_steps:
        return options
    objects = [replace(item, required=False) if item.name in names else item for item in study.objects]
    return Options(replace(study, objects=objects))


def _waivers(
    relaxed: Compiled, names: list[str], clock: Clock, *, partial: bool
) -> Iterator[tuple[list[Waiver], bool]]:
    options, setting = relaxed.options, Setting(relaxed)
    barred = options.leading_to((name, None) for name in names)
    if options.stranded or not len(barred):
        yield [], True
        return
    for results, exact in fewest_barred(relaxed.problem, barred, clock, MOST_WAIVERS):
        found = []
        for result in results:
            assert result.choice is not None
            owners = options.owner[np.intersect1d(barred, result.choice)].tolist()
            given_up = [relaxed.study.objects[k].name for k in owners]
            found.append(Waiver(given_up, setting.plan(result), exact, partial))
        yield found, exact


def waivers(
    study: Study, limits: Collection[str], rules: Collection[str], clock: Clock
) -> Iterator[tuple[list[Waiver], bool]]:
    """Those that give a plan, or else those that let the conflicting `limits` and `rules` hold.

    Each list comes with whether it is complete and proven.
    """
    names = [item.name for item in study.objects if item.required]
    if not names:
        yield [], True
        return
    relaxed = Compiled(without_must_haves(study))
    found: list[Waiver] = []
    is_proven = False
    for found, is_proven in _waivers(relaxed, names, portion(clock, 0.8), partial=False):
        if found:
            yield found, is_proven
    if found:
        return
    if not is_proven:
        yield [], False
        return
    conflicting = replace(
        relaxed.study,
        limits=[limit for limit in study.limits if limit.name in limits],
        rules=[rule for rule in study.rules if rule.name in rules],
    )
    yield from _waivers(Compiled(conflicting, relaxed.options), names, clock, partial=True)

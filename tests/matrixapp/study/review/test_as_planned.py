"""Seeded: a review changes nothing that went as planned, and any review gives a valid study."""

import random
from decimal import Decimal

import pytest

from matrixapp.study.errors import StudyError
from matrixapp.study.format.examples import example
from matrixapp.study.format.files import read_study, write_study
from matrixapp.study.review.actuals import STATUSES, Actuals, ObjectActual, StepActual
from matrixapp.study.review.differences import differences
from matrixapp.study.review.naming import Key
from matrixapp.study.review.remaining import study_after
from tests.support.acting import AREAS
from tests.support.reviewing import after, compared, drawn_roadmap, solved, works


def with_a_plan(seed):
    studies = (drawn_roadmap(seed + 1000 * attempt) for attempt in range(50))
    return next((study, found) for study in studies if (found := solved(study)).plan is not None)


def check_every_period(study, accepted):
    while True:
        comparison, (first, *rest) = compared(study, accepted.steps), accepted.roadmap
        totals = comparison.planned.totals
        assert (comparison.planned.places, totals["value"]) == (first.plan, first.value)
        assert totals.get("cost", 0) == first.cost
        assert comparison.headline == f"{first.period} went as planned"
        if not rest:
            return
        study = study_after(comparison.actual, "Next")
        accepted = solved(study)
        assert accepted.value == sum(a.weight * b.value for a, b in zip(study.periods, rest, strict=True))
        assert accepted.roadmap == rest
        assert differences(study, accepted.steps) == []


@pytest.mark.parametrize("seed", range(25))
def test_all_as_planned_gives_the_rest_of_the_accepted_roadmap(seed):
    check_every_period(*with_a_plan(seed))


@pytest.mark.parametrize("study", [works(), example("appliances")], ids=["works", "appliances"])
def test_so_it_does_for_a_list_and_for_the_example(study):
    check_every_period(study, solved(study))


def drawn_actuals(draw, study, steps):
    names = [item.name for item in study.objects]
    action = draw.choice(study.actions)
    keys = [Key.of(step) for step in steps if step.period == "2027"]
    keys += [Key(draw.choice(names), draw.choice([*AREAS, None]))]
    keys += [Key(None if action.shared else draw.choice(names), action=action.name)]
    said = [StepActual.of(key) for key in dict.fromkeys(keys) if draw.random() < 0.6]
    for step in said:
        step.status, step.spent = draw.choice(STATUSES), draw.choice([None, 0, 3])
    at = Decimal(draw.randint(4, 8)) / 2
    ratings = {each.name: 3 for each in study.criteria() if draw.random() < 0.7}
    figures = [{"x": at}, {"x": at, "y": 6 - at}, {"area": draw.choice([*AREAS, None])}, {"ratings": ratings}]
    objects = [ObjectActual(name, **draw.choice(figures)) for name in names if draw.random() < 0.5]
    return Actuals(said, objects, draw.choice([None, 2]))


@pytest.mark.parametrize("seed", range(15))
def test_whatever_happened_is_today_in_a_valid_study(seed):
    (study, accepted), draw, tried = with_a_plan(seed), random.Random(seed), 0
    while tried < 5:
        try:
            actual = compared(study, accepted.steps, drawn_actuals(draw, study, accepted.steps)).actual
        except StudyError:
            continue  # such as two moves of one object
        tried += 1
        rest = after(study, accepted.steps, actual.actuals)
        assert read_study(write_study(rest)) == rest
        found = solved(rest)
        assert compared(rest, []).planned.setting.today == actual.places
        for key, step in actual.steps.items() if found.plan else ():
            if key.is_move and step.status == "under way":
                assert found.roadmap[len(step.rest) - 1].plan[key.object] == key.to

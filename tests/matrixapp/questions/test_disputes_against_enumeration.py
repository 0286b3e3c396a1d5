"""Each member's plan, the panel's plan by their judgements, and each cause, against every possible plan."""

import random
from decimal import Decimal

import pytest
from msgspec.structs import replace

from matrixapp.cli.printing.disputes import print_disputes
from matrixapp.questions.disputes import DoesItMatter
from matrixapp.questions.disputes_fields import disputes_fields
from matrixapp.study.format.files import to_json
from matrixapp.study.model.options import Options
from matrixapp.study.panel.pooling import Pool, judged
from matrixapp.study.panel.seeing import as_seen
from matrixapp.study.panel.suspects import reverted
from matrixapp.study.schema import Comparison, Panel, Panellist
from tests.support.acting import acting_study, as_fractions
from tests.support.panels import panel_study
from tests.support.playing import Playing
from tests.support.questions import ask
from tests.support.timing import Timing, small_study


def with_panel(study, seed):
    """Three members, who each compare the criteria and change some ratings."""
    draw = random.Random(seed)

    def member(name):
        pairs = [
            draw.sample([c.name for c in axis.criteria], 2) for axis in study.axes().values() if axis.criteria
        ]
        ratings = {
            item.name: {c: Decimal(draw.randint(2, 10)) / 2 for c in item.ratings if draw.random() < 0.4}
            for item in study.objects
            if item.ratings
        }
        return Panellist(
            name, comparisons=[Comparison(*pair, draw.choice([1, 3])) for pair in pairs], ratings=ratings
        )

    return replace(study, panel=Panel([member(f"Member {k}") for k in range(3)]))


def drawn(make, seed):
    return with_panel(next(each for k in range(99) if (each := make(seed + 1000 * k)).criteria()), seed)


def without_actions(seed):
    study = acting_study(seed)
    limits = [limit for limit in study.limits if limit.actions is None]
    return replace(study, actions=[], limits=limits, bonuses=study.bonuses[: seed % 2])


def with_flat_costs(seed):
    """Many bundles are then equally good."""
    study = acting_study(seed)
    actions = [replace(a, cost=1, cost_per_size=None, cost_per_figure={}, uses={}) for a in study.actions]
    return replace(study, actions=actions)


KINDS = {
    "moves": lambda seed: drawn(without_actions, seed),
    "default costs": lambda seed: panel_study(seed, objects=5),
    "actions": lambda seed: drawn(acting_study, seed),
    "equal actions": lambda seed: drawn(with_flat_costs, seed),
    "periods": lambda seed: drawn(small_study, seed),
}


def courses(steps):
    """Each object's and each shared action's steps."""
    found = {}
    for step in steps:
        subject = (step["object"], None) if step["object"] else (None, step["action"])
        found.setdefault(subject, set()).add(frozenset(step.items()))
    return found


def truth_of(study):
    return (Timing if study.periods else Playing)(study)


def best_plans(truth):
    top = [(plan["value"], plan["cost"]) for plan in truth.sound[:1]]
    return [courses(plan["steps"]) for plan in truth.sound if (plan["value"], plan["cost"]) in top]


def distance(first, second):
    return sum(first.get(subject) != second.get(subject) for subject in first | second)


def check_trial(truth, trial, panels):
    same = [plan for plan in truth.sound if courses(plan["steps"]) == panels]
    if same:
        assert (trial.value, trial.cost) == (same[0]["value"], same[0]["cost"])
        assert not trial.broken
        assert not trial.breaches
        assert not trial.impossible
    elif trial.value is not None and not trial.broken:  # some move is left out
        parts = (
            plan
            for plan in truth.sound
            if all(own <= panels.get(k, set()) for k, own in courses(plan["steps"]).items())
        )
        assert (trial.value, trial.cost) in [(plan["value"], plan["cost"]) for plan in parts]


def check_cause(pool, member, dissent, panels):
    study, subject = judged(pool.study, pool.agreed), dissent.course.subject
    truth = truth_of(as_seen(study, reverted(pool.own(member), pool.agreed, study, dissent.cause.judgements)))
    if dissent.is_solved:
        assert any(plan.get(subject) == panels.get(subject) for plan in best_plans(truth))
    else:
        assert truth.today(subject[0]) == truth_of(study).today(subject[0])


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("seed", [*range(12), 79])
def test_every_claim_is_true(seed, kind, capsys):
    study = KINDS[kind](seed)
    pool, found = Pool(study), ask(study, DoesItMatter(thorough=True))
    agreed = judged(study, pool.agreed)
    panels = courses(as_fractions([step for course in found.courses for step in course.steps]))
    assert found.exact
    assert found.is_traced
    assert panels in best_plans(truth_of(agreed)) if found.plan else not truth_of(agreed).sound
    assert to_json(disputes_fields(Options(study), found))
    print_disputes(study, found)
    finding = capsys.readouterr().out.splitlines()[2]
    assert (" members see" in finding) == any(each.rules_out for each in found.verdicts)

    for member, verdict in zip(pool.heard, found.verdicts, strict=True):
        truth = truth_of(as_seen(agreed, pool.own(member)))
        if found.plan:
            check_trial(truth, verdict.trial, panels)
        if not truth.sound:
            assert (verdict.value, verdict.dissents) == (None, [])
            continue
        assert (verdict.value, verdict.cost) == (truth.sound[0]["value"], truth.sound[0]["cost"])
        differing = {each.course.subject for each in verdict.dissents}
        own = {subject: steps for subject, steps in panels.items() if subject not in differing}
        own |= courses(as_fractions([step for each in verdict.dissents for step in each.course.steps]))
        assert own in best_plans(truth)
        nearest = min(distance(plan, panels) for plan in best_plans(truth))
        assert len(differing) == nearest or (study.periods and nearest)  # a roadmap's nearness is by period
        for dissent in (each for each in verdict.dissents if each.cause):
            check_cause(pool, member, dissent, panels)

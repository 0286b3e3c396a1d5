"""Giving up must-haves as a repair, against the list of all plans."""

import itertools
import random
import zlib

import pytest
from msgspec.structs import replace

from matrixapp.questions.catalogue import unpacked_finding
from matrixapp.questions.loosening import HowToRepair
from matrixapp.questions.must_haves import MOST_WAIVERS
from matrixapp.questions.repair_wording import repair_offers
from matrixapp.study.model.options import Options
from matrixapp.study.schema import Condition, Rule
from tests.support.lists import OFFERS, project_list
from tests.support.oracle import Oracle
from tests.support.questions import ask, states
from tests.support.studies import random_study, take_or_leave


def optional(study, names):
    return replace(
        study, objects=[replace(e, required=e.required and e.name not in names) for e in study.objects]
    )


def demanding_study(seed):
    """A random study in which most objects are must-haves, and might otherwise leave."""
    draw, study = random.Random(seed), random_study(seed, objects=4)
    objects = [replace(item, required=draw.random() < 0.7) for item in study.objects]
    return replace(study, objects=objects, withdrawal=draw.random() < 0.8)


def fewest_sets(study):
    """The best (value, cost) for each of the smallest sets of must-haves whose loss gives a plan."""
    must_haves = [item.name for item in study.objects if item.required]
    for size in range(1, len(must_haves) + 1):
        sets = itertools.combinations(must_haves, size)
        rankings = {names: Oracle(optional(study, names)).ranking() for names in sets}
        if any(rankings.values()):
            return {names: ranking[0] for names, ranking in rankings.items() if ranking}
    return {}


@pytest.mark.parametrize("seed", [seed for seed in range(150) if not Oracle(demanding_study(seed)).ranking()])
def test_the_fewest_must_haves_are_given_up_for_the_best_plan(seed):
    study = demanding_study(seed)
    *before, found = states(study, HowToRepair())
    assert found.exact
    assert not any(each.exact for each in before)
    scope, wanted = study, fewest_sets(study)
    if not wanted:  # another conflict remains, whichever are given up
        scope = replace(
            study,
            limits=[each for each in study.limits if each.name in found.limits],
            rules=[each for each in study.rules if each.name in found.rules],
        )
        wanted = fewest_sets(scope)
    assert len(wanted) <= MOST_WAIVERS
    assert {tuple(each.names): (each.plan.value, each.plan.cost) for each in found.waivers} == wanted
    merits = [(each.plan.value, -each.plan.cost) for each in found.waivers]
    assert merits == sorted(merits, reverse=True)
    for waiver in found.waivers:
        oracle, plan = Oracle(optional(scope, waiver.names)), waiver.plan.named(Options(study))
        assert waiver.exact
        assert waiver.partial == (scope is not study)
        assert all(oracle.may(*place) for place in plan.items())
        assert not oracle.broken(plan)


def offered(study):
    offers = repair_offers(study, ask(study, HowToRepair()))
    return [(offer.name, offer.action, offer.outcome(study)) for offer in offers]


def test_must_haves_and_a_budget():
    assert offered(project_list(must_haves=["Audit", "Archive"], budget=450)) == [
        ("Budget", "Set to €600", "Raised from €450 to €600. Then the plan is worth 5 for €600."),
        (
            "Audit",
            "Make optional",
            "No longer a must-have, and not chosen. Then the plan is worth 3 for €200.",
        ),
        (
            "Archive",
            "Make optional",
            "No longer a must-have, and not chosen. Then the plan is worth 2 for €400.",
        ),
    ]


def test_must_haves_and_a_rule():
    rule = Rule("Audit excludes Archive", Condition("Audit", ["Chosen"]), Condition("Archive", [None]))
    study = replace(project_list(must_haves=["Audit", "Archive"]), rules=[rule])
    assert [name for name, _, _ in offered(study)] == ["Audit excludes Archive", "Audit", "Archive"]


def test_a_must_have_alone():
    study = project_list()
    study.moves = [replace(move, allowed=move.object != "Audit") for move in study.moves]
    assert offered(study) == [
        (
            "Audit",
            "Make optional",
            "No longer a must-have, and not chosen. Then the plan is worth 16 for €1,000.",
        )
    ]


def test_several_at_once_where_one_is_not_enough():
    _, (names, _, outcome), *_ = offered(project_list(must_haves=OFFERS, budget=800))
    assert names == "Audit and Archive"
    assert outcome == "No longer must-haves, and not chosen. Then the plan is worth 13 for €800."


def test_a_study_with_a_plan_needs_no_repair():
    assert ask(project_list(), HowToRepair(), solved=False).verdict == "It has a plan, and needs no repair"


def test_repairs_stored_without_waivers_are_still_read():
    stored = (
        b'{"type":"Repairs","limits":["B"],"rules":[],"minimal":true,"easings":[{"name":"B","side":"max"}]}'
    )
    found = unpacked_finding(zlib.compress(stored))
    assert (found.loosenings[0].name, found.waivers) == ("B", [])


def test_of_many_large_sets_only_the_best_is_offered():
    study = take_or_leave([(f"P{k}", 1, k) for k in range(1, 9)], 2)
    study.objects = [replace(item, required=True) for item in study.objects]
    found = ask(study, HowToRepair())
    assert found.exact
    assert [(each.names, each.plan.value) for each in found.waivers] == [([f"P{k}" for k in range(1, 7)], 15)]

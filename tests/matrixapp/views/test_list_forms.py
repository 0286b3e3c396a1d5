"""The forms for a limit and a rule of a list of projects."""

import pytest
from django.urls import reverse

from matrixapp.services.grids.moves import column_of
from matrixapp.services.store.loading import load_study
from matrixapp.services.studies import create_study
from matrixapp.study.schema import Condition, Rule
from tests.support.asking import Page, answered
from tests.support.lists import project_list

POTS = ["Capital", "Grants"]
PAIR = {"if_object": "Audit", "then_object": "Archive"}


@pytest.fixture
def projects(owner):
    return create_study(owner=owner, content=project_list(pots=POTS))


@pytest.mark.parametrize(
    ("relation", "name", "given", "needed"),
    [
        ("needs", "Audit needs Archive", POTS, POTS),
        ("excludes", "Audit excludes Archive", POTS, [None]),
        ("needed", "Archive needs Audit", [None], [None]),
        ("or", "Audit or Archive is needed, or both", [None], POTS),
    ],
)
def test_a_relation_is_stored_as_its_rule_and_shown_again(visitor, projects, relation, name, given, needed):
    visitor.post(reverse("new-rule", args=[projects.pk]), PAIR | {"relation": relation})
    assert load_study(projects).rules[-1] == Rule(
        name, Condition("Audit", given), Condition("Archive", needed)
    )
    form = visitor.get(reverse("rule", args=[projects.pk, projects.rules.get(name=name).pk])).context["form"]
    assert form["relation"].value() == relation


def test_a_rule_by_pot(visitor, projects):
    grants = column_of(projects.study.areas.get(name="Grants").pk)
    address, typed = (
        reverse("new-rule", args=[projects.pk]),
        PAIR | {"relation": "ticked", "if_areas": [grants]},
    )
    assert b"Tick at least one" in visitor.post(address, typed).content
    page = visitor.post(address, typed | {"then_areas": [grants]}, follow=True).content.decode()
    assert "If Audit is chosen for Grants, then Archive must be chosen for Grants" in page


def test_a_preview_spells_the_rule_out_and_stores_nothing(visitor, projects):
    address = reverse("new-rule", args=[projects.pk])
    response = visitor.post(address, PAIR | {"relation": "excludes"}, headers={"HX-Request": "true"})
    assert "Audit excludes Archive" in Page(response.content.decode()).words
    assert projects.rules.count() == 1


def test_a_made_up_name_follows_its_rule_and_a_given_one_stays(visitor, projects):
    address = reverse("rule", args=[projects.pk, projects.rules.get().pk])
    typed = {"if_object": "Portal", "then_object": "Platform", "relation": "excludes"}
    visitor.post(address, typed | {"name": "Portal needs Platform"})
    assert projects.rules.get().name == "Portal excludes Platform"
    visitor.post(address, typed | {"name": "One or the other"})
    visitor.post(address, typed | {"name": "One or the other", "relation": "or"})
    assert projects.rules.get().name == "One or the other"


def test_a_project_cannot_need_itself(visitor, projects):
    typed = {"if_object": "Audit", "then_object": "Audit", "relation": "needs"}
    assert b"Name another project" in visitor.post(reverse("new-rule", args=[projects.pk]), typed).content


def test_pots_are_offered_only_if_there_are_several(visitor, owner, projects):
    plain = create_study(owner=owner, content=project_list())
    for route in ("limits", "new-limit", "new-rule"):
        words = [answered(visitor, reverse(route, args=[each.pk])).words for each in (plain, projects)]
        assert [" pot" in each for each in words] == [False, True]


def test_a_stored_limit_keeps_what_a_new_one_is_not_offered(visitor, owner):
    limit = {"name": "Odd", "measure": "changes", "max": 2, "per": "area", "moves": [["Audit", "Chosen"]]}
    scenario = create_study(owner=owner, content=project_list(limits=[limit | {"areas": ["Chosen"]}]))
    words = answered(visitor, reverse("limit", args=[scenario.pk, scenario.limits.get().pk])).words
    assert all(label in words for label in ("Number of changes", "Each pot", "Some pots", "Ticked choices"))

"""The Explore pages of studies with periods."""

import pytest
from django.urls import reverse

from matrixapp.questions.catalogue import written
from matrixapp.questions.sooner import WhyNotSooner
from matrixapp.services.runs.own_plans import own_places
from matrixapp.services.store.loading import load_study
from matrixapp.services.studies import create_study
from matrixapp.study.format.examples import example
from matrixapp.study.periods.pins import Pin, pin_of
from tests.support.asking import answered
from tests.support.lists import MATRIX_WORDS
from tests.support.roadmap_pages import coached
from tests.support.runs import solved_run
from tests.support.three_years import three_years
from tests.support.timing import small_study

PAGES = ["explore", "why", "lift", "others", "own-plan", "methods", "risk", "bets"]


@pytest.fixture(autouse=True)
def few_samples(monkeypatch):
    monkeypatch.setattr("matrixapp.questions.bets.SAMPLES", 5)


@pytest.fixture
def projects(owner):
    scenario = create_study(owner=owner, content=three_years())
    solved_run(scenario)
    return scenario


@pytest.fixture
def with_actions(owner):
    scenario = create_study(owner=owner, content=coached())
    solved_run(scenario)
    return scenario


def page(visitor, scenario, route, **query):
    return answered(visitor, reverse(route, args=[scenario.pk], query=query))


def act(visitor, scenario, route, **data):
    url = reverse(route, args=[scenario.pk, scenario.runs.latest("pk").pk])
    return visitor.post(url, data, follow=True).content.decode()


@pytest.mark.parametrize("seed", range(10))
def test_every_question_of_a_random_study_is_answered(visitor, owner, seed):
    scenario = create_study(owner=owner, content=small_study(seed))
    solved_run(scenario)
    visitor.post(reverse("own-action", args=[scenario.pk]), {"do": "best"})
    seen = [page(visitor, scenario, route) for route in PAGES]
    further = {link for each in seen[:2] for link in each.links if "period=" in link or "object=" in link}
    for link in sorted(further):
        route = "why" if "sooner" in link else "explore"
        start = reverse(route, args=[scenario.pk]) if link.startswith("?") else ""
        seen.append(answered(visitor, start + link))
    for each in seen:
        assert not each.questions
        assert "broke off" not in each.words


def test_a_list_over_years_keeps_to_its_own_words(visitor, projects):
    visitor.post(reverse("own-action", args=[projects.pk]), {"do": "best"})
    seen = [page(visitor, projects, route) for route in PAGES if route != "lift"]
    seen.append(page(visitor, projects, "why", object="Portal", sooner=1))
    assert [MATRIX_WORDS.findall(each.words) for each in seen] == [[]] * len(seen)


def test_a_step_of_one_years_frontier_sets_that_years_number(visitor, projects):
    assert "Only the amount for 2027 changes" in page(visitor, projects, "explore", period="2027").words
    step = page(visitor, projects, "step", period="2027", used=110)
    assert "€110 in 2027 buys a value of 40" in step.words
    assert "Starts in 2028" in step.words
    assert "[&quot;Budget&quot;,&quot;max&quot;,{&quot;2027&quot;:110}]" in step.html
    act(visitor, projects, "adjust", change='["Budget","max",{"2027":110}]')
    assert load_study(projects).limits[0].max == {"2027": 110, "2028": 60, "2029": 60}


@pytest.mark.parametrize("numbers", ["{}", '{"2027":70,"2040":70}', '{"2027":70,"2028":null}'])
def test_a_bad_change_of_some_years_changes_none(visitor, projects, numbers):
    assert "Nothing was changed" in act(visitor, projects, "adjust", change=f'["Budget","max",{numbers}]')
    assert load_study(projects).limits == three_years().limits


def test_why_not_sooner_and_its_pin(visitor, projects):
    words = page(visitor, projects, "why", object="Portal", sooner=1).words
    assert "Portal starts in 2028. Starting sooner would lower the value." in words
    assert "Earlier starts In 2027 The best such plan is worth 2 less" in words
    question = written(WhyNotSooner("Portal"))
    assert "is no sooner" in act(visitor, projects, "pin", question=question, start="2028")
    assert "Pinned Portal to start in 2027" in act(visitor, projects, "pin", question=question, start="2027")
    assert pin_of(load_study(projects).limits[-1]) == Pin("Portal", "2028", "Chosen")
    assert "so it cannot be sooner" in page(visitor, projects, "why", object="Portal", sooner=1).words


def test_a_step_that_the_plan_lacks_cannot_be_sooner(visitor, projects):
    assert (
        "The plan has no step for “Audit”" in page(visitor, projects, "why", object="Audit", sooner=1).words
    )


def test_other_plans_show_their_timing(visitor, projects):
    words = page(visitor, projects, "others").words
    assert "Portal Chosen Starts in 2028 Chosen Starts in 2027" in words
    assert words.count("the plan now") == 1


def test_my_plan_from_the_best_places_only_what_takes_a_step(visitor, owner):
    scenario = create_study(owner=owner, content=example("appliances"))
    solved_run(scenario)
    visitor.post(reverse("own-action", args=[scenario.pk]), {"do": "best"})
    assert set(own_places(scenario)) == {
        "Bean-to-cup espresso",
        "Milk frothers",
        "Stand mixers",
        "Bread makers",
    }
    assert "Yours scores the same and costs the same" in page(visitor, scenario, "own-plan").words


def test_other_plans_count_actions_as_steps(visitor, with_actions):
    assert "Steps 2 " in page(visitor, with_actions, "others").words


def test_an_objects_actions_are_listed_without_its_name(visitor, with_actions):
    assert (
        "plan Discount 2027 Campaign shared 2028" in page(visitor, with_actions, "why", object="Phones").words
    )

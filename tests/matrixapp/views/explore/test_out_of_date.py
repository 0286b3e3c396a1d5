"""A plan that is out of date can be asked about, as its study was, but not acted on."""

import pytest
from msgspec.structs import replace

from matrixapp.questions.catalogue import written
from matrixapp.questions.why import WhatIf
from matrixapp.services.accounts.people import share
from matrixapp.services.store.loading import load_study
from matrixapp.services.studies import replace_study
from tests.support.asking import answered
from tests.support.runs import solved_run
from tests.support.studies import university

NOTICE = "These answers are about the study as it was then."
ANSWERS = {
    "explore/": "Raised from 2 to 3: the score rises to 42",
    "explore/why/?object=W3&area=Area+4": "scores the same and costs 15 more",
    "explore/others/": "All 5 tie on the top score of 38",
    "explore/bets/?percent=0": "chosen in at least nine samples of ten",
    "explore/methods/": "Each loss is against the proven optimum",
    "explore/risk/": "Every cost here is a single number",
}


@pytest.fixture
def run(scenario):
    """Since it was solved, W3 and every limit have been deleted."""
    made, content = solved_run(scenario), university(limits=[])
    objects = [item for item in content.objects if item.name != "W3"]
    moves = [move for move in content.moves if move.object != "W3"]
    replace_study(scenario=scenario, content=replace(content, objects=objects, moves=moves))
    return made


@pytest.fixture
def viewer(client, scenario, django_user_model):
    client.force_login(django_user_model.objects.create_user("viewer"))
    share(study=scenario.study, username="viewer", role="viewer")
    return client


@pytest.mark.parametrize(("address", "answer"), ANSWERS.items())
def test_a_viewer_gets_the_answer_of_the_study_as_it_was(viewer, run, address, answer):
    page = answered(viewer, f"/scenarios/{run.scenario_id}/{address}")
    assert NOTICE in page.words
    assert answer in page.words
    assert "Solve again" not in page.words


@pytest.mark.parametrize(("address", "answer"), ANSWERS.items())
def test_an_earlier_plan_can_be_asked_about_after_a_new_solve(viewer, run, address, answer):
    run.scenario.refresh_from_db()
    solved_run(run.scenario)
    asking = f"/scenarios/{run.scenario_id}/{address}{'&' if '?' in address else '?'}run={run.pk}"
    page = answered(viewer, asking)
    assert "Ask about the latest plan" in page.words
    assert answer in page.words
    onward = [link for link in page.links if "/explore/" in link or link.startswith("?")]
    leaving = {link for link in onward if f"run={run.pk}" not in link}
    assert leaving == {f"/scenarios/{run.scenario_id}/explore/", asking.partition("?")[0]}


def test_an_earlier_plans_moves_lead_to_questions_about_it_and_to_no_action(visitor, scenario):
    first, _ = solved_run(scenario), solved_run(scenario)
    home = f"/scenarios/{scenario.pk}/"
    links = [link for link in answered(visitor, f"{home}runs/{first.pk}/").links if "/why/" in link]
    assert links and all(link.endswith(f"&run={first.pk}") for link in links)
    assert [each for each in answered(visitor, links[0]).posts if each.startswith(home)] == []


def test_an_owner_is_offered_a_new_solve_and_no_action(visitor, run):
    home = f"/scenarios/{run.scenario_id}/"
    for address in list(ANSWERS)[:3]:
        posts = answered(visitor, home + address).posts
        assert [each for each in posts if each.startswith(home)] == [f"{home}solve/"]
    step = answered(visitor, f"{home}explore/step/?used=20")
    assert ("20 buys a score of 30" in step.words, step.posts) == (True, [])


def test_an_action_from_a_page_that_was_open_changes_nothing(visitor, run):
    before, address = load_study(run.scenario), f"/scenarios/{run.scenario_id}/runs/{run.pk}/pin/"
    response = visitor.post(address, {"question": written(WhatIf("W2", "Area 3", True))}, follow=True)
    assert b"Nothing was changed" in response.content
    assert (load_study(run.scenario), run.scenario.runs.count()) == (before, 1)


def test_my_own_plan_says_that_it_is_of_the_study_as_it_is(viewer, run):
    words = answered(viewer, f"/scenarios/{run.scenario_id}/explore/own/").words
    assert "which scored 38 for 45 as the study was then" in words
    assert "W3" not in words


def test_an_up_to_date_plan_has_no_notice(visitor, scenario):
    solved_run(scenario)
    assert NOTICE not in answered(visitor, f"/scenarios/{scenario.pk}/explore/others/").words

"""Spreading a study over years, and asking about its roadmap."""

import pytest
from django.test import Client

from matrixapp.services.accounts.people import issue_token, share
from matrixapp.services.store.loading import load_study
from matrixapp.services.studies import create_study
from tests.support.runs import solved_run
from tests.support.studies import university
from tests.support.three_years import YEARS, three_years

ROOT = "/api/v1"


def program_of(user):
    return Client(headers={"Authorization": f"Bearer {issue_token(user=user, name='test')}"})


def spread(user, scenario, **given):
    return program_of(user).post(
        f"{ROOT}/studies/{scenario.pk}/spread", given, content_type="application/json"
    )


def test_spreading(owner, scenario):
    answer = spread(owner, scenario, years=YEARS, budgets=[10, 20.5, 30], discount=0.25, carry_over=True)
    assert answer.json()["periods"] == YEARS
    study = load_study(scenario)
    assert [float(each.weight) for each in study.periods] == [1, 0.8, 0.64]
    assert (study.limits[0].max, study.limits[0].carry_over) == ({"2027": 10, "2028": 20.5, "2029": 30}, True)
    assert "has periods already" in spread(owner, scenario, years=YEARS).json()["detail"]


@pytest.mark.parametrize(
    "given", [{"years": []}, {"budgets": [1]}, {"budgets": [1, 2, "1e99"]}, {"discount": 2}]
)
def test_bad_spreading_changes_nothing(owner, scenario, given):
    assert spread(owner, scenario, **{"years": YEARS} | given).status_code == 400
    assert load_study(scenario) == university()


def test_only_an_editor_spreads(scenario, django_user_model):
    decider = django_user_model.objects.create_user("decider")
    share(study=scenario.study, username="decider", role="decider")
    assert spread(decider, scenario, years=YEARS).status_code == 403


def test_asking_about_a_roadmap(owner):
    run = f"{ROOT}/runs/{solved_run(create_study(owner=owner, content=three_years())).pk}"
    post = program_of(owner).post
    found = post(f"{run}/sooner?object=Portal&wait=5").json()
    assert (found["state"], found["value"], found["step"]["period"]) == ("done", 28, "2028")
    assert [(each["period"], each["best_plan"]["value"]) for each in found["starts"]] == [("2027", 26)]
    assert post(f"{run}/sooner?object=Audit").status_code == 400
    points = post(f"{run}/frontier?limit=Budget&period=2027&wait=5").json()["points"]
    assert [(each["used"], each["value"]) for each in points] == [(0, 14), (50, 28), (110, 40)]
    assert post(f"{run}/frontier?limit=Budget&period=2040").status_code == 400

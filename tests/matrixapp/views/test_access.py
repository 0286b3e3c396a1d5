import os
import stat

import pytest
from django.conf import settings
from django.contrib import admin
from django.urls import reverse
from msgspec.structs import replace

from matrixapp import models, urls
from matrixapp.locations import secret_key
from matrixapp.questions.alternatives import WhatElse
from matrixapp.services.inquiries import inquire
from matrixapp.services.loading import load_study
from matrixapp.services.scenarios import copy_scenario
from matrixapp.services.setup import issue_setup_token
from matrixapp.services.studies import create_study
from matrixapp.study.examples import example
from matrixapp.study.schema import Indicator, Word
from tests.runs import solved_run
from tests.studies import random_study, university

DAIRY = example("bcg")
DAIRY = replace(
    DAIRY,
    words=[Word("low", [1, 2, 3])],
    indicators=[Indicator("Staff", "input")],
    objects=[replace(each, figures={"Staff": 3}) for each in DAIRY.objects],
)
PARTS = {
    "limit": models.Limit,
    "rule": models.Rule,
    "resource": models.Resource,
    "reviewed": models.Object,
    "object": models.Object,
    "inquiry": models.Inquiry,
    "indicator": models.Indicator,
}


@pytest.fixture
def dairy(owner):
    scenario = create_study(owner=owner, content=DAIRY)
    copy_scenario(scenario=scenario, name="Other")
    inquire(subject=solved_run(scenario), question=WhatElse(2))
    return scenario


def address(route, scenario):
    model = next((model for word, model in PARTS.items() if word in route.name), models.Run)
    given = {"number": model.objects.first().pk, "format": "gmpl", "axis": "x", "ending": "svg"}
    return reverse(
        route.name, kwargs={"key": scenario.pk, **{key: given[key] for key in route.pattern.converters}}
    )


@pytest.mark.parametrize("route", urls.workspace, ids=lambda route: str(route.pattern))
def test_a_study_is_its_owners_alone(client, admin_user, owner, dairy, route):
    url = address(route, dairy)
    for ask in (client.get, client.post):
        assert ask(url).url.startswith("/sign-in/")
    client.force_login(admin_user)
    assert client.post(url).status_code == 404
    assert client.get(url).status_code in (404, 405)
    assert load_study(dairy) == DAIRY
    client.force_login(owner)
    assert client.get(url, follow=True).status_code in (200, 204, 405)


@pytest.mark.parametrize(
    "url",
    [
        "/",
        "/studies/new/",
        "/studies/upload/",
        "/studies/import/",
        "/templates/ge.xlsx",
        "/examples/ge/",
        "/password/",
        "/admin/",
        "/admin/login/",
    ],
)
def test_a_stranger_is_sent_to_sign_in(client, db, url):
    assert client.get(url).url.startswith("/sign-in/")


def test_the_setup_link_works_once(client, django_user_model):
    stale, token = issue_setup_token(), issue_setup_token()
    account = {"username": "dean", "password1": "plum-orchard-9", "password2": "plum-orchard-9"}
    assert client.post(f"/setup/{stale}/", account).status_code == 410
    assert (
        b"too common"
        in client.post(
            f"/setup/{token}/", account | {"password1": "password", "password2": "password"}
        ).content
    )
    assert client.post(f"/setup/{token}/", account).status_code == 302
    assert client.post(f"/setup/{token}/", account | {"username": "second"}).status_code == 410
    assert django_user_model.objects.get().is_superuser
    assert issue_setup_token() is None


def test_the_secret_key_is_made_once_and_private(tmp_path):
    assert secret_key(tmp_path) == secret_key(tmp_path) != settings.SECRET_KEY
    if os.name == "posix":
        assert stat.S_IMODE((tmp_path / "secret_key").stat().st_mode) == 0o600


def test_the_admin_shows_every_model(admin_client, dairy):
    registered = [model for model in admin.site._registry if model._meta.app_label == "matrixapp"]
    assert len(registered) == 22
    create_study(owner=dairy.study.owner, content=random_study(2, extras=True))
    for model in registered:
        url = f"/admin/matrixapp/{model._meta.model_name}/"
        assert admin_client.get(url).status_code == 200
        assert admin_client.get(f"{url}{model.objects.first().pk}/change/").status_code == 200


def test_an_admin_edit_places_the_object_and_dates_the_plan(admin_client, scenario):
    item = scenario.study.object_set.get(name="W1")
    url, fields = (
        f"/admin/matrixapp/object/{item.pk}/change/",
        {"study": item.study_id, "name": "W1", "x": "90", "y": "4"},
    )
    assert b"size cannot be negative" in admin_client.post(url, fields | {"size": "-1"}).content
    assert load_study(scenario) == university()
    assert admin_client.post(url, fields | {"size": "1"}).status_code == 302
    item.refresh_from_db()
    assert (item.area.name, item.study.revision) == ("Area 4", 1)


def test_the_admin_cannot_delete_half_a_matrix(admin_client, scenario):
    admin_client.post(f"/admin/matrixapp/cell/{models.Cell.objects.first().pk}/delete/", {"post": "yes"})
    assert load_study(scenario) == university()

from django.contrib import admin

from matrixapp import models
from matrixapp.services.loading import load_study
from matrixapp.services.studies import create_study
from tests.spreadsheets import imported
from tests.studies import random_study, university


def test_the_admin_shows_every_model(admin_client, dairy):
    registered = [model for model in admin.site._registry if model._meta.app_label == "matrixapp"]
    assert len(registered) == 24
    create_study(owner=dairy.study.owner, content=random_study(2, extras=True))
    create_study(owner=dairy.study.owner, content=imported("Project,Cost,Value\nQuay,40,70"))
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

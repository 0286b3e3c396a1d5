import re

from django.contrib import admin
from django.db import connection

from matrixapp import models
from matrixapp.admin import INLINES
from matrixapp.services.history.going_back import go_back
from matrixapp.services.history.tables import TABLE_OF
from matrixapp.services.limits import pin_step, set_bounds
from matrixapp.services.slide_templates import set_template
from matrixapp.services.store.loading import load_study
from matrixapp.services.studies import create_study
from matrixapp.study.periods.pins import Pin
from matrixapp.study.schema import Phase
from tests.support.acting import campus
from tests.support.panels import panel_study
from tests.support.spreadsheets import imported
from tests.support.stored_periods import faculties
from tests.support.studies import portfolio, random_study, university
from tests.support.templates import template


def test_the_admin_speaks_the_products_words(admin_client):
    page = admin_client.get("/admin/")
    sections = {
        str(each["name"]): [str(m["name"]) for m in each["models"]] for each in page.context["app_list"]
    }
    assert list(sections) == ["Studies", "People", "Lock-outs"]
    assert sections["Lock-outs"] == ["Wrong passwords"]
    assert {"Matrix axes", "Priced moves", "Ranks"} <= set(sections["Studies"])
    for address in ("", "axes/", "axes/accessattempt/", "auth/user/", "matrixapp/axis/"):
        text = admin_client.get(f"/admin/{address}").text
        assert "Stratmatrix" in text
        assert not re.search(r"Django|Axes|[Aa]ccess attempt|Site administration", text)
    form = admin_client.get("/admin/matrixapp/study/add/").text
    assert "Free moves outside" in form
    assert "Withdrawal" not in form


def test_the_admin_shows_every_model(admin_client, dairy):
    registered = [model for model in admin.site._registry if model._meta.app_label == "matrixapp"]
    assert len(registered) == 45
    create_study(owner=dairy.study.owner, content=panel_study())
    set_template(study=dairy.study, name="Ours.pptx", content=template())
    create_study(owner=dairy.study.owner, content=random_study(2, extras=True))
    create_study(owner=dairy.study.owner, content=imported("Project,Cost,Value\nQuay,40,70"))
    create_study(owner=dairy.study.owner, content=campus())
    over_years = create_study(owner=dairy.study.owner, content=faculties())
    over_years.runs.create(study_revision=0, scenario_revision=0, study_file=b"").reviews.create(
        period="2027"
    )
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


def test_an_admin_edit_and_delete_are_told_and_can_be_undone(admin_client, scenario):
    item, study = scenario.study.object_set.get(name="W1"), scenario.study
    url = f"/admin/matrixapp/object/{item.pk}/"
    admin_client.post(
        f"{url}change/",
        {"study": study.pk, "name": "W1", "x": item.x, "y": item.y, "area": item.area_id, "size": 7},
    )
    entry = study.journal.first()
    assert (entry.author.username, entry.place, entry.text) == ("admin", "Administration", "W1, size: 1 → 7")
    assert "History can undo this" in admin_client.get(f"{url}delete/").text
    admin_client.post(f"{url}delete/", {"post": "yes"})
    assert len(load_study(scenario).objects) == 6
    go_back(change=entry.change, alone=False)
    assert load_study(scenario) == university()


def test_the_admin_says_what_keeps_an_area(admin_client, scenario):
    item = scenario.study.object_set.get(name="W1")
    url = f"/admin/matrixapp/area/{item.area_id}/delete/"
    assert "Object: W1" in admin_client.post(url, {"post": "yes"}).text
    assert load_study(scenario) == university()


def test_deleting_a_large_study_is_confirmed_by_counts(admin_client, owner, django_assert_max_num_queries):
    study = create_study(owner=owner, content=portfolio(2000)).study
    with django_assert_max_num_queries(120):
        page = admin_client.get(url := f"/admin/matrixapp/study/{study.pk}/delete/").text
    assert "Objects: 2000" in page
    assert "for good" in page
    assert len(page) < 30_000
    admin_client.post(url, {"post": "yes"})
    assert not models.Move.objects.exists()
    connection.check_constraints()


def test_the_admin_joins_its_edit_with_a_newer_one_and_is_told_of_a_clash(admin_client, scenario):
    limit = scenario.limits.first()
    url = f"/admin/matrixapp/limit/{limit.pk}/change/"
    form = {"scenario": scenario.pk, "name": limit.name, "measure": "cost", "max": "120", "enabled": "on"}
    form["seen"] = admin_client.get(url).context["adminform"].form["seen"].value()
    set_bounds(scenario=scenario, bounds={limit.pk: {"max": 7_700_000}})
    admin_client.post(url, form | {"name": "Senate's budget"})
    assert scenario.limits.values_list("name", "max")[0] == ("Senate's budget", 7_700_000)
    told = admin_client.post(url, form | {"max": "90"})
    assert "has just changed this to “7700000”" in told.text
    admin_client.post(url, form | {"max": "90", "seen": told.context["adminform"].form["seen"].value()})
    assert scenario.limits.values_list("name", "max")[0] == ("Senate's budget", 90)


def sent(client, address, changes):
    """Posts what the page holds, as a browser would, with some boxes changed."""
    page = client.get(address).context
    formsets = [each.formset for each in page["inline_admin_formsets"]]
    forms = [page["adminform"].form, *(form for each in formsets for form in (each.management_form, *each))]
    values = {field.html_name: field.value() for form in forms for field in form}
    ticked = {name: value for name, value in values.items() if value is not None and value is not False}
    return client.post(address, ticked | changes)


def page_of(row):
    return f"/admin/matrixapp/{row._meta.model_name}/{row.pk}/change/"


def test_a_page_with_inlines_that_is_saved_untouched_changes_nothing(admin_client, owner):
    for content in (faculties(), campus()):
        scenario = create_study(owner=owner, content=content)
        for model in INLINES:
            for row in model.objects.filter(**{TABLE_OF[model].owner: scenario.study})[:2]:
                assert sent(admin_client, page_of(row), {}).status_code == 302, row
        assert (load_study(scenario), scenario.study.changes.count()) == (content, 0)


def test_an_action_and_its_parts_are_one_change(admin_client, owner):
    scenario = create_study(owner=owner, content=faculties())
    study = scenario.study
    boxes = {
        "study": study.pk,
        "name": "Coach",
        "effects-0-criterion": models.Criterion.objects.get().pk,
        "effects-0-amount": "2",
        "uses-0-resource": study.resources.get().pk,
        "uses-0-amount": "3",
    }
    assert sent(admin_client, "/admin/matrixapp/action/add/", boxes).status_code == 302
    action = load_study(scenario).actions[-1]
    assert (action.name, action.adds.ratings, action.uses) == ("Coach", {"Research": 2}, {"Staff": 3})
    go_back(change=study.changes.get(), alone=True)
    assert load_study(scenario) == faculties()


def test_a_fault_in_an_inline_is_told_beside_the_input_and_saves_nothing(admin_client, owner):
    scenario = create_study(owner=owner, content=faculties())
    foreign = create_study(owner=owner, content=faculties()).study.periods.first()
    address = page_of(models.Move.objects.get(object__study=scenario.study, object__name="Music"))
    for boxes, cause in (
        ({"phases-0-position": "3"}, "it takes 4 periods, and the plan has 3"),
        ({"starts-0-side": "latest", "starts-0-period": foreign.pk}, "own study"),
    ):
        told = sent(admin_client, address, boxes | {"cost": "7654321"}).text
        assert cause in told
        assert 'value="7654321"' in told
        assert load_study(scenario) == faculties()
    sent(admin_client, address, {"phases-0-position": "1", "phases-0-cost": "8"})
    assert load_study(scenario).moves[2].later == [Phase(8)]


def test_a_period_is_renamed_and_deleted_in_the_admin_as_on_its_page(admin_client, owner):
    scenario = create_study(owner=owner, content=faculties())
    pin_step(scenario=scenario, pin=Pin("Music", "2028", "Invest"))
    address = page_of(scenario.study.periods.get(name="2028"))
    sent(admin_client, address, {"name": "Next"})
    before = load_study(scenario)
    assert before.limits[-1].name == "Music must reach Invest in Next"
    told = admin_client.post(address.replace("change", "delete"), {"post": "yes"}, follow=True)
    assert "“Law” takes all 3 periods" in told.text
    assert load_study(scenario) == before

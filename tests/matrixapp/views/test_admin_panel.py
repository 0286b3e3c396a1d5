import pytest
from django.contrib import admin

from matrixapp import models
from matrixapp.services.history.going_back import go_back
from matrixapp.services.panel.links import LinkEndedError, find_link, member_of
from matrixapp.services.panel.running import issue_missing_links, reopen_panel
from matrixapp.services.store.loading import load_study
from matrixapp.services.store.panel import ANSWERS
from matrixapp.services.studies import create_study
from tests.matrixapp.services.store.test_stored_panel import NOTE, RATING, frank_study, latest, members_of
from tests.support.panels import MARKET, MEMBERS

SETTINGS = {"title": "", "brief": "", "method": "geometric", "min": 1, "max": 5}


@pytest.fixture
def closed(owner):
    return create_study(owner=owner, content=frank_study())


@pytest.fixture
def secrets(closed):
    """Of the members' links, once the panel is open again."""
    reopen_panel(study=closed.study)
    return [each.secret for each in issue_missing_links(study=closed.study)]


def address(row, action="change"):
    return f"/admin/matrixapp/{row._meta.model_name}/{row.pk}/{action}/"


def test_it_shows_no_answer_and_no_link(admin_client, closed, secrets):
    assert not any(map(admin.site.is_registered, [*ANSWERS, models.PanelLink]))
    hidden = [NOTE[6:], str(RATING), *models.PanelLink.objects.values_list("digest", flat=True)]
    law = closed.study.object_set.get(name="Law")
    for row in (closed.study, law, models.Panel.objects.get(), models.Panellist.objects.first()):
        for page in (address(row), address(row, "delete"), f"/admin/matrixapp/{row._meta.model_name}/"):
            response = admin_client.get(page)
            assert response.status_code == 200
            assert not any(each in response.text for each in hidden)


def test_an_edit_is_one_change_that_can_be_undone(admin_client, closed):
    before, revision = load_study(closed), closed.study.revision
    admin_client.post(address(models.Panel.objects.get()), SETTINGS | {"method": "eigenvector"})
    first = latest(closed)
    admin_client.post(address(models.Panellist.objects.last()), {"name": "Bursar", "rates": "on"})
    panel = load_study(closed).panel
    assert (panel.method, panel.members[2].name, panel.members[2].compares) == (
        "eigenvector",
        "Bursar",
        False,
    )
    assert closed.study.revision > revision
    assert [(each.place, each.author.username) for each in first.entries.all()] == [
        ("Administration", "admin")
    ]
    go_back(change=first, alone=False)
    assert load_study(closed) == before


def test_it_neither_opens_nor_closes_nor_starts_a_panel(admin_client, closed, scenario):
    panel = models.Panel.objects.get()
    assert admin_client.post(address(panel), SETTINGS | {"study": scenario.study_id}).status_code == 302
    assert closed.study.panels.get().closed
    reopen_panel(study=closed.study)
    assert admin_client.post(address(panel), SETTINGS | {"closed": "on"}).status_code == 302
    assert not closed.study.panels.get().closed
    for name in ("panel", "panellist"):
        assert admin_client.get(f"/admin/matrixapp/{name}/add/").status_code == 403


@pytest.mark.parametrize(
    ("model", "fields", "cause"),
    [
        (models.Panel, SETTINGS | {"min": 5}, "must be below the highest"),
        (models.Panel, SETTINGS | {"max": 10}, "have rated on this scale already"),
        (models.Panellist, {"name": MEMBERS[1], "rates": "on"}, "is on the panel already"),
        (models.Panellist, {"name": "Bursar"}, "to compare criteria, to rate, or both"),
    ],
)
def test_an_open_panel_keeps_its_rules(admin_client, closed, secrets, model, fields, cause):
    change = latest(closed)
    assert cause in admin_client.post(address(model.objects.first()), fields).text
    assert latest(closed) == change


def test_a_criterion_that_an_open_panel_has_compared_keeps_its_axis(admin_client, closed, secrets):
    criterion = models.Criterion.objects.get(name=MARKET[0])
    fields = {"axis": closed.study.axes.get(key="x").pk, "name": criterion.name, "weight": 0}
    assert "keeps its axis" in admin_client.post(address(criterion), fields).text
    assert models.Criterion.objects.get(name=MARKET[0]).axis.key == "y"


@pytest.mark.parametrize(("model", "left"), [(models.Panellist, MEMBERS[1:]), (models.Panel, [])])
def test_deleting_ends_links_and_history_brings_back_only_answers(admin_client, closed, secrets, model, left):
    before = members_of(closed)
    admin_client.post(address(model.objects.first(), "delete"), {"post": "yes"})
    assert [each.name for each in members_of(closed)] == left
    assert closed.study.panel_links.filter(state="open").count() == len(left)
    go_back(change=latest(closed), alone=True)
    assert members_of(closed) == before
    with pytest.raises(LinkEndedError, match="withdrawn"):
        member_of(find_link(secrets[0]))

"""History's pages and its API."""

import json
from datetime import UTC, datetime

from django.test import Client

from matrixapp.models import Entry
from matrixapp.services.accounts.people import issue_token
from matrixapp.services.scenarios import copy_scenario
from matrixapp.services.store.loading import load_study
from matrixapp.study.format.files import write_study
from tests.support.studies import university


def delete_w1(visitor, scenario):
    sent = [{"row": str(scenario.study.object_set.get(name="W1").pk), "column": "delete", "text": ""}]
    visitor.post(f"/scenarios/{scenario.pk}/objects/", json.dumps(sent), content_type="application/json")
    return f"/scenarios/{scenario.pk}/history/changes/{scenario.study.changes.first().pk}/"


def test_a_time_is_written_to_the_second(visitor, scenario):
    delete_w1(visitor, scenario)
    Entry.objects.update(created=datetime(2027, 1, 5, 9, 30, 4, 321987, UTC))
    page = visitor.get(f"/scenarios/{scenario.pk}/history/changes/").text
    assert '<time datetime="2027-01-05T09:30:04+00:00">05 Jan 2027, 09:30 UTC</time>' in page


def test_undo_shows_what_it_would_do_and_waits_to_be_confirmed(visitor, scenario):
    page = delete_w1(visitor, scenario)
    assert "Deleted 1 faculty: W1" in visitor.get(page).text
    asked = visitor.post(f"{page}undo/")
    assert "Brings back 1 faculty: W1" in asked.text
    assert len(load_study(scenario).objects) == 6
    done = visitor.post(f"{page}undo/", {"latest": asked.context["outcome"].latest}, follow=True)
    assert load_study(scenario) == university()
    assert [item.texts for item in done.context["items"]] == [
        ["Undid “Deleted W1”"],
        ["Deleted W1"],
        ["Created"],
    ]


def test_going_back_past_the_scenario_on_show_lands_in_another(visitor, scenario):
    delete_w1(visitor, scenario)
    other, (latest, first) = copy_scenario(scenario=scenario, name="Lean"), scenario.study.changes.all()
    page = f"/scenarios/{other.pk}/history/changes/{first.pk}/go-back/"
    assert "changed again meanwhile" in visitor.post(page, {"latest": first.pk}).text
    assert visitor.post(page, {"latest": latest.pk}).url == f"/scenarios/{scenario.pk}/history/changes/"


def test_a_put_is_listed_told_and_undone_through_the_api(owner, scenario):
    api = Client(headers={"Authorization": f"Bearer {issue_token(user=owner, name='test')}"})
    home, content = f"/api/v1/studies/{scenario.pk}", university()
    content.limits[0].max = 1_250_000
    api.put(home, write_study(content), content_type="application/json")
    [listed] = api.get(f"{home}/changes").json()
    assert (listed["author"], listed["place"]) == ("owner", "Replaced by a file")
    assert api.get(f"{home}/changes", {"before": listed["id"]}).json() == []
    change = f"{home}/changes/{listed['id']}"
    line = {"what": "Limit Total budget, at most", "before": "120", "after": "1,250,000"}
    assert api.get(change).json()["lines"] == [line]
    assert api.post(f"{change}/undo?dry_run=true").json()["summary"] == [
        "Changes 1 limit (at most): Total budget"
    ]
    assert load_study(scenario) == content
    api.post(f"{change}/go-back")
    assert load_study(scenario) == university()
    refused = api.post(f"{change}/undo")
    assert (refused.status_code, refused.json()["detail"]) == (400, "That would change nothing.")

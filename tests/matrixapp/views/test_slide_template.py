"""Storing an organisation's template for a study's slides."""

from django.core.files.uploadedfile import SimpleUploadedFile

from matrixapp.services.accounts.people import issue_token
from matrixapp.services.slide_templates import set_template, template_of
from matrixapp.services.studies import create_study
from tests.support.studies import university
from tests.support.templates import template


def test_a_template_is_kept_until_a_usable_one_replaces_it_or_it_is_deleted(visitor, scenario):
    page, light, dark = f"/scenarios/{scenario.pk}/slide-template/", template(), template(dark=True)
    visitor.post(page, {"file": SimpleUploadedFile("Light.pptx", light)})
    assert visitor.post(page, {"file": SimpleUploadedFile("Notes.pptx", b"notes")}).context["faults"]
    assert visitor.post(page).context["faults"] == ["Choose a PowerPoint file first."]
    assert template_of(scenario.study) == light
    visitor.post(page, {"file": SimpleUploadedFile("Dark.pptx", dark)})
    assert template_of(scenario.study) == dark
    visitor.post(f"{page}delete/")
    assert template_of(scenario.study) is None
    revision = scenario.study.revision
    scenario.study.refresh_from_db()
    assert scenario.study.revision == revision
    assert [entry.text for entry in scenario.study.journal.all()[:2]] == [
        "Removed the template",
        "Template: Dark.pptx",
    ]


def test_a_template_can_be_taken_only_from_a_study_that_one_sees(visitor, scenario, owner, django_user_model):
    page, content = f"/scenarios/{scenario.pk}/slide-template/", template()
    for user in (django_user_model.objects.create_user("stranger"), owner):
        other = create_study(owner=user, content=university()).study
        set_template(study=other, name="Ours.pptx", content=content)
        visitor.post(page, {"other": other.slide_templates.get().pk})
        assert template_of(scenario.study) == (content if user == owner else None)


def test_over_the_api(client, scenario, owner):
    client.defaults["HTTP_AUTHORIZATION"] = f"Bearer {issue_token(user=owner, name='test')}"
    address, content = f"/api/v1/studies/{scenario.pk}/slide-template", template(potx=True)
    assert client.put(address, b"notes").status_code == 400
    assert client.put(f"{address}?name=Ours.potx", content).status_code == 204
    assert template_of(scenario.study) == content
    assert client.delete(address).status_code == 204
    assert template_of(scenario.study) is None


def test_the_export_menu_offers_it_to_those_who_may_change_it(dairy, client, django_user_model):
    for name, is_offered in (("decider", True), ("analyst", True), ("viewer", False)):
        client.force_login(django_user_model.objects.get(username=name))
        assert ("Slide template…" in client.get(f"/scenarios/{dairy.pk}/limits/").text) == is_offered

"""Two editors have the same form of a panel open."""

from decimal import Decimal

import pytest

from matrixapp import models
from matrixapp.services.panel import running
from tests.support.panels import MEMBERS
from tests.support.sittings import open_panel


@pytest.fixture
def home(owner):
    scenario, _ = open_panel(owner)
    running.save_panel(study=scenario.study, fields={"brief": "Be frank.\nBe brief.", "max": Decimal("7.5")})
    return f"/scenarios/{scenario.pk}/panel/"


def untouched(response):
    """What a browser sends of the form on that page."""
    form, sent = response.context["form"], {}
    for field in form:
        assert f'name="{field.html_initial_name}"' in response.text
        seen = form.data.get(field.html_initial_name, field.value())
        sent[field.html_initial_name], sent[field.html_name] = seen, field.value()
    return {name: text.replace("\n", "\r\n") for name, text in sent.items()}


def test_settings_that_each_has_changed_all_land(visitor, home):
    form = untouched(visitor.get(page := f"{home}settings/"))
    for change in ({"method": "eigenvector", "max": "10", "brief": "By\r\nMay"}, {"title": "Review"}, {}):
        assert visitor.post(page, form | change).status_code == 302
    stored = models.Panel.objects.values_list("method", "max", "brief", "title").get()
    assert stored == ("eigenvector", 10, "By\nMay", "Review")


@pytest.mark.parametrize(("name", "theirs", "mine"), [("title", "Review", "Away day"), ("max", "9.5", "10")])
def test_a_setting_that_both_have_changed_comes_back_once(visitor, home, name, theirs, mine):
    form = untouched(visitor.get(page := f"{home}settings/"))
    visitor.post(page, form | {name: theirs})
    told = visitor.post(page, form | {name: mine})
    assert f"you have just changed this to “{theirs}”. Save again to use yours." in told.text
    assert str(getattr(models.Panel.objects.get(), name)) == theirs
    assert visitor.post(page, untouched(told)).status_code == 302
    assert str(getattr(models.Panel.objects.get(), name)) == mine


def test_a_panel_that_was_deleted_meanwhile_starts_anew_with_all_that_the_form_shows(visitor, home):
    form = untouched(visitor.get(page := f"{home}settings/"))
    visitor.post(f"{home}delete/")
    visitor.post(page, form | {"title": "Review"})
    stored = models.Panel.objects.values_list("title", "brief", "max").get()
    assert stored == ("Review", "Be frank.\nBe brief.", Decimal("7.5"))


def test_a_members_name_and_task_are_not_overwritten(visitor, home):
    member = models.Panellist.objects.filter(pk=models.Panellist.objects.get(name=MEMBERS[0]).pk)
    form = untouched(visitor.get(page := f"{home}members/{member.get().pk}/"))
    visitor.post(page, form | {"task": "rates"})
    visitor.post(page, form | {"name": "Bursar"})
    told = visitor.post(page, form | {"name": "Registrar"})
    assert "you have just changed this to “Bursar”" in told.text
    assert member.values_list("name", "compares", "rates").get() == ("Bursar", False, True)
    visitor.post(page, untouched(told))
    assert member.values_list("name", "compares", "rates").get() == ("Registrar", False, True)

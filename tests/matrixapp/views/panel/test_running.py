from decimal import Decimal

import pytest

from matrixapp import models
from matrixapp.services.history.going_back import go_back
from matrixapp.services.panel import running
from matrixapp.services.store.loading import load_study
from matrixapp.services.studies import create_study
from matrixapp.study.panel.scales import likely_scale, steps_of
from matrixapp.study.schema import Axis
from tests.support.panels import MARKET, MEMBERS, panel_study, rated_study
from tests.support.sittings import open_panel

SETTINGS = {"title": "Strategy review", "brief": "", "min": "1", "max": "5"}


def page_of(scenario, path=""):
    return f"/scenarios/{scenario.pk}/panel/{path}"


def test_a_study_with_no_panel_shows_only_the_way_to_start_one(visitor, owner):
    scenario = create_study(owner=owner, content=rated_study())
    navigation = visitor.get(f"/scenarios/{scenario.pk}/objects/").context["navigation"]
    assert "Panel" in [link.label for link in navigation.more]
    for path in ("", "explore/", "limits/"):
        assert "panel" not in visitor.get(f"/scenarios/{scenario.pk}/{path}").text.lower()
    assert "Start a panel" in visitor.get(page_of(scenario)).text
    assert not models.Panel.objects.exists()


@pytest.mark.parametrize(("count", "words"), [(1, "0 of 1 member has"), (2, "0 of 2 members have")])
def test_the_heading_counts_who_has_finished(visitor, owner, count, words):
    scenario, _ = open_panel(owner, names=MEMBERS[:count])
    assert f"{words} finished" in visitor.get(page_of(scenario)).text


def test_a_study_without_criteria_cannot_have_one(visitor, scenario):
    assert "Panel" not in visitor.get(f"/scenarios/{scenario.pk}/objects/").text
    assert "A panel needs criteria" in visitor.post(page_of(scenario), SETTINGS).text
    assert not models.Panel.objects.exists()


@pytest.mark.parametrize(
    ("names", "cause"),
    [
        (f"Rector\n{MEMBERS[0]}", "on the panel already"),
        ("Rector\n Rector ", "listed twice"),
        ("x" * 601, "longer than 600"),
        ("\n".join(map(str, range(198))), "up to 200"),
    ],
)
def test_a_wrong_list_invites_nobody_and_stays_in_its_box(visitor, owner, names, cause):
    scenario, _ = open_panel(owner)
    answer = visitor.post(page_of(scenario), {"names": names, "task": "both"})
    assert cause in answer.context["fault"]
    assert names in answer.text
    assert (models.Panellist.objects.count(), models.PanelLink.objects.count()) == (3, 3)


def test_the_editor_sees_how_far_each_is_and_whom_closing_would_cut_short(visitor, owner):
    scenario, (done, busy, _) = open_panel(owner, rates=False)
    for number in range(9):
        done.compare(number, "cannot")
    busy.compare(0, "first:5")
    for headers in ({}, {"HX-Request": "true"}):
        text = visitor.get(page_of(scenario), headers=headers).text
        assert all(words in text for words in ("1 of 3 members has finished", "1 of 9 pairs", "Has opened"))
    warning = visitor.get(page_of(scenario, "close/")).text
    assert [name in warning for name in MEMBERS] == [False, True, True]


def test_the_scale_is_fixed_once_somebody_has_rated_on_it(visitor, owner):
    scenario, (own, *_) = open_panel(owner)
    address = page_of(scenario, "settings/")
    assert "must be below" in visitor.post(address, SETTINGS | {"max": "1"}).text
    assert visitor.post(address, SETTINGS | {"min": "0", "max": "10"}).status_code == 302
    own.rate("Law", {MARKET[0]: 0})
    assert "cannot change" in visitor.post(address, SETTINGS).text
    assert models.Panel.objects.values_list("min", "max").get() == (0, 10)


def test_reopening_asks_first_and_then_offers_everyone_a_new_link(visitor, owner):
    scenario = create_study(owner=owner, content=panel_study())
    assert "Reopen the panel?" in visitor.get(page_of(scenario, "reopen/")).text
    assert models.Panel.objects.get().closed
    assert "Make links for the 3 members" in visitor.post(page_of(scenario, "reopen/"), follow=True).text
    shown = visitor.post(page_of(scenario), {"do": "link-all"}).context["invitations"]
    assert [each.name for each in shown] == MEMBERS


def test_changing_a_closed_panel_changes_the_study_and_its_revision(visitor, owner):
    scenario = create_study(owner=owner, content=panel_study())
    first, second, _ = models.Panellist.objects.all()
    visitor.post(page_of(scenario, "settings/"), SETTINGS | {"method": "eigenvector"})
    visitor.post(page_of(scenario, f"members/{first.pk}/"), {"name": "Rector", "task": "rates"})
    visitor.post(page_of(scenario, f"members/{second.pk}/delete/"))
    panel = load_study(scenario).panel
    assert (panel.method, scenario.study.revision) == ("eigenvector", 3)
    assert [(each.name, each.compares) for each in panel.members] == [("Rector", False), (MEMBERS[2], True)]
    assert "closed" in visitor.post(page_of(scenario), {"names": "Bursar", "task": "both"}).context["fault"]


@pytest.mark.parametrize("what", ["the panel", "a member"])
def test_history_brings_back_what_was_deleted_with_the_answers_given_by_link(visitor, owner, what):
    scenario, (own, *_) = open_panel(owner)
    own.rate("Law", {MARKET[0]: 2})
    visitor.post(page_of(scenario, "delete/" if what == "the panel" else f"members/{own.member.pk}/delete/"))
    assert not models.PanelRating.objects.exists()
    go_back(change=scenario.study.changes.latest("pk"), alone=True)
    assert own.get(own.home).status_code == 410
    running.close_panel(study=scenario.study)
    assert load_study(scenario).panel.members[0].ratings == {"Law": {MARKET[0]: 2}}


@pytest.mark.parametrize(
    ("thresholds", "ratings", "scale"),
    [
        (["2.333333333", "3.666666667"], [], (1, 5)),
        (["1.67", "2.33"], [1, 3], (1, 3)),
        (["3", "5"], [2, 6], (1, 7)),
        (["2.5", "3.5"], [0, 5], (0, 5)),
        (["5"], [3, 9], (1, 10)),
        (["50"], [], (0, 100)),
        (["0.5"], ["0.2", "0.9"], (0, 1)),
        (["0"], [-2, 2], (-2, 2)),
        ([], [], (1, 5)),
    ],
)
def test_a_new_panel_offers_the_scale_that_the_study_seems_to_use(thresholds, ratings, scale):
    assert likely_scale([Axis("x", list(map(Decimal, thresholds)))], list(map(Decimal, ratings))) == scale


def test_only_a_short_scale_of_whole_numbers_is_buttons():
    scales = [(1, 3), (0, 10), (0, 11), (0, 1), (Decimal("0.5"), 4)]
    assert [len(steps_of(*scale)) for scale in scales] == [3, 11, 0, 0, 0]

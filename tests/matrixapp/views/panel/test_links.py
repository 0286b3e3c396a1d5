"""A link cannot be guessed, is stored as a digest, opens one member's questions, and says when it ends."""

import logging
import re

import pytest
from django.apps import apps
from django.test import Client

from matrixapp import models
from matrixapp.services.history.going_back import go_back
from matrixapp.services.panel import links, running
from matrixapp.services.panel.sitting import Sitting
from matrixapp.services.studies import set_deleted
from tests.support.panels import MARKET, MEMBERS, rated_study
from tests.support.sittings import Browser, open_panel

DEMAND = MARKET[0]


def undo_last(scenario):
    go_back(change=scenario.study.changes.latest("pk"), alone=True)


def test_a_secret_is_shown_once_and_is_in_no_table_log_address_or_cookie_of_the_editor(
    visitor, owner, caplog
):
    caplog.set_level(logging.DEBUG)
    scenario, _ = open_panel(owner)
    address = f"/scenarios/{scenario.pk}/panel/"
    shown = visitor.post(address, {"names": "Rector\nBursar", "task": "both"})
    secrets = re.findall(r'value="http://testserver/panel/#([0-9a-f]{32})"', shown.text)
    assert len(set(secrets)) == 2
    assert "no-store" in shown["Cache-Control"]

    opened = (member := Client()).post("/panel/", {"link": f"https://example.org/panel/#{secrets[0]}."})
    questions = member.get(opened["Location"])
    assert "Rector" in questions.text
    assert (questions["Referrer-Policy"], "no-store" in questions["Cache-Control"]) == ("same-origin", True)
    cookie = opened.cookies["stratmatrix_panel"]
    assert (cookie["path"], cookie["httponly"], cookie["max-age"]) == (opened["Location"], True, "")

    tables = [list(model.objects.values_list()) for model in apps.get_models()]
    elsewhere = [
        tables,
        caplog.text,
        opened["Location"],
        questions.text,
        visitor.cookies,
        visitor.get(address).text,
    ]
    assert not [secret for secret in secrets if secret in str(elsewhere)]


@pytest.mark.parametrize("guess", ["", "0" * 32, "1", "#", "ü" * 5000])
def test_a_guess_opens_nothing(owner, client, guess):
    open_panel(owner)
    answer = client.post("/panel/", {"link": guess})
    assert (answer.status_code, "stratmatrix_panel" in answer.cookies) == (404, False)


def test_the_stored_digest_is_no_link(owner, client):
    open_panel(owner)
    assert client.post("/panel/", {"link": models.PanelLink.objects.first().digest}).status_code == 404


def test_one_members_link_does_not_open_anothers_questions_and_nor_does_an_account(owner, visitor):
    _, (first, second, _) = open_panel(owner)
    for client in (first, visitor, Client()):
        assert client.get(second.home).status_code == 404
        assert client.post(second.home, {"note": "Not mine"}).status_code == 404
    assert not models.PanelNote.objects.exists()


def test_a_link_does_not_reach_into_another_study(owner):
    (_, (own, *_)), (other, (foreign, *_)) = open_panel(owner), open_panel(owner)
    foreign.home, foreign.cookies = own.home, own.cookies  # the other study's keys, at this link's address
    assert "no longer asked" in foreign.compare(0, "equal").text
    assert "no longer asked" in foreign.rate("Law", {DEMAND: 3}).text
    assert not models.PanelComparison.objects.exists()
    assert not models.PanelRating.objects.exists()
    assert other.study.object_set.filter(name="Law").exists()


def test_a_member_sees_nothing_of_the_study_or_of_the_others(owner):
    study = rated_study()
    study.name, study.description = "Closing Theology", "Confidential"
    study.objects[2].ratings[DEMAND] = 45_678_912
    study.objects[2].y = None
    scenario, (own, other, _) = open_panel(owner, study)
    running.save_panel(study=scenario.study, fields={"title": "Strategy review", "min": 1, "max": 5})
    other.rate("Law", {DEMAND: 2})
    other.post(other.home, {"note": "Between us"})
    own.compare(0, "equal")
    law = scenario.study.object_set.get(name="Law").pk
    pages = [own.get(own.home), own.get(f"{own.home}?object={law}"), own.compare(1, "no such answer")]
    text = "".join(page.text for page in pages)
    hidden = [
        "Closing Theology",
        "Confidential",
        "45678912",
        "45,678,912",
        "Between us",
        "Invest",
        "Budget",
        " checked",
    ]
    assert not [words for words in [*hidden, *MEMBERS[1:], "/scenarios/"] if words in text]


ENDINGS = {
    "withdrawn": (lambda scenario, member: links.withdraw_link(member=member), "withdrawn"),
    "replaced": (lambda scenario, member: links.issue_link(member=member), "withdrawn"),
    "member removed": (lambda scenario, member: running.remove_member(member=member), "withdrawn"),
    "invitation undone": (lambda scenario, member: undo_last(scenario), "withdrawn"),
    "panel deleted": (lambda scenario, member: running.delete_panel(study=scenario.study), "withdrawn"),
    "study deleted": (lambda scenario, member: set_deleted(study=scenario.study, deleted=True), "withdrawn"),
    "closed": (lambda scenario, member: running.close_panel(study=scenario.study), "has closed"),
}


@pytest.mark.parametrize(("end", "words"), ENDINGS.values(), ids=ENDINGS)
def test_a_link_that_has_ended_says_so_and_saves_nothing(owner, end, words):
    scenario, (own, *_) = open_panel(owner)
    end(scenario, own.member)
    for answer in (
        Client().post("/panel/", {"link": own.secret}),
        own.get(own.home),
        own.compare(0, "equal"),
        own.rate("Law", {DEMAND: 3}, by_script=True),
    ):
        assert (answer.status_code, words in answer.text) == (410, True)
        assert "Law" not in answer.text
    assert not models.PanelRating.objects.exists()
    assert not models.PanelComparison.objects.exists()


@pytest.mark.parametrize("reopen", [lambda scenario: running.reopen_panel(study=scenario.study), undo_last])
def test_reopening_revives_no_link_and_a_new_one_finds_the_answers(owner, reopen):
    scenario, (own, *_) = open_panel(owner)
    own.post(own.home, {"note": "Half way"})
    own.compare(0, "equal")
    running.close_panel(study=scenario.study)
    reopen(scenario)
    ended = own.get(own.home)
    assert (ended.status_code, "ask for a new link" in ended.text) == (410, True)
    again = Browser(running.issue_missing_links(study=scenario.study)[0])
    assert "Half way" in again.get(again.home).text


def test_an_answer_on_its_way_when_the_panel_closes_is_refused(owner):
    scenario, (own, *_) = open_panel(owner)
    link = links.find_link(own.secret)
    sitting = Sitting(links.member_of(link), link)
    running.close_panel(study=scenario.study)
    with pytest.raises(links.LinkEndedError, match="has closed"):
        sitting.write_note("Too late")
    assert not models.PanelNote.objects.exists()


def test_sending_the_form_for_a_new_link_twice_does_not_withdraw_it(owner, visitor):
    scenario, (own, *_) = open_panel(owner)
    form = {"do": f"link:{own.member.pk}:{links.find_link(own.secret).pk}"}
    first, second = (visitor.post(f"/scenarios/{scenario.pk}/panel/", form) for _ in range(2))
    assert "nothing was done" in second.context["fault"]
    assert Client().post("/panel/", {"link": first.context["invitations"][0].address}).status_code == 302


def test_leaving_forgets_the_link_in_this_browser_alone(owner):
    _, (own, *_) = open_panel(owner)
    own.post(own.home, {"leave": ""})
    assert own.get(own.home).status_code == 404
    assert own.post("/panel/", {"link": own.secret}, follow=True).status_code == 200


def test_another_site_cannot_answer_for_a_member(owner):
    _, (own, *_) = open_panel(owner)
    (strict := Client(enforce_csrf_checks=True)).cookies = own.cookies
    assert strict.post(own.home, {"note": "Forged"}).status_code == 403
    assert not models.PanelNote.objects.exists()

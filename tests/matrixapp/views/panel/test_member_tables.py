"""An editor hands out a member's questions as a workbook, and imports their answers."""

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from matrixapp.models import Panel, Panellist, PanelRating
from matrixapp.services.panel.progress import Questionnaire
from matrixapp.services.store.loading import load_study
from matrixapp.services.studies import create_study
from matrixapp.study.schema import Comparison
from matrixapp.study.weighing.pairs import pairs_to_ask
from tests.support.panels import STRENGTH, panel_study
from tests.support.spreadsheets import rows_by_sheet, xlsx

RESEARCH, TEACHING, _ = STRENGTH
PAIRS = [["", RESEARCH, TEACHING], [RESEARCH, 1, "1/8"], [TEACHING, "", 1]]
RATINGS = [["", RESEARCH, TEACHING], ["Law", 1.5, "?"]]


@pytest.fixture
def scenario(owner):
    return create_study(owner=owner, content=panel_study())


@pytest.fixture
def member(scenario):
    return Panellist.objects.get(name="Head of Finance")


def address(route, scenario, member):
    return reverse(route, args=[scenario.pk, member.pk])


def upload(client, scenario, member, **sheets):
    file = SimpleUploadedFile("answers.xlsx", xlsx(**sheets))
    return client.post(address("import-answers", scenario, member), {"file": file}, follow=True)


def test_the_workbook_asks_what_the_members_page_asks(visitor, scenario, member):
    response = visitor.get(address("questionnaire", scenario, member))
    assert "questions-head-of-finance.xlsx" in response["Content-Disposition"]
    sheets = rows_by_sheet(response.content)
    axes = [[row[0] for row in sheets[f"Comparisons {k}"] if 1 in row] for k in (1, 2)]
    asked = [(pair.first.name, pair.second.name) for pair in Questionnaire(member.panel).pairs]
    assert [pair for names in axes for pair in pairs_to_ask(names)] == asked


def test_an_import_replaces_only_the_answers_that_it_gives(visitor, scenario, member):
    before = load_study(scenario).panel.members
    response = upload(visitor, scenario, member, Pairs=PAIRS, Ratings=RATINGS, Notes=[["Thank you"]])
    assert response.redirect_chain == [(reverse("panel", args=[scenario.pk]), 302)]
    assert "Imported 1 comparison and 2 ratings of Head of Finance." in response.text
    assert "Sheet “Notes”: left out" in response.text
    *others, own = load_study(scenario).panel.members
    assert others == before[:2]
    assert [each for each in own.comparisons if each not in before[2].comparisons] == [
        Comparison(TEACHING, RESEARCH, 8)
    ]
    changed = {"Law": before[2].ratings["Law"] | {RESEARCH: 1.5, TEACHING: None}}
    assert own.ratings == before[2].ratings | changed


def test_an_open_panel_takes_pasted_cells_and_its_other_answers_stay_hidden(visitor, scenario, member):
    Panel.objects.update(closed=False)
    PanelRating.objects.update(is_typed=False, value="4.321")
    page = address("import-answers", scenario, member)
    assert "4.321" not in visitor.get(page).text
    assert "4.321" not in str(rows_by_sheet(visitor.get(address("questionnaire", scenario, member)).content))
    assert visitor.post(page, {"cells": f"\t{RESEARCH}\nLaw\t2"}).status_code == 302
    typed = PanelRating.objects.filter(is_typed=True)
    assert list(typed.values_list("member", "object__name", "value")) == [(member.pk, "Law", 2)]


def test_one_fault_refuses_the_whole_file(visitor, scenario, member):
    before = load_study(scenario)
    response = upload(visitor, scenario, member, Pairs=PAIRS, Ratings=[RATINGS[0], ["Law", 6, 1]])
    assert f"Sheet “Ratings”, cell B2 (“Law” on “{RESEARCH}”): “6” is off the scale" in response.text
    assert load_study(scenario) == before


def test_pasted_cells_are_kept_as_text_when_they_are_refused(visitor, scenario, member):
    page = address("import-answers", scenario, member)
    response = visitor.post(page, {"cells": f",{RESEARCH}\n<b>Arts</b>,2"})
    assert response.text.count("&lt;b&gt;Arts&lt;/b&gt;") == 2
    assert "Choose a file, or paste its cells." in visitor.post(page).text


@pytest.mark.parametrize("route", ["questionnaire", "import-answers"])
def test_a_member_of_another_study_is_not_found(visitor, owner, member, route):
    other = create_study(owner=owner, content=panel_study(1))
    assert visitor.get(address(route, other, member)).status_code == 404

"""What an import leaves in a study, and where that is then pointed out."""

import json
import re
from html import unescape

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from matrixapp.models import Scenario
from matrixapp.services.accounts.people import issue_token
from matrixapp.services.grids.cells import Edit
from matrixapp.services.grids.pots import edit_pots
from matrixapp.services.runs.own_plans import own_places, place_object
from matrixapp.services.scenarios import copy_scenario
from matrixapp.services.store.loading import load_study
from matrixapp.services.studies import create_study
from matrixapp.sheets.differences import differences_from_whole
from matrixapp.sheets.studies import export_study, open_study
from matrixapp.study.format.examples import EXAMPLES, example
from matrixapp.study.schema import Criterion
from tests.support.runs import solved_run
from tests.support.studies import solved, university

LIST = "Name,Cost (€),Value,Needs,<b>Quantity</b>\nApp,10,20,Base,3\nBase,15,1,,2\nSite,12,8,,7\n"


def send(visitor, content, scenario=None, name="list.csv", **fields):
    address = reverse("import-into", args=[scenario.pk]) if scenario else reverse("import")
    if scenario:
        stored = Scenario.objects.get(pk=scenario.pk)
        fields = {"revision": stored.study.revision, "scenario_revision": stored.revision} | fields
    file = SimpleUploadedFile(name, content.encode() if isinstance(content, str) else content)
    return visitor.post(address, {"file": file, **fields})


@pytest.fixture
def listed(visitor):
    send(visitor, LIST, confirm="yes", budget="25")
    return Scenario.objects.get()


def test_what_is_unanswered_is_shown_with_the_plan_until_it_is_checked(visitor, listed, owner):
    run, said = listed.runs.get(), "Quantity&lt;/b&gt;” is left out"
    pages = [reverse(name, args=[listed.pk]) for name in ("plan", "explore", "report")]
    token = {"Authorization": f"Bearer {issue_token(user=owner, name='test')}"}
    assert [said in visitor.get(page).text for page in pages] == [True] * 3
    [text] = visitor.get(f"/api/v1/runs/{run.pk}/result", headers=token).json()["doubts"]
    visitor.post(reverse("imports", args=[listed.pk]), {"text": text})
    assert [said in visitor.get(page).text for page in pages] == [False] * 3
    assert "doubts" not in visitor.get(f"/api/v1/runs/{run.pk}/result", headers=token).json()
    assert run.is_of(Scenario.objects.get())
    assert listed.study.journal.first().text == f"Checked: {text}"


@pytest.mark.parametrize("format", ["json", "xlsx"])
def test_the_account_and_the_currency_travel(listed, format):
    study = load_study(listed)
    assert (study.currency, {each.kind for each in study.account}) == ("€", {"read", "check"})
    assert open_study(export_study(study, format)) == study


def test_a_study_that_was_never_imported_shows_no_account(visitor, scenario):
    assert "Imports" not in visitor.get(reverse("history", args=[scenario.pk])).text
    assert "account" not in json.loads(export_study(load_study(scenario), "json"))


def test_a_later_table_adds_its_rules_to_every_scenario_once(visitor, listed):
    other = copy_scenario(scenario=listed, name="Lean")
    for _ in range(2):
        send(
            visitor,
            "Name,Needs,Excludes\nApp,Base,\nSite,App or Base,App",
            listed,
            "rules.csv",
            confirm="yes",
        )
    for each in map(load_study, (listed, other)):
        assert [rule.name for rule in each.rules] == ["App needs Base", "Site excludes App"]
        assert [limit.name for limit in each.limits] == ["Budget", "Site needs App or Base"]
    assert list(dict.fromkeys(each.source for each in load_study(listed).account)) == [
        "list.csv",
        "rules.csv",
    ]


def test_a_rule_holds_in_a_pot_that_is_added_later(listed):
    pot = str(listed.study.areas.get().pk)
    edits = [Edit(pot, "capacity", "0"), Edit("new", "name", "Late"), Edit("new", "capacity", "22")]
    edit_pots(scenario=listed, edits=edits)
    assert solved(load_study(listed)).plan == {"App": None, "Base": None, "Site": "Late"}


def test_a_bad_budget_keeps_the_preview_and_stores_nothing(visitor):
    assert "“plenty” is not a number" in send(visitor, LIST, confirm="yes", budget="plenty").text
    assert not Scenario.objects.exists()


@pytest.mark.parametrize("key", EXAMPLES)
def test_an_unedited_workbook_differs_in_nothing(owner, key):
    study = load_study(create_study(owner=owner, content=example(key)))
    assert differences_from_whole(study, open_study(export_study(study, "xlsx"))).are_none


def test_a_workbook_updates_only_the_study_that_was_previewed_and_keeps_my_plan(visitor, scenario):
    place_object(scenario=scenario, name="W1", area="Area 4")
    edited = university(currency="PLN")
    book = export_study(edited, "xlsx")
    assert "Currency: blank → PLN" in send(visitor, book, scenario).text
    assert "has changed since" in send(visitor, book, scenario, confirm="update", scenario_revision=99).text
    assert load_study(scenario).currency == ""
    send(visitor, book, scenario, confirm="update")
    assert (load_study(scenario).currency, own_places(scenario)) == ("PLN", {"W1": "Area 4"})
    assert Scenario.objects.count() == 1


def test_weights_that_are_not_one_are_pointed_out_wherever_the_plan_is(visitor, owner):
    content = university()
    content.matrix.y.criteria = [Criterion("Teaching", 40), Criterion("Research", 60)]
    scenario = create_study(owner=owner, content=content)
    solved_run(scenario), solved_run(copy_scenario(scenario=scenario, name="Other"))
    for name in ("plan", "explore", "others", "compare", "report"):
        assert "add up to 100, not 1" in visitor.get(reverse(name, args=[scenario.pk])).text, name


def test_an_old_plan_keeps_its_doubts_after_the_file_is_imported_again(visitor, listed):
    send(visitor, "Name,Cost,Value\nApp,11,20", listed, confirm="yes")
    assert "Quantity" not in visitor.get(reverse("imports", args=[listed.pk])).text
    assert "Quantity&lt;/b&gt;” is left out" in visitor.get(reverse("report", args=[listed.pk])).text


def test_answers_corrections_and_skipped_rows_leave_a_trace(visitor):
    table = "Name,Cost,Value\nApp,TBC,20\nBase,15,1\nSite,12,8"
    choices = {"cell:1:1:": "10", "skip:3:": "yes", "outlays": "positive"}
    send(visitor, table, confirm="yes", budget="25", **choices)
    key = Scenario.objects.get().pk
    assert "Negative costs, as you said: Income." in visitor.get(reverse("imports", args=[key])).text
    report = visitor.get(reverse("report", args=[key])).text
    assert "list.csv: Row 2, column B is corrected from “TBC” to “10”." in report
    assert "list.csv: Skipped row 3 (skipped as you asked): Base" in report


def test_the_limits_that_a_file_states_are_offered(visitor):
    table = "Name,Value,Cost,Staff\nApp,20,10,3\nBase,1,15,4\nAvailable,,22,5"
    limits = send(visitor, table).context["preview"].limits
    assert [(box.label, box.stated.label) for box in limits] == [("Budget", "22"), ("Staff", "5")]


def test_a_stated_budget_is_in_the_files_style(visitor):
    table = "Budget;750.000\n\nName;Cost;Value\nApp;10,5;20"
    [choices] = re.findall(r'The file says <button [^>]*data-set="([^"]+)', send(visitor, table).text)
    send(visitor, table, confirm="yes", **json.loads(unescape(choices)))
    assert load_study(Scenario.objects.get()).limits[0].max == 750_000


def test_a_budget_is_not_guessed_when_the_file_and_the_browser_differ_in_style(visitor):
    table = "Name;Cost;Value\nApp;10,5;20"
    page = send(visitor, table, confirm="yes", budget="750,000").text
    assert "Type 750000 or 750." in page
    assert "with a decimal comma" in page
    send(visitor, table, confirm="yes", budget="750 000")
    assert load_study(Scenario.objects.get()).limits[0].max == 750_000


YEARS = "Project,2027,2028,NPV\nRoof,100,50,300\nLab,,80,200\nBudget,100,130,"


def test_a_list_by_year_gets_the_budgets_of_the_file_and_of_the_boxes(visitor):
    assert "Let each start later" in send(visitor, YEARS).text
    shown = send(visitor, YEARS, timing="fixed").text
    assert re.findall(r'name="in:4:cost:(\d+)" value="(\d+)"', shown) == [("2027", "100"), ("2028", "130")]
    typed = {"in:4:cost:2028": "", "carry_over": "yes", "budget": "200", "timing": "fixed", "confirm": "yes"}
    assert "each period needs one" in send(visitor, YEARS, **typed).text
    send(visitor, YEARS, **typed | {"in:4:cost:2028": "90"})
    scenario = Scenario.objects.get()
    limits = [(each.name, each.max, each.carry_over) for each in load_study(scenario).limits]
    assert limits == [("Total budget", 200, False), ("Budget", {"2027": 100, "2028": 90}, True)]

    send(visitor, YEARS.replace("100,50", "110,60"), scenario, confirm="yes")
    roof = load_study(scenario).moves[0]
    assert (roof.cost, roof.later[0].cost, roof.earliest, roof.latest) == (110, 60, "2027", "2027")

"""Actions and bonuses on the pages, in the reports and through the API."""

import io
from itertools import count

import pytest
from django.test import Client
from django.urls import reverse
from msgspec.structs import replace
from pptx import Presentation

from matrixapp.models import Scenario
from matrixapp.reports.formats import write_report
from matrixapp.reports.story import deeds, holding_back, steps
from matrixapp.services.accounts.people import issue_token
from matrixapp.services.runs.own_plans import place_object
from matrixapp.services.runs.unpacked import unpack_run
from matrixapp.services.store.loading import load_study
from matrixapp.services.studies import create_study
from matrixapp.study.answer import played_plan
from matrixapp.study.derived.next_period import next_period
from matrixapp.study.matrix.criteria import total
from matrixapp.study.model.options import Options
from matrixapp.study.schema import Bonus, Condition
from tests.matrixapp.views.importing.test_importing import send
from tests.support.acting import acting_study, campus, paired_projects
from tests.support.asking import answered
from tests.support.reports import report_on, texts_of
from tests.support.runs import solved_run
from tests.support.spreadsheets import rows_by_sheet
from tests.support.studies import solved

HIRING = "Hire two professors: Research 3 → 4"


@pytest.fixture
def planned(owner):
    scenario = create_study(owner=owner, content=campus())
    solved_run(scenario)
    return scenario


def words(visitor, route, scenario, query=""):
    return " ".join(answered(visitor, reverse(route, args=[scenario.pk]) + query).words.split())


def download(visitor, scenario, ending):
    return io.BytesIO(visitor.get(reverse("report-file", args=[scenario.pk, ending])).content)


def test_the_plan_says_what_to_do(visitor, planned):
    said = words(visitor, "plan", planned)
    for each in (HIRING, "Advertise, twice: Demand 4 → 10", "New library", "Joint degree", "€850,000"):
        assert each in said


def test_the_deck_and_the_spreadsheet_have_the_same_list(visitor, planned):
    slides = [" | ".join(texts_of(each)) for each in Presentation(download(visitor, planned, "pptx")).slides]
    (listed,) = [each for each in slides if "Law | Hire two professors | Research 3 → 4 | 300,000" in each]
    assert listed.endswith("| 850,000")
    said = " ".join(slides)
    assert "Planned, where the actions lead" in said
    assert "Without “New library”, Arts would end in another area." in said
    assert "If any one of 2 moves falls through, the score is 7 lower." in said
    rows = rows_by_sheet(download(visitor, planned, "xlsx").read())["What to do"]
    assert ["Law", "Hire two professors", "Research 3 → 4", 300_000] in rows


@pytest.mark.parametrize("seed", range(15))
def test_every_table_of_the_plan_adds_up_to_its_totals(seed):
    study = next(each for each in map(acting_study, count(seed, 15)) if solved(each).steps)
    report = report_on(study, asking=False)
    *_, today, value, cost = rows_by_sheet(write_report(report, "xlsx"))["Plan"][-1]
    wanted = [report.result.current_value, report.value, report.cost]
    assert list(map(float, (today, value, cost))) == pytest.approx(list(map(float, wanted)))
    assert steps.table(report).total[-1] == report.cost
    assert total(row[-1] for row in deeds.table(report).rows) == report.cost


def test_a_list_with_a_priced_bonus_has_no_sheet_of_actions():
    content = write_report(report_on(paired_projects(), asking=False), "xlsx")
    names = rows_by_sheet(content)
    assert ("Bonuses" in names, "What to do" in names) == (True, False)


def test_what_is_left_undone_counts_its_bonuses():
    rivals = [Condition(name, ["Chosen"]) for name in "CD"]
    study = replace(paired_projects(), bonuses=[Bonus("Same customers", rivals, -3)])
    (undone,) = [each for each in holding_back.chapter(report_on(study, asking=False)).tables if each.summed]
    assert sorted(row[1] for row in undone.rows) == [2, 3]  # C or D, less the bonus; and A or B


def test_a_study_of_actions_opens_its_costs_on_them(visitor, planned):
    page = visitor.get(reverse("plan", args=[planned.pk])).content.decode()
    assert f'href="{reverse("actions", args=[planned.pk])}">Costs' in page


def test_the_page_and_the_api_say_what_would_lift_an_object(visitor, planned, owner):
    said = words(visitor, "lift", planned, "?object=Music")
    assert "The cheapest actions cost €680,000" in said  # the library is in the plan already
    assert "Law stays in Hold" in said
    program = Client(headers={"Authorization": f"Bearer {issue_token(user=owner, name='test')}"})
    address = f"/api/v1/runs/{planned.runs.get().pk}/lift?wait=5&object="
    found = program.post(f"{address}Music").json()
    assert (found["state"], found["lifts"][-1]["area"], found["lifts"][-1]["cost"]) == (
        "done",
        "Invest",
        680_000,
    )
    assert program.post(f"{address}Musik").status_code == 400


@pytest.mark.slow
@pytest.mark.parametrize("route", ["explore", "why", "others", "own-plan", "risk", "bets", "report", "gusek"])
@pytest.mark.parametrize("make", [campus, paired_projects])
def test_every_question_is_answered(visitor, owner, make, route):
    solved_run(scenario := create_study(owner=owner, content=make()))
    assert "Working it out" not in words(visitor, route, scenario)
    assert not scenario.runs.get().inquiries.exclude(state="done").exists()


def test_my_own_plan_gets_the_cheapest_actions_that_lead_there(visitor, planned):
    place_object(scenario=planned, name="Arts", area="Invest")
    said = words(visitor, "own-plan", planned)
    assert all(each in said for each in ("€450,000", "New library", "Hire two professors: Research 2 → 3"))
    visitor.post(reverse("own-action", args=[planned.pk]), {"do": "use"})
    result = unpack_run(planned.runs.first()).result
    assert (result.cost, len(result.steps)) == (450_000, 2)


def test_a_repair_prices_the_actions_that_a_minimum_needs(visitor, owner):
    limits = [
        {"name": "Budget", "measure": "cost", "max": 100_000},
        {"name": "Top", "measure": "count", "areas": ["Invest"], "min": 3},
    ]
    solved_run(scenario := create_study(owner=owner, content=campus(limits=limits)))
    assert "€770,000" in words(visitor, "plan", scenario)  # two hirings, the library and the joint degree


def test_a_limit_counts_the_ticked_actions(visitor, planned):
    hiring = planned.study.actions.get(name="Hire two professors")
    form = {"measure": "count", "max": "1", "by_actions": "on", "actions": hiring.pk}
    assert visitor.post(reverse("new-limit", args=[planned.pk]), form).status_code == 302
    assert "Take “Hire two professors” at most 1 time" in words(visitor, "limits", planned)
    assert sum(step.times for step in solved(load_study(planned)).steps if step.action == hiring.name) == 1


def test_a_bonus_is_added_changed_and_deleted(visitor, owner):
    scenario = create_study(owner=owner, content=campus(bonuses=[]))
    invest, address = scenario.study.areas.get(name="Invest").pk, reverse("new-bonus", args=[scenario.pk])
    form = {"object_0": "Law", "areas_0": invest, "object_1": "Art", "areas_1": invest, "value": "-2"}
    assert "“Arts”" in visitor.post(address, form).content.decode()
    assert b"named above already" in visitor.post(address, form | {"object_1": "Law"}).content
    assert b"is a percentage" in visitor.post(address, form | {"object_1": "Arts", "value": "10%"}).content
    assert visitor.post(address, form | {"object_1": "Arts"}).status_code == 302
    both = [Condition(name, ["Invest"]) for name in ("Law", "Arts")]
    assert load_study(scenario).bonuses == [Bonus("Law and Arts together", both, -2)]
    assert "If Law and Arts end in Invest, the score falls by 2" in words(visitor, "limits", scenario)
    assert "Law and Arts together" in words(visitor, "journal", scenario)
    visitor.post(reverse("delete-bonus", args=[scenario.pk, scenario.study.bonuses.get().pk]))
    assert load_study(scenario).bonuses == []


def test_a_table_of_actions_is_previewed_before_it_is_stored(visitor, planned):
    table = "Action,Cost,Teaching\n<b>Mentors</b>,90000,1"
    assert b"&lt;b&gt;Mentors" in send(visitor, table, planned).content
    assert load_study(planned) == campus()
    send(visitor, table, planned, confirm="yes")
    assert load_study(Scenario.objects.get()).actions[-1].name == "<b>Mentors</b>"


def test_the_preview_takes_the_decimal_mark_where_a_number_could_mean_two_things(visitor, planned):
    table = 'Action,Cost,Teaching\nMentors,"140,000",1'
    assert b"could mean" in send(visitor, table, planned).content
    send(visitor, table, planned, confirm="yes", decimal="point")
    assert load_study(Scenario.objects.get()).actions[-1].cost == 140_000


def test_the_next_period_starts_from_the_new_ratings():
    study = campus()
    result = solved(study)
    later = next_period(study, result.plan, "Later", played_plan(Options(study), result))
    assert later.objects[0].ratings == {"Research": 4, "Teaching": 4}
    assert later.actions[2].objects == []  # the library is built


def test_a_study_without_them_shows_neither(visitor, scenario):
    solved_run(scenario)
    for route in ("plan", "report", "others", "own-plan"):
        assert not {"action", "actions", "bonus", "bonuses"} & set(
            words(visitor, route, scenario).lower().split()
        )

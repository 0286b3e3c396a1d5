"""Scenarios side by side, and finding an object to ask about."""

from django.urls import reverse

from matrixapp.services.limits import adjust
from matrixapp.services.scenarios import copy_scenario
from matrixapp.services.studies import create_study
from matrixapp.study.format.examples import example
from tests.support.asking import answered
from tests.support.lists import project_list
from tests.support.runs import solved_run
from tests.support.studies import take_or_leave


def copy_with(scenario, name, limit, amount):
    copy = copy_scenario(scenario=scenario, name=name)
    adjust(scenario=copy, name=limit, side="max", amount=amount)
    return copy


def test_each_scenario_has_its_answer_its_chart_and_its_own_choices(visitor, owner):
    base = create_study(owner=owner, content=project_list())
    lean, poor = copy_with(base, "Lean", "Budget", 600), copy_with(base, "Poor", "Budget", 100)
    copy_scenario(scenario=base, name="New")
    for each in (base, lean, poor):
        solved_run(each)
    response = visitor.get(reverse("compare", args=[base.pk]))
    columns = response.context["comparison"].columns
    assert [column.headline for column in columns] == [
        "Three of four projects are chosen for €1,200",
        "Two of four projects are chosen for €600",
        "No plan keeps every limit and rule",
        "Not solved yet",
    ]
    assert [[name for name, *_ in each.own_moves] for each in columns] == [
        ["Portal", "Platform"],
        ["Archive"],
        [],
        [],
    ]
    page = response.content.decode()
    assert page.count(" data-chart ") == 2
    assert "Against “Base”, it is worth 10 less and costs €600 less." in page
    assert "“Budget” cannot hold, given the must-haves." in page


def test_a_part_of_a_name_finds_an_object_to_ask_about(visitor, owner):
    items = [(f"Route {k}", 1, 1) for k in range(30)] + [("Harbour bridge", 1, 2)]
    scenario = create_study(owner=owner, content=take_or_leave(items, 3))
    solved_run(scenario)
    address = reverse("why", args=[scenario.pk])
    assert "Ask about Harbour bridge" in answered(visitor, f"{address}?object=BRIDGE").words
    several = answered(visitor, f"{address}?object=route 2").words
    assert "Ask about Route 2 " in several
    assert "11 objects match" in several
    assert "There is no object “tunnel”" in answered(visitor, f"{address}?object=tunnel").words


def test_a_scenario_that_changed_since_its_plan_is_not_called_unsolved(visitor, owner):
    base = create_study(owner=owner, content=project_list())
    copy_scenario(scenario=base, name="New")
    solved_run(base)
    adjust(scenario=base, name="Budget", side="max", amount=600)
    columns = visitor.get(reverse("compare", args=[base.pk])).context["comparison"].columns
    assert [column.headline for column in columns] == ["Its last plan is out of date", "Not solved yet"]


def test_roadmaps_that_end_alike_differ_in_their_timing(visitor, owner):
    base = create_study(owner=owner, content=example("appliances"))
    lean = copy_scenario(scenario=base, name="Lean")
    adjust(scenario=lean, name="Investment budget", side="max", amount=700_000, period="2028")
    for each in (base, lean):
        solved_run(each)
    response = visitor.get(reverse("compare", args=[base.pk]))
    comparison = response.context["comparison"]
    assert comparison.columns[0].plan == comparison.columns[1].plan
    assert comparison.moves == [4, 4]
    assert {each.name: [by for [(_, by)] in each.areas] for each in comparison.endings} == {
        "Bean-to-cup espresso": ["To Stars (2028 to 2029)", "To Stars (2029 to 2030)"],
        "Stand mixers": ["To Cash cows (2030)", "To Cash cows (2028)"],
    }
    assert comparison.periods[2].figures[0] == (1_293_000, 978)
    page = response.content.decode()
    assert "<b>4,506</b> over 5 years, against 3,687 by doing nothing." in page
    assert "1,328" not in page.replace("1,328,", "")  # the ideal score, which is one year's

from decimal import Decimal

import pytest
from django.urls import reverse
from msgspec.structs import replace

from matrixapp.services.history.going_back import go_back
from matrixapp.services.runs.unpacked import unpack_run
from matrixapp.services.scenarios import copy_scenario
from matrixapp.services.store.loading import load_study
from matrixapp.services.studies import create_study
from matrixapp.study.format.examples import example
from matrixapp.study.format.validate import validate
from matrixapp.study.schema import Limit
from tests.support.runs import solved_run
from tests.support.stored_periods import YEARS, faculties, projects

FORM = {"first": "2027", "count": "3", "drawn": "3", "budget-0": "34", "budget-1": "33", "budget-2": "33"}


@pytest.fixture
def listed(owner):
    return create_study(owner=owner, content=projects())


def post(visitor, scenario, headers=None, **fields):
    return visitor.post(reverse("spread", args=[scenario.pk]), FORM | fields, headers=headers)


def test_spreading_is_one_change_and_leads_to_a_roadmap(visitor, listed):
    other = copy_scenario(scenario=listed, name="Other")
    before = listed.study.changes.count()
    response = post(visitor, listed, carry_over="on", rate="10%", in_order="on", **{"budget-1": "40"})
    assert response.url == reverse("plan", args=[listed.pk])
    study = load_study(listed)
    assert [period.weight for period in study.periods] == [1, Decimal("0.9091"), Decimal("0.8264")]
    assert study.limits[0] == Limit(
        "Budget", "cost", max={"2027": 34, "2028": 40, "2029": 33}, carry_over=True
    )
    steps = unpack_run(listed.runs.get()).result.steps
    assert {step.object: step.period for step in steps} == {
        "Platform": "2027",
        "Portal": "2028",
        "Shop": "2029",
    }
    assert load_study(other) == replace(projects(), periods=study.periods)
    assert listed.study.changes.count() == before + 1
    go_back(change=listed.study.changes.latest("pk"), alone=True)
    assert load_study(listed) == projects()


def test_untouched_budgets_follow_the_number_of_years_and_typed_ones_stay(visitor, listed):
    def boxes(**fields):
        form = post(visitor, listed, {"HX-Request": "true"}, count="4", **fields).context["form"]
        return [(field.label, field.value()) for field in form.budget_fields]

    assert boxes() == [(f"Budget in {year}", "25") for year in [*YEARS, "2030"]]
    assert [text for _, text in boxes(**{"budget-0": "50"})] == ["50", "33", "33", ""]
    assert not listed.study.periods.exists()


@pytest.mark.parametrize(
    ("fields", "cause"),
    [
        ({"first": "Soon"}, "What comes after “Soon”?"),
        ({"count": "61"}, "less than or equal to 60"),
        ({"count": "many"}, "whole number"),
        ({"budget-1": ""}, "budget, or 0"),
        ({"budget-1": "lots"}, "not a number"),
        ({"rate": "-3"}, "from 0 to 100"),
    ],
)
def test_bad_input_is_told_and_changes_nothing(visitor, listed, fields, cause):
    assert cause in post(visitor, listed, **fields).text
    assert load_study(listed) == projects()


def test_a_second_post_changes_nothing(visitor, listed):
    post(visitor, listed)
    assert post(visitor, listed, first="2040").url == reverse("periods", args=[listed.pk])
    assert load_study(listed).period_names() == YEARS


def test_only_the_way_in_shows_without_periods(visitor, listed):
    def links():
        navigation = visitor.get(reverse("projects", args=[listed.pk])).context["navigation"]
        ours = {"Timing", "Periods", "Spread over years"}
        return [
            [link.label for link in row if link.label in ours] for row in (navigation.pages, navigation.more)
        ]

    assert links() == [[], ["Spread over years"]]
    post(visitor, listed)
    assert links() == [["Timing", "Periods"], []]


def test_going_back_to_one_period_says_what_goes_and_can_be_undone(visitor, owner):
    scenario = create_study(owner=owner, content=faculties())
    other = copy_scenario(scenario=scenario, name="Other")
    address = reverse("remove-periods", args=[scenario.pk])
    effects = visitor.get(address).context["effects"]
    assert "Drift goes, for Law and Arts." in effects
    assert "“Budget” in the scenario Other becomes: Spend at most €140 in total." in effects
    visitor.post(address)
    study = load_study(other)
    validate(study)
    assert (study.periods, study.accepted, study.limits[0].max) == ([], None, 140)
    assert [move.cost for move in study.moves] == [[80, 90, 120], 25, 30]
    go_back(change=scenario.study.changes.latest("pk"), alone=True)
    assert load_study(other) == faculties()


@pytest.mark.parametrize("route", ["plan", "limits", "projects"])
def test_the_way_in_is_on_the_page_until_it_is_taken(visitor, listed, route):
    def is_offered():
        text = visitor.get(reverse(route, args=[listed.pk])).text.partition("<main")[2]
        return reverse("spread", args=[listed.pk]) in text

    assert is_offered()
    post(visitor, listed)
    assert not is_offered()


def test_the_way_in_follows_the_study_and_not_its_last_plan(visitor, owner):
    scenario = create_study(owner=owner, content=faculties())
    solved_run(scenario)
    page = visitor.post(reverse("remove-periods", args=[scenario.pk]), follow=True)
    assert page.context["content"].periods
    assert reverse("spread", args=[scenario.pk]) in page.text.partition("<main")[2]


def test_a_total_budget_is_no_longer_called_so(visitor, listed):
    listed.limits.filter(name="Budget").update(name="Total budget")
    key = listed.limits.first().pk
    post(visitor, listed)
    assert listed.limits.values_list("pk", "name").first() == (key, "Budget")


def test_a_model_past_the_size_limit_is_refused_in_the_form(visitor, owner):
    scenario = create_study(owner=owner, content=example("northfield"))
    told = post(visitor, scenario, count="60", drawn="60", **{f"budget-{k}": "9" for k in range(60)})
    assert "Use fewer periods" in told.context["form"].non_field_errors()[0]
    assert not (scenario.study.periods.exists() or scenario.runs.exists())


def test_a_study_with_nothing_in_it_can_be_spread(visitor, owner):
    empty = create_study(owner=owner, content=replace(projects(), objects=[], moves=[], rules=[]))
    assert visitor.get(post(visitor, empty).url).status_code == 200
    assert load_study(empty).period_names() == YEARS

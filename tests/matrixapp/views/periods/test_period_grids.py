from decimal import Decimal

import pytest
from django.urls import reverse

from matrixapp import models
from matrixapp.services.accounts.people import share
from matrixapp.services.history.going_back import go_back
from matrixapp.services.limits import pin_step
from matrixapp.services.store.loading import load_study
from matrixapp.services.studies import create_study
from matrixapp.study.derived.spreading import period_names, spread
from matrixapp.study.errors import StudyError
from matrixapp.study.format.examples import example
from matrixapp.study.format.validate import validate
from matrixapp.study.periods.pins import Pin
from matrixapp.study.schema import Adds, DefaultCost, Limit, Phase
from tests.support.stored_periods import YEARS, faculties, projects


@pytest.fixture
def matrix(owner):
    return create_study(owner=owner, content=faculties())


@pytest.fixture
def listed(owner):
    return create_study(owner=owner, content=spread(projects(), YEARS))


@pytest.fixture
def typing(visitor):
    """Returns the faults. The study is valid afterwards, whatever was typed."""

    def type_in(scenario, route, row, cells, query=None):
        edits = [
            {"row": str(getattr(row, "pk", row)), "column": c, "text": text} for c, text in cells.items()
        ]
        address = reverse(route, args=[scenario.pk], query=query)
        outcome = visitor.post(address, edits, content_type="application/json").json()
        validate(load_study(scenario))
        return [fault["message"] for fault in outcome["faults"]]

    return type_in


def period(scenario, name):
    return scenario.study.periods.get(name=name)


def test_a_new_period_starts_like_the_last(typing, matrix):
    assert typing(matrix, "periods", "new1", {"name": "2030"}) == []
    study = load_study(matrix)
    assert study.periods[-1].weight == Decimal("0.9")
    assert (study.limits[0].max["2030"], study.limits[1].min) == (40, {"2028": 1})
    assert typing(matrix, "periods", "new2", {"name": "2030"}) == ["There is a period called “2030” already."]
    assert typing(matrix, "periods", period(matrix, "2030"), {"weight": "-1"}) == [
        "A weight cannot be negative."
    ]
    assert "Type 0" in typing(matrix, "periods", period(matrix, "2030"), {"budget": ""})[0]


def test_a_budget_goes_with_its_last_number_and_comes_with_its_first(typing, listed):
    for name in YEARS:
        typing(listed, "periods", period(listed, name), {"budget": ""})
    assert [limit.name for limit in load_study(listed).limits] == ["People"]
    typing(listed, "periods", period(listed, "2028"), {"budget": "1,200,000"})
    assert load_study(listed).limits[1] == Limit("Budget", "cost", max={"2028": 1_200_000})


def test_a_pin_follows_a_renamed_period_and_goes_with_a_deleted_one(typing, listed):
    pin_step(scenario=listed, pin=Pin("Shop", "2028", "Chosen"))
    row = period(listed, "2028")
    typing(listed, "periods", row, {"name": "Next"})
    assert load_study(listed).limits[2].name == "Shop must be finished in Next"
    typing(listed, "periods", row, {"delete": "yes"})
    assert list(listed.limits.values_list("name", flat=True)) == ["Budget", "People"]


def test_deleting_a_period_keeps_what_windows_meant_or_is_refused(typing, matrix):
    row = period(matrix, "2028")
    assert "“Law” takes all 3 periods" in typing(matrix, "periods", row, {"delete": "yes"})[0]
    typing(matrix, "periods", "new1", {"name": "2030"})
    assert "“Arts” can start only in 2028" in typing(matrix, "periods", row, {"delete": "yes"})[0]
    typing(matrix, "timing", models.Move.objects.get(object__name="Arts"), {"earliest": ""})
    before = load_study(matrix)
    assert typing(matrix, "periods", row, {"delete": "yes"}) == []
    study = load_study(matrix)
    assert (study.moves[1].latest, study.actions[0].earliest, study.actions[1].latest) == (
        "2027",
        "2029",
        "2027",
    )
    go_back(change=matrix.study.changes.latest("pk"), alone=True)
    assert load_study(matrix) == before


def test_a_period_that_later_work_needs_is_not_undone_alone(typing, listed):
    typing(listed, "periods", "new1", {"name": "2030"})
    added = listed.study.changes.latest("pk")
    typing(listed, "timing", listed.study.object_set.get(name="Shop"), {"phase-3": "5"})
    with pytest.raises(StudyError, match="it takes 4 periods"):
        go_back(change=added, alone=True)


def test_a_project_grows_and_shrinks_by_its_cells(typing, listed):
    portal, staff = listed.study.object_set.get(name="Portal"), {"sheet": listed.study.resources.get().pk}
    assert (
        typing(listed, "timing", portal, {"phase-0": "25", "phase-2": "10/15/30", "earliest": "2027"}) == []
    )
    typing(listed, "timing", portal, {"phase-1": "3"}, staff)
    move = load_study(listed).moves[0]
    assert (move.cost, move.earliest, move.later) == (
        25,
        "2027",
        [Phase(0, {"Staff": 3}), Phase([10, 15, 30])],
    )
    assert models.Entry.objects.latest("pk").text == "Portal, Staff in its 2nd year: blank → 3"
    typing(listed, "timing", portal, {"phase-1": "", "phase-2": ""})
    assert load_study(listed).moves[0].later == [Phase(0, {"Staff": 3})]
    typing(listed, "timing", portal, {"phase-1": ""}, staff)
    assert load_study(listed).moves[0].later is None


def test_bad_timing_is_told_and_changes_nothing(typing, matrix):
    arts = models.Move.objects.get(object__name="Arts")
    assert typing(matrix, "timing", arts, {"latest": "2031"}) == [
        "There is no period “2031”. Type 2027, 2028 or 2029."
    ]
    assert typing(matrix, "timing", arts, {"latest": "2027"}) == [
        "The earliest, 2028, would come after the latest, 2027."
    ]
    assert "that many periods" in typing(matrix, "timing", arts, {"phase-3": "1"})[0]
    assert typing(matrix, "timing", arts, {"phase-2": "dear"})
    assert load_study(matrix) == faculties()


def test_a_new_pot_takes_the_timing_of_the_first(typing, listed):
    typing(listed, "timing", listed.study.object_set.get(name="Shop"), {"phase-1": "7", "latest": "2028"})
    assert typing(listed, "pots", "new1", {"name": "Grant", "capacity": "50"}) == []
    study = load_study(listed)
    assert [(m.later, m.latest) for m in study.moves if m.object == "Shop"] == [([Phase(7)], "2028")] * 2
    assert (study.limits[0].areas, study.limits[2].max) == (None, 50)


def test_drift_is_typed_and_shows_where_it_leads(typing, visitor, matrix):
    music = matrix.study.object_set.get(name="Music")
    rating = f"rating-{models.Criterion.objects.get().pk}"
    assert typing(matrix, "drift", music, {"y": "+1", rating: "-0.5"}) == []
    assert load_study(matrix).objects[2].drift == Adds(0, 1, {"Research": Decimal("-0.5")})
    assert "Hold → Build" in visitor.get(reverse("drift", args=[matrix.pk])).text
    typing(matrix, "objects", music, {"name": "Song"})
    assert load_study(matrix).objects[2].drift.y == 1
    typing(matrix, "drift", music, {"y": "", rating: "0"})
    assert load_study(matrix).objects[2].drift is None


def test_an_action_keeps_its_window_and_is_given_one(typing, matrix):
    hire = matrix.study.actions.get(name="Hire")
    assert "would come after" in typing(matrix, "actions", hire, {"latest": "2027"})[0]
    assert typing(matrix, "actions", hire, {"cost": "12", "latest": "2029"}) == []
    action = load_study(matrix).actions[0]
    assert (action.cost, action.earliest, action.latest) == (12, "2028", "2029")


@pytest.mark.parametrize("route", ["periods", "timing", "projects", "limits", "new-limit", "new-rule"])
def test_a_list_keeps_to_its_own_words(visitor, listed, route):
    text = visitor.get(reverse(route, args=[listed.pk])).text.partition("<main")[2]
    assert not {"area", "move", "moves", "rank", "score"} & set(text.lower().split())


def save_limit(visitor, scenario, name, **fields):
    address = reverse("limit", args=[scenario.pk, scenario.limits.get(name=name).pk])
    form = visitor.get(address).context["form"]
    data = {field.name: field.value() for field in form if field.value() not in (None, False, "")}
    return visitor.post(address, data | fields)


def test_the_limit_form_keeps_and_changes_numbers_by_period(visitor, matrix):
    for name in ("Budget", "People"):
        assert save_limit(visitor, matrix, name).status_code == 302
    assert load_study(matrix) == faculties()
    key = period(matrix, "2028").pk
    assert "each year needs a number" in save_limit(visitor, matrix, "Budget", **{f"max-{key}": ""}).text
    crossed = {"max_by_period": "on", f"max-{key}": "0"}
    assert "more than the most in 2028, 0." in save_limit(visitor, matrix, "People", **crossed).text
    save_limit(visitor, matrix, "Budget", carry_over="", **{f"max-{key}": ""})
    assert load_study(matrix).limits[0] == Limit("Budget", "cost", max={"2027": 60, "2029": 40})
    save_limit(visitor, matrix, "Budget", max_by_period="", max="90", **{f"max-{key}": "hidden and wrong"})
    assert load_study(matrix).limits[0] == Limit("Budget", "cost", max=90)


def test_the_rule_form_gives_an_order_to_a_need(visitor, listed):
    address = reverse("rule", args=[listed.pk, listed.rules.get().pk])
    data = {"if_object": "Portal", "then_object": "Platform", "before": "on"}
    assert "An order goes with" in visitor.post(address, data | {"relation": "excludes"}).text
    visitor.post(address, data | {"relation": "needs"})
    assert load_study(listed).rules == spread(projects(), YEARS, in_order=True).rules


def test_staying_is_priced_by_area(typing, matrix):
    hold = matrix.study.areas.get(name="Hold")
    assert typing(matrix, "staying", hold, {"cost": "-1,250,000", "cost_per_size": "5%"}) == []
    assert load_study(matrix).default_costs == [DefaultCost("Hold", "Hold", -1_250_000, Decimal("0.05"))]
    assert "Hold, cost of staying: blank → -1,250,000" in {entry.text for entry in matrix.study.journal.all()}
    assert "not a number" in typing(matrix, "staying", hold, {"cost": "plenty"})[0]
    go_back(change=matrix.study.changes.latest("pk"), alone=True)
    assert load_study(matrix) == faculties()


def test_a_move_that_has_lost_its_first_cost_is_shown_as_not_possible(typing, visitor, matrix):
    address = reverse("timing", args=[matrix.pk])
    assert "not possible" not in visitor.get(address).text
    typing(matrix, "timing", models.Move.objects.get(object__name="Law"), {"phase-0": ""})
    assert "not possible" in visitor.get(address).text


def test_a_period_that_would_pass_the_size_limit_is_refused(typing, owner):
    scenario = create_study(owner=owner, content=spread(example("northfield"), period_names("2027", 59)))
    assert "Use fewer periods" in typing(scenario, "periods", "new1", {"name": "2086"})[0]
    assert scenario.study.periods.count() == 59


def test_a_decision_maker_sets_budgets_and_pins_but_leaves_the_periods(client, django_user_model, listed):
    client.force_login(django_user_model.objects.create_user("dean"))
    share(study=listed.study, username="dean", role="decider")
    edits = [{"row": str(period(listed, "2028").pk), "column": "weight", "text": "2"}]
    assert client.post(reverse("periods", args=[listed.pk]), edits, "application/json").status_code == 403
    save_limit(client, listed, "Budget", **{f"max-{period(listed, '2028').pk}": "70"})
    assert load_study(listed).limits[0].max["2028"] == 70
    pin_step(scenario=listed, pin=Pin("Shop", "2028", "Chosen"))
    go_back(change=listed.study.changes.earliest("pk"), alone=False, may_edit=False)
    assert load_study(listed) == spread(projects(), YEARS)


def test_a_pot_gets_a_budget_for_each_year(typing, visitor, listed):
    typing(listed, "pots", "new1", {"name": "Grant"})
    address = reverse("new-limit", args=[listed.pk], query={"kind": "period-pot"})
    assert address in visitor.get(reverse("projects", args=[listed.pk])).text
    data = {field.name: field.value() for field in visitor.get(address).context["form"] if field.value()}
    grant, first = listed.study.areas.get(name="Grant"), period(listed, "2027")
    visitor.post(address, data | {"areas": grant.pk, f"max-{first.pk}": "20"})
    assert load_study(listed).limits[-1] == Limit(
        "Budget for Grant", "cost", max={"2027": 20}, areas=["Grant"]
    )
    assert 'placeholder="by year"' in visitor.get(reverse("projects", args=[listed.pk])).text

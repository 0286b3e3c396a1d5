import re
from decimal import Decimal

import pytest
from msgspec.structs import replace

from matrixapp.reports.story.telling import tell
from matrixapp.study.format.examples import example
from matrixapp.study.numbers.numerals import typed_money
from matrixapp.study.numbers.styles import in_style
from solver.result import Status
from tests.support.reports import report_on
from tests.support.studies import random_study, rated_faculties, rough_study, solved, study_of, university


def faculties(budget=500_000, *, moves=(), **changed):
    """The budget takes Arts and Music into Invest for 400,000. Law would cost 300,000 more."""
    costs = {"Arts": 150_000, "Music": 250_000, "Law": 300_000}
    return study_of(
        {
            "format": 1,
            "name": "Northfield",
            "currency": "€",
            "noun": {"one": "faculty", "many": "faculties"},
            "areas": [{"name": "Harvest"}, {"name": "Hold", "value": 4}, {"name": "Invest", "value": 8}],
            "objects": [
                {"name": "Arts", "area": "Harvest"},
                {"name": "Music", "area": "Hold"},
                {"name": "Law", "area": "Hold"},
                {"name": "Medicine", "area": "Invest"},
            ],
            "moves": [*({"object": n, "to": "Invest", "cost": c} for n, c in costs.items()), *moves],
            "limits": [{"name": "Budget", "measure": "cost", "max": budget}],
        }
        | changed
    )


def projects(**changed):
    offers = {"Portal": (40, 90), "Platform": (30, 10), "Archive": (20, 30), "App": (50, 70)}
    needs = {side: {"object": n, "areas": ["Chosen"]} for side, n in (("if", "Portal"), ("then", "Platform"))}
    return study_of(
        {
            "format": 1,
            "name": "Next year",
            "kind": "selection",
            "currency": "$",
            "noun": {"one": "project", "many": "projects"},
            "areas": [{"name": "Chosen"}],
            "objects": [{"name": name} for name in offers],
            "moves": [{"object": n, "to": "Chosen", "cost": c, "value": v} for n, (c, v) in offers.items()],
            "limits": [{"name": "Budget", "measure": "cost", "max": 90}],
            "rules": [{"name": "Order"} | needs],
        }
        | changed
    )


def chapters(study, **details):
    return {each.topic: each for each in tell(report_on(study, **details)).chapters}


def titles(study, **details):
    return {topic: each.title.replace("\u00a0", " ") for topic, each in chapters(study, **details).items()}


def test_the_titles_alone_tell_the_story_of_a_matrix():
    assert list(titles(faculties()).values()) == [
        "Two faculties reach Invest for €400 k",
        "Today 1 of 4 faculties is in Invest, and 1 is in Harvest",
        "The plan raises the score from 16 to 28, and takes Invest from 1 to 3 faculties",
        "Make 2 moves: Arts brings 67% of the gain for 37% of the cost",
        "Another €200 k would bring Law into Invest",
        "The budget holds the plan back; with no limits the score could reach 32",
        "The plan can absorb an overrun of 25% before it breaks the budget",
    ]


def test_the_titles_alone_tell_the_story_of_a_list():
    assert list(titles(projects()).values()) == [
        "Three of four projects are chosen for $90",
        "The 4 projects on offer would cost $140, but the budget is $90",
        "The plan gets 65% of the value on offer for 64% of the cost",
        "Fund 3 projects: Portal brings 69% of the value for 44% of the cost",
        "Another $30 would raise the value from 130 to 170",
        "The budget and 1 rule hold the plan back; with no limits the value could reach 200",
        "Any overrun would break the budget",
    ]


def test_a_step_of_several_changes_is_spelt_out():
    detail = chapters(projects())["What more money buys"].points[0]
    assert detail == "Beyond $140, more would buy nothing on its own."  # two changes fit in the table
    study = projects(limits=[{"name": "Budget", "measure": "cost", "max": 69}])
    detail = chapters(study)["What more money buys"].points[0]
    assert detail == "At $70: Portal is added; Platform is added; App is dropped."


def test_an_ample_budget_is_said_to_buy_nothing_more():
    found = titles(faculties(900_000))
    assert found["What more money buys"] == "More money alone would not raise the score"
    assert (
        found["What holds it back"] == "No limit holds the plan back: it reaches the highest possible score"
    )


def test_an_amount_that_is_needed_is_never_rounded_down():
    assert titles(faculties(499_999))["What more money buys"].startswith("Another €201 k would")


def test_a_priced_stay_is_no_move():
    stay = {"object": "Medicine", "to": "Invest", "cost": 100_000}
    steps = chapters(faculties(moves=[stay]))["What to do"]
    assert steps.title.startswith("Make 2 moves and pay to keep 1 faculty in place")
    assert steps.tables[0].as_text(9)[-2:] == [
        ["Medicine", "Stays in Invest", "0", "100,000"],
        ["Total", "", "12", "500,000"],
    ]


def test_a_chapter_with_nothing_to_say_is_left_out():
    assert list(titles(university(moves=[], limits=[]))) == ["The decision", "Today"]


def test_a_plan_that_is_not_proven_says_so_and_claims_no_proof():
    study = faculties(900_000)
    result = replace(solved(study), status=Status.FEASIBLE, bound=40, cheapest=False)
    found = titles(study, result=result)
    assert found["The decision"].endswith("in the best plan found so far")
    assert found["The plan"].startswith("The plan, not proven best, raises")
    assert found["What more money buys"].endswith("but a longer one might")


def test_without_findings_it_claims_only_what_the_plan_shows():
    found = titles(faculties(), asking=False)
    assert "What more money buys" not in found
    assert found["What holds it back"] == "Without limits and rules, the score could be 4 higher"


def test_rough_amounts_give_the_chance_of_breaking_the_budget():
    rough = {"object": "Medicine", "to": "Invest", "cost": [0, 100_000, 200_000]}
    assert titles(faculties(moves=[rough]))["The risks"] == "The chance of breaking the budget is 50%"


def test_a_title_takes_a_short_name_and_never_a_part_of_a_long_one():
    study = faculties()
    study.objects[2].name = study.moves[2].object = "Law " * 30 + "and Order"
    assert titles(study)["What more money buys"] == "Another €200 k would raise the score from 28 to 32"
    study.objects[2].short_name = "Law"
    assert titles(study)["What more money buys"] == "Another €200 k would bring Law into Invest"


def test_weights_are_per_cents():
    [table] = tell(report_on(rated_faculties())).assumptions.tables
    assert ["Strength", "Weighted: Research 50%, Teaching 50%. Split at 3."] in table.rows


def test_numbers_line_up_in_the_style_of_the_study():
    stay = {"object": "Medicine", "to": "Invest", "cost": Decimal("1000.5")}
    with in_style("comma"):
        rows = chapters(faculties(moves=[stay]))["What to do"].tables[0].as_text(9)
    costs = [row[-1].replace("\u00a0", " ") for row in rows]
    assert costs == ["150 000,00", "250 000,00", "1 000,50", "401 000,50"]


def test_soft_thresholds_are_a_risk():
    study = example("ge")
    study.matrix.x.margins = [Decimal("0.6")] * 2
    assert "Borderline" in [row[0] for row in chapters(study)["The risks"].tables[-1].rows]


@pytest.mark.parametrize("seed", range(60))
def test_what_the_titles_claim_is_borne_out_by_solving_again(seed):
    study = rough_study(seed) if seed % 3 == 0 else random_study(seed, extras=seed % 2)
    if (result := solved(study)).plan is None:
        study.limits, study.rules, study.moves = [], [], [move for move in study.moves if move.allowed]
        study.objects = [replace(item, required=False) for item in study.objects]
        result = solved(study)
    report = report_on(study, result=result)
    told = {each.topic: each for each in tell(report).chapters}
    if steps := told.get("What to do"):
        assert steps.tables[0].total[-2:] == [result.value - result.current_value, result.cost]

    def value_with(change):
        return solved(replace(study, limits=[change(limit) for limit in study.limits])).value

    def raised(extra):
        return lambda each: replace(each, max=each.max + extra) if each is report.curve.limit else each

    if more := told.get("What more money buys"):
        if claim := re.search(r"(?:Another|by) ([\d,.]+)(?: in the budget)? would", more.title):
            assert value_with(raised(typed_money(claim[1]))) > result.value
        else:
            assert value_with(raised(10**6)) == result.value
    if held := told.get("What holds it back"):
        free = solved(replace(study, limits=[], rules=[])).value
        assert held.title.startswith("No limit holds") == (free == result.value)
        if claim := re.search(r"could reach ([−\d,.]+)", held.title):
            assert abs(typed_money(claim[1]) - free) <= abs(free) / 100


def test_one_of_several_equal_moves_is_not_singled_out():
    names = ["Arts", "Music", "Law", "Nursing", "History"]
    study = faculties()
    study = replace(
        study,
        objects=[replace(study.objects[1], name=name) for name in names],
        moves=[replace(study.moves[0], object=name, cost=200_000) for name in names],
    )
    told = chapters(study)
    assert "2 other faculties would bring as much for the same cost." in told["What more money buys"].points
    risks = dict(told["The risks"].tables[0].rows)
    assert risks["Reliance"] == "If any one of 2 moves falls through, the score is 4 lower."
    assert risks["Largest cost"] == "2 moves each take 50% of the cost, so no one estimate stands out."
    assert "Largest cost" not in [number.label for number in told["What to do"].numbers]
    assert not [point for point in chapters(faculties())["What more money buys"].points if "other" in point]

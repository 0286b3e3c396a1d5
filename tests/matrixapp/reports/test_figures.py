"""The figures that a board would be misled by, if they were wrong."""

import random
import re
from decimal import Decimal
from fractions import Fraction

import pytest
from msgspec.structs import replace

from matrixapp.questions.risk_margins import Exposure
from matrixapp.reports.story.parts import Table
from matrixapp.reports.story.telling import tell
from matrixapp.services.studies import replace_study
from matrixapp.study.model.options import Options
from matrixapp.study.plan.played import PlayedPlan
from matrixapp.study.schema import Limit
from matrixapp.study.wording.direction import without_isolates
from tests.matrixapp.reports.test_story import chapters, faculties, titles
from tests.support.asking import answered
from tests.support.reports import deck_of, report_on, texts_of
from tests.support.runs import solved_run
from tests.support.studies import rough_study, solved, take_or_leave

WITH_INCOME = [("A", 3_900_000, 9), ("B", 3_000_000, 8), *((name, -400_000, 1) for name in "CDE")]
UNUSED_RANGE = [("A", 60, 9), ("B", 20, 8), ("C", [50, 60, 90], 1)]
NO_RANGE = "own amounts have no range, so no chance of an overrun is known."


def weaknesses(chapter):
    return {name: without_isolates(words) for name, words in chapter.tables[-1].rows}


def slide_texts(study):
    return [text for slide in deck_of(report_on(study)).slides for text in texts_of(slide)]


def test_margins_and_shares_are_of_the_spending_before_income():
    risks = chapters(take_or_leave(WITH_INCOME, 6_000_000))["The risks"]
    assert risks.title == (
        "The plan can absorb an overrun of 4.3% before it breaks the budget; one lost income could break it"
    )
    found = weaknesses(risks)
    assert found["Overruns"] == "The budget has 300,000 to spare, on 6,900,000 before income."
    assert found["Income"] == "Without the 400,000 that C brings in, the plan breaks the budget."
    assert found["Largest cost"].startswith("A takes 56% of the spending")


def test_an_income_that_the_budget_could_do_without_is_no_risk():
    assert "Income" not in weaknesses(chapters(take_or_leave(WITH_INCOME, 6_100_000))["The risks"])


def test_the_least_room_may_be_in_a_sum_that_is_not_the_fullest():
    study = take_or_leave([("A", 90, 1), ("B", 1000, 1), ("C", -950, 1)], 100)
    for item, group in zip(study.objects, ["North", "South", "South"], strict=True):
        item.group = group
    study = replace(study, limits=[Limit("Each", "cost", max=100, per="group")])
    assert Exposure(PlayedPlan(Options(study), solved(study).plan)).tightest.room == Fraction(50, 1000)


def test_a_plan_with_no_range_of_its_own_gets_no_reassurance():
    risks = chapters(take_or_leave(UNUSED_RANGE, 100))["The risks"]
    assert risks.title == "The plan can absorb an overrun of 25% before it breaks the budget"
    assert (risks.numbers[0].label, len(risks.tables), risks.notes) == ("Room for overruns", 1, [])
    assert weaknesses(risks)["Estimates"].endswith(NO_RANGE)


def test_nor_does_one_whose_tightest_limit_counts_no_range():
    study = take_or_leave([("A", 80, 9), ("B", [1, 2, 3], 8)], 1000)
    study.limits.append(Limit("Cap", "cost", max=100, objects=["A"]))
    risks = chapters(study)["The risks"]
    assert "an overrun of 25%" in risks.title
    assert [row[-1] for row in risks.tables[0].rows] == ["None", "No range"]


def test_the_risk_page_leads_with_the_room_if_the_plan_has_no_range(visitor, scenario):
    replace_study(scenario=scenario, content=take_or_leave(UNUSED_RANGE, 100))
    scenario.refresh_from_db()
    solved_run(scenario)
    page = answered(visitor, f"/scenarios/{scenario.pk}/explore/risk/")
    assert "Room for overruns 25% before a limit breaks" in page.words
    assert NO_RANGE in page.words
    assert "data-chance" not in page.html


def test_a_move_left_undone_starts_from_today():
    halfway = {"object": "Arts", "to": "Hold", "cost": 50_000}
    undone = chapters(faculties(60_000, moves=[halfway]))["What holds it back"].tables[-1]
    assert undone.header[2:] == ["Extra score", "Extra cost (€)"]
    assert ["Arts", "Harvest → Invest, instead of Hold", 4, 100_000] in undone.rows


def test_what_more_money_would_buy_heads_what_is_left_undone():
    study = take_or_leave(
        [("Taken", 95, 50), *((f"Dear {k}", 500, 9) for k in range(6)), ("Near", 10, 1)], 100
    )
    assert "Near" in titles(study)["What more money buys"]
    assert chapters(study)["What holds it back"].tables[-1].rows[0][0] == "Near"


def test_one_cost_with_decimals_puts_no_cents_on_slides():
    study = faculties()
    study.moves[0].cost = Decimal("150000.378")
    texts = slide_texts(study)
    assert {"150,000", "400,000", "700,001"} <= set(texts)  # the last is a budget, which must suffice
    assert not [text for text in texts if re.search(r",\d{3}\.\d", text)]


@pytest.mark.parametrize("seed", range(20))
def test_whole_amounts_add_up_to_the_true_total(seed):
    draw = random.Random(seed)
    amounts = [Decimal(draw.randint(-(10**8), 10**9)) / draw.choice([1, 100, 1000]) for _ in range(9)]
    rows = Table("", ["", ""], [["", each] for each in amounts], "tn", (1,)).as_text(6, whole=True)
    *terms, in_all = (int(row[1].replace(",", "").replace("−", "-")) for row in rows)
    assert sum(terms) == in_all == round(sum(amounts))
    assert all(abs(term - amount) < 1 for term, amount in zip(terms[:6], amounts, strict=False))


def test_a_use_never_seems_to_break_a_limit_that_it_keeps():
    study = take_or_leave([("A", Decimal("20000.6"), 2), ("B", 9000, 1)], Decimal("20000.7"))
    assert chapters(study)["What holds it back"].tables[0].as_text(9, whole=True)[0][1] == "20,000.60"


@pytest.mark.parametrize(
    ("confidence", "words"),
    [(None, "Limits count the likely amounts."), (1, "Limits count the high amounts (worst case).")],
)
def test_the_caution_is_told_in_words(confidence, words):
    study = replace(take_or_leave(UNUSED_RANGE, 100), confidence=confidence)
    assert dict(tell(report_on(study)).assumptions.tables[0].rows)["Ranges"].endswith(words)


def test_moves_are_not_called_steps():
    study = take_or_leave([(f"Project {k}", 10 + k, 20 + k) for k in range(40)], 700)
    assert not re.search(r"\bsteps?\b(?!=)", repr(tell(report_on(study, asking=False))))


def test_a_long_name_breaks_at_its_underscores():
    name = "_".join(["Warehouse", "Automation", "Estimate"] * 5)
    study = take_or_leave([(name, 5, 9), ("B", 4, 1)], 9)
    broken = [text.split("\v") for text in slide_texts(study) if text.replace("\v", "") == name]
    assert broken
    assert all(len(lines) > 1 and all(line.endswith("_") for line in lines[:-1]) for lines in broken)


@pytest.mark.parametrize("seed", range(30))
def test_the_limits_with_a_range_are_those_whose_sums_have_one(seed):
    study = rough_study(seed)
    study = replace(study, rules=[], limits=[replace(each, min=None, max=10**9) for each in study.limits])
    study.objects = [replace(item, required=False) for item in study.objects]
    study.moves = [move for move in study.moves if move.allowed]
    result = solved(study)
    enabled = {each.name for each in study.limits if each.enabled}
    ranged = {use.name for use in result.limits if len(set(use.range or ())) > 1}
    assert Exposure(PlayedPlan(Options(study), result.plan)).ranged == ranged & enabled

"""Questions about a study with periods, with answers that were worked out by hand."""

from decimal import Decimal

import pytest
from msgspec.structs import replace

from matrixapp.questions.alternatives import WhatElse
from matrixapp.questions.bets import SafeBets
from matrixapp.questions.catalogue import written
from matrixapp.questions.frontier import WhatMoreBuys, curve_of
from matrixapp.questions.loosening import HowToRepair, WhatHoldsBack
from matrixapp.questions.repair_wording import loosening_offer, repair_offers, said_once
from matrixapp.questions.risk import WillItHold
from matrixapp.questions.risk_margins import Exposure
from matrixapp.questions.sooner import WhyNotSooner
from matrixapp.questions.sooner_wording import gist, start_replies
from matrixapp.questions.timing import Shift, Undertaking, shifts_words, ways_there
from matrixapp.questions.why import WhatIf
from matrixapp.questions.why_wording import what_if_sentence
from matrixapp.study.answer import played_plan
from matrixapp.study.errors import StudyError
from matrixapp.study.format.examples import example
from matrixapp.study.model.compile import Compiled
from matrixapp.study.model.options import Options
from matrixapp.study.periods.pins import Pin
from matrixapp.study.schema import Limit, Period
from tests.support.questions import ask
from tests.support.studies import solved, university
from tests.support.three_years import three_years


def with_limit(study, limit):
    return replace(study, limits=[*study.limits, limit])


def steps(study, question):
    return [(point.used, point.plan.value) for point in ask(study, question).points]


def sooner(study, name):
    usual, question = solved(study), WhyNotSooner(name)
    task = question.task(played_plan(Options(study), usual))
    replies = start_replies(study, task, ask(study, question), usual, 5)
    return [(reply.period, reply.sentence, reply.shifts) for reply in replies]


def test_a_frontier_without_a_period_is_stored_under_the_text_that_it_always_had():
    assert written(WhatMoreBuys("Budget")) == '{"type":"WhatMoreBuys","limit":"Budget","points":500}'


def test_more_money_in_one_year():
    assert steps(three_years(), WhatMoreBuys("Budget", period="2027")) == [(0, 14), (50, 28), (110, 40)]


def test_money_in_one_year_is_carried_over_to_the_next():
    study = three_years((0, Decimal("20.5"), 0), carry_over=True)
    # Audit in 2028 needs 30 by then, and Shop 50, which it has in 2027 only with 50 in that year.
    wanted = [(0, 0), (Decimal("9.5"), 4), (Decimal("29.5"), 12), (50, 18)]
    assert steps(study, WhatMoreBuys("Budget", period="2027"))[:4] == wanted


def test_one_amount_for_each_year_is_rounded_up_with_carry_over():
    study = three_years(carry_over=True)
    assert steps(study, WhatMoreBuys("Budget"))[:4] == [(0, 0), (10, 2), (15, 4), (17, 6)]


def test_the_curve_marks_doing_nothing_and_what_the_plan_needs_in_that_year():
    study, question = three_years(), WhatMoreBuys("Budget", period="2029")
    plans = {"Today": {}, "The plan": played_plan(Options(study), solved(study))}
    curve = curve_of(Compiled(study), question, ask(study, question), plans)
    assert (curve.name, curve.most) == ("Budget in 2029", 60)
    assert curve.marks == [("Doing nothing", 0, 0), ("The plan", 40, 28)]


@pytest.mark.parametrize(
    ("study", "question", "words"),
    [
        (three_years(), WhatMoreBuys("Budget", period="2030"), "There is no period “2030”"),
        (three_years(max=100), WhatMoreBuys("Budget", period="2027"), "has one max"),
        (three_years(max={"2027": 1}), WhatMoreBuys("Budget", period="2028"), "has no max in “2028”"),
        (university(), WhatMoreBuys("Total budget", period="2027"), "has no periods"),
        (university(), WhyNotSooner("W1"), "has no periods"),
        (three_years(), WhyNotSooner(None), "Name the project"),
        (three_years(), WhyNotSooner("Shopp"), "There is no project “Shopp”"),
        (three_years(), WhyNotSooner("Shop", "Hire"), "There is no action “Hire”"),
    ],
)
def test_a_question_that_cannot_be_asked_says_why(study, question, words):
    with pytest.raises(StudyError, match=words):
        question.check(Options(study))


def test_bottlenecks_name_the_year():
    study = three_years()
    offers = [loosening_offer(study, each) for each in ask(study, WhatHoldsBack()).binding]
    assert [(offer.name, offer.words, offer.plan.value) for offer in offers] == [
        ("Budget in 2027", "Raised from €60 to €110", 40),
        ("Budget in 2028", "Raised from €60 to €70", 30),
        ("Budget in 2029", "Raised from €60 to €70", 30),
    ]
    assert offers[1].change == '["Budget","max",{"2028":70}]'


def test_where_no_one_year_is_enough_all_are_raised_alike():
    study = three_years((20, 25, 20), must_haves=["Portal"])
    offer, *_ = repair_offers(study, ask(study, HowToRepair()))
    assert (offer.words, offer.action) == ("Raised by €35 in each year", "Raise each by €35")
    assert offer.change == '["Budget","max",{"2027":55,"2028":60,"2029":55}]'


def test_a_repair_names_the_year():
    study = three_years((60, 35, 0), must_haves=["Portal"])
    found = ask(study, HowToRepair())
    assert found.periods == {"Budget": ["2028"]}
    assert [(each.period, each.old, each.new) for each in found.loosenings] == [("2028", 35, 40)]


def test_why_not_sooner_gives_the_loss_and_the_steps_that_shift():
    assert sooner(three_years(), "Portal") == [
        ("2027", "The best such plan is worth 2 less and costs the same.", ["Shop starts in 2029, not 2027"])
    ]


def test_why_not_sooner_names_the_budget_and_the_window():
    study = three_years((50, 20, 30))
    assert sooner(study, "Audit") == [
        ("2028", "There is no such plan. It would break “Budget” (at most €20 in 2028).", []),
        ("2027", "It may not start before 2028.", []),
    ]


def test_why_not_sooner_does_without_the_pin_of_the_same_step():
    study = with_limit(three_years((50, 0, 50)), Pin("Shop", "2029", "Chosen").limit("Late"))
    assert sooner(study, "Shop")[1][:2] == ("2027", "The best such plan is worth 14 more and costs €30 more.")


def test_why_tells_of_timing():
    study, question = three_years(), WhatIf("Shop", "Chosen", must=False)
    assert what_if_sentence(question, ask(study, question), Options(study), solved(study)) == (
        "If Shop may not be chosen, the best plan is worth 6 less and costs €20 less: Shop is dropped; "
        "Portal starts in 2027, not 2028; Audit is added in 2029."
    )


def test_plans_that_differ_only_in_timing_are_distinct():
    first, second = ask(three_years(), WhatElse(2)).plans
    assert (first.value, second.value, first.ends) == (28, 26, second.ends)
    assert first.key != second.key
    fields = second.fields(Options(three_years()))
    assert ([each.cost for each in fields["roadmap"]], fields["do_nothing_value"]) == ([60, 40, 50], 0)


def test_a_chance_covers_every_year():
    study = three_years((50, 60, 40), costs=([50, 60, 70], [30, 40, 50]))
    [chance] = ask(study, WillItHold()).chances
    assert chance.share == pytest.approx(0.75, abs=0.01)  # each of two years is overrun half of the time


def test_the_room_for_overruns_is_that_of_the_tightest_year():
    study = with_limit(three_years((60, 66, 60)), Limit("In all", "cost", max=300))
    tightest = Exposure(played_plan(Options(study), solved(study))).tightest
    assert (tightest.limit.title, tightest.percent) == ("Budget in 2028", "10%")


def test_a_safe_bet_counts_in_whichever_year_it_starts():
    found = ask(three_years(), SafeBets(20))
    assert [(bet.object, bet.times) for bet in found.bets] == [("Portal", 200), ("Shop", 200)]


def test_of_a_limits_offers_only_the_first_says_what_it_is():
    study = three_years()
    offers = said_once([loosening_offer(study, each) for each in ask(study, WhatHoldsBack()).binding])
    assert [offer.sentence for offer in offers] == ["Spend at most €60 in each year", "", ""]


def test_an_object_that_takes_no_step_is_said_to_drift():
    study = example("appliances")
    words = ways_there(played_plan(Options(study), solved(study)))
    assert words["Multicookers"] == "By drift alone"
    assert words["Bean-to-cup espresso"] == "Starts in 2028, by way of Stars"
    assert "Toasters" not in words


@pytest.mark.parametrize(
    ("name", "count", "ending"),
    [
        ("Law", 5, "Law 4 is dropped"),
        ("Law", 6, "Law 3 is dropped; and 2 other changes"),
        ("Faculty of Computer and Data Science and Applied Studies", 5, "1 is dropped; and 3 other changes"),
        ("Law" * 70, 2, "0 is dropped; and 1 other change"),
    ],
)
def test_one_sentence_names_fewer_changes_if_they_are_long(name, count, ending):
    dropped = [Shift(Undertaking(f"{name} {k}", action="Hire"), {"2027": 1}, {}) for k in range(count)]
    assert shifts_words(three_years(), dropped).endswith(ending)


ONLY_THE_END = [Period("2027", 0), Period("2028", 0), Period("2029")]
LATE_SHOP = with_limit(three_years((50, 0, 50)), Pin("Shop", "2029", "Chosen").limit("Late"))


@pytest.mark.parametrize(
    ("study", "name", "sentence"),
    [
        (three_years(), "Portal", "Starting sooner would lower the value."),
        (three_years((50, 20, 30)), "Audit", "No earlier start is possible."),
        (LATE_SHOP, "Shop", "Starting in 2027 would be better."),
        (
            replace(LATE_SHOP, periods=ONLY_THE_END, moves=LATE_SHOP.moves[1:2]),
            "Shop",
            "Starting in 2027 would be as good.",
        ),
    ],
)
def test_why_not_sooner_is_summed_up_once_it_is_proven(study, name, sentence):
    question, usual = WhyNotSooner(name), solved(study)
    task, found = question.task(played_plan(Options(study), usual)), ask(study, question)
    assert gist(study, task, found, usual) == sentence
    assert gist(study, task, replace(found, exact=False), usual) == ""

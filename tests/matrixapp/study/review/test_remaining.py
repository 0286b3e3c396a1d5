from decimal import Decimal

import pytest
from msgspec import UNSET

from matrixapp.study.answer import played_plan
from matrixapp.study.derived.next_period import next_period
from matrixapp.study.errors import StudyError
from matrixapp.study.format.examples import example
from matrixapp.study.model.options import Options
from matrixapp.study.periods.pins import Pin, pin_of
from matrixapp.study.review.actuals import Actuals, ObjectActual, StepActual
from matrixapp.study.review.differences import differences
from matrixapp.study.review.remaining import name_after, remaining
from matrixapp.study.schema import Adds, Move, Step
from tests.support.reviewing import after, by_year, campus_years, compared, solved, works

HIRE = "Hire two professors"
PLAN = [
    Step(name, "Chosen", period=year)
    for name, year in {"Atrium": "2027", "Bridge": "2027", "Canteen": "2028", "Depot": "2029"}.items()
]


def happened(name, **said):
    return Actuals([StepActual(name, "Chosen", **said)])


def named(parts):
    return {part.name: part for part in parts}


def moves_of(study, name):
    return [move for move in study.moves if move.object == name]


def told(study):
    return [each.words for each in differences(study, solved(study).steps)]


def budget(**more):
    return {"name": "Budget", "measure": "cost", **more}


def test_what_is_done_keeps_its_value_and_what_is_under_way_is_committed():
    study = works()
    rest = remaining(study, played_plan(Options(study), solved(study)), Actuals(), name_after(study))
    assert (rest.name, rest.period_names()) == ("Works, from 2028", ["2028", "2029"])
    assert name_after(rest) == "Works, from 2029"
    assert [item.area for item in rest.objects] == ["Chosen", None, None, None, None]
    assert moves_of(rest, "Atrium") == [Move("Atrium", "Chosen", UNSET, 9)]
    assert moves_of(rest, "Bridge") == [
        Move("Bridge", "Chosen", 30, 20, {"Crew": 2}, True, None, "2028", "2028")
    ]
    assert rest.limits[0].max == {"2028": 110, "2029": 100}
    assert pin_of(named(rest.limits)["Under way: Bridge"]) == Pin("Bridge", "2028", "Chosen")
    assert rest.accepted == [Step("Bridge", "Chosen", period="2028"), *PLAN[2:]]
    assert study == works()


def test_a_missed_step_comes_back_although_its_window_has_closed():
    study = works()
    study.moves[0].latest = study.moves[4].latest = "2027"
    rest = after(study, PLAN, happened("Atrium", status="not started"))
    assert rest.limits[0].max == {"2028": 150, "2029": 100}
    assert told(rest) == ["Rescheduled: Atrium, missed in 2027, now in 2028"]
    assert moves_of(rest, "Erg") == [Move("Erg", "Chosen", value=1, allowed=False)]


def test_an_overrun_is_taken_from_later_periods():
    rest = after(works(), PLAN, happened("Atrium", spent=65))
    assert rest.limits[0].max == {"2028": 85, "2029": 100}
    assert rest.account[-1].text == "“Budget” has 15 less in 2028, which 2027 overran."
    assert told(rest) == ["Dropped: Depot, was in 2029", "Later: Canteen, in 2029 instead of in 2028"]


def test_a_step_that_runs_over_still_costs_what_it_has_not_had():
    late = after(works(), PLAN, happened("Atrium", status="under way", spent=25))
    dearer = after(works(), PLAN, happened("Atrium", status="under way", spent=25, to_pay=33))
    assert [moves_of(each, "Atrium")[0].cost for each in (late, dearer)] == [15, 33]
    assert told(late) == ["Overdue: Atrium, ends in 2028 instead of 2027"]


def test_a_step_made_ahead_of_time_is_neither_dropped_nor_pinned():
    study = works()
    study.limits.append(Pin("Depot", "2029", "Chosen").limit("Depot last"))
    rest = after(study, PLAN, happened("Depot", status="done", spent=5))
    assert list(named(rest.limits)) == ["Budget", "Under way: Bridge"]
    assert told(rest) == []


@pytest.mark.parametrize(
    ("limit", "left"),
    [
        (budget(max=by_year(100, 90, 80)), [{"2028": 90, "2029": 80}]),
        (budget(max={"2027": 100}), []),
        (budget(max=300), [205]),
        (budget(max=300, objects=["Bridge"]), [250]),
        (budget(max=300, per="group"), [210, 300]),
        ({"name": "Crew", "measure": "Crew", "max": 9}, [7]),
        ({"name": "Room", "measure": "count", "max": 4}, [4]),
    ],
)
def test_only_running_and_whole_plan_limits_remember(limit, left):
    """Of the 95, 5 belong to no project."""
    rest = after(works(limits=[limit]), PLAN, Actuals(spent=95))
    assert [each.max for each in rest.limits if not pin_of(each)] == left


def test_a_rule_of_order_that_events_overtook_is_switched_off_with_a_remark():
    first, second = ({"object": name, "areas": ["Chosen"]} for name in ("Depot", "Erg"))
    study = works(rules=[{"name": "Order", "if": first, "then": second, "before": True}])
    rest = after(study, PLAN[:3], happened("Depot", status="done", spent=5))
    assert not rest.rules[0].enabled
    assert (
        rest.account[-1].text == "The rule “Order” is switched off, because “Depot” went ahead without “Erg”."
    )


def test_a_move_holds_its_axis_while_the_other_drifts():
    study = example("appliances")
    study.objects[4].drift = Adds(x=Decimal("-0.1"), y=-6)
    rest = after(study, [Step("Milk frothers", "Stars", period="2027")])
    frothers = named(rest.objects)["Milk frothers"]
    assert (frothers.x, frothers.y, frothers.drift) == (1, 18, Adds(y=-6))
    areas = [each.plan["Milk frothers"] for each in solved(rest).roadmap]
    assert areas == ["Stars", "Cash cows", "Cash cows", "Cash cows"]


def test_a_move_that_did_not_get_there_may_be_made_again():
    actuals = Actuals(objects=[ObjectActual("Milk frothers", x=Decimal("0.8"))])
    rest = after(example("appliances"), [Step("Milk frothers", "Stars", period="2027")], actuals)
    assert moves_of(rest, "Milk frothers") == [Move("Milk frothers", "Stars", 1_250_000)]
    assert rest.account[-1].text == "Planned, but not carried out: Milk frothers (Move to Stars)."


def hires(**times):
    return [Step(name, action=HIRE, times=count, period="2027") for name, count in times.items()]


def test_times_that_are_used_up_are_gone_and_a_bonus_is_paid_once():
    rest = after(
        campus_years(), [*hires(Law=1, Arts=2), Step(None, action="New library", times=1, period="2027")]
    )
    assert named(rest.objects)["Arts"].ratings == {"Research": 4, "Teaching": 5}
    assert list(named(rest.actions)) == [HIRE, "Advertise"]
    assert rest.actions[0].objects == ["Law", "Music", "Medicine"]
    once = named(rest.limits)[f"{HIRE}: 1 left after 2027"]
    assert (once.max, once.objects, once.per) == (1, ["Law"], "object")
    assert (rest.bonuses[0].cost, rest.limits[0].max) == (None, 850_000 - 900_000 - 150_000 - 20_000)


def test_an_action_under_way_takes_effect_in_the_next_period():
    actuals = Actuals([StepActual("Law", action=HIRE, status="under way", spent=100_000)])
    rest = after(campus_years(), hires(Law=1), actuals)
    finishing = rest.actions[-1]
    assert (finishing.name, finishing.cost) == (f"Finish {HIRE} for Law", 200_000)
    assert named(rest.objects)["Law"].ratings["Research"] == 3
    assert Step("Law", action=finishing.name, times=1, period="2028") in solved(rest).steps
    assert told(rest)[0] == f"Overdue: Law ({finishing.name}), ends in 2028 instead of 2027"


def test_a_position_that_the_ratings_do_not_give_keeps_them():
    rest = after(campus_years(), [], Actuals(objects=[ObjectActual("Law", x=Decimal("3.2"))]))
    law = named(rest.objects)["Law"]
    assert law.ratings == {
        "Research": 3,
        "Teaching": 3,
        "Change beyond the ratings: Strength": Decimal("0.2"),
    }
    assert law.x == Decimal("3.2")


def test_the_comparison_says_what_differs():
    actuals = Actuals([StepActual("Law", action=HIRE, times=2)], [ObjectActual("Music", y=12)])
    comparison = compared(campus_years(), hires(Law=1), actuals)
    assert comparison.headline == (
        "In 2027, 1 step did not go as planned, 1 faculty ended in another area "
        "and spending was €300,000 over the plan"
    )
    assert comparison.totals == [("cost", 300_000, 600_000), ("Posts", 2, 4), ("value", 22, 25)]
    assert [(row.left, row.is_carried) for row in comparison.limits] == [(250_000, True)]


@pytest.mark.parametrize(
    ("actuals", "words"),
    [
        (Actuals([StepActual("Lawn", "Grow")]), "there is no faculty “Lawn”. Did you mean “Law”?"),
        (Actuals([StepActual("Law", "Hold")]), "it was in “Hold” before 2027 already"),
        (Actuals([StepActual("Law", "Grow"), StepActual("Law", "Invest")]), "it cannot go to two places"),
        (Actuals([StepActual("Law", action="Advertise")]), "not open to “Law”"),
        (Actuals([StepActual("Law", action="New library")]), "this action is shared"),
        (Actuals([StepActual("Law", action=HIRE, times=3)]), "up to 2 times"),
        (Actuals([StepActual("Law", action=HIRE, to_pay=3)]), "only a step under way"),
        (Actuals([StepActual("Law", action=HIRE)] * 2), "listed more than once"),
        (Actuals([StepActual("Law")]), "give an object with to, or an action"),
        (Actuals(spent="12"), "must be a number, not the text “12”"),
        (Actuals(used={"Post": 1}), "there is no resource “Post”"),
        (Actuals(objects=[ObjectActual("Law", y=2, area="Invest")]), "its position is not in “Invest”"),
        (Actuals(objects=[ObjectActual("Law", ratings={"Research": 6})]), "beyond that criterion's scale"),
        (Actuals(objects=[ObjectActual("Institute", y=2)]), "it needs one on both axes"),
        (
            Actuals([StepActual("Law", "Harvest", status="under way")], [ObjectActual("Law", y=2)]),
            "mark its step as done",
        ),
    ],
)
def test_what_cannot_have_happened_is_refused(actuals, words):
    with pytest.raises(StudyError) as refused:
        after(campus_years(), [], actuals)
    assert words in str(refused.value)


def test_the_last_period_leaves_nothing_to_plan():
    with pytest.raises(StudyError, match="“2029” is the last period"):
        after(after(after(works())))


def test_the_next_period_of_a_roadmap_is_its_review():
    with pytest.raises(StudyError, match="Accept it and review “2027”"):
        next_period(works(), {}, "Next")


def test_a_missed_step_that_is_not_planned_again_is_listed_as_dropped_once():
    study = works(limits=[budget(max=by_year(100, 30, 0))])
    rest = after(study, PLAN[:2], happened("Atrium", status="not started"))
    assert told(rest) == ["Dropped: Atrium, missed in 2027, and not planned again"]
    assert told(after(rest)) == []


def test_so_is_an_action_whose_window_has_closed_for_the_others():
    study = campus_years(limits=[budget(max=by_year(10**6, 0, 0))])
    study.actions[0].latest = "2027"
    rest = after(study, hires(Law=1), Actuals([StepActual("Law", action=HIRE, status="not started")]))
    assert told(rest) == [f"Dropped: Law ({HIRE}), missed in 2027, and not planned again"]


@pytest.mark.parametrize(
    ("limit", "spent", "balance"),
    [
        (budget(max=by_year(100, 100, 100), carry_over=True), 80, "20 carries over"),
        (budget(max=by_year(100, 100, 100), carry_over=True), 130, "30 over, taken from later periods"),
        (budget(max=by_year(100, 100, 100)), 80, "20 lapses"),
        (budget(max=by_year(100, 100, 100)), 130, "30 over"),
        (budget(max=300), 80, "220 left for later periods"),
        ({"name": "Room", "measure": "count", "max": 4}, 80, ""),
    ],
)
def test_a_limit_says_what_becomes_of_its_balance(limit, spent, balance):
    assert [row.balance for row in compared(works(limits=[limit]), PLAN, Actuals(spent=spent)).limits] == [
        balance
    ]

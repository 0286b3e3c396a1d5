from decimal import Decimal

import pytest
from msgspec.structs import replace

from matrixapp.study.derived.from_scores import on_axis
from matrixapp.study.derived.one_period import limit_at_once, moves_at_once
from matrixapp.study.derived.spreading import period_names, present_budget, split, spread, weights
from matrixapp.study.errors import StudyError
from matrixapp.study.format.validate import validate
from matrixapp.study.periods.pins import Pin
from matrixapp.study.schema import Adds, Area, Condition, Limit, Move, Rule
from tests.support.stored_periods import YEARS, faculties, projects


def decimals(text):
    return list(map(Decimal, text.split()))


@pytest.mark.parametrize(
    "names",
    [
        YEARS,
        ["2098/99", "2099/00", "2100/01"],
        ["2027-2028", "2028-2029"],
        ["FY09", "FY10"],
        ["2027 Q4", "2028 Q1"],
    ],
)
def test_names_go_on_as_they_began(names):
    assert period_names(names[0], len(names)) == names


@pytest.mark.parametrize(
    ("first", "count", "cause"), [("Soon", 2, "after"), ("2027-03", 2, "after"), ("1", 61, "60")]
)
def test_names_that_cannot_go_on_are_refused(first, count, cause):
    with pytest.raises(StudyError, match=cause):
        period_names(first, count)


def test_weights_discount_and_a_value_that_counts_once_is_discounted_to_its_year():
    assert weights(3) == [1, 1, 1]
    assert weights(3, once=True) == [0, 0, 1]
    assert weights(3, Decimal("0.1")) == decimals("1 0.9091 0.8264")
    assert weights(3, Decimal("0.1"), once=True) == decimals("0.0909 0.0827 0.8264")


def test_a_split_adds_up():
    assert split(100, 3) == [34, 33, 33]
    assert split(2, 3) == decimals("0.67 0.67 0.66")
    assert split(Decimal("100.5"), 2) == decimals("50.3 50.2")


def test_the_total_budget_becomes_one_for_each_year_and_other_limits_stay():
    study = spread(projects(), YEARS, carry_over=True)
    budget = Limit("Budget", "cost", max={"2027": 34, "2028": 33, "2029": 33}, carry_over=True)
    assert study.limits == [budget, projects().limits[1]]
    assert study.rules == projects().rules
    with pytest.raises(StudyError, match="2 budgets for 3 periods"):
        spread(projects(), YEARS, [1, 2])
    with pytest.raises(StudyError, match="periods already"):
        spread(study, YEARS)


def test_pots_keep_their_capacities():
    pots = [Limit(name, "cost", max=45, areas=[name]) for name in ("Chosen", "Grant")]
    study = replace(projects(), areas=[Area("Chosen"), Area("Grant")], limits=pots)
    assert present_budget(study) == 90
    assert spread(study, YEARS).limits == [Limit("Budget", "cost", max=dict.fromkeys(YEARS, 30)), *pots]


def test_dependencies_become_an_order_except_in_a_circle():
    study = projects()
    study.rules += [
        Rule("Back", Condition("Platform", ["Chosen"]), Condition("Portal", ["Chosen"])),
        Rule("No portal, no shop", Condition("Portal", [None]), Condition("Shop", [None])),
        Rule("Apart", Condition("Shop", ["Chosen"]), Condition("Platform", [None])),
    ]
    rules = spread(study, YEARS, in_order=True).rules
    assert [rule.before for rule in rules] == [False, False, True, False]
    assert (rules[2].if_, rules[2].then) == (Condition("Shop", ["Chosen"]), Condition("Portal", ["Chosen"]))


def test_in_one_period_amounts_are_added_up():
    study = faculties()
    assert moves_at_once(study) == [
        Move("Law", "Invest", [80, 90, 120], uses={"Staff": [1, 2, 4]}),
        Move("Arts", "Hold", 25, uses={"Staff": 1}),
    ]
    room = Limit("Room", "count", max={"2027": 1, "2029": 2}, areas=["Hold"])
    limits = [*study.limits, room, Pin("Law", "2029", "Invest").limit("Pin")]
    assert [limit_at_once(study, limit) for limit in limits] == [
        Limit("Budget", "cost", max=140),
        Limit("People", "Staff", max=9),
        replace(room, max=2),
        None,
    ]


def test_scores_on_an_axis_take_its_drift_away():
    study = on_axis(
        faculties(), {"Law": 1, "Arts": Decimal("0.5"), "Music": Decimal("0.2")}, "Efficiency", "x"
    )
    validate(study)
    assert study.objects[0].drift == Adds(y=Decimal("-0.5"))

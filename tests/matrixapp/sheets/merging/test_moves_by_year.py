import pytest
from msgspec import UNSET

from matrixapp.sheets.differences import differences
from matrixapp.study.schema import DefaultCost, Period
from tests.support.spreadsheets import account_of, imported, proposed

YEARS = ["2027", "2028", "2029"]
ROWS = "\nKettle,Stars,100,50,\nKettle,Dogs,,5,\nToaster,Cash cows,,80,40"
MOVES = "Product,To,Cost 2027,Cost 2028,Cost 2029" + ROWS


def portfolio(periods=YEARS):
    study = imported("Product,Relative market share,Market growth\nKettle,0.5,15%\nToaster,0.4,2%")
    study.periods = [Period(name) for name in periods]
    return study


def timings(study):
    return {
        (move.object, move.to): (
            [move.cost, *(each.cost for each in move.later or ())],
            move.earliest,
            move.latest,
        )
        for move in study.moves
        if move.allowed
    }


@pytest.mark.parametrize(
    "header",
    ["Product,To,Cost 2027,Cost 2028,Cost 2029", "Name,Target,2027,2028,2029", "Produkt,Ziel,2027,2028,2029"],
)
def test_a_move_has_a_cost_for_each_year(header):
    assert list(proposed(header + ROWS, portfolio()).findings.questions) == ["timing"]
    assert timings(imported(header + ROWS, portfolio(), timing="slip")) == {
        ("Kettle", "Stars"): ([100, 50], None, None),
        ("Kettle", "Dogs"): ([5], "2028", None),
        ("Toaster", "Cash cows"): ([80, 40], "2028", None),
    }


def test_the_same_table_again_changes_nothing():
    study = imported(MOVES, portfolio(), timing="fixed")
    again = proposed(MOVES, study)
    assert again.is_ready
    assert differences(study, again.merged).are_none


def test_a_new_study_gets_the_years_and_their_budgets():
    table = """Product,Area,To,Cost 2027,Cost 2028
Kettle,Question marks,Stars,100,50
Toaster,Dogs,Cash cows,,80
Budget,,,100,90"""
    study = imported(table, timing="fixed")
    assert study.periods == [Period("2027"), Period("2028")]
    assert study.limits[0].max == {"2027": 100, "2028": 90}
    assert timings(study)["Toaster", "Cash cows"] == ([80], "2028", "2028")


def test_a_table_of_deadlines_keeps_the_costs():
    study = imported(MOVES, portfolio(), timing="free")
    after = imported("Product,To,Deadline\nKettle,Stars,2028\nKettle,Dogs,", study)
    assert timings(after) == timings(study) | {("Kettle", "Stars"): ([100, 50], None, "2027")}
    [fault] = proposed("Product,To,Deadline\nToaster,Stars,2028", study).findings.faults
    assert "no cost for this move" in fault


def test_an_inherited_cost_stays_so_beside_a_start():
    study = portfolio()
    study.default_costs = [DefaultCost("Dogs", "Stars", 60)]
    after = imported("Product,To,Start\nToaster,Stars,2028", study)
    assert timings(after) == {("Toaster", "Stars"): ([UNSET], "2028", None)}
    after = imported("Product,To,Duration (years)\nToaster,Stars,2", study)
    assert timings(after) == {("Toaster", "Stars"): ([30, 30], None, None)}


def test_a_rows_window_is_that_of_all_its_moves():
    table = "Product,Stars,Cash cows,Dogs,Start\nKettle,10,x,,2028\nToaster,7,8,-3,2029"
    assert timings(imported(table, portfolio())) == {
        ("Kettle", "Stars"): ([10], "2028", None),
        ("Toaster", "Stars"): ([7], "2029", None),
        ("Toaster", "Cash cows"): ([8], "2029", None),
        ("Toaster", "Dogs"): ([-3], None, None),
    }


def test_staying_has_one_cost_for_every_year():
    study = imported(MOVES + "\nToaster,Dogs,-9,-9,-9", portfolio(), timing="fixed")
    assert timings(study)["Toaster", "Dogs"] == ([-9], None, None)
    [fault] = proposed(MOVES + "\nToaster,Dogs,9,8,7", portfolio(), timing="fixed").findings.faults
    assert "staying costs the same in every period" in fault


def test_a_study_without_periods_asks_what_a_move_costs():
    assert list(proposed(MOVES, portfolio([])).findings.questions["timing"].answers) == ["none", "last"]
    study = imported(MOVES, portfolio([]), timing="none")
    assert (study.periods, timings(study)["Kettle", "Stars"]) == ([], ([150], None, None))


def test_dates_beside_positions_are_no_timing():
    table = "Product,Relative market share,Market growth,Start,2027,2028\nKettle,0.6,15%,2019,5,6"
    study = imported(table, portfolio())
    assert (study.moves, "earliest" in account_of(study)) == ([], False)


def test_a_table_of_values_keeps_the_costs():
    study = imported(MOVES, portfolio([]), timing="none")
    after = imported("Product,To,Value\nKettle,Stars,9", study, roles={1: "to", 2: "value"})
    assert (after.moves[0].cost, after.moves[0].value) == (150, 9)

"""What would lift an object, and what would lose it its area."""

import json
from decimal import Decimal

import pytest
from msgspec.structs import replace

from matrixapp.cli.main import main
from matrixapp.study.actions.effects import Effects
from matrixapp.study.actions.nudging import Nudges
from matrixapp.study.format.files import write_study
from matrixapp.study.matrix.placement import area_of
from matrixapp.study.model.options import Options
from matrixapp.study.plan.lifting import prospects
from matrixapp.study.schema import Action, Adds
from tests.support.acting import acting_study, campus
from tests.support.playing import Playing


def lifts(study, name):
    return {each.area: each for each in prospects(Options(study), name).lifts}


def test_the_cheapest_actions_may_take_a_shared_one():
    lift = lifts(campus(), "Arts")["Invest"]
    assert [(deed.action, deed.times, deed.cost) for deed in lift.deeds] == [
        ("New library", 1, 150_000),
        ("Hire two professors", 1, 300_000),
    ]


def test_with_no_actions_the_least_change_is_on_the_weightiest_criterion():
    study = campus(actions=[])
    assert Nudges(study).least(study.objects[0], ["Invest"]).changes == [("Research", 3, Decimal("3.84"))]


def test_the_least_slip_is_just_enough():
    study = campus()
    assert Nudges(study).slip(study.objects[3]).changes == [("Research", 4, Decimal("3.83"))]


@pytest.mark.parametrize("seed", range(60))
def test_the_cheapest_actions_agree_with_enumeration(seed):
    study = acting_study(seed)
    plain = [replace(each, shared=False) for each in study.actions]
    study = replace(study, actions=plain, moves=[], default_costs=[], limits=[], rules=[], bonuses=[])
    truth = Playing(study)
    for item in study.objects:
        ways = [way for way in truth.ways(item.name, ()) if way.lines]
        for area, lift in lifts(study, item.name).items():
            costs = [truth.added(way.lines, "cost") for way in ways if way.end == area]
            assert (lift.cost if lift.deeds else None) == min(costs, default=None)


@pytest.mark.parametrize("seed", range(60))
def test_a_least_change_does_lead_there(seed):
    study = acting_study(seed)
    keys = {axis.name: key for key, axis in study.axes().items()}
    for item in (each for each in study.objects if each.x is not None and each.y is not None):
        nudges = [Nudges(study).least(item, [area.name]) for area in study.areas] + [Nudges(study).slip(item)]
        for nudge in filter(None, nudges):
            ratings = {each.name: each.after for each in nudge.changes if each.name not in keys}
            given = {keys[each.name]: each.after for each in nudge.changes if each.name in keys}
            changed = replace(item, ratings=(item.ratings or {}) | ratings, **given)
            rescored = Effects(study).after(changed, [(Action("Nothing", Adds()), 1)])
            assert area_of(study.matrix, rescored) == nudge.area


def test_the_command_says_what_the_plan_would_give_up(tmp_path, capsys):
    (path := tmp_path / "campus.json").write_bytes(write_study(campus()))
    assert main(["lift", str(path), "--object", "Music"]) == 0
    said = capsys.readouterr().out
    assert "To Invest, for €680,000" in said
    assert "Hire two professors, twice: Research 2 → 4" in said
    assert "Law stays in Hold" in said
    assert main(["lift", str(path), "--object", "Music", "--json"]) == 0
    assert [each["area"] for each in json.loads(capsys.readouterr().out)["lifts"]][-1] == "Invest"
    assert main(["lift", str(path), "--object", "Musik"]) == 2
    assert "“Music”" in capsys.readouterr().err

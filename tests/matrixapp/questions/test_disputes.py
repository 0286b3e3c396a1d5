"""Planted disagreements, and what is said of them."""

import json
from dataclasses import replace as with_fields
from decimal import Decimal

import pytest
from msgspec.structs import replace

from benchmarks.panels import panel
from matrixapp.questions import disputes_losses as losses
from matrixapp.questions import disputes_steps as steps
from matrixapp.questions import disputes_wording as wording
from matrixapp.questions import hearing
from matrixapp.questions.base import Setting
from matrixapp.questions.disputes import DoesItMatter
from matrixapp.questions.disputes_agenda import Point
from matrixapp.questions.disputes_fields import disputes_fields
from matrixapp.study.errors import StudyError
from matrixapp.study.format.files import to_json
from matrixapp.study.model.compile import Compiled
from matrixapp.study.model.options import Options
from matrixapp.study.panel.pooling import Pool
from matrixapp.study.plan.moves import choice_of
from matrixapp.study.schema import (
    Action,
    Adds,
    Comparison,
    Limit,
    Move,
    Panel,
    Panellist,
    Period,
)
from solver.analysis.nearest import Nearest
from solver.clock import Clock
from solver.result import Status
from solver.solve import assess, solve
from tests.support.disputes import DEAN, FINANCE, RECTOR, applied, campus, law_is_there
from tests.support.questions import ask, states

NO_MATTER = "No disagreement matters: the plan is the best by every member’s own judgements"
RAISING = [Action(f"Raise {name}", Adds(ratings={name: 1}), 50, times=3) for name in ("Research", "Teaching")]


def told(study, **settings):
    return json.loads(to_json(disputes_fields(Options(study), ask(study, DoesItMatter(), **settings))))


def names(steps):
    return [step["object"] or step["shared_action"] for step in steps]


def causes(voice):
    return [(each["object"], each["criterion"]) for each in voice["turns_on"]], voice["evidence"]


def test_a_unanimous_panel_takes_no_further_solve(monkeypatch):
    monkeypatch.setattr(hearing, "nearest_best", None)
    found = told(campus())
    assert found["sentence"] == NO_MATTER
    assert names(found["shared"]) == ["Law", "Medicine"]
    assert found["disputed"] == found["added"] == found["agenda"] == []
    assert [member["loss"] for member in found["members"]] == [0, 0, 0]


def test_wild_disagreement_may_change_nothing():
    wild = {"Physics": {"Research": 1}, "Music": {"Research": 4}, "Law": {"Research": 4, "Teaching": 1}}
    assert told(applied(campus(wild)))["sentence"] == NO_MATTER


def test_one_rating_flips_one_step():
    found = told(law_is_there())
    assert found["sentence"] == "1 of the plan’s 2 steps holds for every member; only Law is disputed"
    assert [names(found[key]) for key in ("shared", "disputed", "added")] == [
        ["Medicine"],
        ["Law"],
        ["Music"],
    ]
    [law], [item] = found["disputed"], found["agenda"]
    [voice] = law["against"]
    assert (law["for"], voice["member"], voice["kind"]) == ([DEAN, RECTOR], FINANCE, "needless")
    assert causes(voice) == ([("Law", "Research")], "plan")
    assert (item["panel"], item["members"]) == (2.666666667, {FINANCE: 4})
    assert found["members"][2] == {
        "name": FINANCE,
        "status": "optimal",
        "ties_settled": True,
        "value": 72,
        "cost": 200,
        "panel_plan": {"value": 68, "cost": 100, "impossible": [], "broken": [], "breaches": []},
        "loss": 4,
    }


def test_a_step_is_crowded_out_by_the_rating_of_another_object():
    study = campus({"Physics": {"Research": 1, "Teaching": 4}})
    study.objects[3].size = 20
    [medicine] = told(applied(study))["disputed"]
    [voice] = medicine["against"]
    assert (medicine["object"], voice["kind"], voice["knock_on"]) == ("Medicine", "dropped", True)
    assert causes(voice) == ([("Physics", "Research")], "plan")


def test_a_dispute_may_turn_on_weights():
    study = campus(comparisons=[Comparison("Teaching", "Research", 3)])
    for member in study.panel.members:
        member.ratings["Law"] = {"Research": 1, "Teaching": 4}
        member.comparisons = member.comparisons or [Comparison("Teaching", "Research", 1)]
    found = ask(study := applied(study), DoesItMatter())
    [item] = found.debate.agenda
    point = Point(Pool(study), item)
    assert point.title == "The weights of Strength (mainly Research against Teaching)"
    assert (point.agreed, point.line) == ("41%", "Weight of Research: 25%* · 50% · 50%")
    assert "geometric mean" in wording.basis(found)


@pytest.mark.parametrize("pair", [("Law", "Medicine"), ("Law", "Music"), ("Medicine", "Music")])
def test_whichever_tie_the_run_took_is_the_panels_plan_and_every_members(pair):
    study = applied(campus({"Physics": {"Research": 1, "Teaching": 1}}, weight_by_size=False))
    compiled = Compiled(study)
    choice = choice_of(compiled.options, compiled.options.today | dict.fromkeys(pair, "Invest"))
    run = assess(compiled.problem, choice, "auto", solve(compiled.problem))
    *_, found = DoesItMatter().ask(Setting(compiled, run), Clock())
    assert tuple(each.name for each in found.debate.shared) == pair
    assert wording.headline(study, found) == NO_MATTER


def test_nobody_pays_for_a_move_to_where_they_see_the_object():
    moves = [Move(name, "Invest", 100) for name in ("Law", "Medicine", "Music")]
    found = told(law_is_there(moves=moves, default_costs=[]))
    assert names(found["added"]) == ["Music"]
    assert found["members"][2]["panel_plan"]["cost"] == 100


def test_the_cost_of_staying_is_no_price_for_coming_back():
    study = applied(campus({"Physics": {"Research": 1, "Teaching": 1}}, moves=[Move("Physics", "Invest", 0)]))
    assert told(study)["added"] == []


def test_a_member_may_need_other_actions_to_the_same_end():
    actions = [RAISING[0], replace(RAISING[1], cost=60)]
    study = applied(campus({"Medicine": {"Teaching": 3}}, actions=actions, default_costs=[]))
    [medicine] = ask(study, DoesItMatter()).debate.disputed
    assert steps.camps(study, medicine) == {
        "Take it to Invest in another way: Raise Research, twice": [FINANCE]
    }
    assert medicine.same_end == 3


def test_a_step_may_be_disputed_in_its_timing():
    changed = {
        "periods": [Period("2027"), Period("2028")],
        "limits": [Limit("Budget", "cost", max={"2027": 100, "2028": 100})],
    }
    [law, medicine] = sorted(told(law_is_there(**changed))["disputed"], key=lambda step: step["object"])
    assert (law["against"][0]["kind"], medicine["against"][0]["kind"]) == ("needless", "timing")
    assert [step["period"] for step in medicine["steps"] + medicine["against"][0]["steps"]] == [
        "2028",
        "2027",
    ]
    assert causes(medicine["against"][0]) == ([("Law", "Research")], "plan")


def test_a_member_may_have_no_plan():
    limits = [Limit("Budget", "cost", max=200), Limit("Three at the top", "count", min=3, areas=["Invest"])]
    study = applied(campus({"Physics": {"Research": 1, "Teaching": 1}}, limits=limits))
    found = ask(study, DoesItMatter())
    assert wording.headline(study, found) == (
        "The plan breaks “Three at the top” as 1 of 3 members sees it. "
        "It is the same for every member who has a plan"
    )
    assert FINANCE in wording.caveats(found)[0]
    assert losses.trial_words(study, found.verdicts[2]) == (
        "No plan keeps every limit and rule. "
        "As they see it, the plan would come to 2, where “Three at the top” needs 3."
    )


def test_the_panel_may_have_no_plan_where_a_member_has_one():
    limits = [Limit("Budget", "cost", max=200), Limit("All at the top", "count", min=4, areas=["Invest"])]
    found = told(law_is_there(limits=limits))
    assert (found["status"], found["plan"], names(found["added"])) == (
        "infeasible",
        None,
        ["Medicine", "Music"],
    )
    assert found["sentence"].endswith("but 1 member has one by their own")


def test_a_result_that_is_not_applied_is_solved_for():
    study = campus()
    study.objects[0] = replace(study.objects[0], x=5, ratings={"Research": 5, "Teaching": 5})
    found = told(study)
    assert (found["applied"], names(found["shared"])) == (False, ["Law", "Medicine"])
    assert "the panel’s plan" in found["sentence"]


def test_every_state_says_whom_it_covers():
    study = law_is_there()
    found = states(study, DoesItMatter())
    assert [each.progress for each in found[:3]] == [f"{k} of 3 members" for k in range(3)]
    assert wording.headline(study, found[2]) == "The plan is the same for the 2 of 3 members compared so far"
    assert wording.caveats(found[2]) == [f"Not compared: {FINANCE}."]
    assert [each.exact for each in found] == [False] * (len(found) - 1) + [True]


def test_stop_ends_it_between_members():
    clock = Clock()
    asking = DoesItMatter().ask(Setting(Compiled(law_is_there())), clock)
    assert [len(next(asking).verdicts) for _ in range(2)] == [0, 1]
    clock.stop.set()
    assert list(asking) == []


def test_an_unproven_best_is_marked(monkeypatch):
    def unproven(*arguments, solving=hearing.nearest_best):
        return Nearest(with_fields(solving(*arguments).result, status=Status.FEASIBLE), False)

    monkeypatch.setattr(hearing, "nearest_best", unproven)
    found = ask(law_is_there(), DoesItMatter())
    assert not found.exact
    assert losses.loss_words(found.verdicts[2]) == "At least 4 (6%)"
    assert f"{FINANCE} is not proven" in wording.caveats(found)[0]


def test_a_thorough_search_traces_what_the_first_leaves():
    study = panel("moves", objects=45, members=15)
    first, thorough = (ask(study, DoesItMatter(each)) for each in (False, True))
    solved = [
        sum(d.is_solved for each in found.verdicts for d in each.dissents) for found in (first, thorough)
    ]
    assert (first.is_traced, thorough.is_traced) == (False, True)
    assert 0 < solved[0] < solved[1]


@pytest.mark.parametrize(("given", "cause"), [(None, "no panel"), (Panel([Panellist(DEAN)]), "No member")])
def test_it_needs_a_panel_that_has_judged_something(given, cause):
    with pytest.raises(StudyError, match=cause):
        DoesItMatter().check(Options(campus(panel=given)))


def test_a_soft_threshold_changes_a_worth_without_changing_an_area():
    study = campus({"Law": {"Research": Decimal("2.9")}})
    study.matrix.x.margins = [Decimal("0.6")]
    study.objects[2].size = 7
    [law] = told(applied(study))["disputed"]
    assert (law["object"], law["against"][0]["kind"]) == ("Law", "dropped")
    assert causes(law["against"][0]) == ([("Law", "Research")], "plan")

"""The answer in one sentence is true of every kind of plan."""

import pytest
from msgspec.structs import replace

from matrixapp.study.format.examples import example
from matrixapp.study.model.options import Options
from matrixapp.study.plan.played import PlayedPlan
from matrixapp.study.schema import Shares
from matrixapp.study.wording.headline import headline
from solver.result import Status
from tests.support.studies import solved, study_of

RANKS = {"Harvest": 0, "Hold": 4, "Watch": 4, "Invest": 8}
FACULTY = {"one": "faculty", "many": "faculties"}
PROJECT = {"one": "project", "many": "projects"}


def said(study, **changed):
    answer = replace(solved(study), **changed)
    planned = [] if answer.plan is None else PlayedPlan(Options(study), answer.plan).moves
    return headline(study, answer, planned).replace("\u00a0", " ")


def forced(ways, cost=100, name="Law", **changed):
    """Each object takes its way, "from>to", because that is worth most. A dash is outside."""
    pairs = [[None if area == "-" else area for area in way.split(">")] for way in ways.split()]
    names = [name, *(f"F{k}" for k in range(1, len(pairs)))]
    data = {
        "format": 1,
        "name": "Study",
        "noun": FACULTY,
        "currency": "€",
        "areas": [{"name": area, "value": rank} for area, rank in RANKS.items()],
        "objects": [{"name": each, "area": origin} for each, (origin, _) in zip(names, pairs, strict=True)],
        "moves": [
            {"object": each, "to": to, "cost": cost, "value": 50}
            for each, (_, to) in zip(names, pairs, strict=True)
        ],
    }
    return study_of(data | changed)


@pytest.mark.parametrize(
    ("ways", "sentence"),
    [
        ("Hold>Invest", "Law reaches Invest for €100"),
        ("Hold>Invest Harvest>Invest Watch>Invest", "Three faculties reach Invest for €300"),
        ("Invest>Hold", "Law moves to Hold for €100"),
        ("Invest>Hold Harvest>Hold", "Two faculties move to Hold for €200"),
        ("Hold>-", "Law moves outside for €100"),
        ("->Hold ->Hold", "Two faculties enter Hold for €200"),
        ("Harvest>Hold Hold>Invest", "One faculty reaches Invest and one reaches Hold, for €200 in all"),
        ("Hold>- Hold>- Hold>Invest", "One faculty reaches Invest and two move outside, for €300 in all"),
        (
            "Harvest>Hold Harvest>Watch Hold>Invest Hold>Invest",
            "Four faculties move up, two of them to Invest, for €400 in all",
        ),
        (
            "Hold>Invest Hold>Watch Hold>Harvest Hold>-",
            "One faculty moves up, one changes area, one moves down and one moves outside, for €400 in all",
        ),
        ("Hold>Invest Hold>Hold", "Law reaches Invest, for €200 in all"),
        ("Hold>Hold", "Every faculty stays where it is, for €100 in all"),
    ],
)
def test_moves_are_told_by_where_they_go(ways, sentence):
    assert said(forced(ways)) == sentence


@pytest.mark.parametrize(
    ("changed", "sentence"),
    [
        ({"cost": 1_400_000}, "Law reaches Invest for €1.4 m"),
        ({"name": "משפטים"}, "\u2068משפטים\u2069 reaches Invest for €100"),
        ({"cost": 0}, "Law reaches Invest at no cost"),
        ({"cost": -70}, "Law reaches Invest, and the plan frees €70"),
        ({"cost": [50, 80, 200]}, "Law reaches Invest for about €80"),
        ({"currency": ""}, "Law reaches Invest at a cost of 100"),
        ({"currency": "PLN"}, "Law reaches Invest for 100 PLN"),
        ({"name": "Law " * 20 + "School"}, "One faculty reaches Invest for €100"),
        ({"limits": [{"name": "B", "measure": "cost", "max": 5}]}, "Every faculty stays where it is"),
        ({"limits": [{"name": "B", "measure": "cost", "min": 500}]}, "No plan keeps every limit and rule"),
    ],
)
def test_the_price_is_told_as_it_is(changed, sentence):
    assert said(forced("Hold>Invest", **changed)) == sentence


def projects(ways, **changed):
    pots = [{"name": "North"}, {"name": "South"}]
    return forced(ways, name="Portal", kind="selection", noun=PROJECT, areas=pots, **changed)


def affording(count):
    return [{"name": "Budget", "measure": "count", "max": count}]


@pytest.mark.parametrize(
    ("ways", "most", "sentence"),
    [
        ("->North", 1, "Portal is chosen for €100"),
        ("->North ->North", 0, "No project is chosen"),
        ("->North ->North", 2, "Both projects are chosen for €200"),
        ("->North " * 12, 3, "Three of 12 projects are chosen for €300"),
        ("->North ->South ->South", 3, "All three projects are chosen across two pots for €300"),
        ("->North North>- North>-", 3, "One project is added and two are dropped, for €300 in all"),
        ("North>South", 1, "Portal changes pot for €100"),
    ],
)
def test_a_list_speaks_of_choices(ways, most, sentence):
    assert said(projects(ways, limits=affording(most))) == sentence


def test_shares_are_bought():
    assert " shares are bought for " in said(replace(example("shares"), shares=Shares()))


@pytest.mark.parametrize(
    ("method", "ending"),
    [
        ("auto", ", in the best plan found so far"),
        ("chosen", ", in the plan chosen by hand"),
        ("gusek", ", in the plan from GUSEK"),
    ],
)
def test_a_plan_that_is_not_proven_best_says_so(method, ending):
    sentence = said(forced("Hold>Invest"), status=Status.FEASIBLE, method=method)
    assert sentence == f"Law reaches Invest for €100{ending}"


def test_a_search_that_found_nothing():
    study = forced("Hold>Invest")
    assert said(study, status=Status.UNKNOWN, plan=None, value=None) == "No plan has been found yet"
    assert headline(study, None, []) == "No plan has been found yet"


def test_thousands_of_moves_make_as_short_a_sentence():
    assert said(forced("Hold>Invest " * 1200, cost=0)) == "1,200 faculties reach Invest at no cost"

from decimal import Decimal

import pytest
from msgspec.structs import replace

from matrixapp.services.grids.cells import Edit
from matrixapp.services.grids.objects import edit_objects
from matrixapp.services.importing import import_into
from matrixapp.services.store.loading import load_study
from matrixapp.services.studies import create_study
from matrixapp.sheets.differences import differences
from matrixapp.study.errors import StudyError
from matrixapp.study.format.examples import example
from matrixapp.study.schema import Move
from tests.support.spreadsheets import proposed
from tests.support.studies import solved, university

WIDE = """Faculty;Cost of moving to Area 1;Cost of moving to Area 2; AREA 3 ;area 4
W1;-----;-;40;50
W2;-;10;20;30
W3;;20;20;25
W4;x;;10;10
W5;-----;-----;0;60
W6;-----;-----;;70
W7;-;0;40;60
"""


def store(scenario, content, **settings):
    proposal = proposed(content, load_study(scenario), **settings)
    assert proposal.is_ready, proposal.findings
    import_into(study=scenario.study, merged=proposal.merged, revision=scenario.study.revision)
    return differences(proposal.base, proposal.merged)


def test_objects_are_matched_by_name_and_costs_and_limits_survive(scenario):
    found = store(scenario, "Faculty,Profitability,Attractiveness\n w1 ,138.6,3.9\nW2,60.2,3.44\nW8,1,1")
    assert (found.added, found.changed, len(found.left_alone)) == (["W8"], ["W1"], 6)
    assert found.descriptions == [("W1", "Attractiveness: 3.46 → 3.9; Area: Area 2 → Area 4")]
    study = load_study(scenario)
    assert (study.moves, study.limits, study.objects[0].y) == (
        university().moves,
        university().limits,
        Decimal("3.9"),
    )
    assert [item.name for item in scenario.study.object_set.filter(needs_review=True)] == ["W1"]


def test_wide_costs_as_the_paper_prints_them(owner):
    scenario = create_study(owner=owner, content=university(moves=[]))
    store(scenario, WIDE)
    study = load_study(scenario)
    assert [move for move in study.moves if move.object == "W1"] == [
        Move("W1", "Area 1", allowed=False),
        Move("W1", "Area 3", 40),
        Move("W1", "Area 4", 50),
    ]
    assert (solved(study).value, solved(study).cost) == (38, 45)
    assert store(scenario, WIDE).changed == []


def test_long_costs(owner):
    scenario = create_study(owner=owner, content=university(moves=[]))
    store(
        scenario,
        "Object,Area,Cost\n" + "".join(f"{m.object},{m.to.lower()},{m.cost}\n" for m in university().moves),
    )
    assert replace(load_study(scenario), account=[]) == university()


def test_a_blank_cost_inherits_and_keeps_the_moves_uses(owner):
    scenario = create_study(owner=owner, content=example("bcg"))
    assert store(scenario, "Product,Stars,Withdraw\nKefir,,(20)").costs == 2
    assert {
        m.to: (m.allowed, m.cost or None, m.uses) for m in load_study(scenario).moves if m.object == "Kefir"
    } == {
        "Stars": (False, None, {"Marketing team": 9}),
        None: (True, -20, {"Marketing team": 1}),
    }


def test_costs_for_an_unknown_name_are_an_error(scenario):
    [fault] = proposed("Name,Area 4\nW11,5", load_study(scenario)).findings.faults
    assert fault == "Row 2, column A (Name): the study has no faculty “W11”. Did you mean “W1”?"


def test_ratings_with_new_criteria(scenario):
    store(scenario, "Name,Teaching,Research\nW1,4,5", roles={1: "criterion:y", 2: "criterion:y"})
    store(scenario, "Name,research\nW1,1")
    study = load_study(scenario)
    assert [(each.name, each.weight) for each in study.matrix.y.criteria] == [
        ("Teaching", 0.5),
        ("Research", 0.5),
    ]
    assert (study.objects[0].y, study.objects[0].ratings) == (2.5, {"Teaching": 4, "Research": 1})


def test_an_import_is_refused_if_the_study_changed_since_its_preview(scenario):
    proposal, revision = proposed("Name,Size\nW1,5", load_study(scenario)), scenario.study.revision
    edit_objects(study=scenario.study, edits=[Edit("new", "name", "W8")])
    with pytest.raises(StudyError, match="has changed"):
        import_into(study=scenario.study, merged=proposal.merged, revision=revision)
    assert load_study(scenario).objects[0].size == 1

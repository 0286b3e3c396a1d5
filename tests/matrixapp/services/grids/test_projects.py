from decimal import Decimal

import pytest

from matrixapp.services.grids.cells import Edit
from matrixapp.services.grids.figures import edit_figures, figure_column, save_indicator
from matrixapp.services.grids.pots import edit_pots
from matrixapp.services.grids.projects import edit_projects, reprice_shares
from matrixapp.services.scenarios import copy_scenario, start_from_scores
from matrixapp.services.store.loading import load_study
from matrixapp.services.studies import create_study, delete_study
from matrixapp.sheets.studies import export_study, open_study
from matrixapp.study.format.examples import example
from matrixapp.study.model.options import Options
from matrixapp.study.schema import Shares
from matrixapp.study.selection.pots import blank_selection, random_selection
from tests.support.studies import solved


def typed(rows):
    return [Edit(str(row), column, text) for row, cells in rows.items() for column, text in cells.items()]


def chosen(scenario):
    return {name: pot for name, pot in solved(load_study(scenario)).plan.items() if pot}


@pytest.fixture
def listed(owner):
    scenario = create_study(owner=owner, content=blank_selection("List"))
    rows = [("A", "6", "10"), ("B", "5", "7"), ("C", "4", "6")]
    edits = typed(
        {f"new{k}": dict(zip(("name", "cost", "value"), row, strict=True)) for k, row in enumerate(rows)}
    )
    assert not edit_projects(scenario=scenario, edits=edits).faults
    edit_pots(scenario=scenario, edits=typed({scenario.study.areas.get().pk: {"capacity": "10"}}))
    scenario.key = dict(scenario.study.object_set.values_list("name", "pk"))
    return scenario


def test_a_study_with_figures_can_be_deleted(owner):
    delete_study(study=create_study(owner=owner, content=example("shares")).study)
    assert not owner.studies.exists()


@pytest.mark.parametrize(
    ("key", "value"),
    [
        ("shares", "0.173245137"),
        ("adverts-prime-time", 15379),
        ("adverts-adjacencies", 5070),
        ("adverts-late-news", 2860),
        ("adverts-peak-time", 3350),
    ],
)
def test_the_theses_tables_have_these_optima(key, value):
    assert solved(example(key)).value == solved(example(key), method="horowitz-sahni").value == Decimal(value)


def test_must_have_and_never(listed):
    assert list(chosen(listed)) == ["A", "C"]
    edit_projects(
        scenario=listed,
        edits=typed({listed.key["B"]: {"required": "yes"}, listed.key["C"]: {"never": "yes"}}),
    )
    assert list(chosen(listed)) == ["B"]
    both = edit_projects(
        scenario=listed,
        edits=typed({listed.key["B"]: {"never": "yes"}, listed.key["C"]: {"required": "yes"}}),
    )
    assert sorted(fault.column for fault in both.faults) == ["never", "required"]
    assert list(chosen(listed)) == ["B"]


def test_a_project_with_no_cost_yet_cannot_be_chosen(listed):
    outcome = edit_projects(
        scenario=listed, edits=typed({"new": {"name": "D", "cost": "lots", "value": "99"}})
    )
    assert ([fault.column for fault in outcome.faults], outcome.rows["new"].cells["cost"].hint) == (
        ["cost"],
        "needed",
    )
    assert "D" not in chosen(listed)


def test_variants_exclude_one_another_in_every_scenario(listed):
    other = copy_scenario(scenario=listed, name="Other")
    edit_projects(scenario=listed, edits=typed({listed.key[name]: {"variant_of": "Bridge"} for name in "AC"}))
    assert list(chosen(listed)) == list(chosen(other)) == ["B", "C"]
    assert open_study(export_study(load_study(listed), "xlsx")) == load_study(listed)


def test_a_second_pot_has_its_own_capacity_and_leaves_the_first_its_own(listed):
    added = (
        edit_pots(scenario=listed, edits=typed({"new": {"name": "Reserve", "capacity": "5"}})).rows["new"].key
    )
    assert chosen(listed) == {"A": "Chosen", "B": "Reserve", "C": "Chosen"}
    edit_pots(scenario=listed, edits=typed({added: {"name": "Spare"}}))
    assert [(e.name, e.areas, e.max) for e in load_study(listed).limits] == [
        ("Budget for Chosen", ["Chosen"], 10),
        ("Budget for Spare", ["Spare"], 5),
    ]
    edit_pots(scenario=listed, edits=typed({added: {"delete": ""}}))
    assert (len(load_study(listed).limits), list(chosen(listed))) == (1, ["A", "C"])
    (fault,) = edit_pots(scenario=listed, edits=typed({listed.study.areas.get().pk: {"delete": ""}})).faults
    assert fault.message == "A selection needs one pot."


def test_a_bad_capacity_adds_no_pot(listed):
    before = load_study(listed)
    assert edit_pots(scenario=listed, edits=typed({"new": {"name": "Reserve", "capacity": "some"}})).faults
    assert load_study(listed) == before


def test_shares_can_be_valued_by_money_and_back(owner):
    scenario = create_study(owner=owner, content=example("shares"))
    reprice_shares(scenario=scenario, shares=Shares("money", 10))
    move = load_study(scenario).moves[1]
    assert (move.object, move.cost, move.value) == ("ACI", Decimal("9.1"), Decimal("1.482209875"))
    reprice_shares(scenario=scenario, shares=Shares())
    assert load_study(scenario) == example("shares")


def test_a_random_list_is_seeded_and_has_a_budget_that_binds():
    study = random_selection("Try", 30, 7)
    assert study == random_selection("Try", 30, 7) != random_selection("Try", 30, 8)
    assert 0 < solved(study).value < Options(study).ideal_value


def test_figures_are_typed_and_cleared(scenario):
    study, key = scenario.study, scenario.study.object_set.get(name="W1").pk
    save_indicator(study=study, indicator=None, name="Staff", role="input")
    column = figure_column(study.indicators.get().pk)
    outcome = edit_figures(
        study=study, edits=typed({key: {column: "12,5"}, "new": {"name": "W8", column: "many"}})
    )
    assert [(fault.row, fault.column) for fault in outcome.faults] == [("new", column)]
    assert load_study(scenario).objects[0].figures == {"Staff": Decimal("12.5")}
    edit_figures(study=study, edits=typed({key: {column: ""}}))
    assert load_study(scenario).objects[0].figures is None


def test_faculties_can_be_placed_by_their_efficiency(scenario, owner):
    scores = {f"W{k}": Decimal(k) / 10 for k in range(1, 7)}
    made = start_from_scores(
        scenario=scenario, owner=owner, scores=scores, title="Efficiency", use="x", column=""
    )
    study = load_study(made)
    assert (study.matrix.x.name, study.matrix.x.thresholds, study.moves) == (
        "Efficiency",
        [Decimal("0.4")],
        load_study(scenario).moves,
    )
    assert list(Options(study).today.values()) == [f"Area {k}" for k in (1, 1, 1, 2, 4, 4, 2)]
    assert set(made.study.object_set.filter(needs_review=True).values_list("name", flat=True)) == {
        "W1",
        "W5",
        "W6",
    }


def test_scores_can_be_a_selections_values(owner):
    scenario, scores = (
        create_study(owner=owner, content=example("libraries")),
        {"Central": Decimal("0.5"), "Campus": 1},
    )
    study = load_study(
        start_from_scores(
            scenario=scenario, owner=owner, scores=scores, title="", use="value", column="Staff"
        )
    )
    assert [(m.object, m.cost, m.value) for m in study.moves] == [
        ("Central", 25, Decimal("0.5")),
        ("Campus", 18, 1),
    ]


def test_a_project_excludes_its_own_variant(listed):
    edit_projects(scenario=listed, edits=typed({listed.key["C"]: {"variant_of": "A"}}))
    assert list(chosen(listed)) == ["B", "C"]

"""Whatever makes one study from another leaves a valid one, with as much of the panel as still holds."""

from decimal import Decimal

import pytest
from msgspec.structs import replace

from matrixapp.sheets.cells import Findings
from matrixapp.sheets.formats.any_file import read_sheets
from matrixapp.sheets.importing import propose
from matrixapp.sheets.settings import Settings
from matrixapp.sheets.studies import export_study
from matrixapp.study.derived.from_scores import against_column, as_values, on_axis
from matrixapp.study.derived.next_period import next_period
from matrixapp.study.derived.spreading import spread
from matrixapp.study.format.validate import validate
from matrixapp.study.panel.pooling import Pool
from matrixapp.study.schema import Adds, Indicator
from matrixapp.study.wording.differences import what_changed
from tests.support.panels import FACULTIES, MARKET, MEMBERS, STRENGTH, panel_study, rated_study
from tests.support.reviewing import after, solved

SCORES = {name: Decimal(k + 4) / 10 for k, name in enumerate(FACULTIES)}
YEARS = ["2027", "2028"]


def with_figures():
    study = panel_study()
    study.indicators, study.panel.members[0].note = [Indicator("Staff")], "Law is about to merge."
    for item in study.objects:
        item.figures = {"Staff": item.size}
    return study


def merged(study, table):
    proposal = propose(read_sheets(table.encode(), findings := Findings()), findings, Settings(), study)
    assert proposal.is_ready
    return proposal.merged.study


def drifting(study):
    """Its review adds a criterion to x, for the change beyond the ratings."""
    made = spread(study, YEARS, None, 0, False)
    return replace(made, objects=[replace(item, drift=Adds(x=Decimal("0.1"))) for item in made.objects])


def judged_criteria(study):
    """Those that are compared, and those that are rated."""
    members = study.panel.members
    compared = {name for member in members for each in member.comparisons for name in (each.more, each.less)}
    return compared, {name for member in members for own in member.ratings.values() for name in own}


BOTH = MARKET + STRENGTH
WAYS = {
    "spread": (lambda study: spread(study, YEARS, None, 0, False), BOTH, BOTH),
    "a table of more objects": (lambda study: merged(study, "Name,Size\nMusic,4\nLAW,9"), BOTH, BOTH),
    "scores as x": (lambda study: on_axis(study, SCORES, "Efficiency", "x"), MARKET, MARKET),
    "scores as y": (lambda study: on_axis(study, SCORES, "Efficiency", "y"), STRENGTH, STRENGTH),
    "next period": (lambda study: next_period(study, solved(study).plan, "Next"), BOTH, []),
    "review": (lambda study: after(spread(study, YEARS, None, 0, False)), BOTH, []),
    "review with drift": (lambda study: after(drifting(study)), MARKET, []),
}


@pytest.mark.parametrize("way", WAYS)
def test_a_new_study_keeps_the_answers_that_still_hold(way):
    (make, compared, rated), study = WAYS[way], with_figures()
    validate(made := make(study))
    assert judged_criteria(made) == (set(compared), set(rated))
    assert [member.name for member in made.panel.members] == MEMBERS
    assert bool(made.panel.members[0].note) == bool(rated)
    weights = Pool(study).agreed.weights
    assert Pool(made).agreed.weights == {name: weights[name] for name in compared}
    assert not Pool(made).unweighed
    assert study == with_figures()


@pytest.mark.parametrize(
    "make",
    [
        lambda study: as_values(study, SCORES, "Staff"),
        lambda study: against_column(study, SCORES, "Efficiency", "Staff"),
        lambda study: on_axis(on_axis(study, SCORES, "Teaching", "x"), SCORES, "Research", "y"),
    ],
)
def test_one_without_the_criteria_has_no_panel(make):
    validate(made := make(with_figures()))
    assert made.panel is None


def test_a_panel_that_only_rated_stays_behind():
    study = panel_study()
    for member in study.panel.members:
        member.comparisons = []
    assert next_period(study, solved(study).plan, "Next").panel is None


@pytest.mark.parametrize("format", ["gmpl", "lp", "mps"])
def test_the_model_for_another_solver_knows_nothing_of_it(format):
    assert export_study(panel_study(), format) == export_study(rated_study(), format)


def test_a_panel_that_comes_or_goes_is_told():
    assert what_changed(rated_study(), panel_study()) == [
        "Now has a closed panel, with 3 members and 153 answers"
    ]
    assert what_changed(panel_study(), rated_study()) == [
        "No longer has the closed panel, with 3 members and 153 answers"
    ]


def test_so_is_one_that_changes():
    study = panel_study(members=4)
    panel = study.panel
    panel.method, panel.max, panel.brief = "eigenvector", 10, "Think of 2030."
    first, second, _, new = panel.members
    first.ratings["Law"][MARKET[0]], second.rates, panel.members = 9, False, [second, first, new]
    assert what_changed(panel_study(), study) == [
        "The panel's method: geometric mean → eigenvector",
        "The panel's scale: 1 to 5 → 1 to 10",
        "The panel's title or brief changed",
        "Added to the panel: Member 4",
        "Removed from the panel, with their answers: Head of Finance",
        "Changed the answers of Dean of Research and Innovation",
        "Changed what is asked of Vice-Rector for Education",
        "The order of the panel's members changed",
    ]


def test_the_order_of_answers_is_no_change_but_their_direction_is():
    study = panel_study()
    answers = study.panel.members[2].comparisons
    answers.reverse()
    assert what_changed(panel_study(), study) == []
    unequal = next(each for each in answers if each.times > 1)
    unequal.more, unequal.less = unequal.less, unequal.more
    assert what_changed(panel_study(), study) == ["Changed the answers of Head of Finance"]

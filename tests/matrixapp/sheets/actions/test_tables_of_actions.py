from decimal import Decimal

import pytest

from matrixapp.sheets.actions.importing import holds_actions, with_actions
from matrixapp.sheets.cells import Findings
from matrixapp.sheets.uploads import study_or_sheets
from matrixapp.study.actions.typed_adds import TypedAdds
from matrixapp.study.errors import StudyError
from matrixapp.study.schema import Action, Adds, Axis
from tests.support.acting import campus
from tests.support.spreadsheets import xlsx

HIRE = Action("Hire", Adds(ratings={"Research": 1, "Teaching": Decimal("0.5")}), cost=1_300_000)


def read(content, study=None):
    findings = Findings()
    sheets = study_or_sheets(content.encode() if isinstance(content, str) else content, findings)
    return with_actions(sheets, findings, study or campus(actions=[])).actions


@pytest.mark.parametrize(
    "content",
    [
        "Action,Cost,Research,Teaching\nHire,1300000,1,0.5",
        "2027;;;\n\nMaßnahme;Kosten;Research;Teaching\nHire;1.300.000,00;+1;0,5\nTotal;;;",
        'Initiative,Cost (€),Effect on research,Teaching change\nHire,"€1,300,000",+1,+0.5',
        "Action,Criterion,By,Cost\nHire,Research,1,1300000\n,Teaching,0.5,",
        "Action,What it adds,Cost (€)\nHire,Research +1; Teaching +0.5,1300000",
        xlsx(Actions=[["Name", "Price", "Research", "Teaching"], ["Hire", 1_300_000, 1, 0.5]]),
    ],
    ids=range(6),
)
def test_a_table_is_read_however_it_is_laid_out(content):
    assert read(content) == [HIRE]


def test_every_other_column_is_read():
    table = (
        "Action,Demand,Cost per staff,Posts,Times at most,Only for,Shared\nAdvertise,3,2000,1,2,Music; Law,no"
    )
    assert read(table) == [
        Action("Advertise", Adds(y=3), None, None, {"Staff": 2000}, {"Posts": 1}, 2, ["Music", "Law"])
    ]


@pytest.mark.parametrize("who", ["all", "All faculties", "every faculty"])
def test_a_word_for_everyone_opens_an_action_to_all(who):
    assert read(f"Action,Cost,Research,For\nHire,5,1,{who}")[0].objects is None


def test_an_update_leaves_the_rest_alone():
    before, after = campus().actions, read("Action,Cost\nNew library,175000", campus())
    assert after[:2] == before[:2]
    assert (after[2].cost, after[2].adds, after[2].shared) == (175_000, before[2].adds, True)


@pytest.mark.parametrize(
    ("table", "said"),
    [
        ("Action,Cost,Criterion,By\nHire,5,Reserch,1", "“Research”"),
        ("Action,Cost,Research\nHire,lots,1", "Row 2, column B"),
        ("Action,Cost,Research\nHire,5,", "changes nothing"),
        ("Action,Cost,Research\nHire,5,1\nHire,6,2", "twice"),
        ("Action,Cost,Research,For\nHire,5,1,Institute", "no position"),
        ("Action,Cost,Research\nHire,5,10%", "percentage"),
        ("Action,Cost,Research\nHire,5%,1", "percentage"),
        ("Action,Cost,Research,For\nHire,5,1,All Science", "All Science"),
        ("Action,Cost,Research", "no actions below"),
        ("Town,People\nLeeds,5", "No table of actions"),
    ],
)
def test_a_bad_table_is_refused_with_the_cause(table, said):
    with pytest.raises(StudyError, match=said):
        read(table)


def test_a_table_of_objects_is_not_taken_for_one_of_actions():
    for table, is_one in (("Name,Research\nLaw,4", False), ("Action,Research\nHire,1", True)):
        assert holds_actions(study_or_sheets(table.encode(), Findings()), campus()) == is_one


@pytest.mark.parametrize(
    ("header", "cells", "window"),
    [
        ("Earliest,Latest", "2028,2029", ("2028", "2029")),
        ("Start date,Deadline", "2025-01-31,1 March 2028", ("2027", "2028")),
        ("Not before,Due", "-,2040", (None, None)),
    ],
)
def test_an_action_may_have_a_start_and_a_deadline(header, cells, window):
    study = campus(actions=[], periods=[{"name": name} for name in ("2027", "2028", "2029")])
    [action] = read(f"Action,Cost,Research,{header}\nHire,5,1,{cells}", study)
    assert (action.earliest, action.latest) == window
    with pytest.raises(StudyError, match=r"column D .*after the last period"):
        read(f"Action,Cost,Research,{header}\nHire,5,1,2031,", study)


@pytest.mark.parametrize("label", ["Grand total", "Summe", "Razem", "Totaal", "合计", "Sous-total"])
def test_a_total_is_left_out_in_every_language(label):
    table = f"Action,Cost,Research\nHire,5,1\nTotal quality,6,1\n{label},11,2"
    assert [action.name for action in read(table)] == ["Hire", "Total quality"]


@pytest.mark.parametrize(
    ("name", "threshold", "added"),
    [
        ("Margin", Decimal("0.1"), Decimal("0.2")),
        ("Margin", 10, 20),
        ("Relative market share", Decimal("1.5"), Decimal("0.2")),
        ("Relative market share", 100, 20),
    ],
)
def test_a_percentage_adds_what_it_does_in_the_grid(name, threshold, added):
    study = campus(actions=[])
    study.matrix.y = Axis(name, [threshold] * len(study.matrix.y.thresholds))
    [action] = read(f"Action,Cost,{name}\nHire,5,+20%", study)
    assert action.adds == TypedAdds(study.axes()).read(f"{name} +20%") == Adds(y=added)


def test_a_date_is_not_guessed_to_be_in_one_of_two_fiscal_years():
    study = campus(actions=[], periods=[{"name": name} for name in ("2027/28", "2028/29")])
    assert read("Action,Cost,Research,Frist\nHire,5,1,2027/2028", study)[0].latest == "2027/28"
    with pytest.raises(StudyError, match="either of two periods"):
        read("Action,Cost,Research,Frist\nHire,5,1,2028-03-31", study)

from decimal import Decimal

import pytest

from matrixapp.sheets.cells import Findings
from matrixapp.sheets.formats.any_file import read_sheets
from matrixapp.sheets.review.reading import read_review
from matrixapp.sheets.review.writing import review_workbook
from matrixapp.study.errors import StudyError
from matrixapp.study.format.examples import example
from matrixapp.study.review.actuals import Actuals, ObjectActual, StepActual
from matrixapp.study.schema import Step
from tests.support.reviewing import campus_years, compared, works

HIRE = "Hire two professors"


def read(data, comparison, so_far=None):
    setting, so_far = comparison.planned.setting, so_far or Actuals()
    reading = read_review(data.encode() if isinstance(data, str) else data, setting, so_far)
    return reading.applied(setting, so_far), reading.notes


@pytest.fixture(scope="module")
def projects():
    return compared(works())


def test_the_workbook_has_the_plan_and_says_nothing_until_it_is_changed(projects):
    book = review_workbook(projects)
    [sheet] = read_sheets(book, Findings())
    assert sheet.rows[1][:6] == ["Name", "Step", "Status", "Spent", "Used: Crew", "Still to pay"]
    assert sheet.rows[3] == ["Bridge", "Chosen", "under way", "", "", "", "under way", 50, 1]
    assert read(book, projects) == (Actuals(), [])


def test_all_that_was_entered_comes_back():
    steps = [
        StepActual("Law", action=HIRE, status="under way", times=2, spent=5, used={"Posts": 1}, to_pay=7),
        StepActual(None, action="New library", status="done"),
        StepActual("Music", None, status="done", spent=Decimal("-1.234")),
    ]
    objects = [ObjectActual("Arts", y=9, ratings={"Teaching": 2}), ObjectActual("Institute", area=None)]
    actuals = Actuals(steps, objects, 99, {"Posts": 3})
    comparison = compared(campus_years(), [Step("Law", action=HIRE, times=1, period="2027")], actuals)
    assert read(review_workbook(comparison), comparison) == (actuals, [])


def test_a_list_of_ones_own_adds_to_what_was_entered(projects):
    table = (
        "Report for the board\n\nProject;Owner;Status;Actual cost (€)\natrium ;Ann;Completed;1.240,50\n"
        "Bridge;Bob;in progress;\nCanteen;Cy;not started;0\nDepot;Di;started;12\nTotal;;;1.252,50\n"
    )
    so_far = Actuals([StepActual("Bridge", "Chosen", spent=55)])
    actuals, notes = read(table, projects, so_far)
    assert actuals.steps == [
        *so_far.steps,
        StepActual("Atrium", "Chosen", spent=Decimal("1240.5")),
        StepActual("Depot", "Chosen", status="under way", spent=12),
    ]
    assert notes == ["Columns that were left out: “Owner”.", "Row 8 was left out: it is a total."]


def test_positions_are_read_by_the_names_of_the_axes():
    table = "Product,Relative market share,Market growth (%)\nToasters,90%,3%\n"
    actuals, _ = read(table, compared(example("appliances"), []))
    assert actuals.objects == [ObjectActual("Toasters", Decimal("0.9"), 3)]


def test_every_bad_cell_is_named(projects):
    table = "Name\tStatus\tSpent\nAtrum\tdone\t1\nBridge\tsoon\t5%\nDepot\t\t4\nErg\tdone\t1\nErg\tdone\t2\n"
    with pytest.raises(StudyError) as refused:
        read(table, projects)
    assert refused.value.faults == [
        "Row 2, column A (Name): there is no project “Atrum”. Did you mean “Atrium”?",
        "Row 3, column B (Status): “soon” is not done, under way or not started.",
        "Row 3, column C (Spent): “5%” is a percentage, and this needs the amount itself.",
        "Row 4: this step was not planned, so give its status.",
        "Row 6: an earlier row has the same name and step. Make them one row.",
    ]


@pytest.mark.parametrize(
    ("data", "words"),
    [
        ("Name,Colour\nAtrium,red\n", "No table of what happened"),
        ("Name;Spent\nAtrium;1.234\n", "could mean"),
        ("Name,Spent,Paid\nAtrium,1,2\n", "column B means the same"),
        ('{"step": []}', "unknown field `step`"),
        ("", "empty"),
    ],
)
def test_an_unclear_file_is_refused(projects, data, words):
    with pytest.raises(StudyError, match=words):
        read(data, projects)

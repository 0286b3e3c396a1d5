"""Lists of projects, price histories, and inputs and outputs."""

import io
from datetime import date
from decimal import Decimal

import pytest
import xlsxwriter

from matrixapp.sheets.cells import Findings
from matrixapp.sheets.formats.any_file import read_sheets
from matrixapp.sheets.importing import Settings, propose
from matrixapp.sheets.values.columns import Columns
from matrixapp.sheets.values.dates import read_dates
from matrixapp.study.schema import Shares
from matrixapp.study.selection.pots import capacity_limit
from tests.support.studies import solved

# Up grows 10% and then 0% in January, and 20% in February: the mean of 5% and 20%. Its mean price is 11.3.
PRICES = [
    ("2024-01-29", "10", "5", "", "2"),
    ("2024-01-30", "11", "4", "n/a", "-"),
    ("2024-01-31", "11", "4", "7", "3"),
    ("2024-02-01", "13.2", "3", "0", "3"),
]


def proposal(data, into="Test", **settings):
    findings = Findings()
    data = data.encode() if isinstance(data, str) else data
    return propose(read_sheets(data, findings), findings, Settings(**settings), into)


def history(rows):
    return "Date,Up,Down,Thin,Gappy\n" + "\n".join(",".join(row) for row in rows)


def terms(study):
    return {move.object: (move.cost, move.value) for move in study.moves}


def test_a_list_with_variants_resources_and_ticks():
    text = (
        "Project;Variant;Cost (PLN);NPV;Staff;Must-have;Never\n"
        "Bridge;steel;5,5;9;1;;\nBridge;wood;3;6;1;;\nPark;;2;-1;0;x;\nMall;;1;50;;;yes\nSchool;;4;5;9;;\nTotal;;15,5;69;11;;"
    )
    found = proposal(text, columns=[("resource", "Staff")])
    study = found.merged.study
    assert (found.template, found.is_ready, study.moves[0].uses) == ("selection", True, {"Staff": 1})
    study.limits.append(capacity_limit("Chosen", 11, [], only=True))
    assert [name for name, pot in solved(study).plan.items() if pot] == ["Bridge (wood)", "Park", "School"]


def test_a_missing_cost_is_no_free_project():
    assert proposal("name,cost,value\nA,,5\nB,1,\nC,1,1").findings.faults == [
        "Row 2, column B (cost): the cost is missing. Type 0 if there is none.",
        "Row 3, column C (value): the value is missing. Type 0 if there is none.",
    ]


@pytest.mark.parametrize("rows", [PRICES, PRICES[::-1], [PRICES[k] for k in (2, 0, 3, 1)]])
def test_shares_follow_from_a_price_history_in_any_order(rows):
    found = proposal(history(rows))
    assert (found.template, found.is_ready) == ("prices", True)
    assert terms(found.merged.study) == {
        "Up": (Decimal("11.3"), Decimal("0.125")),
        "Gappy": (Decimal("2.66667"), Decimal("0.125")),
    }
    assert found.merged.dropped == {
        "Down": "its expected return is −0.175, which is not positive",
        "Thin": "3 of its 4 prices are missing",
    }


def test_a_column_of_remarks_is_no_share():
    found = proposal("Date,Up,Remarks\n2024-03-01,10,\n2024-03-04,12,checked")
    assert (found.is_ready, list(terms(found.merged.study))) == (True, ["Up"])


def test_money_earned_on_a_lot():
    study = proposal(history(PRICES), shares=Shares("money", 100)).merged.study
    assert terms(study)["Up"] == (1130, Decimal("141.25"))


def test_a_spreadsheets_own_dates():
    data = io.BytesIO()
    with xlsxwriter.Workbook(data, {"default_date_format": "dd/mm/yy"}) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["", "Up"])
        for k, (day, price, *_) in enumerate(PRICES, 1):
            sheet.write_row(k, 0, [date.fromisoformat(day), float(price)])
    assert terms(proposal(data.getvalue()).merged.study) == {"Up": (Decimal("11.3"), Decimal("0.125"))}


def test_newer_prices_update_a_study_and_close_a_share_that_is_now_dropped():
    old = proposal(history(PRICES)).merged.study
    study = proposal("Date,up,Gappy\n2024-03-01,10,3\n2024-03-04,12,2", into=old).merged.study
    assert [(m.object, m.value, m.allowed) for m in study.moves] == [
        ("Up", Decimal("0.2"), True),
        ("Gappy", Decimal("0.125"), False),
    ]


def dates(cells, answer=""):
    table, findings = (
        proposal("Date;A\n" + "\n".join(f"{cell};1" for cell in cells), template="prices").table,
        Findings(),
    )
    days = read_dates(Columns(table, findings, "", ""), 0, answer)
    return "asks" if findings.questions else [day and day.isoformat() for day in days]


@pytest.mark.parametrize(
    ("cells", "wanted"),
    [
        (["9/1/2008", "9/15/2008"], ["2008-09-01", "2008-09-15"]),
        (["01.09.2008", "15.09.2008"], ["2008-09-01", "2008-09-15"]),
        (["1/9/08", "2/9/08", "1/10/08"], ["2008-09-01", "2008-09-02", "2008-10-01"]),
        (["1/9/2008", "2/9/2008", "3/9/2008"], "asks"),
        (
            ["9/1/2008", "9/15/2008", "10/1/2008", "9/16/2009", "22/08/2013", "02/09/2013"],
            ["2008-09-01", "2008-09-15", "2008-10-01", "2009-09-16", "2013-08-22", "2013-09-02"],
        ),
        (["9/30/2008", "10/1/2008", "13/10/2008"], ["2008-09-30", "2008-10-01", "2008-10-13"]),
        (["9/30/2008", "3/4/2010", "22/08/2013"], "asks"),
        (
            ["22-Aug-13", "Aug 23, 2013", "20130826", "2013-08-27 16:00", "28 sie 2013"],
            [f"2013-08-{d}" for d in (22, 23, 26, 27, 28)],
        ),
        (["2013-02-30", "2013-03-01"], [None, "2013-03-01"]),
    ],
)
def test_dates_are_settled_by_their_column_or_asked(cells, wanted):
    assert dates(cells) == wanted


def test_an_answer_settles_the_order():
    assert dates(["1/9/2008", "2/9/2008"], "month") == ["2008-01-09", "2008-02-09"]


def test_bad_prices_name_their_cells():
    faults = proposal(
        "Date,A\n2024-01-01,1\n2024-01-01,-2\n2024-01-03,3\nsoon,4\n2024-01-05,5"
    ).findings.faults
    assert [fault.split(":")[0] for fault in faults] == [
        "Row 3, column A (Date)",
        "Row 3, column B (A)",
        "Row 5, column A (Date)",
    ]


def test_inputs_and_outputs_are_guessed_from_their_headers():
    found = proposal("DMU,(I) Staff,x2,Output: loans,Opened\nA,1,2,3,1990\nB,2,,4,2001")
    study = found.merged.study
    assert (found.template, [each.role for each in study.indicators]) == (
        "efficiency",
        ["input", "input", "output", None],
    )
    assert study.objects[1].figures == {"(I) Staff": 2, "Output: loans": 4, "Opened": 2001}


def test_subtotals_are_no_projects_but_a_name_with_total_in_it_is():
    rows = (
        "Lab,5,6\nWeb,2,3\nSubtotal Science,7,9\nOpera,4,1\nTotal recall,3,3\nFilm,1,1\nArts "
        "total,8,5\nGrand total,15,14"
    )
    found = proposal(f"Project,Cost,Value\n{rows}")
    assert [item.name for item in found.merged.study.objects] == [
        "Lab",
        "Web",
        "Opera",
        "Total recall",
        "Film",
    ]
    assert [each.reason for each in found.table.skipped] == ["a total"] * 3


def test_a_first_column_of_departments_names_the_rows_and_a_gap_is_blank():
    study = proposal(
        "Department,Cost,Value,Staff\nLaw,1,2,n/a\nArt,3,4,5", columns=[("input", "Staff")]
    ).merged.study
    assert [(item.name, item.figures) for item in study.objects] == [("Law", None), ("Art", {"Staff": 5})]

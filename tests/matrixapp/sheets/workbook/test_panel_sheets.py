import io
import zipfile
from decimal import Decimal

import pytest

from matrixapp.sheets.cells import Findings
from matrixapp.sheets.formats.any_file import read_sheets
from matrixapp.sheets.studies import export_study, open_study
from matrixapp.sheets.workbook import from_panel
from matrixapp.study.errors import StudyError
from matrixapp.study.format.files import read_study, to_json
from matrixapp.study.schema import Comparison, Panel, Panellist
from tests.matrixapp.sheets.workbook.test_workbook import HOSTILE, assert_survives, edited
from tests.support.panels import FACULTIES, MARKET, MEMBERS, STRENGTH, panel_study, rated_study
from tests.support.studies import take_or_leave

SHEETS = ["Panel", "Panel members", "Panel comparisons", "Panel ratings"]
FINANCE, LAW = MEMBERS[2], FACULTIES[2]


def with_everything(seed=0):
    study = panel_study(seed)
    panel = study.panel
    panel.title, panel.brief, panel.method = "Strategy to 2030", "Think of 2030.\nBe frank.", "eigenvector"
    panel.min, panel.max = Decimal("-0.5"), 10
    first, second, third = panel.members
    first.note = "Law's figures are from before the merger.\n\nAsk again in May."
    first.comparisons[0].times, first.comparisons[1].times = None, Decimal("3.0303030303030303030303")
    first.ratings[LAW] = {MARKET[0]: None, MARKET[1]: 0, STRENGTH[0]: Decimal("2.125")}
    second.compares, second.comparisons = False, []
    third.rates, third.ratings = False, {LAW: {MARKET[0]: 2}}
    panel.members.append(Panellist("Students' Union"))
    return study


def sheets_of(study):
    return {each.name: each.rows for each in read_sheets(export_study(study, "xlsx"), Findings())}


@pytest.mark.parametrize("seed", range(6))
def test_a_closed_panel_goes_through_the_workbook_and_back(seed):
    assert_survives(with_everything(seed))


@pytest.mark.parametrize("members", [[], [Panellist(FINANCE, note="No figures yet")]])
def test_so_does_one_without_answers_or_criteria(members):
    study = take_or_leave([("Atrium", 1, 1)], 3)
    study.panel = Panel(members)
    assert_survives(study)


def test_a_large_panel_has_rows_only_for_what_was_rated(monkeypatch):
    study = with_everything()
    assert len(sheets_of(study)["Panel ratings"]) == 2 + 3 * 6 + 1
    monkeypatch.setattr(from_panel, "OFFERED", 5)
    assert len(sheets_of(study)["Panel ratings"]) == 2 + 2 * 6 + 1
    assert_survives(study)


NAMES = [*HOSTILE, "=SUM(A1)", "007", "Member", "Name", "Name: x", "I can’t judge", "\u200b"]


@pytest.mark.parametrize("name", NAMES, ids=range(len(NAMES)))
def test_any_name_and_any_note_stays_text(name):
    study = with_everything()
    study.panel.title = study.panel.brief = study.panel.members[0].note = FINANCE
    text = to_json(study)
    for usual in (FINANCE, LAW, MARKET[0]):
        text = text.replace(to_json(usual), to_json(name))
    assert_survives(read_study(text))
    book = zipfile.ZipFile(io.BytesIO(export_study(read_study(text), "xlsx")))
    assert not any(b"<f>" in book.read(part) for part in book.namelist())


def test_a_study_without_a_panel_gets_nothing_of_one():
    assert "panel" not in str(sheets_of(rated_study())).casefold()
    assert [name for name in sheets_of(panel_study()) if "Panel" in name] == SHEETS


def test_a_sheet_of_the_users_own_is_left_alone():
    own = {"Panel": [["Who to ask"], ["Deans"]], "Panel members": [["Name", "Telephone"], ["Rector", "12"]]}
    assert open_study(edited(rated_study(), None, lambda sheets: sheets.update(own))).panel is None


def test_the_sheets_can_be_copied_into_a_workbook_without_them():
    copied = {name: sheets_of(panel_study())[name] for name in SHEETS}
    study = open_study(edited(rated_study(), None, lambda sheets: sheets.update(copied)))
    assert study.panel == panel_study().panel


@pytest.mark.parametrize("name", SHEETS)
def test_a_lost_sheet_is_noticed(name):
    with pytest.raises(StudyError, match=f"no sheet “{name}”"):
        open_study(edited(panel_study(), None, lambda sheets: sheets.pop(name)))


def test_emptying_the_sheets_removes_the_panel():
    emptied = edited(panel_study(), None, lambda sheets: sheets.update({n: sheets[n][:2] for n in SHEETS}))
    assert open_study(emptied).panel is None


def test_edits_are_read_as_people_type_them():
    def change(sheets):
        sheets["Panel"][4][1] = "Geometric mean"
        sheets["Panel members"].append(["Registrar", "", "No"])
        sheets["Panel comparisons"] += [
            ["registrar ", MARKET[1].upper(), MARKET[0], "2,5"],
            ["Registrar", MARKET[2], MARKET[0], "can't judge"],
            ["Registrar", MARKET[3], MARKET[0]],
        ]
        sheets["Panel ratings"] += [[], ["Registrar", "law", "4", "-", "?", "n/a"], ["Nobody", "Nothing"]]

    panel = open_study(edited(with_everything(), None, change)).panel
    assert panel.method == "geometric"
    assert panel.members[-1] == Panellist(
        "Registrar",
        rates=False,
        comparisons=[
            Comparison(MARKET[1], MARKET[0], Decimal("2.5")),
            Comparison(MARKET[2], MARKET[0], None),
        ],
        ratings={LAW: {STRENGTH[0]: 4, STRENGTH[2]: None, MARKET[0]: None}},
    )


def small():
    study = rated_study()
    answers = [Comparison(MARKET[0], MARKET[1], 3)], {LAW: {STRENGTH[0]: 4}}
    study.panel = Panel([Panellist(FINANCE, True, False, *answers)])
    return study


@pytest.mark.parametrize(
    ("sheet", "row", "column", "cause"),
    [
        ("Panel", ["Colour", "blue"], "A", "there is no setting “Colour”"),
        ("Panel", ["Title", "Again"], "A", "“Title” is here twice"),
        ("Panel members", [FINANCE], "A", "is here twice"),
        ("Panel members", ["", "yes"], "A", "the cell is empty"),
        ("Panel members", ["Registrar", "perhaps"], "B", "neither yes nor no"),
        ("Panel comparisons", ["Head of Finanse", *MARKET[2:], 3], "A", "Did you mean “Head of Finance”"),
        ("Panel comparisons", [FINANCE, "Luck", MARKET[0], 3], "B", "there is no criterion “Luck”"),
        ("Panel comparisons", [FINANCE, MARKET[1], MARKET[0], 3], "B", "these two in row 3 too"),
        ("Panel comparisons", [FINANCE, MARKET[1], MARKET[1], 3], "C", "compared with itself"),
        ("Panel comparisons", [FINANCE, MARKET[1], STRENGTH[0], 3], "C", "on different axes"),
        ("Panel comparisons", [FINANCE, *MARKET[2:], 0], "D", "must be from 1 to 1,000,000"),
        ("Panel comparisons", [FINANCE, *MARKET[2:], 0.33], "D", "swap the two"),
        ("Panel comparisons", [FINANCE, *MARKET[2:], "1/3"], "D", "swap the two"),
        ("Panel comparisons", [FINANCE, *MARKET[2:], "lots"], "D", "“lots”"),
        ("Panel ratings", ["Registrar", LAW, 3], "A", "there is no member “Registrar”"),
        ("Panel ratings", [FINANCE, "Music", 3], "B", "there is no object “Music”"),
        ("Panel ratings", [FINANCE, LAW, 3], "B", "rates “Law” in row 3 too"),
        ("Panel ratings", [FINANCE, FACULTIES[0], 3, "good"], "D", "“good”"),
    ],
)
def test_a_bad_cell_is_named(sheet, row, column, cause):
    with pytest.raises(StudyError) as error:
        open_study(edited(small(), sheet, lambda rows: rows.append(row)))
    [fault] = error.value.faults
    assert fault.startswith(f"Sheet “{sheet}”, row {8 if sheet == 'Panel' else 4}, column {column}")
    assert cause in fault


@pytest.mark.parametrize(
    ("sheet", "row", "column", "typed", "cause"),
    [
        ("Panel", 4, 1, "average", "row 5, column B.*no method “average”"),
        ("Panel", 6, 1, 1, "row 7, column B.*the lowest rating, 1, must be below the highest, 1"),
        ("Panel ratings", 1, 2, "Luck", "row 2, column C.*no criterion “Luck”"),
    ],
)
def test_so_is_a_bad_setting_or_header(sheet, row, column, typed, cause):
    with pytest.raises(StudyError, match=cause):
        open_study(edited(small(), sheet, lambda rows: rows[row].__setitem__(column, typed)))

import io
import zipfile
from decimal import Decimal

import pytest

from matrixapp.sheets.cells import Findings
from matrixapp.sheets.formats.any_file import read_sheets
from matrixapp.sheets.studies import export_study, open_study
from matrixapp.sheets.workbook.layout import MARK, list_cells, list_in
from matrixapp.sheets.workbook.to_study import is_workbook
from matrixapp.study.errors import StudyError
from matrixapp.study.format.examples import EXAMPLES, example
from matrixapp.study.format.files import read_study, to_json
from matrixapp.study.matrix.presets import PRESETS
from matrixapp.study.schema import Move, Object
from tests.support.spreadsheets import xlsx
from tests.support.studies import AWKWARD, portfolio, random_study, rough_study, take_or_leave, university

HOSTILE = [
    *AWKWARD,
    "+1",
    "-2",
    "@x",
    "Outside",
    "(none)",
    'a; "b" → c',
    " padded ",
    "1.5",
    '"q"',
    "_x000D_",
    "<r>x</r>",
    "a\r\nb",
]


def ordered(study):
    study.moves = sorted(study.moves, key=lambda move: (move.object, move.to or ""))
    study.default_costs = sorted(study.default_costs, key=lambda each: (each.from_ or "", each.to or ""))
    return study


def assert_survives(study):
    study = read_study(to_json(study))
    assert ordered(open_study(export_study(study, "xlsx"))) == ordered(study)


@pytest.mark.parametrize("seed", range(60))
def test_a_study_goes_through_the_workbook_and_back(seed):
    assert_survives(random_study(seed, extreme=seed % 2, extras=seed % 3))


@pytest.mark.parametrize(
    "study",
    [*map(example, EXAMPLES), *(p.study("Blank") for p in PRESETS.values())],
    ids=lambda study: study.name,
)
def test_examples_and_blank_templates(study):
    assert_survives(study)


@pytest.mark.parametrize("name", HOSTILE, ids=range(len(HOSTILE)))
def test_any_name_in_any_place(name):
    for usual in ("Area 0", "Object 0", "P", "staff", "Budget", "Low", "Reach"):
        assert_survives(
            read_study(to_json(random_study(2, extras=True)).replace(to_json(usual), to_json(name)))
        )


def test_no_text_becomes_a_formula():
    book = zipfile.ZipFile(
        io.BytesIO(export_study(take_or_leave([(name, 1, 1) for name in HOSTILE], 3), "xlsx"))
    )
    assert b"=1+1" in book.read("xl/sharedStrings.xml")
    assert not any(b"<f>" in book.read(part) for part in book.namelist())


def test_a_filter_longer_than_a_cell():
    study = portfolio(3000, areas=2, groups=0)
    study.limits[0].objects = [item.name for item in study.objects]
    assert len(list_cells((name,) for name in study.limits[0].objects)) > 1
    assert_survives(study)


def test_lists_as_people_type_them():
    assert list_in(" W1 -> area 2 ;W2→outside; ") == [("W1", "area 2"), ("W2", None)]


def edited(study, sheet, change):
    sheets = {each.name: each.rows for each in read_sheets(export_study(study, "xlsx"), Findings())}
    change(sheets[sheet] if sheet else sheets)
    return xlsx(
        **{
            name: [[float(c) if isinstance(c, Decimal) else c for c in row] for row in rows]
            for name, rows in sheets.items()
        }
    )


def test_edits_are_read():
    def change(sheets):
        sheets["Objects"].append(["W8", 90, "3,9"])
        sheets["Move costs"].append(["w8", 5, "-----", "", "-", "x"])

    study = open_study(edited(university(), None, change))
    assert study.objects[-1] == Object("W8", 90, Decimal("3.9"))
    forbidden = [
        Move("W8", "Area 2", allowed=False),
        Move("W8", "Area 4", 0),
        Move("W8", None, allowed=False),
    ]
    assert study.moves[-4:] == [Move("W8", "Area 1", 5), *forbidden]


def test_bad_cells_are_listed_with_their_places():
    with pytest.raises(StudyError) as error:
        open_study(
            edited(
                university(),
                "Move costs",
                lambda rows: rows.extend([["W9", 1], ["W1", 1]]) or rows[3].__setitem__(2, "ten"),
            )
        )
    assert error.value.faults == [
        "Sheet “Move costs”, row 10, column A (Name): there is no object “W9”.",
        "Sheet “Move costs”, row 11, column A (Name): “W1” is here twice.",
        "Sheet “Move costs”, row 4, column C (Area 2): “ten” is not a number.",
    ]


def test_a_renamed_sheet_is_not_read_as_empty():
    with pytest.raises(StudyError, match="no sheet “Limits”"):
        open_study(edited(university(), None, lambda sheets: sheets.update(Budgets=sheets.pop("Limits"))))


@pytest.mark.parametrize("seed", range(20))
def test_ranges_words_and_margins_survive(seed):
    assert_survives(rough_study(seed))


def test_a_workbook_is_known_by_its_mark_in_any_case_or_padding():
    sheets = read_sheets(export_study(university(), "xlsx"), Findings())
    assert is_workbook(sheets)
    [row] = [row for row in sheets[0].rows if row[:1] == [MARK]]
    for text, known in ((f" {MARK.upper()} ", True), ("Budget", False)):
        row[0] = text
        assert is_workbook(sheets) == known

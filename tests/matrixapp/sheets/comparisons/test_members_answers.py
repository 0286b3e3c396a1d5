"""A member's blank workbook, and reading their answers from it or from tables of their own."""

import io
import re
import zipfile
from decimal import Decimal
from itertools import product

import pytest

from matrixapp.sheets.cells import Findings, letters
from matrixapp.sheets.comparisons.answers import read_answers
from matrixapp.sheets.comparisons.members import TableFile
from matrixapp.sheets.comparisons.questionnaire import questionnaire
from matrixapp.sheets.formats.any_file import read_sheets
from matrixapp.study.errors import StudyError
from matrixapp.study.schema import Comparison, Panel, Panellist
from matrixapp.study.weighing.pairs import pair_of, pairs_to_ask
from tests.support.panels import MARKET, STRENGTH, panel_study, rated_study
from tests.support.spreadsheets import ods, rows_by_sheet, xlsx

LAW, MEDICINE = "Law", "Medicine and Health Sciences"
RESEARCH, TEACHING, _ = STRENGTH
RATED = {LAW: {RESEARCH: 4, TEACHING: Decimal("2.5")}, MEDICINE: {RESEARCH: None}}
HEADER = f"Faculty,{RESEARCH},{TEACHING}"
RATINGS = f"{HEADER}\nLaw,4,2.5\n{MEDICINE},?,\n"


def read(content, study=None):
    data = content.encode() if isinstance(content, str) else content
    return read_answers(TableFile("", data), study or rated_study(), Panel([]))


def faults(content, study=None):
    with pytest.raises(StudyError) as caught:
        read(content, study)
    return caught.value.faults


def sheet_xml(workbook, number):
    return zipfile.ZipFile(io.BytesIO(workbook)).read(f"xl/worksheets/sheet{number}.xml").decode()


def filled_in(workbook, member):
    """The member's answers, typed into the cells that offer a choice and into the ratings."""
    given, sheets = {pair_of(each): each for each in member.comparisons}, {}
    for number, sheet in enumerate(read_sheets(workbook, Findings()), 1):
        rows = sheets[sheet.name] = [list(row) for row in sheet.rows]
        header = max(k for k, row in enumerate(rows) if not row[0])
        marked = re.findall(r'<dataValidation [^>]*sqref="(\w+)"', sheet_xml(workbook, number))
        for r, c in product(range(header + 1, len(rows)), range(1, len(rows[header]))):
            left, above = rows[r][0], rows[header][c]
            if sheet.name == "Ratings" and above:
                rows[r][c] = member.ratings[left][above] or "?"
            elif f"{letters(c)}{r + 1}" in marked:
                answer = given[frozenset((left, above))]
                rows[r][c] = f"{'' if answer.more == left else '1/'}{answer.times}"
    return xlsx(**sheets)


def in_effect(answers):
    return {(pair_of(each), each.times, each.more if each.times != 1 else "") for each in answers}


@pytest.mark.parametrize("seed", range(3))
def test_a_questionnaire_that_is_filled_in_gives_the_members_answers(seed):
    study = panel_study(seed)
    study.panel.title, study.panel.brief = "Strategy 2030", "Think of the next five years.\nBe frank."
    member = study.panel.members[0]
    found, notes = read(filled_in(questionnaire(study, study.panel, member), member), study)
    assert in_effect(found.comparisons) == in_effect(member.comparisons)
    assert (found.ratings, notes) == (member.ratings, [])


def test_only_the_asked_pairs_of_a_long_axis_are_marked():
    study = rated_study()
    first = study.matrix.y.criteria[0]
    study.matrix.y.criteria = [type(first)(f"Factor {k}", 1) for k in range(13)]
    names = [each.name for each in study.matrix.y.criteria]
    asked = [Comparison(*pair, 3) for pair in pairs_to_ask(names) + pairs_to_ask(STRENGTH)]
    member = Panellist("Dean", rates=False, comparisons=asked)
    found = read(filled_in(questionnaire(study, Panel([]), member), member), study).member
    assert in_effect(found.comparisons) == in_effect(asked)


def test_a_questionnaire_has_no_weight_no_rating_and_no_answer():
    study = panel_study()
    sheets = rows_by_sheet(questionnaire(study, study.panel, study.panel.members[0]))
    assert list(sheets) == ["Comparisons 1", "Comparisons 2", "Ratings"]
    cells = [cell for rows in sheets.values() for row in rows for cell in row]
    assert [cell for cell in cells if not isinstance(cell, str)] == [1] * len(MARKET + STRENGTH)
    assert not any(word in str(cells) for word in (study.name, "Head of Finance", "Budget", "Invest"))
    assert faults(questionnaire(study, study.panel, Panellist("Dean"))) == ["The tables hold no answer yet."]


def test_a_questionnaire_has_only_what_the_member_is_asked():
    def sheets(study, **tasks):
        return list(rows_by_sheet(questionnaire(study, Panel([]), Panellist("Dean", **tasks))))

    assert sheets(rated_study(), compares=False) == ["Ratings"]
    study = rated_study()
    del study.matrix.x.criteria[1:]
    assert sheets(study, rates=False) == ["Comparisons"]
    del study.matrix.y.criteria[1:]
    with pytest.raises(StudyError, match="nothing yet to ask Dean"):
        sheets(study, rates=False)


def test_names_stay_text_in_a_questionnaire():
    study = rated_study()
    study.objects[0].name, study.matrix.x.criteria[0].name = "=1+1", "<r>_x000A_ & co</r>"
    workbook = questionnaire(study, Panel([], title="=2+2"), Panellist("@Dean"))
    assert not any("<f>" in sheet_xml(workbook, number) for number in (1, 2, 3))
    cells = [cell for row in read_sheets(workbook, Findings())[2].rows for cell in row]
    assert {"=1+1", "<r>_x000A_ & co</r>", "=2+2: Questions for @Dean"} <= set(cells)


LAYOUTS = {
    "plain": RATINGS,
    "names last": f"{RESEARCH},{TEACHING},Faculty\n4,2.5,Law\n?,,{MEDICINE}",
    "turned": f",Law,{MEDICINE}\n{RESEARCH},4,n/a\n{TEACHING},2.5,-",
    "decimal commas": f"My ratings\n\n;{RESEARCH};{TEACHING}\nLaw;4,000;2,500\n{MEDICINE};I can't judge;",
    "spelt otherwise": "No,Name,RESEARCH-QUALITY (1-5),teaching quality:\n1,1. law,4,2.5\n"
    "2,Medicine & health sciences,N/A,",
    "with sums and remarks": f"Faculty,Students,{RESEARCH},{TEACHING},Strength,Average,Why\nWeight,,0.6,0.4\n"
    f"Humanities\nLaw,1200,4,2.5,3.4,3.25,New staff\n{MEDICINE},900,?,,,,\nAverage,,4,2.5",
    "a table for each criterion": f",{RESEARCH}\nLaw,4\n{MEDICINE},?\n\n,{TEACHING}\nLaw,2.5",
    "ods": ods(Sheet=[HEADER.split(","), [LAW, 4, 2.5], [MEDICINE, "?"]]),
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_ratings_are_read_in_any_layout(layout):
    assert read(LAYOUTS[layout]).member.ratings == RATED


def test_what_is_left_out_is_told():
    [note] = read(LAYOUTS["with sums and remarks"]).notes
    assert note.startswith("The table: left out the row “Weight”, the row “Average”, the column “Students”")


def test_comparisons_and_ratings_may_share_a_sheet():
    found = read(f",{RESEARCH},teaching quality\n{RESEARCH},1,1/5\nteaching quality,,1\n\n{RATINGS}").member
    assert (found.comparisons, found.ratings) == ([Comparison(TEACHING, RESEARCH, 5)], RATED)


def test_one_table_of_both_axes_keeps_the_pairs_within_each():
    found = read(f",{RESEARCH},{TEACHING},{MARKET[0]}\n{RESEARCH},1,?,3\n{TEACHING},,1,2\n{MARKET[0]},,,1")
    assert found.member.comparisons == [Comparison(RESEARCH, TEACHING, None)]
    assert found.notes == ["The table: left out 2 pairs of criteria from different axes."]


def test_the_code_page_is_that_in_which_the_names_are_known():
    study = rated_study()
    study.objects[0].name = "Práva a vědy"
    content = f"{HEADER}\nPráva a vědy,4,".encode("windows-1250")
    assert read(content, study).member.ratings == {"Práva a vědy": {RESEARCH: 4}}


def test_a_criterions_own_scale_counts():
    study = rated_study()
    study.matrix.x.criteria[0].max = 10
    assert read(f"{HEADER}\nLaw,8,", study).member.ratings == {LAW: {RESEARCH: 8}}
    assert faults(f"{HEADER}\nLaw,8,8", study) == [
        f"Cell C2 (“Law” on “{TEACHING}”): “8” is off the scale, which runs from 1 to 5."
    ]


@pytest.mark.parametrize(
    ("content", "start"),
    [
        (f"{HEADER}\nLaw,good,1", f"Cell B2 (“Law” on “{RESEARCH}”): “good” is not a rating"),
        (f",Law\n{RESEARCH},1\n{TEACHING},0", f"Cell B3 (“Law” on “{TEACHING}”): “0” is off the scale"),
        (f"{RATINGS}Lawe,1,1", "Cell A4: the study has no faculty “Lawe”. Did you mean “Law”?"),
        (f"{HEADER}\nArts,1,1", "Cell A2: the study has no faculty “Arts”."),
        (f"{RATINGS},1,1", "Cell A4: these ratings name no faculty."),
        (
            RATINGS.replace("Teaching", "Teching"),
            "Cell C1: the study has no criterion “Teching quality”. Did",
        ),
        (f"{HEADER}\nLaw,4,2,5", "Cell D1: these ratings name no criterion."),
        (f"{RATINGS}Law,3,", f"Cell B4 (“Law” on “{RESEARCH}”): this has another answer too (Cell B2)"),
        (f",{RESEARCH},,{TEACHING}\nLaw,1,{MEDICINE},2", f"Cell C2: “{MEDICINE}” is in line with “Law”"),
        (f",{RESEARCH},Price\n{RESEARCH},1,3\nPrice,,1", "Cell C1: the study has no criterion “Price”"),
        (f",{RESEARCH},{TEACHING}\n{RESEARCH},1,3\nTeching,,1", "Cell A3: the names across and down differ"),
        ("Name,Cost\nPortal,3", "No table of answers was found"),
    ],
)
def test_a_fault_names_its_cell(content, start):
    [fault] = faults(content)
    assert fault.startswith(start)

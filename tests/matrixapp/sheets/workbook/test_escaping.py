"""Text comes back from every file that we write as it went in."""

import io
import random
import re
import zipfile
from xml.etree import ElementTree

import pytest

from matrixapp.sheets.cells import Findings, Percent
from matrixapp.sheets.formats.any_file import read_sheets
from matrixapp.sheets.studies import export_study, open_study
from matrixapp.sheets.workbook.escaping import STAND_IN, STRINGS
from matrixapp.sheets.workbook.output_sheet import Writer
from matrixapp.sheets.workbook.to_study import read_workbook
from matrixapp.study.errors import StudyError
from matrixapp.study.format.files import read_study, to_json
from matrixapp.study.schema import Indicator
from tests.support.spreadsheets import ods, xls, xlsx
from tests.support.studies import random_study, take_or_leave

PIECES = [
    *("_x000A_", "_x000A", "x000D_", "_x005F_", "_x005f", "_x0041", "_x41_", "_xD83D_", "_"),
    *("\ue000", "\ue0001", "\uf8ff", "\U000f0000", "\U0010fffd", "\ufffe", "\uffff"),
    *("\r", "\n", "\t", "\x01", "\x1b", "\x85", " ", "<r>", "</r>", "&amp;", "ż", f"{STAND_IN}0"),
]
KNOWN = ["_x000A_", "_x000A_x000A_", "_x0041\r", "<r>_x000A_\r</r>", "\ue000", "\ue0005", f"{STAND_IN}0"]
INVISIBLE = [
    *("\u200b", "\u200c", "\u200d", "\u200e", "\u200f", "\u2060", "\ufeff", "\u200b\u200b", "\ufeff\u2060"),
    *(" \u200b", "\u200b \u200b", '"\u200b"', '""\u200b""', '"\u200b'),
]


def texts(seed, count):
    """Different texts, none of them blank."""
    draw, found = random.Random(seed), {}
    while len(found) < count:
        if (text := "".join(draw.choices(PIECES, k=draw.randint(1, 5)))).strip():
            found[text] = None
    return list(found)


def rows_of(data):
    return read_sheets(data, Findings())[0].rows


def as_the_standard_reads(data):
    """The workbook's texts by the rule of ECMA-376, without our reader."""
    strings = ElementTree.fromstring(zipfile.ZipFile(io.BytesIO(data)).read(STRINGS))
    escape = re.compile("_x([0-9A-Fa-f]{4})_")
    return [escape.sub(lambda found: chr(int(found[1], 16)), "".join(each.itertext())) for each in strings]


def test_any_text_in_a_hint_a_header_or_a_cell():
    given, writer = list(dict.fromkeys(KNOWN[1:] + texts(0, 3000))), Writer()
    writer.sheet("Sheet", given[0], given[1:2], ([text] for text in given[2:]), "t")
    data = writer.finish()
    assert [cell for (cell,) in rows_of(data)] == given
    assert as_the_standard_reads(data) == given


def check_names_come_back(seed, names):
    usual = ["Area 0", "Area 1", "Object 0", "Object 1", "P", "staff", "people", "Budget", "Low", "Reach"]
    file = to_json(random_study(seed, extras=True))
    for old, new in zip([*usual, f"Random {seed}", "Rule 0", "Share"], names, strict=True):
        file = file.replace(to_json(old), to_json(new))
    study = read_study(file)
    back = open_study(export_study(study, "xlsx"))
    for part in ("name", "areas", "matrix", "objects", "resources", "limits", "rules"):
        assert getattr(back, part) == getattr(study, part)
    assert sorted(map(to_json, back.moves)) == sorted(map(to_json, study.moves))


@pytest.mark.parametrize("seed", range(30))
def test_a_study_keeps_every_name(seed):
    check_names_come_back(seed, texts(seed, 13))


@pytest.mark.parametrize("seed", range(30))
def test_a_study_keeps_names_of_zero_width_characters(seed):
    check_names_come_back(seed, random.Random(seed).sample(INVISIBLE, 13))


@pytest.mark.parametrize("name", INVISIBLE)
def test_an_indicator_and_a_project_of_zero_width_characters(name):
    study = take_or_leave([("A", 1, 1), ("B", 2, 2)], 3)
    study.indicators = [Indicator(name)]
    study.objects[0].figures = {name: 7}
    study.objects[0].variant_of = name
    back = open_study(export_study(study, "xlsx"))
    assert back.indicators == study.indicators
    assert back.objects == study.objects


def test_a_stray_zero_width_character_leaves_a_cell_blank():
    study = take_or_leave([("A", 1, 1)], 3)
    sheets = read_sheets(export_study(study, "xlsx"), Findings())
    rows = next(sheet for sheet in sheets if sheet.name == "Objects").rows
    rows[-1] = [cell or "\u200b" for cell in rows[-1]]
    rows.append(["\u200b"])
    assert read_workbook(sheets).objects == study.objects


@pytest.mark.parametrize("write", [xlsx, xls, ods])
def test_every_reader_tells_text_from_percentages_and_escapes(write):
    row = ["\ue000", "\ue0000.5", "\ue000 Ltd", "a_x000A_b", Percent(50)]
    assert rows_of(write(Sheet=[row])) == [row]


def test_a_long_filter_of_characters_that_count_twice():
    study = take_or_leave([("\U000f0000" * 100 + str(k), 1, 1) for k in range(200)], 3)
    study.limits[0].objects = [item.name for item in study.objects]
    assert open_study(export_study(study, "xlsx")).limits == study.limits


def test_a_text_that_a_cell_would_cut_short_is_refused():
    with pytest.raises(StudyError, match="characters that a cell holds"):
        Writer().sheet("Sheet", "Hint", ["Name"], [["\U000f0000" * 20_000]], "t")

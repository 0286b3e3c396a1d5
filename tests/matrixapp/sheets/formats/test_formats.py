"""One table, saved in every way that people save it."""

import unicodedata
from decimal import Decimal as D

import pytest

from matrixapp.sheets import cells
from matrixapp.sheets.cells import Percent
from matrixapp.sheets.formats import zipped
from matrixapp.study.errors import StudyError
from matrixapp.study.matrix.placement import area_of
from tests.support.spreadsheets import imported, ods, proposed, rezipped, xls, xlsx

HEADER = ["Product", "Relative market share", "Market growth", "Revenue"]
ROWS = [["Żubr łąkowy", 2.4, 3, 1840.5], ["007", 0.35, 22.5, 610], ["Total Care", 0.9, -4, 12000]]
WANTED = [
    ("Żubr łąkowy", D("2.4"), 3, D("1840.5")),
    ("007", D("0.35"), D("22.5"), 610),
    ("Total Care", D("0.9"), -4, 12000),
]


def text(rows, delimiter=","):
    return "\n".join(delimiter.join(map(str, row)) for row in rows) + "\n"


CLEAN = text([HEADER, *ROWS])
POLISH = CLEAN.replace(",", ";").replace(".", ",")
PERCENTS = [[name, share, Percent(growth), size] for name, share, growth, size in ROWS]
SIDE = [["", "Currency", "Rate"], ["", "EUR", 4.3], [], []]
FORMS = {
    "clean": CLEAN,
    **{
        encoding: CLEAN.encode(encoding)
        for encoding in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1250")
    },
    "semicolons and decimal commas": POLISH,
    "tabs and decimal commas": POLISH.replace(";", "\t"),
    "sep line": "sep=|\r\n" + CLEAN.replace(",", "|"),
    "old Mac line ends": CLEAN.replace("\n", "\r"),
    "thousands by comma": CLEAN.replace("1840.5", '"1,840.5"').replace("12000", '"12,000"'),
    "thousands by point": POLISH.replace("1840,5", "1.840,5").replace("12000", "12.000"),
    "thousands by hard space": POLISH.replace("1840", "1\u00a0840").replace("12000", "12\u202f000"),
    "currency": POLISH.replace("1840,5", "1840,5 zł").replace("610", "PLN 610"),
    "dollars": CLEAN.replace("610", "$610"),
    "per cent signs": CLEAN.replace(",3,", ",3%,").replace("22.5", "22.5 %").replace("-4", "-4%"),
    "share as per cent": CLEAN.replace("2.4", "240%").replace("0.35", "35%").replace("0.9", "90%"),
    "brackets": CLEAN.replace("-4", "(4)"),
    "typographic minus": CLEAN.replace("-4", "−4"),
    "case and padding": text([[f" {title.upper()} " for title in HEADER], *ROWS], " , "),
    "Polish headers": text([["Nazwa", "Względny udział w rynku", "Wzrost rynku (%)", "Przychody"], *ROWS]),
    "other order": text([row[::-1] for row in [HEADER, *ROWS]]),
    "index column": text([["", *HEADER], *([k, *row] for k, row in enumerate(ROWS))]),
    "title": "Portfolio of products, 2026\nin thousands\n\n" + CLEAN,
    "title with commas": "Products, 2026\nDraft, not final\n" + POLISH,
    "units row": text([HEADER, ["", "ratio", "%", "EUR"], *ROWS]),
    "decomposed accents": unicodedata.normalize("NFD", CLEAN),
    "empty rows": CLEAN.replace("\n", "\n,,,\n\n"),
    "total": CLEAN + "Total,3.65,21.5,14450.5\n",
    "unlabelled total": CLEAN + ",,,14450.5\n",
    "subtotal": text([HEADER, *ROWS[:2], ["Razem", "", "", 2450.5], ROWS[2]]),
    "notes": CLEAN + "\nSource:,finance office\nFigures are provisional\n",
    "header again": text([HEADER, ROWS[0], HEADER, *ROWS[1:]]),
    "side table": text([row + side for row, side in zip([HEADER, *ROWS], SIDE, strict=True)]),
    "side table with names": text(
        [[*row, "", row[0], 5] for row in [HEADER, *ROWS]] + [[""] * 5 + ["More", 1]]
    ),
    "formulas": xlsx(Data=[HEADER, *([name, ("=1+1", share), *rest] for name, share, *rest in ROWS)]),
    **{
        f"{write.__name__}, {what}": write(**sheets)
        for write in (xlsx, xls, ods)
        for what, sheets in {
            "clean": {"Data": [HEADER, *ROWS]},
            "per cent format": {"Data": [HEADER, *PERCENTS]},
            "second sheet, offset": {
                "Cover": [["Report"], ["Year", 2026]],
                "Data": [[], ["", "Title"], *(["", *row] for row in [HEADER, *ROWS])],
            },
        }.items()
    },
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_clean_result(form):
    study = imported(FORMS[form])
    assert [(item.name, item.x, item.y, item.size) for item in study.objects] == WANTED
    assert [area_of(study.matrix, item) for item in study.objects] == ["Cash cows", "Question marks", "Dogs"]


def test_every_skipped_row_is_listed():
    skipped = proposed("Title\n\n" + CLEAN + "Total,,,14450.5\nSource: us\n").table.skipped
    assert [(each.row + 1, each.reason) for each in skipped] == [
        (1, "above the header"),
        (2, "empty"),
        (7, "a total"),
        (8, "a heading or a note: no figures"),
    ]


def test_a_western_code_page_is_settled_by_its_words():
    assert (
        imported(CLEAN.replace("Żubr łąkowy", "Crème à l'ail").encode("cp1252")).objects[0].name
        == "Crème à l'ail"
    )


@pytest.mark.parametrize(
    ("content", "key", "answers", "read"),
    [
        (
            "Name;Relative share;Growth\nA;1,234;5\nB;2;6",
            "decimal",
            {"comma": D("1.234"), "point": 1234},
            "x",
        ),
        (
            "Name;Relative share;Growth\nA;1.234;5\nB;2;6",
            "decimal",
            {"comma": 1234, "point": D("1.234")},
            "x",
        ),
        (
            "Name,Relative share,Growth\nA,1,0.12\nB,2,0.03",
            "growth",
            {"fraction": 12, "percent": D("0.12")},
            "y",
        ),
        (
            b"Name,Relative share,Growth\nCr\xe8me,1,5",
            "encoding",
            {"windows-1252": "Crème", "windows-1250": "Crčme"},
            "name",
        ),
    ],
)
def test_what_is_ambiguous_is_asked(content, key, answers, read):
    proposal = proposed(content)
    assert not proposal.is_ready
    assert proposal.findings.questions[key].answers.keys() == answers.keys()
    for answer, value in answers.items():
        assert getattr(imported(content, **{key: answer}).objects[0], read) == value


@pytest.mark.parametrize(("other", "value"), [("0,5", D("1.234")), ("2.5", 1234), ("1,000,000", 1234)])
def test_the_column_settles_it_when_it_can(other, value):
    assert imported(f"Name;Relative share;Growth\nA;1,234;5\nB;{other};6").objects[0].x == value


def test_errors_give_sheet_row_column_and_value_in_one_go():
    rows = [
        HEADER,
        ["A", "n/a", 3, 1],
        ["B", 1, ("=1/0", "#DIV/0!"), -5],
        ["a", 1, 2, 1],
        ["C", 1, "", 1],
        ["", 1, 2, 7],
        ROWS[0],
    ]
    assert proposed(xlsx(Data=rows)).findings.faults == [
        "Sheet “Data”, row 2, column B (Relative market share): “n/a” is not a number.",
        "Sheet “Data”, row 3, column C (Market growth): “#DIV/0!” is an error in the spreadsheet.",
        "Sheet “Data”, row 3, column D (Revenue): “-5” cannot be negative.",
        "Sheet “Data”, row 4, column A (Product): “a” is in row 2 too.",
        "Sheet “Data”, row 5, column C (Market growth): Market growth (%) is missing.",
        "Sheet “Data”, row 6, column A (Product): the name is missing.",
    ]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (CLEAN.replace("1840.5", "1,840.5"), "beyond the header's last column"),
        (CLEAN.replace("610", "€610").replace("12000", "$12000"), "another currency"),
        (
            rezipped(
                FORMS["formulas"],
                "xl/worksheets/sheet1.xml",
                lambda xml: xml.replace(b"1+1</f><v>2.4</v>", b"RAND()</f><v/>"),
            ),
            "no saved result",
        ),
        ("Product,Relative share,Colour\nA,1.5,red\nB,0.2,blue", "recognised as “Market growth (%)”"),
    ],
    ids=range(4),
)
def test_what_would_be_misread_is_an_error(content, message):
    assert message in proposed(content).findings.faults[0]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "empty"),
        (b"%PDF-1.7", "a PDF"),
        (FORMS["xlsx, clean"][:900], "damaged"),
        (CLEAN.replace("007", '"007'), "Row 3: a quotation mark"),
        (CLEAN.encode().replace(b"007", b"0\xff7"), "Line 3 is not valid UTF-8"),
        ("," * 3000 + "a", "3,001 columns"),
        ("a\n" * (cells.MOST_ROWS + 1), "1,000,001 rows"),
        (
            rezipped(
                FORMS["xlsx, clean"],
                "xl/worksheets/sheet1.xml",
                lambda xml: xml.replace(b'r="D4"', b'r="ZZ999999"'),
            ),
            "cells",
        ),
        (
            rezipped(
                FORMS["ods, clean"],
                "content.xml",
                lambda xml: xml.replace(b"table-row>", b'table-row table:number-rows-repeated="2000000">', 1),
            ),
            "2,000,000 rows",
        ),
    ],
    ids=range(9),
)
def test_what_cannot_be_read_is_refused(content, message):
    with pytest.raises(StudyError, match=message):
        proposed(content)


def test_a_file_that_unpacks_too_far_is_refused(monkeypatch):
    monkeypatch.setattr(zipped, "MOST_UNPACKED_BYTES", 1000)
    with pytest.raises(StudyError, match="unpacks to"):
        proposed(FORMS["xlsx, clean"])


@pytest.mark.parametrize(
    "header",
    [
        "Product,Own share,Largest rival's share,Market this year,Market last year",
        "Brand,Sales,Largest competitor sales,Market 2026,Market 2025",
    ],
)
def test_raw_bcg_figures(header):
    study = imported(f"{header}\nA,30,12,110,100\nB,1,3,95,100")
    assert [(item.x, item.y) for item in study.objects] == [(D("2.5"), 10), (D("0.333333333"), -5)]


@pytest.mark.parametrize(
    ("content", "template", "area"),
    [
        ("Unit,Competitive position,Market attractiveness\nA,4,2.5", "ge", "Invest"),
        ("Unit,Industry maturity,Competitive position\nA, AGEING ,weak", "adl", "Harvest or leave"),
        ("Idea,Product,Market\nA,New product,new market", "ansoff", "Diversification"),
        ("Name,Area\nA,cash COWS", "bcg", "Cash cows"),
        ("Name,Area\nA,Core", "own", "Core"),
        ("Faculty,Profit,Appeal\nA,9,1\nB,1,9", "own", "Area 2"),
        ("A\t9\t1\nB\t1\t9", "own", "Area 2"),
    ],
)
def test_the_template_is_guessed(content, template, area):
    proposal = proposed(content)
    study = proposal.merged.study
    assert (proposal.template, study.objects[0].name, area_of(study.matrix, study.objects[0])) == (
        template,
        "A",
        area,
    )

"""Comparison tables as people write them, and what is said of those that are wrong."""

import datetime
import io
import random
from decimal import Decimal

import pytest
import xlsxwriter

from matrixapp.sheets.cells import Percent
from matrixapp.sheets.comparisons.members import TableFile, weigh_tables
from matrixapp.study.errors import StudyError
from tests.support.spreadsheets import ods, xls, xlsx

PLAIN = ",Cost,Quality,Speed\nCost,1,3,1/5\nQuality,1/3,1,1/7\nSpeed,5,7,1\n"
ROWS = [line.split(",") for line in PLAIN.splitlines()]
ANSWERS = {("Cost", "Quality", 3), ("Speed", "Cost", 5), ("Speed", "Quality", 7)}
SHARES = "Normalised,Cost,Quality,Speed\nCost,0.16,0.27,0.15\nQuality,0.05,0.09,0.11\nSpeed,0.79,0.64,0.74\n"


def weighed(*contents, **settings):
    files = [
        TableFile(f"{name}.csv", each.encode() if isinstance(each, str) else each)
        for name, each in zip(("dean", "finance", "rector"), contents, strict=False)
    ]
    return weigh_tables(files, **settings)


def answers(content):
    [own] = weighed(content).answers.values()
    return {(each.more, each.less, each.times) for each in own}


def faults(*contents):
    with pytest.raises(StudyError) as caught:
        weighed(*contents)
    return caught.value.faults


def pair(own, mirror=""):
    return f";A;B\nA;1;{own}\nB;{mirror};1\n"


def with_formats(rows):
    """A workbook in which dates and times are what Excel makes of 1/3 and 1:3."""
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True}) as book:
        sheet = book.add_worksheet()
        styles = {datetime.date: "d-mmm", datetime.time: "h:mm"}
        for r, row in enumerate(rows):
            for c, cell in enumerate(row):
                sheet.write(r, c, cell, book.add_format({"num_format": styles.get(type(cell), "General")}))
    return file.getvalue()


LAYOUTS = {
    "plain": PLAIN,
    "a corner": "Criterion" + PLAIN,
    "no corner": PLAIN[1:],
    "titles and a note": "Weighing, 2027\nFilled in by,Dean\n\n" + PLAIN + "Source: the senate\n",
    "upper half": ",Cost,Quality,Speed\nCost,1,3,1/5\nQuality,,1,1/7\nSpeed,,,1",
    "lower half, no diagonal": ",Cost,Quality,Speed\nCost\nQuality,1/3\nSpeed,5,7",
    "whole numbers only": ",Cost,Quality,Speed\nCost,x,3,-\nQuality,-,x,-\nSpeed,5,7,x",
    "another order down": ",Cost,Quality,Speed\nSpeed,5,7,1\nCost,1,3,1/5\nQuality,1/3,1,1/7",
    "case and padding": ",Cost,Quality,Speed\n COST ,1,3,1/5\nquality,1/3,1,1/7\nSpeed\u00a0,5,7,1",
    "decimal commas": ";Cost;Quality;Speed\nCost;1,000;3,000;0,200\nQuality;0,333;1,000;0,143\nSpeed;5;7;1",
    "three places": ",Cost,Quality,Speed\nCost,1.000,3.000,\nQuality,,1.000,\nSpeed,5.000,7.000,1.000",
    "tabs": PLAIN.replace(",", "\t"),
    "spaces": PLAIN.replace(",", "  "),
    "blank rows and columns": "\n" + PLAIN.replace("\n", "\n\n").replace(",", ",,"),
    "numbered rows": "No,,Cost,Quality,Speed\n1,Cost,1,3,1/5\n2,Quality,1/3,1,1/7\n3,Speed,5,7,1",
    "descriptions": ",About,Cost,Quality,Speed\nCost,in all,1,3,1/5\nQuality,as felt,,1,1/7\nSpeed,,,,1",
    "totals": ",Cost,Quality,Speed,Total\nCost,1,3,1/5,4.2\nQuality,,1,1/7,1.5\nSpeed,,,1,13\n"
    "Total,6,11,1.3,19",
    "weights": ",Cost,Quality,Speed,Priority vector,Rank\nCost,1,3,1/5,0.19,2\nQuality,,1,1/7,0.08,3\n"
    "Speed,,,1,0.73,1\nSumme,6.3,11,1.3,1\nCR,0.06",
    "weights by any name": ",Cost,Quality,Speed,Váha\nCost,1,3,1/5,19%\nQuality,,1,1/7,8%\nSpeed,,,1,73%",
    "weights without a name": ",Cost,Quality,Speed\nCost,1,3,1/5,0.19\nQuality,,1,1/7,0.08\nSpeed,,,1,0.73",
    "shares below": f"{PLAIN}\n{SHARES}",
    "shares beside": "\n".join(map(",,".join, zip(PLAIN.split(), SHARES.split(), strict=True))),
    "a list of weights below": PLAIN + "\nWeights\nCost,0.19\nQuality,0.08\nSpeed,0.73",
    "dates in text": ",Cost,Quality,Speed\nCost,1,3,5-Jan\nQuality,3-Jan,1,7-Jan\nSpeed,,,1",
    "German dates": ";Cost;Quality;Speed\nCost;1;;01. Mai\nQuality;01. Mrz;1;01.07.2027\nSpeed;;;1",
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_a_table_is_read_in_any_layout(layout):
    assert answers(LAYOUTS[layout]) == ANSWERS


@pytest.mark.parametrize("write", [xlsx, xls, ods])
def test_a_table_is_read_in_any_format(write):
    rows = [["Pairs"], [], ["", *ROWS[0]], ["", "Cost", 1, 3, 0.2], ["", "Quality", 1 / 3, 1, 1 / 7]]
    assert answers(write(Pairs=[*rows, ["", "Speed", "", "", 1]])) == ANSWERS


def test_formulas_are_read_with_or_without_their_results():
    rows = [ROWS[0], ["Cost", 1, 3, ("=1/5", 0.2)], ["Quality", ("=1/C2", ""), 1, ("=1/7", "")], ["Speed"]]
    assert answers(xlsx(Pairs=rows)) == ANSWERS


@pytest.mark.parametrize(
    "typed",
    [lambda n: datetime.date(2027, 1, n), lambda n: datetime.date(2027, n, 1), lambda n: datetime.time(1, n)],
)
def test_fractions_that_became_dates_or_times_are_read(typed):
    rows = [ROWS[0], ["Cost", 1, "", typed(5)], ["Quality", typed(3), 1, typed(7)], ["Speed", 5, "", 1]]
    assert answers(with_formats(rows)) == ANSWERS


def test_a_date_is_told_and_one_that_could_be_two_fractions_is_refused():
    assert weighed(pair("3-Jan")).notes == ["dean.csv: fractions had become dates. Read C2 as 1/3."]
    assert answers(pair("3-Feb", "1,5")) == {("B", "A", Decimal("1.5"))}
    assert "may have been 2/3 or 3/2" in faults(pair("3-Feb"))[0]
    assert "may have been 1/15 or 1" in faults(pair("2015-01-01"))[0]
    both_ways = ",A,B,C\nA,1,3-Jan,1-May\nB,,1,\nC,,,1"  # 1/3 and 5/1, or 3/1 and 1/5
    assert len(faults(both_ways)) == 2


@pytest.mark.parametrize(
    "third",
    [
        "1/3",
        " 1 / 3",
        "1:3",
        "⅓",
        "1⁄3",
        "=1/3",
        "'1/3",
        "0 1/3",
        "1:03",
        "0.3",
        "0,33",
        ".333",
        "3.3E-01",
        "１／３",
    ],
)
def test_a_third_is_a_third_alone_or_beside_three(third):
    assert answers(pair(third)) == answers(pair(third, "3")) == {("B", "A", 3)}


@pytest.mark.parametrize(
    ("cell", "times"), [("0.14", 7), ("0.11", 9), ("0.17", 6), ("0.16", 6), ("0.13", 8), ("0.12", 8)]
)
def test_rounded_decimals_mean_their_fraction(cell, times):
    assert answers(pair(cell)) == answers(pair(cell, times)) == {("B", "A", times)}


@pytest.mark.parametrize(
    ("cell", "times"), [("0.4", "2.5"), ("0.1", "10"), ("0.32", "3.125"), ("2/3", "1.5")]
)
def test_other_decimals_mean_themselves(cell, times):
    assert answers(pair(cell)) == {("B", "A", Decimal(times))}


@pytest.mark.parametrize("cell", ["1½", "1 1/2", "3:2", "1.5x", "1,5×"])
def test_one_and_a_half(cell):
    assert answers(pair(cell, "0.67")) == {("A", "B", Decimal("1.5"))}


def test_a_cell_that_its_mirror_overrules_is_told():
    assert weighed(pair("0.2", "6")).notes == ["dean.csv: read “0.2” in C2 as 1/6, by its mirror."]
    assert weighed(pair("0.33", "3")).notes == []


@pytest.mark.parametrize("seed", range(5))
def test_any_ratio_agrees_with_its_mirror_when_both_are_rounded(seed):
    draw = random.Random(seed)
    for _ in range(40):
        ratio, places = draw.uniform(1, 9), draw.randint(1, 4)
        [(_, _, times)] = answers(pair(f"{ratio:.{places}f}", f"{1 / ratio:.{places}f}"))
        assert float(times) == pytest.approx(ratio, abs=1.5 * 10**-places)


@pytest.mark.parametrize(
    ("own", "mirror"), [("3", "3"), ("3", "0.5"), ("3", "0.30"), ("4", "0.2"), ("3", "1/4"), ("1", "0.9")]
)
def test_mirror_cells_that_contradict_each_other(own, mirror):
    [fault] = faults(pair(own, mirror))
    assert fault.startswith(f"dean.csv, cell B3 (“B” against “A”): “{mirror}” contradicts “{own}” in C2")


@pytest.mark.parametrize(
    ("cell", "words"),
    [
        ("0", "must be above zero"),
        ("-3", "must be above zero"),
        ("−1/3", "must be above zero"),
        ("1/0", "is not a judgement"),
        ("much more", "is not a judgement"),
        ("3 5", "is not a judgement"),
        ("3²", "is not a judgement"),
        ("60%", "is not a judgement"),
        ("46025", "became a date's number"),
        ("1e9", "over 1,000,000 times"),
    ],
)
def test_a_bad_cell_is_named(cell, words):
    [fault] = faults(pair(cell))
    assert fault.startswith("dean.csv, cell C2 (“A” against “B”): ")
    assert words in fault


@pytest.mark.parametrize(
    ("content", "start"),
    [
        (PLAIN.replace("Speed,5,7,1\n", ""), "cell D1: the table is not square: it has 3 names across and 2"),
        (PLAIN + "Risk,2,2,2", "cell A5: the table is not square: it has 3 names across and 4 down. “Risk”"),
        (PLAIN.replace("Speed\n", "Speed,Risk\n"), "cell E1: the table is not square"),
        (
            PLAIN.replace("1/5", "0,2"),
            "cell E2: the table is not square. “2” is in a column that has no name",
        ),
        (
            PLAIN.replace("\nQuality", "\nQualty"),
            "cell A3: the names across and down differ. “Qualty” is only",
        ),
        (",A,B,C\nA,,3,5\nB,,,2\nSee,,,", "cell A4: the names across and down differ"),
        (",A,B\nX,1,3\nY,1/3,1", "cell A2: the names across and down differ"),
        (PLAIN + "Cost,1,3,1/5", "cell A5: “Cost” is in A2 already"),
        (PLAIN.replace("7,1", "7,2"), "cell D4 (“Speed” against itself): the diagonal must be 1"),
    ],
)
def test_a_table_of_the_wrong_shape_names_the_cell(content, start):
    assert any(fault.startswith(f"dean.csv, {start}") for fault in faults(content)), faults(content)


def test_every_fault_of_every_file_is_told_at_once():
    workbook = xlsx(Pairs=[["", "A", "B"], ["A", 1, Percent(60)], ["B", "", 1]])
    found = faults(pair("0"), workbook, b"%PDF-1.7")
    assert [fault.split(" (")[0].split(": ")[0] for fault in found] == [
        "dean.csv, cell C2",
        "finance.csv, sheet “Pairs”, cell C2",
        "rector.csv",
    ]


@pytest.mark.parametrize("content", ["Just a line", "Name,Cost\nPortal,3\nAudit,5", "A,B\n1,3\n0.33,1"])
def test_a_file_without_a_table_says_what_one_is(content):
    assert "no comparison table was found" in faults(content)[0]


def test_names_that_no_chain_connects_are_refused_with_a_pair():
    [fault] = faults(",A,B,C\nA,1,3,?\nB,,1,\nC,,,1")
    assert fault == "dean.csv: No chain of answers connects “A” with “C”. Compare “A” with “C”."


@pytest.mark.parametrize("names", [("Price", "Weight", "Total cost"), ("2027", "2028", "2029"), "123", "aAb"])
def test_names_may_look_like_sums_or_numbers_or_each_other(names):
    a, b, c = names
    content = f",{a},{b},{c}\n{a},1,3,2\n{b},1/3,1,\n{c},1/2,,1"
    assert answers(content) == {(a, b, 3), (a, c, 2)}


def test_members_may_order_and_spell_their_names_their_own_way():
    other = ",speed,COST,Quality\nspeed,1,5,7\nCOST,,1,3\nQuality,,,1"
    found = weighed(PLAIN, other).weighing
    assert found.members["dean"].weights == found.members["finance"].weights == found.together.weights


def test_members_names_must_be_the_same():
    assert faults(PLAIN, PLAIN.replace("Speed", "Speeds")) == [
        "finance.csv, cell D1: “Speeds” is not among the names of dean.csv. Did you mean “Speed”?"
    ]
    assert "it lacks “Speed”" in faults(PLAIN, ",Cost,Quality\nCost,1,2\nQuality,,1")[0]


def test_each_sheet_is_a_member():
    blank = [ROWS[0], ["Cost", 1], ["Quality", "", 1], ["Speed", "", "", 1]]
    scale = [["Intensity", "Meaning"], [1, "Equal"], [3, "Moderate"]]
    workbook = xlsx(Scale=scale, Dean=ROWS, Finance=ROWS, Template=blank)
    found = weighed(workbook)
    assert list(found.weighing.members) == ["Dean", "Finance"]
    assert found.notes == [
        "dean.csv, sheet “Scale”: left out, since it has no comparison table.",
        "dean.csv, sheet “Template”: left out, since it has no judgement.",
    ]
    assert list(weighed(workbook, sheet="finance").weighing.members) == ["dean"]


def test_tables_on_one_sheet_are_members_named_by_their_titles():
    found = weighed(f"Dean of Law\n{PLAIN}\nHead of Finance\n{PLAIN.replace('3', '4')}").answers
    assert {name: own[0].times for name, own in found.items()} == {"Dean of Law": 3, "Head of Finance": 4}


def test_files_of_one_name_stay_two_members():
    files = [TableFile(f"{folder}/pairs.csv", PLAIN.encode()) for folder in ("law", "arts")]
    assert list(weigh_tables(files).weighing.members) == ["pairs", "pairs (2)"]

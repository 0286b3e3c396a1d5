"""Where the table is, and which way round."""

import io
from decimal import Decimal as D

import pytest
import xlsxwriter
import xlwt

from matrixapp.sheets.cells import Spot
from matrixapp.study.errors import StudyError
from tests.support.spreadsheets import account_of, imported, ods, offers, placed, proposed, rezipped, xlsx

LIST = [["Project", "Cost", "Value"], ["Quay", 40, 70], ["Hoist", 65, 60], ["Shed", 30, 52]]
WANTED = {"Quay": (40, 70), "Hoist": (65, 60), "Shed": (30, 52)}
CLEAN = "Project,Cost,Value\nQuay,40,70\nHoist,65,60\nShed,30,52\n"
FORMS = {
    "objects in columns": "Project,Quay,Hoist,Shed\nCost,40,65,30\nValue,70,60,52",
    "columns under a title": "Harbour plan\n\n,Quay,Hoist,Shed,Total\nCost,40,65,30,135\nValue,70,60,52,182",
    "columns with remarks": "Project,Quay,Hoist,Shed,Notes\nCost,40,65,30,firm\nValue,70,60,52,a guess",
    "weights above a title": "Criteria,Reach,Ease\nWeight,7,3\n\nOur bids\n\n" + CLEAN,
    "a line with hard spaces": CLEAN.replace(",40,", "\xa040\xa0").replace(",", " "),
    "name last": "Value,Cost,Project\n70,40,Quay\n60,65,Hoist\n52,30,Shed",
    "counter, id and year": (
        "No,Id,Year,Project,Cost,Value\n1,17,2025,Quay,40,70\n2,4,2025,Hoist,65,60\n3,9,2026,Shed,30,52"
    ),
    "a first column that repeats": (
        "Division,Project,Cost,Value\nPort,Quay,40,70\nPort,Hoist,65,60\nYard,Shed,30,52"
    ),
    "a header in two rows": "Project,Upfront,Net present\n,cost,value\nQuay,40,70\nHoist,65,60\nShed,30,52",
    "groups over the header": (
        ",Money,,Notes\nProject,Cost,Value,Who\nQuay,40,70,Al\nHoist,65,60,Bo\nShed,30,52,Al"
    ),
    "stacked years": ",Cost,Value\nProject,2026,2026\nQuay,40,70\nHoist,65,60\nShed,30,52",
    "units in a row": "Project,Cost,Value\n(name),k€,k€\nQuay,40,70\nHoist,65,60\nShed,30,52",
    "statistics": CLEAN + "Mean,45,60.67\nMedian,40,60\nStd dev,18,9\nMin,30,52\nMax,65,70",
    "statistics in French": CLEAN + "\nMoyenne,45,60.67\nÉcart-type,18,9\nMaximum,65,70",
    "a total on top": CLEAN.replace("Quay", "Total,135,182\nQuay"),
    "a total in an unknown language": CLEAN + "Yhteensä,135,182",
    "statistics in Japanese": CLEAN + "平均,45,60.67\n標準偏差,18,9",
    "anything below the mean": CLEAN + "Mean,45,60.67\nCut-off,50,55",
    "a total on top with a name": CLEAN.replace("Quay", "Harbour,135,182\nQuay"),
    "a subtotal with no name": CLEAN.replace("Shed", ",105,130\nYard\nShed"),
    "numbered columns": CLEAN.replace("Quay", "1,2,3\nQuay"),
    "units with a scale": ",Cost,Value\n,1000,Count\nQuay,40,70\nHoist,65,60\nShed,30,52",
    "a solver's rows below": CLEAN + "\n,Used,70\n,,<=\n,Available,100",
    "a solver's columns": ",Quay,Hoist,Shed,Total,,Limit\nValue,70,60,52,122,,\nCost,40,65,30,70,<=,99",
    "as pandas prints it": "   name  cost  value\n0  Quay  40  70\n1  Hoist  65  60\n2  Shed  30  52",
    "a budget below": CLEAN + "Budget,100,",
    "settings below": CLEAN + "\nDiscount rate,0.08,\nHorizon,10,",
    "a block below": CLEAN + "\nCheck\nProject,Chosen,Slack\nQuay,1,0\nHoist,0,5",
    "a block above": "Rate,Years\n0.08,10\n\n" + CLEAN,
    "a block to the left": (
        "Year,Revenue,,Project,Cost,Value\n2021,9,,Quay,40,70\n2022,8,,Hoist,65,60\n2023,7,,Shed,30,52"
    ),
    "a spacer": "Project,,Cost,,Value\nQuay,,40,,70\nHoist,,65,,60\nShed,,30,,52",
    "sections": "Project,Cost,Value\nPort\nQuay,40,70\nHoist,65,60\n\nYard\nProject,Cost,Value\nShed,30,52",
    "spaces": CLEAN.replace(",", " "),
    "aligned": (
        "Project   Upfront cost   Value\nQuay                40      70\nHoist    65   60\nShed   30   52"
    ),
    "as R writes it": '"Cost" "Value"\n"Quay" 40 70\n"Hoist" 65 60\n"Shed" 30 52',
    "a Markdown table": (
        "| Project | Cost | Value |\n|---|--:|--:|\n"
        "| Quay | 40 | 70 |\n| Hoist | 65 | 60 |\n| Shed | 30 | 52 |"
    ),
    "a weaker header first": (
        "Project,Budget,Revenue,Cost,NPV\nQuay,1,9,40,70\nHoist,7,8,65,60\nShed,3,7,30,52"
    ),
    "a cost centre": (
        "Project,Cost centre,Investment,Benefit\nQuay,4711,40,70\nHoist,4712,65,60\nShed,4719,30,52"
    ),
    "a cover sheet and a spare copy": xlsx(Cover=[["Harbour"]], Plan=LIST, Old=[*LIST, ["Dock", 1, 2]]),
    "a script's formulas": xlsx(
        Plan=[LIST[0], ["Quay", ("=Rates!A1*4", 0), 70], ["Hoist", ("=SUM(B2,25)", 0), 60], LIST[3]],
        Rates=[[10]],
    ),
}
LANGUAGES = {
    "cp1252": ["Projet;Coût estimé;VAN", "Proyecto;Inversión;Beneficio", "Projeto;Custo;Benefício"],
    "utf-8": ["Progetto;Costo;Valore", "Projectnaam;Investering;Baten", "Vorhaben;Projektkosten;Kapitalwert"],
    "gb18030": ["项目名称;投资额（万元）;净现值"],
    "big5": ["專案名稱;費用;效益"],
    "cp932": ["プロジェクト名;コスト;期待利益"],
    "euc-jp": ["案件名;費用;効果"],
}
FORMS |= {
    header: (header + CLEAN.replace(",", ";").removeprefix("Project;Cost;Value")).encode(encoding)
    for encoding, headers in LANGUAGES.items()
    for header in headers
}


@pytest.mark.parametrize("form", FORMS)
def test_every_layout_gives_the_same_list(form):
    assert offers(imported(FORMS[form], template="selection")) == WANTED
    assert offers(imported(FORMS[form])) == WANTED


def test_a_price_is_the_value_beside_a_weight_and_the_cost_beside_a_profit():
    for header in ("Item,Weight,Price", "Item,Price,Profit"):
        assert offers(imported(CLEAN.replace("Project,Cost,Value", header), template="selection")) == WANTED


def test_names_with_spaces_between_spaces():
    study = imported("Project Cost Value\nNorth quay wall 40 70\nHoist 65 60")
    assert offers(study) == {"North quay wall": (40, 70), "Hoist": (65, 60)}
    with pytest.raises(StudyError, match="several words needs quotes"):
        proposed("Project Upfront cost Value\nQuay 40 70\nHoist 65 60")


def test_rows_with_no_names_are_called_by_their_numbers():
    assert offers(imported("Cost,Value\n40,70\n65,60")) == {"Row 2": (40, 70), "Row 3": (65, 60)}


def test_someone_called_max_is_no_maximum():
    assert list(offers(imported(CLEAN + "Max,35,41"))) == [*WANTED, "Max"]


@pytest.mark.parametrize(
    ("table", "name", "doubt"),
    [
        (CLEAN.replace("Quay", "Total Bank,7,9\nQuay"), "Total Bank", ""),
        ("Name,Cost,Value\nPump,10,15\nValve,20,25\nMotor,30,35\nFan,60,75", "Fan", "look like totals"),
        (CLEAN + "Total,135,182\nDock,8,9", "Dock", "stand below the total"),
    ],
)
def test_a_row_that_may_be_data_is_used(table, name, doubt):
    study = imported(table)
    assert name in offers(study)
    assert doubt in account_of(study, "check") if doubt else not account_of(study, "check")


def test_a_total_is_found_below_many_names_with_that_word():
    rows = "".join(f"Total refit {k},{k},2\n" for k in range(1, 201))
    assert len(imported(f"Project,Cost,Value\n{rows}Total,20100,400").objects) == 200


def test_a_bad_row_is_no_header():
    faults = proposed("Project,Cost,Value\nQuay,40,70\nHoist,lots,some\nShed,30,52").findings.faults
    assert [fault.split(":")[0] for fault in faults] == ["Row 3, column B (Cost)", "Row 3, column C (Value)"]


def test_a_bad_cell_in_a_turned_table_is_named_by_its_true_place():
    table = "Project,Quay,Hoist,Shed\nCost,40,oops,30\nValue,70,60,52"
    assert proposed(table).findings.faults == ["Column C, row 2 (Cost): “oops” is not a number."]
    assert offers(imported(table, corrections={Spot("", 1, 2): "65"})) == WANTED
    assert list(offers(imported(table, skip_rows={("", "C")}))) == ["Quay", "Shed"]


def test_a_row_that_looks_like_a_total_can_be_kept():
    assert "Total" in offers(imported(CLEAN + "Total,8,9", keep_rows={(None, "5")}))


def sheet_with(change):
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True}) as book:
        change(book.add_worksheet("Plan"))
    return file.getvalue()


def test_merged_cells_count_for_each_of_their_rows_and_columns():
    def write(sheet):
        sheet.merge_range("A1:D1", "Our range")
        sheet.merge_range("A2:A3", "Product")
        sheet.merge_range("B2:C2", "Market share")
        sheet.merge_range("D2:D3", "Market growth (%)")
        sheet.write_row("B3", ["Ours", "Leader"])
        sheet.merge_range("D4:D5", 14)
        for row, cells in enumerate([["Tents", 30, 20], ["Stoves", 10, 25], ["Maps", 40, 10, 2]], 3):
            sheet.write_row(row, 0, cells)

    assert placed(imported(sheet_with(write))) == {
        "Tents": "Stars",
        "Stoves": "Question marks",
        "Maps": "Cash cows",
    }


def test_hidden_rows_count_and_are_pointed_out():
    def write(sheet):
        for row, cells in enumerate(LIST):
            sheet.write_row(row, 0, cells)
        sheet.set_row(2, options={"hidden": True})

    assert "hidden in the file, but are used: row 3 (“Hoist”)" in account_of(
        imported(sheet_with(write)), "check"
    )
    assert list(offers(imported(sheet_with(write), hidden="skip"))) == ["Quay", "Shed"]


SHARED_COST = [LIST[0], LIST[1], ["Hoist", "", 60], LIST[3]]


def merged_and_hidden_xls():
    book, file = xlwt.Workbook(), io.BytesIO()
    sheet = book.add_sheet("Plan", cell_overwrite_ok=True)
    for r, row in enumerate(SHARED_COST):
        for c, cell in enumerate(row):
            sheet.write(r, c, cell)
    sheet.write_merge(1, 2, 1, 1, 40)
    sheet.row(3).hidden = True
    book.save(file)
    return file.getvalue()


def merged_and_hidden_ods():
    def change(xml):
        before, _, last = xml.rpartition(b"<table:table-row>")
        xml = before + b'<table:table-row table:visibility="collapse">' + last
        return xml.replace(b'value="40"', b'value="40" table:number-rows-spanned="2"')

    return rezipped(ods(Plan=SHARED_COST), "content.xml", change)


@pytest.mark.parametrize("file", [merged_and_hidden_xls, merged_and_hidden_ods])
def test_other_formats_have_merged_cells_and_hidden_rows_too(file):
    assert offers(imported(file(), hidden="skip")) == {"Quay": (40, 70), "Hoist": (40, 60)}


def test_sheets_with_the_same_columns_are_asked_about():
    book = xlsx(North=LIST[:3], South=[LIST[0], LIST[3]])
    assert list(proposed(book).findings.questions["sheet"].answers) == ["North", "South", "all"]
    assert offers(imported(book, sheet="all")) == WANTED
    assert "The sheet “North” is left out" in account_of(imported(book, sheet="South"))
    [fault] = proposed(xlsx(North=LIST, South=[LIST[0], ["Dock", 1, "?!"]]), sheet="all").findings.faults
    assert fault.startswith("Sheet “South”, row 2, column C")


def test_two_tables_with_the_same_columns_are_asked_about():
    table = "2025\n" + CLEAN.replace("40", "38") + "\n2026\n" + CLEAN
    assert list(proposed(table).findings.questions["block"].answers) == ["A2", "A8"]
    assert offers(imported(table, block="a8")) == WANTED


def test_a_row_for_each_year_is_asked_about():
    table = "Project,Year,Cost,Value\nQuay,2025,15,0\nQuay,2026,25,70\nShed,2025,30,52\nShed,2026,0,1"
    assert list(proposed(table).findings.questions["year"].answers) == ["2025", "2026", "sum", "all"]
    assert offers(imported(table, year="2026")) == {"Quay": (25, 70), "Shed": (0, 1)}
    assert offers(imported(table, year="sum")) == {"Quay": (40, 70), "Shed": (30, 53)}
    assert offers(imported(table, year="all"))["Quay (2025)"] == (15, 0)


def test_years_are_found_in_a_long_table():
    rows = (f"{year},Unit {k},{k + 1},{k + 2}" for year in (2024, 2025) for k in range(3000))
    assert "year" in proposed("Year,Name,Cost,Value\n" + "\n".join(rows)).findings.questions


def test_names_that_repeat_by_region_get_it_added():
    table = "Region,Product,Relative share,Growth\nEU,Tea,2,3\nEU,Jam,0.5,2\nUS,Tea,0.2,12\nUS,Jam,1.5,15"
    assert placed(imported(table)) == {
        "Tea (EU)": "Cash cows",
        "Jam (EU)": "Dogs",
        "Tea (US)": "Question marks",
        "Jam (US)": "Stars",
    }


RATED = [["Law", 5, 4, 2, 1], ["Arts", 1, 2, 4, 5], ["Music", 3, 3, 3, 3]]
GROUPED = [
    ["", "Attractiveness", "", "Strength", ""],
    ["Faculty", "A", "B", "C", "D"],
    ["Weight", 75, 25, 0.4, 0.6],
]


@pytest.mark.parametrize("turn", [list, lambda rows: list(map(list, zip(*rows, strict=True)))])
def test_a_row_of_weights_under_the_names_of_the_axes(turn):
    study = imported(xlsx(Scores=turn([*GROUPED, *RATED])))
    assert [(each.name, each.weight) for each in study.matrix.y.criteria] == [("A", 0.75), ("B", 0.25)]
    assert (study.objects[0].name, study.objects[0].x, study.objects[0].y) == ("Law", D("1.4"), D("4.75"))


def test_many_ratings_are_offered_as_ge_and_asked_about():
    found = proposed(xlsx(Scores=[["Faculty", "Teaching", "Staff", "Demand", "Funding"], *RATED]))
    assert (found.template, found.is_ready) == ("ge", False)
    [roles] = found.findings.questions["ratings"].roles.values()
    assert list(roles.values()) == ["criterion:x"] * 2 + ["criterion:y"] * 2


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("Project,Cost,Value\n", "has a header (“Project”, “Cost” and “Value”) but no rows"),
        ("Title\n\nProduct;Share;Growth\n;;\n", "but no rows"),
        ("Project,Cost,Value\nQuay\nShed\n", "each row below its header was skipped (a heading or a note"),
        (xlsx(Plan=[LIST[0], ["Quay", ("=VLOOKUP(1,A:B,2)", 0), 70]]), "is a formula with no saved result"),
        (xlsx(Plan=[LIST[0], ["Quay", ("=B2+1", 0), 70]]), "is a formula with no saved result"),
    ],
    ids=range(5),
)
def test_the_message_names_the_cause(content, message):
    assert message in proposed(content).findings.faults[0]


def test_an_error_cell_is_seen_in_xml_with_a_prefix():
    def prefixed(xml):
        named = xml.replace(b"xmlns=", b"xmlns:x=").replace(b"<", b"<x:").replace(b"<x:/", b"</x:")
        return named.replace(b"<x:?", b"<?")

    book = rezipped(
        xlsx(Plan=[*LIST, ["Dock", ("=1/0", "#DIV/0!"), 5]]), "xl/worksheets/sheet1.xml", prefixed
    )
    assert "“#DIV/0!” is an error" in proposed(book).findings.faults[0]


def test_an_impossible_date_elsewhere_does_not_stop_the_table(capfd):
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True}) as book:
        sheet = book.add_worksheet()
        for row, cells in enumerate(LIST):
            sheet.write_row(row, 0, cells)
        book.add_worksheet().write_number(0, 0, -1e12, book.add_format({"num_format": "yyyy-mm-dd"}))
    assert offers(imported(file.getvalue())) == WANTED
    assert capfd.readouterr().err == ""

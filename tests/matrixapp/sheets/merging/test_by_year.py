import random
from decimal import Decimal

import pytest

from matrixapp.sheets.differences import differences, differences_from_whole
from matrixapp.sheets.merging.splitting import split
from matrixapp.study.format.files import read_study, to_json
from matrixapp.study.schema import Adds, Period, Phase
from tests.support.spreadsheets import account_of, imported, offers, proposed, xlsx
from tests.support.studies import solved, university

ROWS = "\nRoof,100,50,,300\nLab,,80,40,200\nHall,30,-,0,90"
YEARS = ["2027", "2028", "2029"]
TABLE = "Project,Cost 2027,Cost 2028,Cost 2029,NPV" + ROWS
DATED = """Project,Cost,Value,Start,Deadline,Duration (months)
Roof,100,300,2027-03-01,31/12/2029,18
Lab,80,200,2028,,6"""


def timings(study):
    """Each project's costs, and its first and last start."""
    return {
        move.object: ([move.cost, *(phase.cost for phase in move.later or ())], move.earliest, move.latest)
        for move in study.moves
    }


def bounds(study):
    return {limit.name: limit.max for limit in study.limits}


@pytest.mark.parametrize(
    ("header", "periods"),
    [
        ("Project,Cost 2027,Cost 2028,Cost 2029,NPV", YEARS),
        ("Project,2027,2028,2029,Value", YEARS),
        ("Project,FY27,FY28,FY29,Benefit", ["FY27", "FY28", "FY29"]),
        (
            "Project,Capex 2027/28 (k€),Capex 2028/29 (k€),Capex 2029/30 (k€),NPV",
            ["2027/28", "2028/29", "2029/30"],
        ),
        ("Project,Year 1,Year 2,Year 3,Value", ["Year 1", "Year 2", "Year 3"]),
        ("project,cost_y0,cost_y1,cost_y2,npv", ["Year 0", "Year 1", "Year 2"]),
        ("Project,1st year cost,2nd year cost,3rd year cost,NPV", ["Year 1", "Year 2", "Year 3"]),
        (",Cost,,,\nProject,2027,2028,2029,NPV", YEARS),
        ("Projekt,Kosten Jahr 1,Kosten Jahr 2,Kosten Jahr 3,Nutzen", ["Jahr 1", "Jahr 2", "Jahr 3"]),
        ("Projet,Coût 2027,Coût 2028,Coût 2029,Valeur", YEARS),
        ("Projekt,Koszt 2027 r.,Koszt 2028 r.,Koszt 2029 r.,Wartość", YEARS),
        ("项目,2027年成本,2028年成本,2029年成本,收益", YEARS),
        ("Project,Cost 27/28,Cost 28/29,Cost 29/30,NPV", ["27/28", "28/29", "29/30"]),
        ("Project,Fiscal year 2027,Fiscal year 2028,Fiscal year 2029,NPV", YEARS),
        ("Projekt,Haushaltsjahr 2027,Haushaltsjahr 2028,Haushaltsjahr 2029,Nutzen", YEARS),
        ("Proyecto,Coste año 1,Coste año 2,Coste año 3,VAN", ["Año 1", "Año 2", "Año 3"]),
        ("Progetto,Costo 2027,Costo 2028,Costo 2029,Valore", YEARS),
        ("Projeto,Custo ano 1,Custo ano 2,Custo ano 3,Valor", ["Ano 1", "Ano 2", "Ano 3"]),
        ("Project,Kosten boekjaar 2027,Kosten boekjaar 2028,Kosten boekjaar 2029,Waarde", YEARS),
        ("项目,第一年成本,第二年成本,第三年成本,收益", ["Year 1", "Year 2", "Year 3"]),
        ("案件,2027年度,2028年度,2029年度,価値", YEARS),
    ],
)
def test_a_column_for_each_year(header, periods):
    study = imported(header + ROWS, timing="slip")
    assert study.period_names() == periods
    assert timings(study) == {
        "Roof": ([100, 50], None, None),
        "Lab": ([80, 40], periods[1], None),
        "Hall": ([30], None, None),
    }


def test_whether_the_years_are_fixed_is_asked():
    answers = proposed(TABLE).findings.questions["timing"].answers
    assert list(answers) == ["fixed", "slip", "free", "none", "last"]
    assert timings(imported(TABLE, timing="fixed"))["Lab"] == ([80, 40], "2028", "2028")
    assert timings(imported(TABLE, timing="free"))["Lab"] == ([80, 40], None, None)
    plain = imported(TABLE, timing="none")
    assert (plain.periods, offers(plain)["Lab"]) == ([], (120, 200))


def test_a_list_that_is_whole_without_its_years_stays_one_plan_until_asked():
    table = "Project,Cost 2027,Cost 2028,Total cost,NPV\nRoof,10,5,15,30\nLab,,8,8,20\nHall,,,4,9"
    for content in (table, DATED):
        assert imported(content).periods == []
        assert "it could be a plan for each year" in account_of(imported(content), "check")
    assert timings(imported(table, timing="fixed"))["Hall"] == ([4], None, None)


@pytest.mark.parametrize(
    "table",
    [
        "Project,Investment,2027,2028,NPV\nA,10,7,7,3\nB,20,15,9,2",
        "Project,Cost (2027 prices),Value,Year\nA,10,3,2027\nB,20,2,2028",
        "Project,Cost,Value,Start,End\nA,10,3,2027-01-01,2027-05-01\nB,20,2,2027-02-01,2027-09-01",
    ],
)
def test_other_years_make_no_periods(table):
    study = imported(table)
    assert (study.periods, offers(study)) == ([], {"A": (10, 3), "B": (20, 2)})
    assert "each year" not in account_of(study)


@pytest.mark.parametrize(
    "header", ["Cost 2023,Cost 2022,Revenue,Note", "2023,2022,Profit,Note", "Price 2023,Price 2022,Value,End"]
)
def test_years_that_may_be_history_are_asked_about(header):
    table = f"Product,{header}\nA,10,7,3,2023\nB,20,15,2,2023"
    assert "last" in proposed(table).findings.questions["timing"].answers
    study = imported(table, timing="last")
    assert (study.periods, offers(study)) == ([], {"A": (10, 3), "B": (20, 2)})


@pytest.mark.parametrize(
    "header",
    [
        "Product,Revenue 2022,Revenue 2023,Cost",
        "Product,2022,2023,Sales",
        "Share,2021,2022,2023",
        "Project,Spent 2025,Spent 2026,NPV",
        "Project,Savings 2027,Savings 2028,Investment",
    ],
)
def test_other_figures_by_year_are_no_costs(header):
    assert "cost-year" not in proposed(header + "\nA,10,20,30\nB,5,8,20\nC,7,7,9").table.roles.values()


def test_cash_flows_are_asked_about():
    table = "Project,Year 0,Year 1,Year 2,NPV\nA,-100,60,70,15\nB,-50,30,40,12"
    assert list(proposed(table, timing="slip").findings.questions) == ["outlays"]
    assert timings(imported(table, timing="slip", outlays="negative"))["A"][0] == [100, -60, -70]


def test_a_value_counts_once_unless_it_is_yearly():
    def weights(table, **settings):
        return [period.weight for period in imported(table, timing="slip", **settings).periods]

    assert weights(TABLE) == [0, 0, 1]
    assert weights(TABLE, worth="yearly") == weights(TABLE.replace("NPV", "Annual benefit")) == [1, 1, 1]


@pytest.mark.parametrize(
    "table",
    [
        TABLE + "\nTotal,130,130,40,590\nBudget,100,90,80,",
        TABLE + "\n\nBudget 2027,100\nBudget 2028,90\nBudget 2029,80",
        TABLE.replace("\n", "\nAvailable,100,90,80,\n", 1),
        "Project,2027,2028,2029,NPV\nRoof,-100,-50,,300\nLab,,-80,-40,200\nHall,-30,,,90\nBudget,100,90,80,",
    ],
    ids=range(4),
)
def test_the_tables_budgets_limit_each_year(table):
    study = imported(table, timing="slip")
    assert bounds(study) == {"Budget": {"2027": 100, "2028": 90, "2029": 80}}
    assert timings(study)["Roof"] == ([100, 50], None, None)


def test_the_plan_follows_the_answer():
    table = TABLE + "\nBudget,100,130,70,"
    assert [solved(imported(table, timing=way)).value for way in ("fixed", "slip")] == [500, 590]


def test_a_project_is_not_taken_for_a_budget():
    assert "Budget tool" in offers(imported(TABLE + "\nBudget tool,5,,,9", timing="slip"))


def test_resources_and_parts_by_year():
    header = ["Project", "Labour cost 2027", "Material cost 2027", "Labour cost 2028", "Material cost 2028"]
    rows = [
        [*header, "FTE 2027", "FTE 2028", "NPV"],
        ["A", 1, 2, "3/4/6", 1, 2, 3, 9],
        ["B", 1, 1, 1, 1, 1, 1, 5],
    ]
    study = imported(xlsx(Plan=[*rows, ["Available", "", "", "", "", 2, 4, ""]]), timing="fixed")
    move = study.moves[0]
    assert (move.cost, move.uses, move.later) == (3, {"FTE": 2}, [Phase([4, 5, 7], {"FTE": 3})])
    assert bounds(study) == {"FTE": {"2027": 2, "2028": 4}}


def test_a_deadline_is_the_last_period_in_which_it_ends():
    study = imported(DATED, timing="slip")
    assert study.period_names() == YEARS
    assert timings(study) == {"Roof": ([50, 50], None, "2028"), "Lab": ([80], "2028", None)}


@pytest.mark.parametrize(
    "header",
    [
        *("Start year,Due", "Not before,Finish by", "Earliest start,Latest finish", "Startjahr,Frist"),
        *("Date de début,Date de fin", "Inicio,Fecha límite", "开始时间,截止日期", "Rok rozpoczęcia,Termin"),
        *("Data di inizio,Scadenza", "Data de início,Prazo", "Startdatum,Einddatum", "開始年度,期限"),
    ],
)
def test_numbered_years_run_from_each_start(header):
    study = imported(f"Project,Year 1,Year 2,NPV,{header}\nA,1,2,9,2027,2029\nB,4,,7,Q2 2028,Dec 2028")
    assert timings(study) == {"A": ([1, 2], None, "2028"), "B": ([4], "2028", "2028")}


FISCAL = "Project,Cost {},Cost {},NPV,Start,Deadline\nA,1,,9,2027-10-01,{}\nB,,4,7,,"


def test_a_date_among_fiscal_years_asks_when_they_begin():
    table = FISCAL.format("2027/28", "2028/29", "2028-06-30")
    assert proposed(table).findings.questions["fiscal"].answers["july"] == "July 2027"
    assert timings(imported(table, fiscal="july"))["A"] == ([1], "2027/28", "2027/28")
    assert timings(imported(table, fiscal="april"))["A"] == ([1], None, "2028/29")
    table = FISCAL.format("FY27", "FY28", "")
    assert proposed(table).findings.questions["fiscal"].answers["october-before"] == "October 2026"
    assert timings(imported(table, fiscal="october-before"))["A"] == ([1], "FY28", None)


def test_the_order_of_day_and_month_is_asked_where_it_changes_the_year():
    table = FISCAL.format("2027/28", "2028/29", "01/09/2028")
    assert list(proposed(table, fiscal="july").findings.questions) == ["dates"]
    assert timings(imported(table, fiscal="july", dates="month"))["A"][2] == "2027/28"
    assert timings(imported(table + "31/12/2028", fiscal="july"))["A"][2] == "2028/29"


@pytest.mark.parametrize(
    "periods",
    [["2027/28", "2028/29", "2029/30"], ["FY09", "FY10", "FY11"], ["2027-2028", "2028-2029", "2029-2030"]],
)
def test_a_year_that_no_cell_names_is_written_like_the_others(periods):
    table = f"Project,Cost,Value,Start,Deadline\nA,1,3,{periods[0]},{periods[2]}\nB,3,4,{periods[0]},"
    assert imported(table, timing="slip").period_names() == periods


@pytest.mark.parametrize("deadline", ["end of 2028", "fin 2028", "März 2028", "2028年12月31日", "12/31/28"])
def test_a_deadline_as_people_write_it(deadline):
    study = imported(f"Project,Deadline\nHall,{deadline}", imported(TABLE, timing="free"))
    assert timings(study)["Hall"] == ([30], None, "2028")


def test_a_fixed_project_runs_from_its_start_to_its_end():
    study = imported("Project,Cost,Value,Start,End\nA,1000,3,2027,2029\nB,20,2,2028,2028", timing="fixed")
    assert timings(study) == {"A": ([334, 333, 333], "2027", "2027"), "B": ([20], "2028", "2028")}


@pytest.mark.parametrize(
    ("row", "said"),
    [
        ("C,1,1,5,,2027", "Row 4, column F (Deadline): this is too soon: it takes 2 periods from 2027"),
        (
            "C,1,1,5,2028,",
            "column E (Start): it takes 2 periods from 2028 at the earliest, and the plan ends",
        ),
        ("C,1,,5,2031,", "“2031” is after the last period"),
        ("C,1,,5,,2020", "“2020” is before the first period"),
        ("C,1,,5,soon,", "“soon” is no year, date or period"),
        ("C,lots,,5,,", "column B (Cost 2027): “lots” is not a number"),
        ("C,,,5,,", "the cost is missing"),
    ],
)
def test_a_bad_cell_is_named(row, said):
    table = "Project,Cost 2027,Cost 2028,NPV,Start,Deadline\nA,1,2,9,2027,2028\nB,4,,7,2027,2030\n"
    [fault] = proposed(table + row).findings.faults
    assert said in fault


def test_an_update_keeps_what_it_does_not_mention():
    study = imported(TABLE + "\nBudget,100,90,80,", timing="fixed")
    for table in (TABLE, "Project,Cost,NPV\nRoof,150,300\nLab,80,200"):
        assert proposed(table, study).is_ready
        assert differences(study, proposed(table, study).merged).are_none
    after = imported(TABLE.replace("100,50", "110,60") + "\nBudget,1,1,1,", study)
    assert timings(after) == timings(study) | {"Roof": ([110, 60], "2027", "2027")}
    assert (after.periods, after.limits) == (study.periods, study.limits)
    assert "budgets are not the study's" in account_of(after, "check")


def test_an_update_binds_a_project_to_its_years_only_when_told_to():
    study = imported(TABLE, timing="free")
    assert "“Lab” may start sooner" in account_of(imported(TABLE, study), "check")
    assert timings(imported(TABLE, study)) == timings(study)
    assert timings(imported(TABLE, study, timing="fixed"))["Lab"] == ([80, 40], "2028", "2028")


def test_one_new_cost_for_several_periods_is_asked_about():
    study, table = imported(TABLE, timing="fixed"), "Project,Cost\nRoof,300"
    assert "phases" in proposed(table, study).findings.questions
    assert timings(imported(table, study, phases="all"))["Roof"] == ([200, 100], "2027", "2027")
    assert timings(imported(table, study, phases="first"))["Roof"] == ([300, 50], "2027", "2027")


def test_an_update_names_the_studys_own_periods():
    study = imported(TABLE, timing="free")
    study.periods = [Period(name) for name in ("Spring", "Summer", "Autumn")]
    after = imported("Project,Cost summer,Cost autumn,Deadline\nHall,5,6,autumn", study)
    assert timings(after)["Hall"] == ([5, 6], None, "Summer")
    assert "none of the periods" in proposed("Project,Deadline\nHall,2028", study).findings.faults[0]


def test_a_year_that_the_study_lacks_is_refused():
    [fault] = proposed("Project,2029,2030\nHall,1,2", imported(TABLE, timing="free")).findings.faults
    assert "column C (2030): the study has no period “2030”" in fault


def test_a_study_without_periods_gets_none_from_an_update():
    study = imported(TABLE, timing="none")
    after = imported(DATED, study, timing="slip")
    assert after.periods == []
    assert "spread the study over years first" in account_of(after)


def test_a_matrix_keeps_its_timing_and_drift():
    study = university()
    study.periods = [Period(name) for name in YEARS]
    move, item = next(move for move in study.moves if move.allowed), study.objects[0]
    move.later, move.latest, item.drift = [Phase(7)], "2028", Adds(y=-1)
    for cell in ("123", ""):
        after = imported(
            f"Name,Size,Cost to {move.to}\n{move.object},5,{cell}\n{study.objects[-1].name},2,9",
            study,
            phases="first",
        )
        [kept] = [each for each in after.moves if (each.object, each.to) == (move.object, move.to)]
        assert (kept.later, kept.latest, after.objects[0].drift) == ([Phase(7)], "2028", Adds(y=-1))


def test_the_differences_name_the_new_things():
    before = imported(TABLE, timing="slip")
    after = read_study(to_json(before))
    after.periods[0].weight, after.moves[0].latest, after.moves[0].later = 1, "2028", [Phase(60)]
    found = differences_from_whole(before, after)
    assert found.descriptions == [("Roof", "Latest start: blank → 2028; Cost in its period 2: 50 → 60")]
    assert found.others == ["Weight of 2027: 0 → 1"]


@pytest.mark.parametrize("seed", range(20))
def test_parts_add_up_exactly_and_ranges_stay_in_order(seed):
    draw = random.Random(seed)
    amount = sorted(Decimal(draw.randint(-50, 1500)) / draw.choice([1, 100]) for _ in range(3))
    parts = split(amount, [draw.randint(0, 4) for _ in range(draw.randint(2, 7))], {})
    ranges = [part if isinstance(part, list) else [part] * 3 for part in parts]
    assert [sum(ends) for ends in zip(*ranges, strict=True)] == amount
    assert all(ends == sorted(ends) for ends in ranges)

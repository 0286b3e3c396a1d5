"""What the figures of a table mean."""

from decimal import Decimal as D

import pytest

from matrixapp.study.schema import Limit
from matrixapp.study.selection.pots import capacity_limit
from tests.support.spreadsheets import account_of, imported, offers, placed, proposed
from tests.support.studies import solved

BCG = {"Tea": "Cash cows", "Jam": "Stars", "Oil": "Question marks", "Rye": "Dogs"}


def bcg(share="Relative share", shares="1.6 1.3 0.4 0.5", growth="Market growth", rates="-6 18 21 2"):
    rows = zip(["Product", *BCG], [share, *shares.split()], [growth, *rates.split()], strict=True)
    return "\n".join(map(",".join, rows))


def chosen(table, budget, **settings):
    study = imported(table, **settings)
    study.limits.append(capacity_limit("Chosen", budget, [], only=True))
    return {name for name, pot in solved(study).plan.items() if pot}


@pytest.mark.parametrize(
    "table",
    [
        bcg(growth="Dynamika rynku", rates="94% 118% 121% 102%"),
        bcg(growth="Market growth (2024 = 100)", rates="94 118 121 102"),
        bcg(growth="市場の前年比", rates="94 118 121 102"),
        bcg(share="Relative share (%)", shares="160 130 40 50"),
        bcg(shares="160 130 40 50"),
        bcg(shares="1.6x 1.3x 0.4x 0.5x"),
        bcg(share="Market share"),
        bcg(share="Part de marché relative", growth="Taux de croissance du marché"),
        bcg(share="Relatief marktaandeel", growth="Marktgroei"),
        bcg(share="相对市场份额", growth="市场增长率"),
        bcg(share="x", growth="y", rates="-6% 18% 21% 2%"),
        bcg("Own share,Rival A,Rival B", "32%,20%,5% 26%,9%,20% 8%,20%,- 10%,20%,19%"),
        bcg("Market share,Top rival share", "32%,0.2 26%,0.2 8%,0.2 10%,0.2"),
        bcg(growth="Sales growth,Market growth", rates="50,-6 1,18 2,21 40,2"),
        *(
            bcg(growth=header, rates="100,94 100,118 200,242 50,51")
            for header in (
                "Market size 2023,Market size 2024",
                "Market size last year,Market size",
                "Ventas sector año anterior,Ventas sector año actual",
            )
        ),
        bcg(share="相対的市場シェア", growth="市場成長率", rates="▲16% 18% 21% 2%"),
        bcg(growth="Growth 2024,Growth 2025", rates="50,-6 1,18 2,21 40,2"),
    ],
)
def test_shares_and_growth_in_every_form(table):
    assert placed(imported(table)) == BCG


@pytest.mark.parametrize(("rates", "form"), [("94 118 121 102", "index"), ("0.94 1.18 1.21 1.02", "factor")])
def test_growth_that_the_header_does_not_call_an_index_is_asked_about(rates, form):
    assert form in proposed(bcg(rates=rates)).findings.questions["growth"].answers
    assert placed(imported(bcg(rates=rates), growth=form)) == BCG


def test_a_plain_share_is_asked_about_and_can_be_made_relative():
    table = bcg(share="Market share", shares="40% 20% 10% 30%")
    assert "largest rival" in proposed(table).findings.questions["share"].text
    assert [item.x for item in imported(table, share="rivals").objects] == [D("1.333333333"), 0.5, 0.25, 0.75]
    assert "largest rival" in account_of(imported(table, columns=[("x", "Market share")]), "check")


@pytest.mark.parametrize("header", ["Name,X,Y", "Name,Margin,Growth", "Name,Sales,Risk"])
def test_two_columns_of_figures_are_not_bcg(header):
    found = proposed(f"{header}\nA,82,35\nB,40,91\nC,15,22\nD,66,74")
    assert (found.template, list(placed(found.merged.study).values())) == (
        "own",
        [f"Area {k}" for k in "2314"],
    )


def test_ge_fits_its_thirds_to_the_scale_of_the_ratings():
    study = imported("Unit,Strength,Attractiveness\nA,9,8\nB,5,6\nC,3,2")
    assert list(placed(study).values()) == ["Invest", "Be selective", "Harvest or leave"]
    assert "thirds of 1 to 10" in account_of(study, "check")


def test_a_mean_that_another_program_worked_out_is_on_its_threshold():
    assert placed(imported(f"Unit,Strength,Attractiveness\nA,{11 / 3},{7 / 3}")) == {"A": "Invest"}


def test_outlays_written_as_negatives():
    table = "Project,Investment,NPV\nKiln,(50),21\nDryer,-30,14\nPress,-40,15"
    assert offers(imported(table)) == {"Kiln": (50, 21), "Dryer": (30, 14), "Press": (40, 15)}
    assert offers(imported(table, outlays="positive"))["Kiln"] == (-50, 21)
    assert "outlays" in proposed(table + "\nSale,5,1").findings.questions
    assert offers(imported("Project,Cost,Value\nA,5,1\nB,6,2\nSale,-4,0"))["Sale"] == (-4, 0)


@pytest.mark.parametrize(
    ("header", "cells", "cost"),
    [
        ("Investment min,Investment max", "40,70", [40, 55, 70]),
        ("Cost,Low,High", "50,40,70", [40, 50, 70]),
        ("Cost (best case),Cost (likely),Cost (worst case)", "40,50,70", [40, 50, 70]),
        ("Cost,Max cost", "50,70", [50, 50, 70]),
        ("Coût mini,Coût maxi", "40,70", [40, 55, 70]),
        ("Capital cost,Running cost,Total cost", "40,10,50", 50),
        ("Labour cost,Material cost,Total", "40,10,50", 50),
        ("Cost 2026,Cost 2027,Total cost", "40,10,50", 50),
        ("Benefit-cost ratio,Present value of costs", "1.2,50", 50),
        ("Duration,Kustannus (€)", "3,50", 50),
    ],
)
def test_which_columns_make_the_cost(header, cells, cost):
    assert offers(imported(f"Project,{header},NPV\nSilo,{cells},9")) == {"Silo": (cost, 9)}


def test_costs_that_are_as_good_as_each_other_are_asked_about():
    table = "Project,Labour cost,Material cost,Value\nA,10,5,20\nB,3,,9"
    question = proposed(table).findings.questions["role cost"]
    assert offers(imported(table, roles=question.roles["sum"])) == {"A": (15, 20), "B": (3, 9)}


@pytest.mark.parametrize(
    "table",
    [
        "Project,Cost,Budget,Value\nA,High,5,9\nB,Low,3,4",
        "Project,Duration,Kustannus,Value\nA,2,5,9\nB,7,3,4",
    ],
)
def test_a_weak_header_does_not_win_unasked(table):
    assert "role cost" in proposed(table).findings.questions


@pytest.mark.parametrize(
    ("header", "cells", "wanted"),
    [
        ("Depends on", ["Base", "", ""], {"App", "Base"}),
        ("Prerequisites", ["p2", "-", "none"], {"App", "Base"}),
        ("Dépend de", ['"Base, Site"', "", ""], {"Site"}),
        ("Requires", ["P2 and P3", "", ""], {"Site"}),
        ("Requires", ["Base or Site", "", ""], {"App", "Site"}),
        ("Enables", ["", "App", ""], {"App", "Base"}),
        ("Excludes", ["Site", "", "App"], {"App", "Base"}),
        ("互斥项目", ["P3", "", ""], {"App", "Base"}),
        ("Mutually exclusive group", ["web", "", "Web"], {"App", "Base"}),
        ("Alternativengruppe", ["1", "2", "1"], {"App", "Base"}),
        ("One of", ["a;b", "b", "a"], {"App"}),
        ("Exclusive", ["yes", "no", "yes"], {"App", "Base"}),
        ("Obligatoire", ["non", "oui", "non"], {"App", "Base"}),
        ("Legally required", ["no", "yes", "no"], {"App", "Base"}),
        ("Nicht kombinierbar mit", ["Site", "", ""], {"App", "Base"}),
        ("必須", ["", "○", ""], {"App", "Base"}),
        ("MoSCoW", ["Could", "Must", "Should"], {"App", "Base"}),
        ("Exclude", ["", "", "x"], {"App", "Base"}),
    ],
)
def test_rules_by_name_or_id(header, cells, wanted):
    rows = ["P1,App,10,20", "P2,Base,15,1", "P3,Site,12,8"]
    table = f"ID,Name,Cost,Value,{header}\n" + "\n".join(map(",".join, zip(rows, cells, strict=True)))
    assert chosen(table, 25) == wanted


@pytest.mark.parametrize(
    ("header", "cells"),
    [
        ("Permit required", "no yes no"),
        ("Genehmigung erforderlich", "0 1 0"),
        ("Alternative funding", "a b a"),
    ],
)
def test_a_rules_word_about_something_else_is_no_rule(header, cells):
    rows = zip(["App,10,20", "Base,15,1", "Site,12,8"], cells.split(), strict=True)
    table = f"Name,Cost,Value,{header}\n" + "\n".join(map(",".join, rows))
    assert chosen(table, 25) == {"App", "Site"}
    assert f"“{header}” is left out" in account_of(imported(table), "check")


@pytest.mark.parametrize("counter", ["", "No."])
def test_rules_go_by_the_id_and_not_by_a_count_of_the_rows(counter):
    table = f"{counter},Id,Name,Cost,Value,Depends on\n1,3,App,1,2,2\n2,1,Base,1,2,1\n3,2,Site,1,2,"
    study = imported(table)
    assert [rule.name for rule in study.rules] == ["App needs Site"]
    assert "“Base” names itself" in account_of(study, "check")


def test_beside_a_score_a_projects_value_in_money_is_its_cost():
    table = "Projekt;Wartość projektu (zł);Liczba punktów\nDach;80 000;11\nSieć;95 000;17"
    study = imported(table, template="selection")
    assert offers(study) == {"Dach": (80000, 11), "Sieć": (95000, 17)}
    assert "No header names a cost" in account_of(study, "check")


def test_costs_and_values_in_different_units_are_pointed_out():
    study = imported("Project,Cost (£000),NPV (£m)\nRoof,80,0.11")
    assert "“NPV (£m)” is in M£, but “Cost (£000)” is in k£" in account_of(study, "check")


def test_criteria_for_both_axes_make_ge():
    columns = [("criterion:y", "Size,Growth"), ("criterion:x", "Brand")]
    assert proposed("Unit,Size,Growth,Brand\nA,5,4,5\nB,1,2,1", columns=columns).template == "ge"


def test_a_name_with_commas_is_one_name():
    table = 'No,Name,Cost,Value,Needs\n1,"{0}",5,0,\n2,Hub,5,9,"{0}; 3"\n3,Land,5,0,'
    table = table.format("Roads, rail and air")
    assert [rule.name for rule in imported(table).rules] == [
        "Hub needs Roads, rail and air",
        "Hub needs Land",
    ]


def test_a_rule_that_names_no_row_is_a_fault_and_a_column_of_them_is_pointed_out():
    table = "Name,Cost,Value,Depends on\nApp,1,2,{}\nBase,1,2,\nSite,1,2,{}"
    [fault] = proposed(table.format("Bsae", "App")).findings.faults
    assert fault == "Row 2, column D (Depends on): there is no project “Bsae”. Did you mean “Base”?"
    assert "“Depends on” is left out" in account_of(imported(table.format("a permit", "")), "check")


def test_cells_that_name_other_rows_under_an_unknown_header_are_asked_about():
    table = "Name,Cost,Value,Linked\nApp,10,20,Base\nBase,15,1,\nSite,12,8,"
    [question] = proposed(table).findings.questions.values()
    assert chosen(table, 25, roles=question.roles["needs"]) == {"App", "Base"}


def test_further_amounts_are_resources_unless_a_cell_is_bad():
    table = "Project,Cost,Value,Developer days,Quantity\nA,1,9,30,2\nB,1,8,{},5"
    study = imported(table.format("20"))
    study.limits.append(Limit("Days", "Developer days", max=25))
    assert solved(study).value == 8
    assert "“Quantity” is left out" in account_of(study, "check")
    assert "“Developer days” and “Quantity” are left out" in account_of(
        imported(table.format("lots")), "check"
    )


@pytest.mark.parametrize(
    ("table", "cost", "style", "currency"),
    [
        ('Project,Cost,Value\nA,"130,000",9', 130000, "point", ""),
        ('Project,Cost (k€),Value\nA,"12.500","7,5"', 12500, "comma", "k€"),
        ("Projekt;Kosten;Nutzen\nA;130.000;9", 130000, "comma", ""),
        ("Naam;Kosten;Baten\nA;€ 120.000,-;9", 120000, "comma", "€"),
        ("Project\tCost\tValue\nA\t£450,000\t1.2m", 450000, "point", "£"),
        ("Project,Cost [USD thousands],Value\nA,12.125,9", D("12.125"), None, "k$"),
    ],
)
def test_the_file_gives_the_number_style_and_the_currency(table, cost, style, currency):
    study = imported(table)
    assert (study.moves[0].cost, study.number_style, study.currency) == (cost, style, currency)


def test_the_studys_style_settles_what_a_later_table_leaves_open():
    study = imported("Project;Cost;Value\nA;1,5;9")
    assert offers(imported("Project;Cost\nA;2,125", study)) == {"A": (D("2.125"), 9)}


def test_a_rule_that_names_a_skipped_row_says_so():
    table = "Name,Cost,Value,Depends on\nApp,1,2,Base\nBase,1,2,\nSite,1,2,"
    [fault] = proposed(table, skip_rows={(None, "3")}).findings.faults
    assert fault.endswith("“Base” is skipped. Use it, or take it out of this cell.")

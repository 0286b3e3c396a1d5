"""Each share's monthly means, from the import to the page, the spreadsheets and the command line."""

import json
from decimal import Decimal as D

import pytest
from django.urls import reverse

from matrixapp import models
from matrixapp.cli.main import main
from matrixapp.services.importing import import_into
from matrixapp.services.store.loading import load_study
from matrixapp.services.studies import create_study
from matrixapp.sheets.differences import differences
from matrixapp.sheets.merging import price_history
from matrixapp.sheets.studies import open_study
from matrixapp.sheets.workbook.from_study import write_workbook
from matrixapp.study.derived.from_scores import against_column, as_values
from matrixapp.study.format.examples import example
from matrixapp.study.selection.months import monthly_means
from tests.support.runs import solved_run
from tests.support.spreadsheets import account_of, imported, proposed, rows_by_sheet

# ACME grows by 10% and 20% in December, and by −25% and 15% in January. Bolt has no price until January.
PRICES = """Date,ACME,<b>Bolt
2023-12-27,100,
2023-12-28,110,
2023-12-29,132,40
2024-01-02,99,42
2024-01-03,113.85,44.1
"""
LATER = "Date,ACME\n2024-03-04,10\n2024-03-05,11\n"
ACME = {(2023, 12): D("0.15"), (2024, 1): D("-0.05")}


@pytest.fixture
def shares(owner):
    return create_study(owner=owner, content=imported(PRICES))


def opened(visitor, name, scenario, *more, **query):
    return visitor.get(reverse(name, args=[scenario.pk, *more]), query, follow=True)


def test_the_expected_return_is_the_mean_of_the_months():
    acme, bolt = (item.figures for item in imported(PRICES).objects)
    assert (monthly_means(acme), acme["Expected return"]) == (ACME, D("0.05"))
    assert monthly_means(bolt) == {(2024, 1): D("0.05")}


def test_the_page_shows_the_chosen_share(visitor, shares):
    assert "Monthly means" in opened(visitor, "projects", shares).text
    page = opened(visitor, "months", shares).text
    for words in ("2 monthly means, December 2023 to January 2024", "15.0000", "−5.0000", "mean>5.0000%"):
        assert words in page
    assert "5.0000%</b>, which is its expected return." in page
    assert '"text": "Mean"' in page
    page = opened(visitor, "months", shares, share=shares.study.object_set.last().pk).text
    assert "<h2>&lt;b&gt;Bolt</h2>" in page
    assert "15.0000" not in page
    assert "No share matches" in opened(visitor, "months", shares, q="Zinc", share="x").text


def test_the_page_says_when_the_return_no_longer_follows(visitor, shares):
    assert "edited since" not in opened(visitor, "months", shares).text
    models.Figure.objects.filter(indicator__name="Expected return").update(value=D("0.07"))
    assert "expected return is 0.07, and not 0.05" in opened(visitor, "months", shares).text


def test_the_months_stay_off_the_page_of_inputs_and_outputs(visitor, shares):
    page = opened(visitor, "figures", shares).text
    assert "Expected return" in page
    assert "Mean growth" not in page


def sheets(visitor, scenario):
    solved_run(scenario)
    return rows_by_sheet(opened(visitor, "report-file", scenario, "xlsx").content)


def test_the_spreadsheets_have_them(visitor, shares):
    assert list(map(tuple, sheets(visitor, shares)["Monthly means"][1:])) == [
        ("Share", "Mean price", "Expected return", "Dec 2023", "Jan 2024"),
        ("ACME", 110.97, 0.05, 0.15, -0.05),
        ("<b>Bolt", 42.0333, 0.05, "", 0.05),
    ]
    assert monthly_means(open_study(write_workbook(load_study(shares))).objects[0].figures) == ACME


def test_shares_with_no_history_show_none(visitor, owner):
    scenario = create_study(owner=owner, content=example("shares"))
    assert "Monthly means" not in opened(visitor, "projects", scenario).text
    assert "Monthly means" not in sheets(visitor, scenario)
    assert "has no monthly means" in opened(visitor, "months", scenario).text


def test_new_prices_replace_a_shares_months_and_leave_the_others(shares):
    merged = proposed(LATER, base := load_study(shares)).merged
    changes = differences(base, merged)
    assert "January 2024) → 10.0000% on average (March 2024)" in changes.descriptions[0][1]
    assert "Mean growth" not in str(changes)
    import_into(study=shares.study, merged=merged, revision=models.Study.objects.get().revision)
    study = load_study(shares)
    assert [list(monthly_means(item.figures)) for item in study.objects] == [[(2024, 3)], [(2024, 1)]]
    assert [each.name for each in study.indicators[2:]] == ["Mean growth 2024-01", "Mean growth 2024-03"]


@pytest.mark.parametrize(("name", "most"), [("MOST_MONTHS", 1), ("MOST_MEANS", 3)])
def test_too_many_means_are_not_kept_but_count(monkeypatch, name, most):
    monkeypatch.setattr(price_history, name, most)
    study = imported(PRICES)
    assert study.objects[0].figures == {"Mean price": D("110.97"), "Expected return": D("0.05")}
    assert "too many to keep" in account_of(study)


def test_the_command_lists_them(tmp_path, capsys):
    (tmp_path / "prices.csv").write_text(PRICES)
    words = ["select", str(tmp_path / "prices.csv"), "--months"]
    assert main([*words, "--prices", "--json"]) == 0
    acme = json.loads(capsys.readouterr().out)["shares"]["ACME"]
    assert acme == {"price": 110.97, "return": 0.05, "months": {"2023-12": 0.15, "2024-01": -0.05}}
    assert main([*words, "--prices"]) == 0
    assert "Jan 2024    −5.0000%" in capsys.readouterr().out
    assert main(words) == 2
    assert "--prices" in capsys.readouterr().err
    assert main([*words, "--prices", "--budget", "200"]) == 0
    assert main([*words[:2], "--prices"]) == 2
    assert "--budget" in capsys.readouterr().err


@pytest.mark.parametrize(("derive", "titles"), [(as_values, []), (against_column, ["Efficiency"])])
def test_a_study_made_from_scores_leaves_the_months_behind(derive, titles):
    made = derive(imported(PRICES), {"ACME": 1, "<b>Bolt": D("0.5")}, *titles, "Expected return")
    columns = {each.name for each in made.indicators}.union(*(item.figures for item in made.objects))
    assert "Expected return" in columns
    assert not any(name.startswith("Mean growth") for name in columns)

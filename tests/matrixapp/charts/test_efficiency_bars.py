from decimal import Decimal

from matrixapp.charts.efficiency import efficiency_chart


def test_up_to_sixty_units_have_a_row_with_their_whole_name():
    scores = {f"Community Library and Learning Centre {k}": Decimal(100 - k) / 100 for k in range(60)}
    rows = efficiency_chart(scores, "Community Library and Learning Centre 25")["rows"]
    assert [row["name"] for row in rows] == list(scores)
    assert [row["length"] for row in rows if row["is_chosen"]] == ["75.0%"]


def test_more_are_upright_bars():
    chart = efficiency_chart({f"Branch {k}": 1 for k in range(61)}, "Branch 0")
    assert (chart["rows"], len(chart["data"][0]["y"])) == ([], 61)

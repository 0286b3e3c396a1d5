import pytest

from matrixapp.charts.efficiency import range_chart
from matrixapp.questions.combination import Combination
from matrixapp.questions.efficiency_range import BudgetRange, Point


@pytest.mark.parametrize(
    ("budgets", "labels", "angle"),
    [
        (range(10, 60, 10), ["10", "20", "30", "40", "50"], 0),
        (range(1, 26), ["1", "5", "9", "13", "17", "21", "25"], 0),
        (range(10**6, 5 * 10**6, 10**6), ["1,000,000", "2,000,000", "3,000,000", "4,000,000"], -45),
    ],
)
def test_the_labels_are_thinned_and_slanted_to_fit(budgets, labels, angle):
    chart = range_chart(BudgetRange("Staff", [Point(each, Combination(["A"], 1)) for each in budgets]))
    axis = chart["layout"]["xaxis"]
    assert (axis["ticktext"], axis["tickangle"]) == (labels, angle)
    assert len(chart["data"][0]["x"]) == len(budgets)

from decimal import Decimal

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from matrixapp.study.errors import StudyError
from matrixapp.study.numbers import editable, scaled, typed, unscaled
from matrixapp.study.wording import distance, money, share

DECIMALS = st.decimals(min_value=-(10**15), max_value=10**15, places=9)


@pytest.mark.parametrize(
    ("text", "number"),
    [
        ("12", "12"),
        (" 3,5 ", "3.5"),
        ("0,125", "0.125"),
        ("1.234", "1.234"),
        ("1,234.5", "1234.5"),
        ("1,234,567", "1234567"),
        ("1.234,5", "1234.5"),
        ("1.234.567", "1234567"),
        ("1\u00a0234,5", "1234.5"),
        ("−7", "-7"),
        ("€40", "40"),
        ("12.5%", "12.5"),
        ("1.5E+03", "1500"),
    ],
)
def test_typed_numbers(text, number):
    assert typed(text) == Decimal(number)


@pytest.mark.parametrize(
    "text", ["", "lots", "1,234", "1.200", "1 2", "1,2,3", "NaN", "1e99", "1_000", "--1"]
)
def test_what_is_unclear_is_refused(text):
    with pytest.raises(StudyError):
        typed(text)


@settings(derandomize=True, database=None)
@given(DECIMALS)
def test_an_input_box_reads_back_what_it_shows(number):
    assert typed(editable(number)) == number


@settings(derandomize=True, database=None)
@given(st.lists(DECIMALS, min_size=1))
def test_scaling_loses_nothing(numbers):
    integers, places = scaled(numbers)
    assert unscaled(integers.sum(), places) == sum(numbers)


def test_wording_never_flatters():
    assert [share(22, 56), share(38, 56), share(999, 1000), share(5, 5), share(1, 0)] == [
        "39%",
        "68%",
        "99%",
        "100%",
        "",
    ]
    assert [distance(999_999, 10**6), distance(90, 100)] == ["0.001%", "10%"]
    assert [money(-1200, "€"), money(5, "PLN")] == ["−€1,200", "5\u00a0PLN"]


def test_a_box_that_shows_commas_takes_commas_but_still_doubts_a_point():
    assert typed("1,500", grouped=True) == 1500
    with pytest.raises(StudyError, match="could mean"):
        typed("1.500", grouped=True)

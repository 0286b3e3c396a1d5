from decimal import Decimal

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from matrixapp.study.numbers.exact import few_digits, shown
from matrixapp.study.numbers.money import money, short_money
from matrixapp.study.numbers.numerals import typed_money
from matrixapp.study.numbers.styles import COMMA, POINT, in_style, unit


@pytest.mark.parametrize(
    ("amount", "currency", "text"),
    [
        ("8371064.3", "€", "€8,371,064.30"),
        ("8371064.3", "", "8,371,064.30"),
        ("-12.5", "£", "−£12.50"),
        ("12", "€", "€12"),
        ("0.125", "PLN", "0.125 PLN"),
        ("12.5", "k€", "12.5 k€"),
        ("12.5", "million EUR", "12.5 million EUR"),
        ("2.5", "", "2.5"),
        ("2.5", "hours", "2.5 hours"),
    ],
)
def test_cents_have_two_places(amount, currency, text):
    assert money(Decimal(amount), currency).replace("\u00a0", " ") == text


def test_only_a_large_number_gets_cents_unasked():
    assert [shown(Decimal("999.5")), shown(Decimal("-1000.5"))] == ["999.5", "−1,000.50"]


@pytest.mark.parametrize(
    ("amount", "currency", "text"),
    [
        ("1400000", "", "1.4 m"),
        ("1435000", "€", "€1.44 m"),
        ("420000", "PLN", "420 k PLN"),
        ("999600", "$", "$1 m"),
        ("-2500000000", "$", "−$2.5 bn"),
        ("9500.75", "€", "€9,501"),
        ("12.5", "€", "€12.50"),
        ("53.57", "€", "€53.57"),
        ("53.57", "hours", "53.6 hours"),
        ("0", "€", "€0"),
        ("14350.2", "k€", "14,350 k€"),
        ("14350", "£'000", "14,350 £'000"),
    ],
)
def test_short_money(amount, currency, text):
    assert short_money(Decimal(amount), currency).replace("\u00a0", " ") == text


@settings(derandomize=True, database=None)
@given(
    st.decimals(min_value=-(10**15), max_value=10**15, places=3),
    st.sampled_from(["", "€", "PLN", "zł"]),
    st.sampled_from([POINT, COMMA]),
)
def test_short_money_can_be_typed_back_to_within_its_rounding(amount, currency, style):
    with in_style(style):
        text = short_money(amount, currency)
        assert abs(typed_money(text) - amount) <= abs(amount) / 200
        assert short_money(typed_money(text), currency) == text


@pytest.mark.parametrize("currency", ["k€", "M€", "£'000", "hours", "PLN"])
def test_an_amount_can_be_typed_back_with_the_studys_own_unit(currency):
    with in_style(POINT):
        unit.set(currency)
        assert typed_money(money(420, currency)) == typed_money("420") == 420
        assert typed_money("1.2m") == 1_200_000
    assert typed_money("420 k€") == 420_000


@pytest.mark.parametrize(
    ("number", "plain", "as_money"),
    [
        ("1905043.27", "1,905,043", "1,905,043"),
        ("123.456", "123.5", "123.46"),
        ("-2.5", "−2.5", "−2.50"),
        ("0.000123456", "0.0001235", "0.0001235"),
        ("0.000000012345", "1.235e-8", "1.235e-8"),
        ("123456789012345678901", "1.235e20", "1.235e20"),
    ],
)
def test_few_digits(number, plain, as_money):
    texts = [few_digits(Decimal(number)), few_digits(Decimal(number), cents=True)]
    assert texts == [plain, as_money]
    assert [few_digits(typed_money(plain)), few_digits(typed_money(as_money), cents=True)] == texts

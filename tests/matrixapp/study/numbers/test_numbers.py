from decimal import Decimal

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from matrixapp.study.errors import StudyError
from matrixapp.study.numbers.exact import editable, scaled, shown, unscaled
from matrixapp.study.numbers.numerals import typed, typed_money, typed_share
from matrixapp.study.numbers.styles import COMMA, POINT, in_style
from matrixapp.study.wording.results import distance, money, share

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
        ("130,000", "130000"),
        ("€450,000", "450000"),
        ("1.2m", "1200000"),
        ("450k", "450000"),
        ("(50,000)", "-50000"),
        ("-$1.5bn", "-1500000000"),
        ("1,2 Mio. €", "1200000"),
        ("450 TEUR", "450000"),
        ("80 tys. zł", "80000"),
        ("€ 450,-", "450"),
        ("kr. 100", "100"),
        ("３００万円", "3000000"),
        ("1.5x", "1.5"),
    ],
)
def test_typed_numbers(text, number):
    assert typed(text) == Decimal(number)


@pytest.mark.parametrize(
    "text", ["", "lots", "12 apples", "1,200¹", "1 2", "1,2,3", "NaN", "1e99", "1_000", "--1"]
)
def test_what_is_unclear_is_refused(text):
    with pytest.raises(StudyError):
        typed(text)


@settings(derandomize=True, database=None)
@given(DECIMALS | st.decimals(min_value=-999, max_value=999, places=3), st.sampled_from([POINT, COMMA]))
def test_whatever_is_printed_can_be_typed_back(number, style):
    with in_style(style):
        printed = [editable(number), shown(number), money(number, "€"), money(number, "PLN")]
        assert [typed(text) for text in printed] == [number] * 4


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


@pytest.mark.parametrize(
    ("text", "point", "comma"),
    [("1,500", "1500", "1.5"), ("1.500", "1.5", "1500"), ("0.125", "0.125", "0.125")],
)
def test_the_style_settles_only_what_is_ambiguous(text, point, comma):
    with in_style(COMMA):
        assert typed(text) == Decimal(comma)
    assert typed(text) == Decimal(point)


def test_a_percentage_is_a_share_or_else_no_amount_of_money():
    assert typed_share("5%") == Decimal("0.05")
    with pytest.raises(StudyError, match="is a percentage"):
        typed_money("5%")

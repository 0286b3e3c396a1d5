"""Equal weights are exactly equal, and thirds are thirds."""

from bisect import bisect_right
from copy import deepcopy
from decimal import Decimal
from fractions import Fraction
from itertools import combinations_with_replacement

import pytest

from matrixapp.sheets.studies import export_study, open_study
from matrixapp.study.matrix.criteria import are_rounded_unevenly, rescaled, total_weight, weighted_sum
from matrixapp.study.matrix.placement import band_of
from matrixapp.study.matrix.presets import PRESETS
from matrixapp.study.numbers.thirds import (
    editable_threshold,
    position_of,
    shown_weight,
    typed_threshold,
    typed_weight,
)
from matrixapp.study.schema import Criterion, Object

GE = PRESETS["ge"].matrix.x
CUT_OFF = [Decimal("0.333333334"), Decimal("0.333333333"), Decimal("0.333333333")]


@pytest.mark.parametrize("count", [3, 6, 7, 9])
def test_equal_weights_put_every_mean_in_its_third(count):
    weights = dict(zip("abcdefghi", rescaled([1] * count), strict=False))
    assert (len(set(weights.values())), total_weight(weights.values())) == (1, 1)
    for ratings in combinations_with_replacement(range(1, 6), count):
        band = bisect_right([Fraction(7, 3), Fraction(11, 3)], Fraction(sum(ratings), count))
        for order in (ratings, ratings[::-1]):
            assert band_of(GE, weighted_sum(weights, dict(zip(weights, order, strict=True)))) == band


def test_thirds_of_large_figures_are_exact():
    assert weighted_sum(dict.fromkeys("abc", typed_weight("1/3")), dict.fromkeys("abc", 10**9)) == 10**9


def test_fractions_can_be_typed():
    assert shown_weight(typed_weight("2/6")) == "1/3"
    assert typed_threshold("11/3", "linear") == position_of(Decimal(repr(11 / 3))) == GE.thresholds[1]


def rated(weights, x):
    study = deepcopy(PRESETS["ge"].study("Rated"))
    study.matrix.x.criteria = [Criterion(name, weight) for name, weight in zip("abc", weights, strict=True)]
    study.objects = [Object("Arts", x, 3, ratings={"a": 3, "b": 4, "c": 4})]
    return study


@pytest.mark.parametrize("format", ["json", "xlsx"])
@pytest.mark.parametrize(("weights", "x"), [(rescaled([1, 1, 1]), "3.666666667"), (CUT_OFF, "3.666666666")])
def test_weights_of_either_kind_open_unchanged(format, weights, x):
    study = rated(weights, Decimal(x))
    assert open_study(export_study(study, format)) == study


def test_a_score_written_out_from_long_weights_still_opens():
    study = rated([Decimal("0.3333333333333333")] * 3, Decimal("3.6666666666666663"))
    assert open_study(export_study(study, "json")).objects[0].x == Decimal("3.666666667")


def test_rescaling_mends_weights_that_were_cut_off():
    assert are_rounded_unevenly(CUT_OFF)
    assert rescaled(CUT_OFF) == rescaled([1, 1, 1])
    assert not are_rounded_unevenly(rescaled(CUT_OFF))


@pytest.mark.parametrize("text", ["7/3", "-11/3", "2.5", "2.333333334", "1,500"])
def test_a_threshold_is_offered_as_it_was_typed(text):
    assert editable_threshold(typed_threshold(text, "linear")) == text

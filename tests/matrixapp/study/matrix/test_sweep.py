"""The curve of today's score, where a threshold has a neighbour. The exact score is the reference."""

from decimal import Decimal
from itertools import product

import pytest

from matrixapp.study.format.examples import example
from matrixapp.study.matrix.thresholds import sweep, threshold_of, with_threshold
from matrixapp.study.model.options import Options


@pytest.mark.parametrize("key", "xy")
@pytest.mark.parametrize("number", [0, 1])
def test_objects_in_other_bands_and_margins_do_not_bend_the_curve(key, number):
    study = example("ge")
    for axis, k in product("xy", (0, 1)):
        value, _ = threshold_of(study.axes()[axis], k)
        study = with_threshold(study, axis, k, value, Decimal("0.37"))
    today = Options(study).current_value
    curve = sweep(study, key, number)
    assert any(curve.changes)
    for position, change in list(zip(curve.positions, curve.changes, strict=True))[1:-1:12]:
        moved = Options(with_threshold(study, key, number, Decimal(repr(position)), Decimal("0.37")))
        assert change == pytest.approx(float(moved.current_value - today), abs=1e-6)

from decimal import Decimal

import pytest

from matrixapp.study.matrix.ranks import ranks_from, top_rank


@pytest.mark.parametrize(
    ("shares", "top", "ranks"),
    [
        ((0.6, 0.3, 0.1), 6, "6 3 1"),
        ((0.637, 0.258, 0.105), 10, "10 4.1 1.6"),
        ((0.637, 0.258, 0.105), 1_500_000, "1500000 610000 250000"),
        ((0.4, 0.39, 0.21), 12, "12 11.7 6.3"),
        ((0.45, 0.45, 0.1), 3, "3 3 0.67"),
    ],
)
def test_ranks_are_short_and_different_ones_stay_different(shares, top, ranks):
    found = ranks_from(dict(zip("abc", shares, strict=True)), top)
    assert list(found.values()) == list(map(Decimal, ranks.split()))


def test_the_top_rank_is_above_zero():
    assert (top_rank([-4, 3, 2]), top_rank([0, -1])) == (3, 10)

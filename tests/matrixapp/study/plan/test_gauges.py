"""A limit by period has a gauge for each period, and a plain one has one."""

from matrixapp.study.answer import LimitUse
from matrixapp.study.plan.gauges import gauges
from matrixapp.study.schema import Limit, Period, Study

YEARS = [Period("2027"), Period("2028")]


def gauges_of(limit, *rows, broken=None):
    """Each row is a period, the amount used, and the min and the max."""
    study = Study(format=1, name="Years", areas=[], objects=[], periods=YEARS, limits=[limit])
    keys = ("period", "used", "min", "max")
    uses = [LimitUse(limit.name, None, **dict(zip(keys, row, strict=True))) for row in rows]
    return [(each.limit.title, each.used, each.bound, each.state) for each in gauges(study, uses, broken)]


def test_carry_over_shows_running_totals():
    limit = Limit("Budget", "cost", max={"2027": 10, "2028": 5}, carry_over=True)
    assert gauges_of(limit, ("2027", 4, None, 10), ("2028", 15, None, 15)) == [
        ("Budget in 2027", 4, 10, ""),
        ("Budget by the end of 2028", 15, 15, "full"),
    ]


def test_only_the_period_that_breaks_a_limit_is_marked():
    limit = Limit("Budget", "cost", max={"2027": 10, "2028": 10})
    found = gauges_of(limit, ("2027", 4, None, 10), ("2028", 11, None, 10), broken={"Budget": "over"})
    assert [state for *_, state in found] == ["", "over"]


def test_a_plain_count_shows_its_fullest_period():
    limit = Limit("Stars", "count", max=3)
    assert gauges_of(limit, ("2027", 3, None, 3), ("2028", 1, None, 3)) == [("Stars in 2027", 3, 3, "full")]
    assert gauges_of(limit) == [("Stars", None, 3, "")]


def test_a_plain_minimum_beside_maxima_by_period():
    limit = Limit("Budget", "cost", min=2, max={"2028": 10})
    found = gauges_of(limit, (None, 9, 2, None), ("2028", 4, None, 10))
    assert found == [("Budget in 2028", 4, 10, ""), ("Budget", 9, 2, "")]
